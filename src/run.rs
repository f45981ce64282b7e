//! A program and its arguments: evaluating them, and proving the result.

use std::fmt;
use std::sync::Arc;

use treeproof_prover::{Options, Plan, Witness};
use treeproof_vm::{self as vm, EvalError, Evaluator, NodeId, Outcome, Store, Trace};

use crate::{Error, Limits, Opening, Proof, Rules, Strategy, Tree};

/// A program or an argument, and how much of it a proof shows.
#[derive(Clone)]
#[non_exhaustive]
pub enum Input {
    /// The proof holds this term.
    Public(Tree),
    /// The proof says only that its maker knows a tree. A term is reduced first, outside the proof.
    Secret(Tree),
    /// The proof holds the opening's commitment.
    Committed(Opening),
}

/// A bare tree is public.
impl From<Tree> for Input {
    fn from(tree: Tree) -> Self {
        Self::Public(tree)
    }
}

/// Shows no more than a proof would.
impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Public(tree) => f.debug_tuple("Public").field(tree).finish(),
            Self::Secret(_) => f.debug_tuple("Secret").finish_non_exhaustive(),
            Self::Committed(opening) => f.debug_tuple("Committed").field(opening).finish(),
        }
    }
}

/// A program applied to its arguments.
#[derive(Clone, Debug)]
pub struct Run {
    /// The program, then the arguments.
    pub(crate) inputs: Vec<Input>,
    pub(crate) rules: Rules,
    strategy: Strategy,
    limits: Limits,
    pad: Option<u64>,
}

/// A run's normal form, and what it took to find.
#[derive(Clone, Debug)]
pub struct Evaluation {
    result: Tree,
    pub(crate) outcome: Outcome,
}

/// A run's derivation, and the store that it speaks of.
pub(crate) struct Derivation {
    pub(crate) store: Store,
    pub(crate) inputs: Vec<Witness>,
    pub(crate) outcome: Outcome,
    pub(crate) trace: Trace,
}

/// Is told how many steps have been taken.
pub(crate) type OnSteps<'a> = Option<&'a (dyn Fn(u64) + Sync)>;

impl Run {
    /// A program with no arguments yet, under the original rules.
    pub fn new(program: impl Into<Input>) -> Self {
        let (rules, strategy, limits) = Default::default();
        Self { inputs: vec![program.into()], rules, strategy, limits, pad: None }
    }

    /// Adds the next argument.
    #[must_use]
    pub fn argument(mut self, argument: impl Into<Input>) -> Self {
        self.inputs.push(argument.into());
        self
    }

    /// Sets the rules, which must be those that the program was written or compiled for.
    #[must_use]
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Sets the order of evaluation.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Sets the limits on evaluating and proving.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Gives the proof the size class of this many rows, so that it tells nothing of how long the
    /// run was. A run that needs more is refused with the number.
    ///
    /// The size of its segments follows the memory limit, which by default follows what is free.
    /// Set [`Limits::max_memory`] too, and the proof's shape is always the same.
    #[must_use]
    pub fn pad(self, rows: u64) -> Self {
        Self { pad: Some(rows), ..self }
    }

    /// Finds the normal form, and keeps no trace.
    pub fn evaluate(&self) -> Result<Evaluation, Error> {
        self.evaluate_with(None)
    }

    /// Finds the normal form and proves it. A run that would not fit in memory is refused first.
    pub fn prove(&self) -> Result<Proof, Error> {
        let (_, plan) = self.plan(None)?;
        plan.prove(&|_| ()).map(Proof::from_bytes).map_err(Error::of)
    }

    pub(crate) fn evaluate_with(&self, progress: OnSteps<'_>) -> Result<Evaluation, Error> {
        let (mut store, inputs) = self.load()?;
        let terms = terms(&inputs);
        let run = |evaluator: Evaluator<'_>| evaluator.run(&mut store, terms[0], &terms[1..]);
        let outcome = self.within(self.limits.inner(), progress, run)?;
        store.free_index();
        Ok(Evaluation::new(&store, outcome))
    }

    pub(crate) fn derive(&self, progress: OnSteps<'_>) -> Result<Derivation, Error> {
        self.derive_within(self.limits.inner(), progress)
    }

    /// Lays the run out for proving.
    pub(crate) fn plan(&self, progress: OnSteps<'_>) -> Result<(Evaluation, Plan), Error> {
        // No proof fits in less, and a plan that is refused can say how much it does need.
        const LEAST_MEMORY: u64 = 16 << 20;
        let limits = self.limits.inner();
        let at_least = vm::Limits { max_memory: limits.max_memory.max(LEAST_MEMORY), ..limits };
        let Derivation { store, inputs, outcome, trace } =
            self.derive_within(at_least, progress)?;
        let evaluation = Evaluation::new(&store, outcome);
        let options =
            Options { pad: self.pad, max_memory: limits.max_memory, ..Options::default() };
        let plan = Plan::new(&store, self.rules.inner(), inputs, outcome.result, trace, &options);
        Ok((evaluation, plan.map_err(Error::of)?))
    }

    fn derive_within(
        &self,
        limits: vm::Limits,
        progress: OnSteps<'_>,
    ) -> Result<Derivation, Error> {
        let (mut store, inputs) = self.load()?;
        let terms = terms(&inputs);
        let trace = |evaluator: Evaluator<'_>| evaluator.trace(&mut store, terms[0], &terms[1..]);
        let (outcome, trace) = self.within(limits, progress, trace)?;
        store.free_index();
        Ok(Derivation { store, inputs, outcome, trace })
    }

    /// The inputs in one store, with the secret ones in normal form.
    fn load(&self) -> Result<(Store, Vec<Witness>), Error> {
        let mut store = Store::new();
        let inputs = self.inputs.iter().map(|input| {
            Ok(match input {
                Input::Public(term) => Witness::Public(term.copy_into(&mut store)),
                Input::Secret(term) => Witness::Secret(
                    term.normal_form(self.rules, self.limits)?.copy_into(&mut store),
                ),
                Input::Committed(Opening(opening)) => {
                    Witness::Committed(opening.tree(&mut store), opening.clone())
                }
            })
        });
        let inputs = inputs.collect::<Result<_, Error>>()?;
        Ok((store, inputs))
    }

    /// Evaluates in the memory that the process itself and its copies of the inputs leave.
    fn within<T>(
        &self,
        limits: vm::Limits,
        progress: OnSteps<'_>,
        evaluate: impl FnOnce(Evaluator<'_>) -> Result<T, EvalError>,
    ) -> Result<T, Error> {
        const PROCESS_BYTES: u64 = 6 << 20;
        let held = self.inputs.iter().map(|input| match input {
            Input::Public(tree) | Input::Secret(tree) => {
                tree.store.heap_bytes() / Arc::strong_count(&tree.store) as u64
            }
            Input::Committed(_) => 0,
        });
        let (max_memory, held) = (limits.max_memory, PROCESS_BYTES + held.sum::<u64>());
        let limits = vm::Limits { max_memory: max_memory.saturating_sub(held), ..limits };
        let (rules, strategy) = (self.rules.inner(), self.strategy.inner());
        evaluate(Evaluator { rules, strategy, limits, progress }).map_err(|error| {
            Error::of(match error {
                EvalError::MemoryLimit { steps, .. } => {
                    EvalError::MemoryLimit { max_memory, steps }
                }
                other => other,
            })
        })
    }
}

fn terms(inputs: &[Witness]) -> Vec<NodeId> {
    inputs.iter().map(Witness::term).collect()
}

impl Tree {
    /// The term with every application reduced.
    pub fn normal_form(&self, rules: Rules, limits: Limits) -> Result<Self, Error> {
        if self.is_normal() {
            return Ok(self.clone());
        }
        Ok(Run::new(self.clone()).rules(rules).limits(limits).evaluate()?.result)
    }
}

impl Evaluation {
    fn new(store: &Store, outcome: Outcome) -> Self {
        Self { result: Tree::extract(store, outcome.result), outcome }
    }

    /// The normal form.
    pub fn result(&self) -> &Tree {
        &self.result
    }

    /// The distinct calls that were made, which set the cost of a proof.
    pub fn rows(&self) -> u64 {
        self.outcome.rows
    }

    /// The distinct trees that were met.
    pub fn nodes(&self) -> u64 {
        self.outcome.nodes
    }
}
