//! A program and its arguments: evaluating them, and proving the result.

use std::sync::Arc;

use treeproof_prover::Witness;
use treeproof_verifier::Context;
use treeproof_vm::{self as vm, EvalError, Evaluator, NodeId, Outcome, Store, Trace};

use crate::memory::PROCESS_BYTES;
use crate::progress::{self, UNWATCHED};
use crate::{
    Error, Evaluation, Input, Limits, Opening, Progress, Rules, Source, Strategy, Tree, Watcher,
};

/// A program applied to its arguments.
#[derive(Clone, Debug)]
pub struct Run {
    /// The program, then the arguments.
    pub(crate) inputs: Vec<Input>,
    pub(crate) rules: Rules,
    strategy: Strategy,
    pub(crate) limits: Limits,
    pub(crate) pad: Option<u64>,
    pub(crate) segment_rows: Option<u64>,
    pub(crate) context: Option<Context>,
    pub(crate) is_plain: bool,
    /// What the program was compiled from, if that is known and public.
    pub(crate) source: Option<Source>,
}

/// A run's trace, and the store that it speaks of.
pub(crate) struct Traced {
    pub(crate) store: Store,
    pub(crate) inputs: Vec<Witness>,
    pub(crate) outcome: Outcome,
    pub(crate) trace: Trace,
}

impl Run {
    /// A program with no arguments yet, under the original rules.
    pub fn new(program: impl Into<Input>) -> Self {
        let (rules, strategy, limits) = Default::default();
        Self {
            inputs: vec![program.into()],
            rules,
            strategy,
            limits,
            pad: None,
            segment_rows: None,
            context: None,
            is_plain: false,
            source: None,
        }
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
    /// The proof's shape then follows from this number and [`Limits::max_memory`] alone.
    #[must_use]
    pub fn pad(self, rows: u64) -> Self {
        Self { pad: Some(rows), ..self }
    }

    /// Cuts the proof into segments of at most this many rows, as far as the format allows.
    #[must_use]
    #[doc(hidden)]
    pub fn segment_rows(self, rows: u64) -> Self {
        Self { segment_rows: Some(rows), ..self }
    }

    /// Binds the proof to these bytes, such as a nonce or a site's name. It passes only for a
    /// [`Claim`](crate::Claim) with the same context.
    #[must_use]
    pub fn context(self, context: impl AsRef<[u8]>) -> Self {
        Self { context: Some(Context::of(context.as_ref())), ..self }
    }

    /// Whether to use the five rules alone, with no jets. The result is the same.
    #[must_use]
    pub fn plain(self, is_plain: bool) -> Self {
        Self { is_plain, ..self }
    }

    /// Whether a proof would hide any input.
    #[doc(hidden)]
    pub fn hides_something(&self) -> bool {
        self.inputs.iter().any(|input| !matches!(input, Input::Public(_)))
    }

    /// Finds the normal form, and keeps no trace.
    pub fn evaluate(&self) -> Result<Evaluation, Error> {
        self.evaluate_with(UNWATCHED)
    }

    /// As [`Run::evaluate`], under a watcher.
    pub fn evaluate_with(&self, watcher: Watcher<'_>) -> Result<Evaluation, Error> {
        self.foresee_failure(watcher)?;
        let (mut store, inputs) = self.load(watcher)?;
        let terms = terms(&inputs);
        let jets = self.uses_jets(&store, &terms);
        let run = |evaluator: Evaluator<'_>| {
            Evaluator { jets, ..evaluator }.run(&mut store, terms[0], &terms[1..])
        };
        let outcome = self.within(self.limits.inner(), watcher, run);
        let outcome = outcome.map_err(|error| self.explained(error, watcher))?;
        store.free_index();
        Ok(Evaluation::new(&store, self.rules, outcome))
    }

    pub(crate) fn trace(
        &self,
        limits: vm::Limits,
        commits_result: bool,
        watcher: Watcher<'_>,
    ) -> Result<Traced, Error> {
        self.foresee_failure(watcher)?;
        let (mut store, inputs) = self.load(watcher)?;
        let terms = terms(&inputs);
        // A proof shows this choice, so what is hidden has no say in it.
        let is_hiding = commits_result || self.hides_something();
        let jets = is_hiding && !self.is_plain || self.uses_jets(&store, &terms);
        let is_packed =
            |input: &Input| matches!(input, Input::Committed(opening) if opening.0.is_packed());
        let packs = commits_result || self.inputs.iter().any(is_packed);
        let trace = |evaluator: Evaluator<'_>| {
            Evaluator { jets, packs, ..evaluator }.trace(&mut store, terms[0], &terms[1..])
        };
        let traced = self.within(limits, watcher, trace);
        let (outcome, trace) = traced.map_err(|error| self.explained(error, watcher))?;
        store.free_index();
        Ok(Traced { store, inputs, outcome, trace })
    }

    fn uses_jets(&self, store: &Store, terms: &[NodeId]) -> bool {
        !self.is_plain && vm::machine::uses_jets(store, self.rules.inner(), terms)
    }

    /// The inputs in one store, with the secret ones in normal form.
    pub(crate) fn load(&self, watcher: Watcher<'_>) -> Result<(Store, Vec<Witness>), Error> {
        let mut store = Store::new();
        let inputs = self.inputs.iter().map(|input| {
            Ok(match input {
                Input::Public(term) => Witness::Public(term.copy_into(&mut store)),
                Input::Secret(tree) if tree.is_normal() => {
                    Witness::Secret(tree.copy_into(&mut store))
                }
                Input::Secret(term) => {
                    let run = Self::new(term.clone())
                        .rules(self.rules)
                        .limits(self.limits)
                        .plain(self.is_plain);
                    Witness::Secret(run.evaluate_with(watcher)?.result.copy_into(&mut store))
                }
                Input::Committed(Opening(opening)) => {
                    Witness::Committed(opening.tree(&mut store), opening.clone())
                }
            })
        });
        let inputs = inputs.collect::<Result<_, Error>>()?;
        Ok((store, inputs))
    }

    /// Evaluates in the memory that the process itself and its copies of the inputs leave.
    pub(crate) fn within<T>(
        &self,
        limits: vm::Limits,
        watcher: Watcher<'_>,
        evaluate: impl FnOnce(Evaluator<'_>) -> Result<T, EvalError>,
    ) -> Result<T, Error> {
        let held = self.inputs.iter().map(|input| match input {
            Input::Public(tree) | Input::Secret(tree) => {
                tree.store.heap_bytes() / Arc::strong_count(&tree.store) as u64
            }
            Input::Committed(_) => 0,
        });
        let (max_memory, held) = (limits.max_memory, PROCESS_BYTES + held.sum::<u64>());
        let limits = vm::Limits { max_memory: max_memory.saturating_sub(held), ..limits };
        let (rules, strategy) = (self.rules.inner(), self.strategy.inner());
        let outcome = progress::watched(watcher, |report| {
            let progress = |steps| report(Progress::Evaluating { steps });
            evaluate(Evaluator {
                strategy,
                limits,
                progress: Some(&progress),
                ..Evaluator::new(rules)
            })
        });
        outcome?.map_err(|error| {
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
