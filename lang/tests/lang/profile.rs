//! Rows go to the definitions that spent them.

use treeproof_lang::compile;
use treeproof_vm::{Evaluator, Strategy};

use crate::Machine;

const SOURCE: &str = r"
count_down = fix \self \n if (is_zero n) [] (cons n (self (tail n)))
unused = mul 3
\a \b pair (count_down a) (sort b)";

#[test]
fn every_row_is_counted_once_and_the_busiest_definition_leads() {
    let large = "170141183460469231731687303715884105727";
    for mut machine in Machine::both() {
        for (arguments, busiest) in
            [([large, "[]"], "count_down"), (["1", "[5, 3, 4, 1, 2]"], "sort")]
        {
            for strategy in [Strategy::Eager, Strategy::Lazy] {
                let arguments = arguments.map(|text| machine.tree(text));
                let Machine { store, rules } = &mut machine;
                let program = compile(store, SOURCE, None, Some(*rules)).unwrap();
                let evaluator = Evaluator { strategy, jets: true, ..Evaluator::new(*rules) };
                let (outcome, trace) = evaluator.trace(store, program.tree(), &arguments).unwrap();
                let profile = program.profile(store, &trace);
                assert_eq!(profile.iter().map(|(_, rows)| rows).sum::<u64>(), outcome.rows);
                assert_eq!(profile[0].0, busiest, "{profile:?}");
                assert!(profile.iter().all(|(name, _)| name != "unused"));
            }
        }
    }
}

#[test]
fn the_definitions_on_a_slow_path_are_named() {
    let source = r"same = \x \y le x y
        from = fix \self \n cons n (self (succ n))
        \a pair (same a a) (take 2 (from (length a)))";
    for mut machine in Machine::both() {
        let text = machine.tree(r#""text""#);
        let Machine { store, rules } = &mut machine;
        let program = compile(store, &source.replace("        ", ""), None, Some(*rules)).unwrap();
        let evaluator = Evaluator { jets: true, ..Evaluator::new(*rules) };
        let (outcome, trace) = evaluator.trace(store, program.tree(), &[text]).unwrap();
        assert!(outcome.is_lazy());
        assert_eq!(program.fallbacks(store, &trace), [("same".into(), 1)]);
        assert_eq!(program.skipped(store, &trace), [("from".into(), 1)]);
    }
}
