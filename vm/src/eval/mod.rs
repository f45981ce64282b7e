//! Evaluation: from a program and its arguments to a normal form, and the trace that derives it.

mod eager;
mod inputs;
mod lazy;
mod limits;
mod log;
mod rewrite;
mod schedule;
mod sharing;
mod thunks;

use inputs::Inputs;
use limits::Meter;
pub use limits::{EvalError, Limits, memory_size};
use log::{Log, NoLog};
pub use rewrite::Rewrite;
use schedule::Run;

use crate::{Call, NodeId, Rules, Store, Trace};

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
    /// When to give up.
    pub limits: Limits,
    /// Told now and then how many steps have been taken.
    pub progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

impl Evaluator<'_> {
    /// An evaluator with the default strategy and limits.
    pub fn new(rules: Rules) -> Self {
        Self { rules, strategy: Strategy::default(), limits: Limits::default(), progress: None }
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
        let inputs = Inputs::new(self.rules, store, program, arguments);
        let meter = Meter::new(self.limits, self.progress, inputs.footprint());
        let mut run = Run { inputs: &inputs, store, meter };
        match self.strategy {
            Strategy::Auto => run.race::<L>(),
            Strategy::Eager => run.eager::<L>(),
            Strategy::Lazy => run.lazy(),
        }
    }
}
