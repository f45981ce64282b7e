//! A run that is ready to be proved.

use std::fmt;

use treeproof_prover::{self as prover, Options, Witness};
use treeproof_verifier::Shape;
use treeproof_vm::{self as vm, NodeId, Store, Subterms};

use crate::progress::{self, UNWATCHED};
use crate::run::Traced;
use crate::{
    Cost, Count, Error, Evaluation, JetCount, Opening, Progress, Proof, Run, Statement, Tree,
    Watcher,
};

/// A run that has been evaluated and laid out, and is known to fit the limits.
///
/// ```
/// use std::ops::ControlFlow::Continue;
/// use treeproof::{Run, Tree};
///
/// let plan = Run::new(Tree::leaf()).argument(Tree::from(5)).plan(&|_| Continue(()))?;
/// let bytes = plan.cost().proof_bytes;
/// let proof = plan.prove(&|progress| Continue(println!("{progress:?}")))?;
/// assert_eq!(proof.as_bytes().len() as u64, bytes);
/// # Ok::<(), treeproof::Error>(())
/// ```
pub struct Plan {
    pub(crate) inner: prover::Plan,
    evaluation: Evaluation,
    notes: Vec<String>,
}

impl Run {
    /// Finds the normal form and proves it. A run that would not fit in memory is refused first.
    pub fn prove(&self) -> Result<Proof, Error> {
        self.plan(UNWATCHED)?.prove(UNWATCHED)
    }

    /// Finds the normal form, and lays the run out for proving.
    pub fn plan(&self, watcher: Watcher<'_>) -> Result<Plan, Error> {
        self.lay_out(false, watcher).map(|(plan, _)| plan)
    }

    /// The same, for a proof that shows a commitment in place of its result. The opening can be the
    /// input of another run.
    pub fn plan_committing_result(&self, watcher: Watcher<'_>) -> Result<(Plan, Opening), Error> {
        let (plan, opening) = self.lay_out(true, watcher)?;
        Ok((plan, opening.expect("the result is committed")))
    }

    fn lay_out(
        &self,
        commits_result: bool,
        watcher: Watcher<'_>,
    ) -> Result<(Plan, Option<Opening>), Error> {
        // No proof fits in less, and a plan that is refused can say how much it does need.
        const LEAST_MEMORY: u64 = 16 << 20;
        if commits_result && self.interface().is_some_and(|interface| interface.is_check()) {
            return Err(Error::input("the result of a check must be true, so it cannot be hidden"));
        }
        self.require_openings()?;
        let limits = self.limits.inner();
        let at_least = vm::Limits { max_memory: limits.max_memory.max(LEAST_MEMORY), ..limits };
        let Traced { store, inputs, outcome, trace } =
            self.trace(at_least, commits_result, watcher)?;
        let evaluation = Evaluation::new(&store, self.rules, outcome);
        self.require_true(evaluation.result(), watcher)?;
        let unfinished = self.unfinished_call(&store, &inputs, outcome.result);
        let notes = Vec::from_iter(unfinished.filter(|_| !commits_result));
        let opening = commits_result.then(|| Opening::new(evaluation.result())).transpose()?;
        // Recording the rules of functions alone would tell whether the result is one.
        let opening = opening.map(|opening| opening.with_rules(self.rules));
        let options = Options {
            pad: self.pad,
            log_segment: (self.segment_rows)
                .map(|rows| (rows.max(1).ilog2() as usize).max(Shape::MIN_LOG_ROWS)),
            max_memory: self.limits.max_memory.unwrap_or(u64::MAX),
            free_memory: limits.max_memory,
            context: self.context,
            result: opening.clone().map(|opening| *opening.0),
            ..Options::default()
        };
        let rules = self.rules.inner();
        let inner = prover::Plan::new(&store, rules, inputs, outcome.result, trace, &options);
        Ok((Plan { inner: inner.map_err(Error::of)?, evaluation, notes }, opening))
    }

    /// A function that waits for more arguments is a tree like any other, and holds the earlier
    /// ones.
    fn unfinished_call(&self, store: &Store, inputs: &[Witness], result: NodeId) -> Option<String> {
        if self.interface().is_some() {
            return None;
        }
        let given = inputs.len() - 1;
        let takes = self.source.as_ref().map_or(0, |source| source.parameters());
        let holds_a_secret = || {
            let parts = Subterms::new(store, &[result]);
            let mut hidden = inputs.iter().filter(|input| !matches!(input, Witness::Public(_)));
            hidden.any(|input| parts.ids().contains(&input.term()))
        };
        if takes > given {
            let holds = if self.hides_something() { ", and may hold the secrets" } else { "" };
            Some(format!(
                "too few arguments: the program takes {takes} and has {given}, so the result is a \
                 function, which is public{holds}"
            ))
        } else if self.hides_something()
            && !Tree::extract(store, result).is_data()
            && holds_a_secret()
        {
            let note = "the result is public and holds a secret; with too few arguments, it is a \
                        function that waits for the rest";
            Some(note.to_owned())
        } else {
            None
        }
    }
}

impl Plan {
    /// The rows of a segment on a cluster: enough that its fixed costs are small, and few enough
    /// that many workers have a part.
    #[doc(hidden)]
    pub const CLUSTER_SEGMENT_ROWS: u64 = 1 << 20;

    /// The normal form, and what it took to find.
    pub fn evaluation(&self) -> &Evaluation {
        &self.evaluation
    }

    /// All that the proof will show.
    pub fn statement(&self) -> Statement {
        Statement::new(self.inner.header().clone())
    }

    /// Where the proof would show more, or prove less, than it may seem to, a line each.
    pub fn notes(&self) -> Vec<String> {
        let has_arguments = self.inner.header().statement.inputs().len() > 1;
        let of_statement = if has_arguments { Vec::new() } else { self.statement().notes() };
        [self.notes.clone(), of_statement].concat()
    }

    /// What the proof will take.
    pub fn cost(&self) -> Cost {
        let counts = self.inner.counts();
        let parts = counts.parts.iter().map(|(part, count)| (part.to_string(), Count::of(*count)));
        Cost {
            parts: parts.collect(),
            total: Count::of(counts.total),
            jets: counts.operations.iter().map(JetCount::of).collect(),
            least_pad: self.inner.rows(),
            size_class: self.inner.header().shape.rows() as u64,
            segments: self.inner.header().shape.segments() as u64,
            proof_bytes: self.inner.header().proof_bytes() as u64,
            memory_bytes: self.inner.memory().max(self.evaluation.outcome.lazy_bytes.unwrap_or(0)),
            threads: self.inner.threads(),
            kernels: self.inner.backend().to_string(),
        }
    }

    /// Makes the proof.
    pub fn prove(self, watcher: Watcher<'_>) -> Result<Proof, Error> {
        let proof = progress::watched(watcher, |report| {
            self.inner.prove(&|prover::Progress { phase, done }| {
                report(Progress::Proving { phase: phase.to_string(), done });
            })
        });
        proof?.map(Proof::from_bytes).map_err(Error::of)
    }

    /// For the package that embeds the command, and has other processes prove the segments.
    #[cfg(feature = "embed-cli")]
    #[doc(hidden)]
    pub fn distribute(self) -> Result<prover::Coordinator, Error> {
        self.inner.distribute().map_err(Error::of)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").finish_non_exhaustive()
    }
}
