//! A million levels, on a test thread's small stack.

use treeproof_vm::{NodeId, Rules, Store, Strategy};

use crate::{LEAF, constant, evaluator, first, s, stems, tower};

const DEPTH: usize = 1_000_000;
const RULES: Rules = Rules::Triage;

fn assert_gives(store: &Store, program: NodeId, arguments: &[NodeId], height: usize) {
    for strategy in [Strategy::Eager, Strategy::Lazy] {
        let store = &mut store.clone();
        let (outcome, trace) = evaluator(RULES, strategy).trace(store, program, arguments).unwrap();
        assert_eq!(outcome.result, tower(store, height));
        assert!(trace.steps_without_sharing() >= DEPTH as u64);
    }
}

#[test]
fn calls_nested_in_arguments_build_a_deep_result() {
    let store = &mut Store::new();
    let program = stems(RULES, store, DEPTH);
    assert_gives(store, program, &[LEAF], DEPTH);
}

#[test]
fn calls_nested_in_heads() {
    let store = &mut Store::new();
    let constant_leaf = constant(store, LEAF);
    let program = (0..DEPTH).fold(constant_leaf, |inner, _| s(RULES, store, inner, constant_leaf));
    // The leaf applied to itself goes round △, △ △, △ △ △ and back.
    assert_gives(store, program, &[LEAF], DEPTH % 3);
}

#[test]
fn a_deep_unreduced_term() {
    let store = &mut Store::new();
    let program = (0..DEPTH).fold(LEAF, |term, _| first(store, term, LEAF));
    assert_gives(store, program, &[], 0);
}
