//! Machine code against a naive interpreter, and against the first edition.

mod generator;
mod interpreter;

use generator::Programs;
use interpreter::interpret;
use treeproof_lang::{Edition, Source};
use treeproof_vm::{Evaluator, NodeId, Strategy};

use crate::Machine;

/// How many, and the seed, unless the environment has another number by this name.
const PROGRAMS: usize = 80;

#[test]
fn random_programs_mean_what_normal_order_says() {
    // The interpreter recurses.
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(compare);
    thread.unwrap().join().unwrap();
}

fn compare() {
    let count = std::env::var("PROGRAMS").map_or(PROGRAMS, |n| n.parse().unwrap());
    let (mut programs, mut values, mut eager_values) = (Programs::new(count as u64), 0, 0);
    for _ in 0..count {
        let (text, inputs) = programs.next();
        let source = Source::parse(&text, None).unwrap();
        for mut machine in Machine::both() {
            let [first, second] = [Edition::First, Edition::Second].map(|edition| {
                let source = source.clone().with_edition(edition);
                source.compile(&mut machine.store, machine.rules).unwrap().tree()
            });
            for input in &inputs {
                let Some(wanted) = interpret(&mut machine.store, &text, input) else { continue };
                let arguments = input.each_ref().map(|text| machine.tree(text));
                let place = format!("{text}\non {input:?}, {} rules", machine.rules);
                let mut run = |tree, strategy, jets, max_steps| -> Option<NodeId> {
                    let mut evaluator =
                        Evaluator { strategy, jets, ..Evaluator::new(machine.rules) };
                    evaluator.limits.max_steps = max_steps;
                    Some(evaluator.run(&mut machine.store, tree, &arguments).ok()?.result)
                };
                let eager = run(first, Strategy::Eager, false, 20_000);
                assert!(eager.is_none_or(|result| result == wanted), "{place}");
                for jets in [true, false] {
                    assert_eq!(run(second, Strategy::Lazy, jets, 1 << 24), Some(wanted), "{place}");
                    if eager.is_some() {
                        assert_eq!(run(second, Strategy::Eager, jets, 1 << 22), eager, "{place}");
                    }
                }
                values += 1;
                eager_values += usize::from(eager.is_some());
            }
        }
    }
    assert!(eager_values > 2 * count && values > eager_values, "{eager_values} of {values}");
}
