//! Random runs, held to the naive evaluator.

use std::collections::HashSet;

use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{EvalError, NodeId, Rules, Store, Strategy};

use crate::{RULE_SETS, STRATEGIES, derivation, evaluator};

const FUEL: u64 = 20_000;

/// A program and up to two arguments: values for even seeds, and any terms for odd ones.
fn inputs(seed: u64) -> (Store, NodeId, Vec<NodeId>) {
    let (mut generator, mut store) = (Generator::new(seed), Store::new());
    let mut terms = Vec::from_iter((0..=generator.below(3)).map(|_| {
        let size = generator.below(50);
        let term = if seed.is_multiple_of(2) { generator.tree(size) } else { generator.term(size) };
        term.to_store(&mut store)
    }));
    (store, terms.remove(0), terms)
}

/// Compares every strategy with the naive evaluator, and says which of them found a normal form.
fn compare(rules: Rules, seed: u64) -> [Result<(), EvalError>; 3] {
    let (mut store, program, arguments) = inputs(seed);
    let expected = naive::evaluate(rules, &mut store, program, &arguments, FUEL);
    let expected = expected.map(|result| store.structural_hash(result));
    STRATEGIES.map(|strategy| {
        let mut evaluator = evaluator(rules, strategy);
        evaluator.limits.max_steps = FUEL;
        let [mut store, mut again, mut untraced] = [(); 3].map(|()| inputs(seed).0);
        let traced = evaluator.trace(&mut store, program, &arguments);
        assert_eq!(traced, evaluator.trace(&mut again, program, &arguments), "seed {seed}");
        let outcome = traced.as_ref().map(|(outcome, _)| *outcome).map_err(|error| *error);
        assert_eq!(outcome, evaluator.run(&mut untraced, program, &arguments), "seed {seed}");
        if let Ok((outcome, trace)) = &traced {
            derivation::check(rules, &store, program, &arguments, outcome, trace);
        }
        match (expected, outcome) {
            (Some(hash), Ok(found)) => assert_eq!(store.structural_hash(found.result), hash),
            (Some(_), Err(error)) => {
                assert!(strategy == Strategy::Eager && error != EvalError::Loop, "seed {seed}");
            }
            (None, _) => {}
        }
        outcome.map(drop)
    })
}

#[test]
fn every_strategy_agrees_with_the_naive_evaluator() {
    for rules in RULE_SETS {
        let mut kinds = HashSet::new();
        for seed in 0..3000 {
            let [auto, eager, lazy] = compare(rules, seed);
            assert_eq!(auto.is_ok(), eager.is_ok() || lazy.is_ok(), "seed {seed}");
            kinds.insert((eager.is_ok(), lazy.is_ok(), auto == Err(EvalError::Loop)));
        }
        // Some runs end, some only by need, some provably loop and some run away.
        let met = [
            (true, true, false),
            (false, true, false),
            (false, false, true),
            (false, false, false),
        ];
        assert!(met.iter().all(|kind| kinds.contains(kind)), "{kinds:?}");
    }
}
