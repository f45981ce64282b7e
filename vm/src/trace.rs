//! The derivation that a run leaves behind.

use crate::{NodeId, Rule};

/// A row of a [`Trace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallId(pub(crate) u32);

impl CallId {
    /// The call's position in [`Trace::calls`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// `head @ argument = result`. All three are values, which may hold `⊥`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    /// The tree that is applied.
    pub head: NodeId,
    /// The tree that it is applied to.
    pub argument: NodeId,
    /// What the call gives.
    pub result: NodeId,
    /// The rule that the head selects.
    pub rule: Rule,
    pub(crate) premise_count: u8,
    pub(crate) premises: [CallId; 3],
}

impl Call {
    /// A call with no premises yet.
    #[inline]
    pub(crate) fn new(head: NodeId, argument: NodeId, result: NodeId, rule: Rule) -> Self {
        Self { head, argument, result, rule, premise_count: 0, premises: [CallId(0); 3] }
    }

    #[inline]
    pub(crate) fn push_premise(&mut self, premise: CallId) {
        self.premises[usize::from(self.premise_count)] = premise;
        self.premise_count += 1;
    }

    /// The earlier calls that this one rests on, in the order in which the rule's right side
    /// reads: for `(f @ x) @ (g @ y)` they are `f @ x`, `g @ y` and then the outer call.
    #[inline]
    pub fn premises(&self) -> &[CallId] {
        &self.premises[..usize::from(self.premise_count)]
    }
}

/// What became of a subterm of the inputs that was not a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The subterm.
    pub term: NodeId,
    /// Its value: `⊥` if nothing needed it.
    pub value: NodeId,
    /// For an application that was needed, the call on the values of its two parts.
    pub call: Option<CallId>,
}

/// A derivation of `program @ arguments = result`, with one row for each distinct call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The calls, each after its premises.
    pub calls: Vec<Call>,
    /// The inputs' subterms that were not values, each after its parts. The parts of a subterm
    /// whose value is `⊥` may be left out.
    pub reductions: Vec<Reduction>,
    /// For each argument, the call that applies the value so far to the argument's value.
    pub applications: Vec<CallId>,
}

impl Trace {
    /// How many rules the derivation would apply if a call were derived again at each use.
    /// Saturates at `u64::MAX`.
    pub fn steps_without_sharing(&self) -> u64 {
        let mut steps: Vec<u64> = Vec::with_capacity(self.calls.len());
        for call in &self.calls {
            let premises = call.premises().iter().map(|premise| steps[premise.index()]);
            steps.push(premises.fold(u64::from(call.rule != Rule::Unforced), u64::saturating_add));
        }
        let reductions = self.reductions.iter().filter_map(|reduction| reduction.call);
        let roots = reductions.chain(self.applications.iter().copied());
        roots.map(|root| steps[root.index()]).fold(0, u64::saturating_add)
    }

    /// The memory that the trace takes up.
    pub fn heap_bytes(&self) -> u64 {
        let Self { calls, reductions, applications } = self;
        (size_of_val(&calls[..]) + size_of_val(&reductions[..]) + size_of_val(&applications[..]))
            as u64
    }
}
