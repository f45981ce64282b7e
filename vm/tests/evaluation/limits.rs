//! Runs that are stopped.

use std::sync::Mutex;

use treeproof_vm::{EvalError, Evaluator, Limits, Rules, Store, Strategy};

use crate::{LEAF, RULE_SETS, STRATEGIES, cycle, evaluator, first, runaway, stems};

fn limited(rules: Rules, strategy: Strategy, max_steps: u64, mebibytes: u64) -> Evaluator<'static> {
    let limits = Limits { max_steps, max_memory: mebibytes << 20 };
    Evaluator { limits, ..evaluator(rules, strategy) }
}

#[test]
fn the_step_limit_is_exact() {
    for strategy in STRATEGIES {
        let store = &mut Store::new();
        let mut run =
            |steps| limited(Rules::Original, strategy, steps, 64).run(store, LEAF, &[LEAF; 3]);
        assert_eq!(run(2), Err(EvalError::StepLimit { max_steps: 2 }));
        assert_eq!(run(3).map(|outcome| outcome.result), Ok(LEAF));
    }
}

#[test]
fn either_limit_ends_a_runaway_and_leaves_the_store_as_it_was() {
    for rules in RULE_SETS {
        for strategy in STRATEGIES {
            let store = &mut Store::new();
            let program = runaway(rules, store);
            let nodes = store.ids().len();
            let by_steps = limited(rules, strategy, 100_000, 1024).trace(store, program, &[]);
            assert_eq!(by_steps, Err(EvalError::StepLimit { max_steps: 100_000 }));
            let by_memory = limited(rules, strategy, u64::MAX, 8).trace(store, program, &[]);
            // A step takes 16 bytes or more.
            assert!(matches!(by_memory, Err(EvalError::MemoryLimit { steps: 1..500_000, .. })));
            assert_eq!(store.ids().len(), nodes);
            assert_eq!(runaway(rules, store), program);
        }
    }
}

#[test]
fn a_run_that_succeeds_fits_its_memory_limit() {
    for strategy in STRATEGIES {
        let fits = Vec::from_iter((1..32).map(|mebibytes| {
            let store = &mut Store::new();
            let program = stems(Rules::Triage, store, 30_000);
            let traced = limited(Rules::Triage, strategy, u64::MAX, mebibytes).trace(
                store,
                program,
                &[LEAF],
            );
            traced
                .map(|(_, trace)| {
                    assert!(trace.heap_bytes() + store.heap_bytes() < mebibytes << 20)
                })
                .is_ok()
        }));
        assert!(fits.is_sorted() && !fits[0] && fits[fits.len() - 1], "{fits:?}");
    }
}

#[test]
fn a_cycle_is_called_a_loop_only_if_it_is_needed() {
    for rules in RULE_SETS {
        let store = &mut Store::new();
        let needed = cycle(rules, store);
        let dropped = first(store, LEAF, needed);
        let [auto, eager, _] = STRATEGIES.map(|strategy| evaluator(rules, strategy));
        assert_eq!(auto.run(store, needed, &[LEAF]), Err(EvalError::Loop));
        assert_eq!(eager.run(store, needed, &[]), Err(EvalError::Loop));
        assert_eq!(eager.run(store, dropped, &[]), Err(EvalError::EagerLoop));
        assert_eq!(auto.run(store, dropped, &[]).map(|outcome| outcome.result), Ok(LEAF));
    }
}

#[test]
fn progress_only_goes_up() {
    let reports = Mutex::new(Vec::new());
    let note = |steps| reports.lock().unwrap().push(steps);
    let evaluator = Evaluator {
        progress: Some(&note),
        ..limited(Rules::Triage, Strategy::Auto, 200_000, 1024)
    };
    let store = &mut Store::new();
    let program = runaway(Rules::Triage, store);
    evaluator.run(store, program, &[]).unwrap_err();
    let reports = reports.into_inner().unwrap();
    assert!(reports.len() > 2 && reports.is_sorted_by(|a, b| a < b), "{reports:?}");
}
