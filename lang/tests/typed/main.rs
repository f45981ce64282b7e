//! The typed language, from text to the result of a run.

mod cost;
mod errors;
mod failures;
mod files;
mod grammar;
mod random;
mod shapes;
mod sources;
mod warnings;

use treeproof_data::{Builder, Reading, Type, decode, read_literal};
use treeproof_lang::{Build, Entry, Failure, Interface, Program, Source};
use treeproof_vm::{EvalError, Evaluator, NodeId, Rules, Store, Strategy};

const BOTH: [Rules; 2] = [Rules::Original, Rules::Triage];

#[track_caller]
fn parse(text: &str) -> Source {
    Source::parse(text, None).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

/// A compiled part of a source.
struct Compiled {
    source: Source,
    store: Store,
    program: Program,
}

impl Compiled {
    #[track_caller]
    fn new(source: &Source, entry: Entry, build: Build, rules: Rules) -> Self {
        let mut store = Store::new();
        let program = source.compile_entry(entry, build, &mut store, rules);
        Self {
            source: source.clone(),
            store,
            program: program.unwrap_or_else(|error| panic!("{error}")),
        }
    }

    #[track_caller]
    fn program(text: &str, build: Build) -> Self {
        Self::new(&parse(text), Entry::Program, build, Rules::Original)
    }

    fn evaluator(&self, strategy: Strategy) -> Evaluator<'static> {
        let mut evaluator =
            Evaluator { strategy, jets: true, ..Evaluator::new(self.program.rules()) };
        evaluator.limits.max_steps = 20_000_000;
        evaluator
    }

    #[track_caller]
    fn on_trees(&mut self, strategy: Strategy, arguments: &[NodeId]) -> Result<NodeId, Failure> {
        match self.evaluator(strategy).run(&mut self.store, self.program.tree(), arguments) {
            Ok(outcome) => Ok(outcome.result),
            Err(EvalError::Failed { reason }) => {
                Err(self.program.failure(reason).expect("a known reason"))
            }
            Err(error) => panic!("{error}"),
        }
    }

    fn interface(&self) -> &Interface {
        self.source.interface().unwrap()
    }

    #[track_caller]
    fn tree(&mut self, literal: &str, ty: &Type) -> NodeId {
        let value = read_literal(literal).unwrap_or_else(|error| panic!("{literal}: {error}"));
        let tree = Builder::new(&mut self.store, Reading::default(), 1 << 24).value(&value, ty);
        tree.unwrap_or_else(|error| panic!("{literal}: {error}"))
    }

    /// The trees of the first inputs, from their literals.
    fn inputs(&mut self, literals: &[impl AsRef<str>]) -> Vec<NodeId> {
        let inputs = self.interface().inputs.clone();
        literals
            .iter()
            .zip(inputs)
            .map(|(literal, input)| self.tree(literal.as_ref(), &input.ty))
            .collect()
    }

    /// The result as it is printed.
    #[track_caller]
    fn run(&mut self, strategy: Strategy, literals: &[impl AsRef<str>]) -> Result<String, Failure> {
        let inputs = self.inputs(literals);
        let result = self.on_trees(strategy, &inputs)?;
        Ok(decode(&self.store, result, &self.interface().result).unwrap().to_string())
    }
}
