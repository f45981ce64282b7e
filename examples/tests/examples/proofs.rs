//! Every listed example gives its result on the eager path, and is proved and verified.

use treeproof::{Input, Opening, Proof, Rules, Run, Shown, Source, Strategy, Tree};
use treeproof_examples::{EXAMPLES, Example, Visibility};
use treeproof_vm::{Evaluator, Rule};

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
    let run = Run::new(tree(example.source, rules)).rules(rules).strategy(Strategy::Eager);
    (inputs.iter().cloned().fold(run, Run::argument), inputs, tree(&case.result, rules))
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
    let rules = treeproof_vm::Rules::Original;
    let mut sudoku = example("sudoku").instance(9, rules).unwrap();
    let arguments: Vec<_> = sudoku.arguments.iter().map(|&(_, tree)| tree).collect();
    let (_, trace) =
        Evaluator::new(rules).trace(&mut sudoku.store, sudoku.program, &arguments).unwrap();
    let paid =
        trace.calls.iter().filter(|call| matches!(call.rule, Rule::ForkStem | Rule::ForkFork));
    assert!(paid.count() < 20_000);
}

#[test]
fn own_size_is_the_length_of_the_program_in_ternary() {
    for rules in BOTH {
        let program = tree(example("own-size").source, rules);
        let nodes = program.to_text(treeproof::Format::Ternary).unwrap().trim().len() as u64;
        let run = Run::new(program).rules(rules).argument(Tree::leaf());
        assert_eq!(run.evaluate().unwrap().result(), &Tree::from(nodes));
    }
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
