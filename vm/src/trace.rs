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
    /// The earlier calls that this one rests on, in the order in which the rule's right side
    /// reads: for `(f @ x) @ (g @ y)` they are `f @ x`, `g @ y` and then the outer call.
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
