//! Every listed example gives its result on the eager path, and is proved and verified.

use std::ops::ControlFlow::Continue;

use treeproof::{Format, Input, Opening, Proof, Rules, Run, Shown, Source, Strategy, Tree};
use treeproof_examples::{EXAMPLES, Example, Visibility};

pub(crate) const BOTH: [Rules; 2] = [Rules::Original, Rules::Triage];

pub(crate) fn tree(text: &str, rules: Rules) -> Tree {
    Source::parse(text).unwrap().compile(rules).unwrap()
}

pub(crate) fn example(name: &str) -> &'static Example {
    EXAMPLES.iter().find(|example| example.name == name).unwrap()
}

/// The run of a case, its arguments, and the result that it must give.
fn prepare(example: &Example, size: usize, rules: Rules) -> (Run, Vec<Input>, Tree) {
    let case = (example.case)(size);
    let inputs = case.arguments.iter().map(|(visibility, text)| match visibility {
        Visibility::Public => Input::Public(tree(text, rules)),
        Visibility::Secret => Input::Secret(tree(text, rules)),
        Visibility::Committed => Input::Committed(Opening::new(&tree(text, rules)).unwrap()),
    });
    let inputs: Vec<_> = inputs.collect();
    let program = tree(example.source, rules);
    let own_size = || Tree::from(program.to_text(Format::Ternary).unwrap().trim().len() as u64);
    let result = case.result.map_or_else(own_size, |text| tree(&text, rules));
    let run = Run::new(program).rules(rules).strategy(Strategy::Eager);
    (inputs.iter().cloned().fold(run, Run::argument), inputs, result)
}

#[test]
fn every_example_gives_its_result_eagerly() {
    for (example, rules) in EXAMPLES.iter().flat_map(|example| BOTH.map(|rules| (example, rules))) {
        for &size in example.sizes.iter().take(3) {
            let (run, _, result) = prepare(example, size, rules);
            let name = example.name;
            assert_eq!(run.evaluate().unwrap().result(), &result, "{name} {size} {rules}");
        }
    }
}

fn prove_and_verify_all(rules: Rules) {
    for example in EXAMPLES {
        let (run, inputs, result) = prepare(example, example.sizes[0], rules);
        let statement = Proof::from_bytes(run.prove().unwrap().into_bytes()).verify().unwrap();
        assert_eq!((statement.rules(), statement.result()), (rules, &result), "{}", example.name);
        assert_eq!(statement.program().tree(), Some(&tree(example.source, rules)));
        assert_eq!(statement.arguments().len(), inputs.len());
        for (shown, input) in statement.arguments().iter().zip(&inputs) {
            match input {
                Input::Public(tree) => assert_eq!(shown.tree(), Some(tree)),
                Input::Committed(opening) => {
                    assert_eq!(shown.commitment().unwrap().id(), opening.commitment().id());
                }
                _ => assert!(matches!(shown, Shown::Secret)),
            }
        }
    }
}

#[test]
fn every_example_is_proved_under_the_original_rules() {
    prove_and_verify_all(Rules::Original);
}

#[test]
fn every_example_is_proved_under_the_triage_rules() {
    prove_and_verify_all(Rules::Triage);
}

#[test]
fn sudoku_stays_cheap() {
    let (run, ..) = prepare(example("sudoku"), 9, Rules::Original);
    assert!(run.plan(&|_| Continue(())).unwrap().cost().total.table_rows < 13_000);
}

#[test]
fn the_interpreter_interprets_itself() {
    for rules in BOTH {
        let interpreter = tree(example("interpreter").source, rules);
        let inner = interpreter.apply(&interpreter).apply(&tree("succ", rules));
        let run = Run::new(interpreter).rules(rules).argument(inner).argument(Tree::from(7));
        assert_eq!(run.evaluate().unwrap().result(), &Tree::from(8));
    }
}
