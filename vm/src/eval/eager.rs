//! Eager evaluation, which derives each distinct call once.

use super::inputs::Inputs;
use super::jets::Halt;
use super::limits::{Machine, STRIDE, Usage};
use super::log::Log;
use super::processor::{Processor, Request};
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
    /// The frame of a closure, which is the processor's to finish.
    Frame,
    /// This is no call of its own: the processor has asked for one.
    Instruction,
}

/// What to do next.
#[derive(Clone, Copy)]
enum Next {
    /// Begin `head @ argument`.
    Call(NodeId, NodeId),
    /// Let the processor take a step.
    Step,
    /// Ask the inputs.
    Input,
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
    processor: Option<Processor<'a>>,
    next: Next,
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
            processor: inputs.machine().map(|jets| Processor::new(inputs.rules, jets, L::KEEPS)),
            next: Next::Input,
            steps: 0,
            reductions: Vec::with_capacity(inputs.unreduced.len()),
            applications: Vec::with_capacity(inputs.arguments.len()),
        }
    }

    /// How many calls have begun and not finished.
    pub(super) fn depth(&self) -> u64 {
        (self.stack.len() + self.processor.as_ref().map_or(0, Processor::depth)) as u64
    }

    /// What a finished run found. The trace means nothing unless the log kept the calls.
    pub(super) fn finish(self, store: &Store) -> (Outcome, Trace) {
        let outcome = Outcome::new(store, self.value_so_far(), self.all_steps(), None);
        let Self { log, reductions, applications, processor, .. } = self;
        let (calls, frames) = (log.into_calls(), processor.map(Processor::into_frames));
        let frames = frames.unwrap_or_default();
        (outcome, Trace { calls, reductions, applications, frames, packed: None })
    }

    fn all_steps(&self) -> u64 {
        self.steps + self.processor.as_ref().map_or(0, |processor| processor.steps)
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
    fn take_input(&mut self, store: &mut Store) -> Option<Next> {
        let Some(term) = self.current_term() else {
            let argument = self.inputs.arguments.get(self.applications.len())?;
            return Some(Next::Call(self.value_so_far(), self.value_of(*argument)));
        };
        let value = match store.node(term) {
            Node::Apply(head, argument) => {
                return Some(Next::Call(self.value_of(head), self.value_of(argument)));
            }
            Node::Stem(x) => store.stem(self.value_of(x)),
            Node::Fork(x, y) => self.inputs.fork(store, self.value_of(x), self.value_of(y)),
            Node::Leaf | Node::Bottom | Node::Packed => term,
        };
        self.reductions.push(Reduction { term, value, call: None });
        Some(Next::Input)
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
            && !self
                .stack
                .iter()
                .any(|f| matches!(f.awaiting, Awaiting::Argument | Awaiting::Frame));
        if is_needed { EvalError::Loop } else { EvalError::EagerLoop }
    }

    /// Begins `head @ z`, and returns what to do after it.
    #[inline(always)]
    fn begin(&mut self, store: &mut Store, head: NodeId, z: NodeId) -> Result<Next, Halt> {
        let (awaiting, held, first) = match Rewrite::of(self.inputs.rules, store, head, z) {
            Rewrite::Stem => return Ok(self.make(Call::new(head, z, store.stem(z), Rule::Leaf))),
            Rewrite::Fork { y } => {
                return Ok(self.make(Call::new(
                    head,
                    z,
                    self.inputs.fork(store, y, z),
                    Rule::Stem,
                )));
            }
            Rewrite::Part(rule, part) => return Ok(self.select(Call::new(head, z, part, rule))),
            Rewrite::Distribute { f, g } => (Awaiting::Function, g, (f, z)),
            Rewrite::CallTwice { f, u, v } => (Awaiting::Inner, v, (f, u)),
            Rewrite::Call { f, u } => (Awaiting::Only, NodeId::LEAF, (f, u)),
        };
        match self.memo.get_or_insert(Pair::new(head, z), UNFINISHED) {
            Ok(UNFINISHED) => Err(self.loop_error(store).into()),
            Ok(known) => Ok(self.resume(CallId(known), self.log.result(CallId(known)))),
            Err(memo) => {
                self.steps += 1;
                let premises = [CallId(0); 2];
                let frame = Frame { head, argument: z, memo, awaiting, held, premises };
                if let (Some(processor), Awaiting::Function) = (&mut self.processor, awaiting)
                    && let Some(request) = processor.enter(store, [first.0, held], z)?
                {
                    self.stack.push(Frame { awaiting: Awaiting::Frame, ..frame });
                    return Ok(self.serve(request));
                }
                self.stack.push(frame);
                Ok(Next::Call(first.0, first.1))
            }
        }
    }

    fn serve(&mut self, request: Request) -> Next {
        match request {
            Request::Continue => Next::Step,
            Request::Apply(head, argument) => {
                let (memo, premises) = (Slot::default(), [CallId(0); 2]);
                let awaiting = Awaiting::Instruction;
                self.stack.push(Frame { head, argument, memo, awaiting, held: head, premises });
                Next::Call(head, argument)
            }
            Request::Return(frame, result) => {
                let Frame { head, argument, memo, .. } = self.stack.pop().expect("a call entered");
                let receipt = self.log.record(Call::entering(head, argument, result, frame));
                self.memo[memo] = receipt.0;
                self.resume(receipt, result)
            }
        }
    }

    /// Hands the processor the result that it asked for.
    #[inline(never)]
    fn deliver(&mut self, receipt: CallId, result: NodeId) -> Next {
        self.stack.pop();
        let request = self.processor.as_mut().map(|processor| processor.receive(receipt, result));
        self.serve(request.expect("only the processor asks for calls"))
    }

    /// A call that builds a node, which no other call builds.
    #[inline(always)]
    fn make(&mut self, call: Call) -> Next {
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
    fn select(&mut self, call: Call) -> Next {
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
    fn resume(&mut self, mut receipt: CallId, result: NodeId) -> Next {
        while let Some(frame) = self.stack.last_mut() {
            let [first, second] = frame.premises;
            let (rule, premise_count, premises) = match frame.awaiting {
                Awaiting::Function => {
                    (frame.awaiting, frame.premises[0]) = (Awaiting::Argument, receipt);
                    return Next::Call(std::mem::replace(&mut frame.held, result), frame.argument);
                }
                Awaiting::Argument => {
                    (frame.awaiting, frame.premises[1]) = (Awaiting::Third, receipt);
                    return Next::Call(frame.held, result);
                }
                Awaiting::Inner => {
                    (frame.awaiting, frame.premises[0]) = (Awaiting::Second, receipt);
                    return Next::Call(result, frame.held);
                }
                Awaiting::Instruction | Awaiting::Frame => return self.deliver(receipt, result),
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
        Next::Input
    }
}

impl<L: Log> Machine for Eager<'_, L> {
    fn advance(&mut self, store: &mut Store) -> Result<bool, Halt> {
        let (mut next, room) = (self.next, store.len() + STRIDE as usize);
        for _ in 0..STRIDE {
            next = match (next, &mut self.processor) {
                (Next::Call(head, argument), _) => self.begin(store, head, argument)?,
                // One jet can make many limbs.
                (Next::Step, _) if store.len() > room => break,
                (Next::Step, Some(processor)) => {
                    let request = processor.step(store)?;
                    self.serve(request)
                }
                _ => match self.take_input(store) {
                    Some(next) => next,
                    None => return Ok(true),
                },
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
            + footprint::of_stack(&self.stack)
            + self.processor.as_ref().map_or(0, Processor::footprint);
        Usage { steps: self.all_steps(), calls: self.all_steps(), bytes }
    }
}
