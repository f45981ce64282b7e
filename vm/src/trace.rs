//! The derivation that a run leaves behind.

use crate::machine::{FrameId, Frames, Link};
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

    /// The call of a closure.
    pub(crate) fn entering(head: NodeId, argument: NodeId, result: NodeId, frame: FrameId) -> Self {
        Self { premises: [CallId(frame.0); 3], ..Self::new(head, argument, result, Rule::Enter) }
    }

    /// For the call of a closure, the frame in which its code ran.
    #[inline]
    pub fn frame(&self) -> Option<FrameId> {
        (self.rule == Rule::Enter).then_some(FrameId(self.premises[0].0))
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

/// The terms of a run with jets, as its trace names them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackedTerms {
    /// The program, then the arguments.
    pub inputs: Vec<NodeId>,
    /// The normal form, as the run came to it.
    pub found: NodeId,
    /// The same tree, packed as an input would be. A long natural can be packed in many ways, and
    /// which one a run comes to may tell of its secrets.
    pub result: NodeId,
}

/// A call or a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivation {
    /// A position in [`Trace::calls`].
    Call(usize),
    /// A position in [`Frames::frames`].
    Frame(usize),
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
    /// What the machine did.
    pub frames: Frames,
    /// Of a run with jets. All else in such a trace is in terms of these.
    pub packed: Option<PackedTerms>,
}

impl Trace {
    /// Every call and frame, each after all that it rests on.
    pub fn in_order(&self) -> impl Iterator<Item = Derivation> {
        let mut frames = 0;
        self.calls.iter().enumerate().flat_map(move |(index, call)| {
            let new = frames..call.frame().map_or(frames, |frame| frames.max(frame.index() + 1));
            frames = new.end;
            new.map(Derivation::Frame).chain([Derivation::Call(index)])
        })
    }

    /// How many rules and instructions the derivation would apply if a call were derived again at
    /// each use. Saturates at `u64::MAX`.
    pub fn steps_without_sharing(&self) -> u64 {
        let mut steps: Vec<u64> = Vec::with_capacity(self.calls.len());
        let mut frames: Vec<u64> = Vec::with_capacity(self.frames.frames.len());
        for derivation in self.in_order() {
            match derivation {
                Derivation::Call(index) => {
                    let call = &self.calls[index];
                    let premises = call.premises().iter().map(|premise| steps[premise.index()]);
                    let all = premises.chain(call.frame().map(|frame| frames[frame.index()]));
                    steps.push(
                        all.fold(u64::from(call.rule != Rule::Unforced), u64::saturating_add),
                    );
                }
                Derivation::Frame(index) => {
                    let moves = self.frames.moves[self.frames.moves_of(index)].iter();
                    let below = moves.map(|step| match step.link {
                        Link::None | Link::Skipped => 0,
                        Link::Call(call) => steps[call.index()],
                        Link::Calls([p, q]) => steps[p.index()].saturating_add(steps[q.index()]),
                        Link::Frame(frame) => frames[frame.index()],
                    });
                    frames.push(below.map(|n| n.saturating_add(1)).fold(0, u64::saturating_add));
                }
            }
        }
        let reductions = self.reductions.iter().filter_map(|reduction| reduction.call);
        let roots = reductions.chain(self.applications.iter().copied());
        roots.map(|root| steps[root.index()]).fold(0, u64::saturating_add)
    }

    /// The memory that the trace takes up.
    pub fn heap_bytes(&self) -> u64 {
        let Self { calls, reductions, applications, frames, .. } = self;
        let inputs = size_of_val(&reductions[..]) + size_of_val(&applications[..]);
        (size_of_val(&calls[..]) + inputs + frames.heap_bytes()) as u64
    }
}
