//! Eager evaluation, which derives each distinct call once.

use super::inputs::Inputs;
use super::limits::{Machine, STRIDE, Usage};
use super::log::Log;
use super::rewrite::Rewrite;
use super::{EvalError, Outcome};
use crate::pair_map::{Pair, PairMap, Slot};
use crate::{Call, CallId, Node, NodeId, Reduction, Rule, Store, Trace, footprint};

/// In place of a receipt: the call is not finished.
const UNFINISHED: u32 = u32::MAX;

/// Which premise of its rule a call is waiting for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaiting {
    /// `f @ z` of `(f @ z) @ (g @ z)`, with `g` held.
    Function,
    /// `g @ z` of `(f @ z) @ (g @ z)`, with the result of `f @ z` held. This is the one premise
    /// that evaluation by need might do without.
    Argument,
    /// The outer call of `(f @ z) @ (g @ z)`.
    Third,
    /// `f @ u` of `(f @ u) @ v`, with `v` held.
    Inner,
    /// The outer call of `(f @ u) @ v`.
    Second,
    /// `f @ u`, the whole right side.
    Only,
}

/// A call of rule 4 or 5 that has begun.
struct Frame {
    head: NodeId,
    argument: NodeId,
    memo: Slot,
    awaiting: Awaiting,
    held: NodeId,
    premises: [CallId; 2],
}

pub(super) struct Eager<'a, L> {
    inputs: &'a Inputs<'a>,
    log: L,
    /// The receipts of the calls of rules 3 to 5.
    memo: PairMap,
    /// The receipts of the calls of rules 1 and 2, by the node that they make.
    makers: Vec<u32>,
    stack: Vec<Frame>,
    /// The call to begin next, unless the inputs are to be asked for one.
    next: Option<(NodeId, NodeId)>,
    steps: u64,
    reductions: Vec<Reduction>,
    applications: Vec<CallId>,
}

impl<'a, L: Log> Eager<'a, L> {
    pub(super) fn new(inputs: &'a Inputs<'a>) -> Self {
        Self {
            inputs,
            log: L::default(),
            memo: PairMap::default(),
            makers: Vec::new(),
            stack: Vec::new(),
            next: None,
            steps: 0,
            reductions: Vec::with_capacity(inputs.unreduced.len()),
            applications: Vec::with_capacity(inputs.arguments.len()),
        }
    }

    /// How many calls have begun and not finished.
    pub(super) fn depth(&self) -> u64 {
        self.stack.len() as u64
    }

    /// What a finished run found. The trace means nothing unless the log kept the calls.
    pub(super) fn finish(self, store: &Store) -> (Outcome, Trace) {
        let outcome = Outcome::new(store, self.value_so_far(), self.steps, None);
        let Self { log, reductions, applications, .. } = self;
        (outcome, Trace { calls: log.into_calls(), reductions, applications })
    }

    fn value_of(&self, term: NodeId) -> NodeId {
        self.inputs.position(term).map_or(term, |position| self.reductions[position].value)
    }

    fn value_so_far(&self) -> NodeId {
        match self.applications.last() {
            Some(&receipt) => self.log.result(receipt),
            None => self.value_of(self.inputs.program),
        }
    }

    /// The subterm of the inputs that is being reduced, until only the arguments are left to apply.
    fn current_term(&self) -> Option<NodeId> {
        self.inputs.unreduced.get(self.reductions.len()).copied()
    }

    /// Takes up the next piece of the inputs, if any is left.
    #[cold]
    fn take_input(&mut self, store: &mut Store) -> bool {
        let Some(term) = self.current_term() else {
            let argument = self.inputs.arguments.get(self.applications.len());
            self.next = argument.map(|&argument| (self.value_so_far(), self.value_of(argument)));
            return self.next.is_some();
        };
        let value = match store.node(term) {
            Node::Apply(head, argument) => {
                self.next = Some((self.value_of(head), self.value_of(argument)));
                return true;
            }
            Node::Stem(x) => store.stem(self.value_of(x)),
            Node::Fork(x, y) => store.fork(self.value_of(x), self.value_of(y)),
            Node::Leaf | Node::Bottom => term,
        };
        self.reductions.push(Reduction { term, value, call: None });
        true
    }

    /// Notes the call that [`Self::take_input`] asked for.
    #[cold]
    fn finish_input(&mut self, receipt: CallId, value: NodeId) {
        match self.current_term() {
            Some(term) => self.reductions.push(Reduction { term, value, call: Some(receipt) }),
            None => self.applications.push(receipt),
        }
    }

    /// The error for a call that re-entered itself. If every call on the way to it was needed,
    /// evaluation by need would go the same way.
    #[cold]
    fn loop_error(&self, store: &Store) -> EvalError {
        let is_needed = self.current_term().is_none_or(|term| self.inputs.is_on_spine(store, term))
            && self.stack.iter().all(|frame| frame.awaiting != Awaiting::Argument);
        if is_needed { EvalError::Loop } else { EvalError::EagerLoop }
    }

    /// Begins `head @ z`, and returns the call to begin after it.
    #[inline(always)]
    fn begin(
        &mut self,
        store: &mut Store,
        head: NodeId,
        z: NodeId,
    ) -> Result<Option<(NodeId, NodeId)>, EvalError> {
        let (awaiting, held, first) = match Rewrite::of(self.inputs.rules, store, head, z) {
            Rewrite::Stem => return Ok(self.make(Call::new(head, z, store.stem(z), Rule::Leaf))),
            Rewrite::Fork { y } => {
                return Ok(self.make(Call::new(head, z, store.fork(y, z), Rule::Stem)));
            }
            Rewrite::Part(rule, part) => return Ok(self.select(Call::new(head, z, part, rule))),
            Rewrite::Distribute { f, g } => (Awaiting::Function, g, (f, z)),
            Rewrite::CallTwice { f, u, v } => (Awaiting::Inner, v, (f, u)),
            Rewrite::Call { f, u } => (Awaiting::Only, NodeId::LEAF, (f, u)),
        };
        match self.memo.get_or_insert(Pair::new(head, z), UNFINISHED) {
            Ok(UNFINISHED) => Err(self.loop_error(store)),
            Ok(known) => Ok(self.resume(CallId(known), self.log.result(CallId(known)))),
            Err(memo) => {
                self.steps += 1;
                let premises = [CallId(0); 2];
                self.stack.push(Frame { head, argument: z, memo, awaiting, held, premises });
                Ok(Some(first))
            }
        }
    }

    /// A call that builds a node, which no other call builds.
    #[inline(always)]
    fn make(&mut self, call: Call) -> Option<(NodeId, NodeId)> {
        let node = call.result.index();
        if node >= self.makers.len() {
            self.makers.resize((node + 1).next_multiple_of(256), UNFINISHED);
        }
        if self.makers[node] == UNFINISHED {
            self.steps += 1;
            self.makers[node] = self.log.record(call).0;
        }
        self.resume(CallId(self.makers[node]), call.result)
    }

    /// A call whose result is a part of its head.
    #[inline(always)]
    fn select(&mut self, call: Call) -> Option<(NodeId, NodeId)> {
        let known = self.memo.get_or_insert(Pair::new(call.head, call.argument), UNFINISHED);
        let receipt = known.unwrap_or_else(|memo| {
            self.steps += 1;
            self.memo[memo] = self.log.record(call).0;
            self.memo[memo]
        });
        self.resume(CallId(receipt), call.result)
    }

    /// Hands a result to the calls that wait for it, until one of them has another premise to begin.
    #[inline(always)]
    fn resume(&mut self, mut receipt: CallId, result: NodeId) -> Option<(NodeId, NodeId)> {
        while let Some(frame) = self.stack.last_mut() {
            let [first, second] = frame.premises;
            let (rule, premise_count, premises) = match frame.awaiting {
                Awaiting::Function => {
                    (frame.awaiting, frame.premises[0]) = (Awaiting::Argument, receipt);
                    return Some((std::mem::replace(&mut frame.held, result), frame.argument));
                }
                Awaiting::Argument => {
                    (frame.awaiting, frame.premises[1]) = (Awaiting::Third, receipt);
                    return Some((frame.held, result));
                }
                Awaiting::Inner => {
                    (frame.awaiting, frame.premises[0]) = (Awaiting::Second, receipt);
                    return Some((result, frame.held));
                }
                Awaiting::Third => (Rule::ForkStem, 3, [first, second, receipt]),
                Awaiting::Second => (Rule::ForkFork, 2, [first, receipt, CallId(0)]),
                Awaiting::Only => (Rule::ForkFork, 1, [receipt, CallId(0), CallId(0)]),
            };
            let Frame { head, argument, memo, .. } = *frame;
            self.stack.pop();
            receipt =
                self.log.record(Call { head, argument, result, rule, premise_count, premises });
            self.memo[memo] = receipt.0;
        }
        self.finish_input(receipt, result);
        None
    }
}

impl<L: Log> Machine for Eager<'_, L> {
    fn advance(&mut self, store: &mut Store) -> Result<bool, EvalError> {
        let mut next = self.next.take();
        for _ in 0..STRIDE {
            next = match next {
                Some((head, argument)) => self.begin(store, head, argument)?,
                None if self.take_input(store) => self.next.take(),
                None => return Ok(true),
            };
        }
        self.next = next;
        Ok(false)
    }

    fn usage(&self) -> Usage {
        let nodes = self.makers.len().max(self.inputs.nodes + self.reductions.len());
        let bytes = self.log.footprint(self.steps)
            + self.memo.footprint(nodes)
            + footprint::of_list(&self.makers, nodes)
            + footprint::of_stack(&self.stack);
        Usage { steps: self.steps, calls: self.steps, bytes }
    }
}
