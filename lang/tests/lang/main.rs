//! The language, from text to the result of a run.

mod compiler;
mod costs;
mod differential;
mod editions;
mod errors;
mod files;
mod limits;
mod prelude;
mod profile;
mod syntax;

use treeproof_lang::{Error, compile};
use treeproof_vm::{Evaluator, NodeId, Rules, Store, Strategy};

const BOTH: [Rules; 2] = [Rules::Original, Rules::Triage];
/// A term with no normal form.
const LOOP: &str = r"((\x x x) (\x x x))";

/// A store and a rule set to compile and run in.
struct Machine {
    store: Store,
    rules: Rules,
}

impl Machine {
    fn both() -> [Self; 2] {
        BOTH.map(|rules| Self { store: Store::new(), rules })
    }

    #[track_caller]
    fn tree(&mut self, text: &str) -> NodeId {
        match compile(&mut self.store, text, None, Some(self.rules)) {
            Ok(program) => program.tree(),
            Err(error) => panic!("{error}"),
        }
    }

    #[track_caller]
    fn run(&mut self, strategy: Strategy, program: &str, arguments: &[impl AsRef<str>]) -> NodeId {
        let arguments: Vec<_> = arguments.iter().map(|text| self.tree(text.as_ref())).collect();
        let tree = self.tree(program);
        let mut evaluator = Evaluator { strategy, jets: true, ..Evaluator::new(self.rules) };
        evaluator.limits.max_steps = 5_000_000;
        match evaluator.run(&mut self.store, tree, &arguments) {
            Ok(outcome) => outcome.result,
            Err(error) => panic!("{program} under the {} rules: {error}", self.rules),
        }
    }
}

/// Checks a run under both rule sets. The arguments come at run time, out of the compiler's reach.
#[track_caller]
fn assert_runs(strategy: Strategy, program: &str, arguments: &[impl AsRef<str>], result: &str) {
    for mut machine in Machine::both() {
        let (found, wanted) = (machine.run(strategy, program, arguments), machine.tree(result));
        let arguments: Vec<_> = arguments.iter().map(AsRef::as_ref).collect();
        assert_eq!(found, wanted, "{program} on {arguments:?}, {} rules", machine.rules);
    }
}

#[track_caller]
fn assert_eager(program: &str, arguments: &[impl AsRef<str>], result: &str) {
    assert_runs(Strategy::Eager, program, arguments, result);
}

/// Checks that two texts compile to one tree, under both rule sets.
#[track_caller]
fn assert_same(left: &str, right: &str) {
    for mut machine in Machine::both() {
        assert_eq!(machine.tree(left), machine.tree(right), "{left:.200} and {right:.200}");
    }
}

#[track_caller]
fn refusal(text: &str) -> Error {
    compile(&mut Store::new(), text, None, None).expect_err(text)
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
