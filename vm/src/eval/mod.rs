//! Evaluation: from a program and its arguments to a normal form, and the trace that derives it.

mod activations;
mod eager;
mod inputs;
mod jets;
mod lazy;
mod limits;
mod log;
mod processor;
mod recall;
mod rewrite;
mod schedule;
mod sharing;
mod thunks;

use inputs::Inputs;
pub use jets::Listener;
use jets::{Halt, Jets};
use limits::Meter;
pub use limits::{EvalError, Limits, memory_size};
use log::{Log, NoLog};
pub use rewrite::Rewrite;
use schedule::{Finished, Run};

use crate::machine::KnownTrees;
use crate::{Call, NodeId, PackedTerms, Rules, Store, Trace};

/// The order in which calls are made. All that find a normal form find the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strategy {
    /// Eager, beside a small share of lazy: finds the normal form whenever either would.
    #[default]
    Auto,
    /// Every call is made, and each distinct one only once.
    Eager,
    /// By need: a call is made only when the result depends on it.
    Lazy,
}

/// What a run found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The normal form.
    pub result: NodeId,
    /// The rows of the trace: its distinct calls.
    pub rows: u64,
    /// The nodes in the store, `⊥` aside.
    pub nodes: u64,
    /// If evaluation by need found the result, the bytes that it held at its end, which can be far
    /// more than its trace.
    pub lazy_bytes: Option<u64>,
}

impl Outcome {
    fn new(store: &Store, result: NodeId, rows: u64, lazy_bytes: Option<u64>) -> Self {
        Self { result, rows, nodes: store.len() as u64 - 1, lazy_bytes }
    }

    /// Whether evaluation by need found the result.
    pub fn is_lazy(&self) -> bool {
        self.lazy_bytes.is_some()
    }
}

/// Finds normal forms.
///
/// ```
/// use treeproof_vm::{Evaluator, NodeId, Rules, Store};
///
/// let mut store = Store::new();
/// let k = store.stem(NodeId::LEAF);
/// let outcome = Evaluator::new(Rules::Original).run(&mut store, k, &[k, NodeId::LEAF])?;
/// assert_eq!((outcome.result, outcome.rows), (k, 2));
/// # Ok::<(), treeproof_vm::EvalError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    /// The meaning of `@`.
    pub rules: Rules,
    /// The order of calls.
    pub strategy: Strategy,
    /// Whether naturals are packed, and machine code and jets run natively. The result is the same.
    pub jets: bool,
    /// Whether naturals are packed even without jets, as a commitment may hold them.
    pub packs: bool,
    /// Hears the notes and the failure of a run with jets.
    pub listener: Option<&'a dyn Listener>,
    /// When to give up.
    pub limits: Limits,
    /// Told now and then how many steps have been taken.
    pub progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

impl Evaluator<'_> {
    /// An evaluator of the five rules alone, with the default strategy and limits.
    pub fn new(rules: Rules) -> Self {
        let (strategy, limits) = Default::default();
        Self { rules, strategy, jets: false, packs: false, listener: None, limits, progress: None }
    }

    /// The normal form of `program` applied to each of `arguments` in turn. They may hold unreduced
    /// applications, but not `⊥`. A run that fails adds nothing to the store.
    pub fn run(
        &self,
        store: &mut Store,
        program: NodeId,
        arguments: &[NodeId],
    ) -> Result<Outcome, EvalError> {
        self.evaluate::<NoLog>(store, program, arguments).map(|(outcome, _)| outcome)
    }

    /// The same as [`Self::run`], with the derivation.
    pub fn trace(
        &self,
        store: &mut Store,
        program: NodeId,
        arguments: &[NodeId],
    ) -> Result<(Outcome, Trace), EvalError> {
        self.evaluate::<Vec<Call>>(store, program, arguments)
    }

    fn evaluate<L: Log>(
        &self,
        store: &mut Store,
        program: NodeId,
        arguments: &[NodeId],
    ) -> Result<(Outcome, Trace), EvalError> {
        store.restore_index();
        let nodes = store.len();
        let terms = [&[program], arguments].concat();
        let finished = match self.jets || self.packs {
            true => self.with_jets::<L>(store, &terms),
            false => self.reduce::<L>(store, None, &terms),
        };
        finished.map_err(|halt| {
            store.truncate(nodes);
            match halt {
                Halt::Error(error) => error,
                Halt::NotCode => unreachable!("the five rules take any tree"),
            }
        })
    }

    fn with_jets<L: Log>(&self, store: &mut Store, terms: &[NodeId]) -> Finished {
        let (inputs, known) = (store.pack_terms(terms), KnownTrees::packed(store, self.rules));
        store.close_all();
        let mut jets =
            Jets { known, enters: self.jets, listener: self.listener, limits: self.limits };
        let mut finished = self.reduce::<L>(store, Some(&jets), &inputs);
        if matches!(finished, Err(Halt::NotCode)) {
            jets.enters = false;
            finished = self.reduce::<L>(store, Some(&jets), &inputs);
        }
        let (outcome, trace) = finished?;
        let max_memory = self.limits.max_memory;
        let result =
            store.unpack_within(&[outcome.result], max_memory.saturating_sub(trace.heap_bytes()));
        let result = result.ok_or(EvalError::MemoryLimit { max_memory, steps: outcome.rows })?[0];
        let packed = L::KEEPS.then(|| {
            let (found, result) = (outcome.result, store.pack_terms(&[result])[0]);
            PackedTerms { inputs, found, result }
        });
        Ok((Outcome { result, ..outcome }, Trace { packed, ..trace }))
    }

    fn reduce<L: Log>(&self, store: &mut Store, jets: Option<&Jets>, terms: &[NodeId]) -> Finished {
        let inputs = Inputs::new(self.rules, jets, store, terms[0], &terms[1..]);
        let meter = Meter::new(self.limits, self.progress, inputs.footprint());
        let mut run = Run { inputs: &inputs, store, meter };
        match self.strategy {
            Strategy::Auto => run.race::<L>(),
            Strategy::Eager => run.eager::<L>(),
            Strategy::Lazy => run.lazy(),
        }
    }
}
