//! The published answers.

use treeproof_vm::{EvalError, Format, Rules, Store, Strategy, naive};

use crate::{STRATEGIES, checked, evaluator, ternary};

fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t')).try_into().unwrap())
}

#[test]
fn calls_on_codes() {
    for row in rows(include_str!("../vectors/at.tsv")) {
        for strategy in STRATEGIES {
            let store = &mut Store::new();
            let [a, z, result] = row.map(|code| Format::Code.read(store, code).unwrap());
            let (outcome, _) = checked(evaluator(Rules::Original, strategy), store, a, &[z]);
            assert_eq!(outcome.result, result, "{row:?}");
            assert_eq!(naive::evaluate(Rules::Original, store, a, &[z], 1 << 20), Some(result));
        }
    }
}

#[test]
fn calls_that_need_laziness() {
    for [rules, a, z, result] in rows(include_str!("../vectors/needs-laziness.tsv")) {
        let rules = if rules == "triage" { Rules::Triage } else { Rules::Original };
        let store = &mut Store::new();
        let [a, z, result] = [a, z, result].map(|tree| ternary(store, tree));
        let mut eager = evaluator(rules, Strategy::Eager);
        eager.limits.max_steps = 90_000;
        let failure = eager.run(store, a, &[z]).unwrap_err();
        assert!(matches!(failure, EvalError::EagerLoop | EvalError::StepLimit { .. }));
        for strategy in [Strategy::Auto, Strategy::Lazy] {
            let (outcome, _) = checked(evaluator(rules, strategy), store, a, &[z]);
            assert_eq!((outcome.result, outcome.is_lazy()), (result, true));
        }
        assert_eq!(naive::evaluate(rules, store, a, &[z], 1 << 20), Some(result));
    }
}
