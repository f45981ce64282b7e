//! What each strategy does and does not evaluate, and how the default chooses.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use treeproof_vm::{Evaluator, NodeId, Reduction, Rule, Rules, Store, Strategy};

use crate::{
    LEAF, RULE_SETS, STRATEGIES, checked, constant, evaluator, first, identity, runaway, s, stems,
    tower,
};

#[test]
fn a_value_with_no_arguments_needs_no_rows() {
    for strategy in STRATEGIES {
        let store = &mut Store::new();
        let tree = tower(store, 3);
        let (outcome, _) = checked(evaluator(Rules::Original, strategy), store, tree, &[]);
        assert_eq!((outcome.result, outcome.rows, outcome.nodes), (tree, 0, 4));
    }
}

#[test]
fn a_lazy_trace_has_bottom_for_what_was_not_needed() {
    let store = &mut Store::new();
    let (i, tree) = (identity(Rules::Triage, store), tower(store, 5));
    let lazy = evaluator(Rules::Triage, Strategy::Lazy);
    // S K K z = K z (K z)
    let (_, trace) = checked(lazy, store, i, &[tree]);
    let rules = Vec::from_iter(trace.calls.iter().map(|call| call.rule));
    assert_eq!(rules, [Rule::Stem, Rule::Unforced, Rule::ForkLeaf, Rule::ForkStem]);
    assert_eq!(trace.steps_without_sharing(), 3);

    let (unneeded, constant_leaf) = (store.apply(i, tree), constant(store, LEAF));
    let (_, trace) = checked(lazy, store, constant_leaf, &[unneeded]);
    assert_eq!(trace.reductions, [Reduction { term: unneeded, value: NodeId::BOTTOM, call: None }]);
}

#[test]
fn a_repeated_call_is_one_row() {
    let store = &mut Store::new();
    let rules = Rules::Triage;
    // f ↦ S (S (K K) f) f, which gives K (f z) (f z).
    let k = store.stem(LEAF);
    let constant_k = constant(store, k);
    let mut program = constant(store, LEAF);
    let mut steps = 1_u64;
    for _ in 0..70 {
        let keep = s(rules, store, constant_k, program);
        program = s(rules, store, keep, program);
        steps = steps.saturating_mul(2).saturating_add(5);
        let (outcome, trace) = checked(Evaluator::new(rules), store, program, &[LEAF]);
        assert!(outcome.rows < 150);
        assert_eq!(trace.steps_without_sharing(), steps);
    }
    assert_eq!(steps, u64::MAX);
}

#[test]
fn a_result_with_sharing_is_not_walked_as_a_tree() {
    for strategy in STRATEGIES {
        let store = &mut Store::new();
        let unreduced = first(store, LEAF, LEAF);
        let mut doubled = |tree| (0..200).fold(tree, |tree, _| store.fork(tree, tree));
        let (program, expected) = (doubled(unreduced), doubled(LEAF));
        let (outcome, _) = checked(evaluator(Rules::Original, strategy), store, program, &[]);
        assert_eq!(outcome.result, expected);
    }
}

#[test]
fn auto_leaves_a_runaway_behind_at_a_small_cost() {
    for rules in RULE_SETS {
        for length in [1, 40_000] {
            let mut store = Store::new();
            let (dropped, function) =
                (runaway(rules, &mut store), stems(rules, &mut store, length));
            let program = first(&mut store, function, dropped);
            let steps = AtomicU64::new(0);
            let note = |so_far| steps.store(so_far, Relaxed);
            let auto = Evaluator { progress: Some(&note), ..Evaluator::new(rules) };
            let lazy = evaluator(rules, Strategy::Lazy);
            // The outcome counts the nodes, so the abandoned ones are gone.
            let alone = checked(lazy, &mut store.clone(), program, &[LEAF]);
            assert_eq!(checked(auto, &mut store, program, &[LEAF]), alone);
            assert!(steps.into_inner() < 100_000 + 10 * alone.0.rows);
        }
    }
}

#[test]
fn auto_fits_in_whatever_memory_one_strategy_does() {
    let rules = Rules::Triage;
    let mut store = Store::new();
    let (dropped, function) = (runaway(rules, &mut store), stems(rules, &mut store, 30_000));
    for program in [function, first(&mut store, function, dropped)] {
        let mut fitted = 0;
        for mebibytes in 4..24 {
            let [auto, eager, lazy] = STRATEGIES.map(|strategy| {
                let mut evaluator = evaluator(rules, strategy);
                evaluator.limits.max_memory = mebibytes << 20;
                evaluator.trace(&mut store.clone(), program, &[LEAF]).is_ok()
            });
            assert_eq!(auto, eager || lazy, "{mebibytes} MiB");
            fitted += usize::from(auto);
        }
        assert!((1..20).contains(&fitted));
    }
}
