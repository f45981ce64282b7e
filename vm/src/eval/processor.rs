//! Eager evaluation of machine code, which runs each distinct call once.

use super::EvalError;
use super::jets::{Halt, Jets};
use super::recall::Recall;
use super::rewrite::Shape;
use crate::machine::{Action, Decoder, Form, FrameId, Frames, Link, Move};
use crate::{CallId, NodeId, Rules, Store, footprint};

/// A frame that has begun.
struct Activation {
    instruction: u32,
    /// Where its cells and its moves start on their stacks.
    cells: u32,
    moves: u32,
    /// Its number in [`Recall`].
    call: u32,
    /// Whether a closure began it, and not a call in other code.
    is_entry: bool,
    /// Of an operation that is left to the five rules: the first of its two calls.
    first_call: Option<CallId>,
}

/// What the processor wants of the evaluator of the five rules.
pub(super) enum Request {
    /// To be run further.
    Continue,
    /// The result of `head @ argument`.
    Apply(NodeId, NodeId),
    /// That it takes the result of the closure that was entered last.
    Return(FrameId, NodeId),
}

pub(super) struct Processor<'a> {
    jets: &'a Jets<'a>,
    decoder: Decoder<'a>,
    recall: Recall,
    /// The frame and the result of each call in [`Recall`] that has finished.
    finished: Vec<Option<(FrameId, NodeId)>>,
    activations: Vec<Activation>,
    cells: Vec<NodeId>,
    moves: Vec<Move>,
    /// The finished frames, if they are kept.
    frames: Option<Frames>,
    /// What the current instruction has come to, until it is stored.
    value: Option<(NodeId, Link)>,
    pub(super) steps: u64,
}

impl<'a> Processor<'a> {
    pub(super) fn new(rules: Rules, jets: &'a Jets<'a>, keeps_frames: bool) -> Self {
        let (recall, finished, activations, cells, moves) = Default::default();
        let (decoder, frames) =
            (Decoder::new(rules, &jets.known), keeps_frames.then(Frames::default));
        Self {
            jets,
            decoder,
            recall,
            finished,
            activations,
            cells,
            moves,
            frames,
            value: None,
            steps: 0,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.activations.len()
    }

    pub(super) fn footprint(&self) -> u64 {
        let kept = self.frames.as_ref().map_or(0, |Frames { frames, cells, moves, .. }| {
            footprint::of_list(frames, 0)
                + footprint::of_list(cells, 0)
                + footprint::of_list(moves, 0)
        });
        kept + self.decoder.footprint()
            + self.recall.footprint()
            + footprint::of_list(&self.finished, 0)
            + footprint::of_stack(&self.activations)
            + footprint::of_stack(&self.cells)
            + footprint::of_stack(&self.moves)
    }

    pub(super) fn into_frames(self) -> Frames {
        Frames { instructions: self.decoder.instructions, ..self.frames.unwrap_or_default() }
    }

    /// Begins `S f g @ z`, if `S f g` is a closure.
    #[inline]
    pub(super) fn enter(
        &mut self,
        store: &mut Store,
        [f, g]: [NodeId; 2],
        z: NodeId,
    ) -> Result<Option<Request>, Halt> {
        let Some((first, captured)) = self.decoder.closure(store, f, g) else { return Ok(None) };
        let start = self.cells.len();
        self.cells.extend([captured, z]);
        let known = self.activate(first, start, true)?;
        Ok(Some(known.map_or(Request::Continue, |(frame, result)| Request::Return(frame, result))))
    }

    /// Takes the result of a call that it asked for.
    pub(super) fn receive(&mut self, receipt: CallId, result: NodeId) -> Request {
        let activation = self.activations.last_mut().expect("a frame waits for the call");
        let action = &self.decoder.instructions[activation.instruction as usize].action;
        let link = match (action, activation.first_call.take()) {
            (_, Some(first)) => Link::Calls([first, receipt]),
            (&Action::Bind(Form::Op(_, _, b), _), None) => {
                activation.first_call = Some(receipt);
                return Request::Apply(result, b.read(&self.cells[activation.cells as usize..]));
            }
            _ => Link::Call(receipt),
        };
        self.value = Some((result, link));
        Request::Continue
    }

    /// Takes one step in the innermost frame.
    #[inline]
    pub(super) fn step(&mut self, store: &mut Store) -> Result<Request, Halt> {
        let &Activation { instruction, cells: start, .. } = self.innermost();
        let cells = &self.cells[start as usize..];
        let (form, is_last) = match &self.decoder.instructions[instruction as usize].action {
            Action::Bind(form, _) => (form, false),
            Action::Finish(form) => (form, true),
            &Action::Case(_, cell, _) => return self.branch(store, cells[cell as usize]),
        };
        let (value, link) = match (self.value.take(), form) {
            (Some(value), _) => value,
            (_, &Form::Value(operand)) => (operand.read(cells), Link::None),
            (_, &Form::Fork(a, b)) => (store.join(cells[a as usize], b.read(cells)), Link::None),
            (_, &Form::Apply(f, x)) => {
                return Ok(Request::Apply(cells[f as usize], cells[x as usize]));
            }
            (_, &Form::Op(known, a, b)) => {
                let a = cells[a as usize];
                match self.jets.operate(store, known, [a, b.read(cells)], &mut self.steps) {
                    Ok(Some(value)) => (value, Link::None),
                    Ok(None) => return Ok(Request::Apply(self.jets.known.tree(known), a)),
                    Err(error @ EvalError::Failed { .. }) => return Err(self.fail(store, error)),
                    Err(limit) => return Err(limit.into()),
                }
            }
            (_, Form::Call(code, arguments)) => {
                let (code, count, top) = (code.read(cells), arguments.len(), self.cells.len());
                for &cell in arguments {
                    self.cells.push(self.cells[(start + cell) as usize]);
                }
                let first = self.decoder.start(store, code, count as u32).ok_or(Halt::NotCode)?;
                match self.activate(first, top, false)? {
                    Some((frame, result)) => (result, Link::Frame(frame)),
                    None => return Ok(Request::Continue),
                }
            }
        };
        self.count(instruction, link);
        if is_last {
            return Ok(self.finish(value));
        }
        self.cells.push(value);
        self.go_on(store, 0)
    }

    fn innermost(&self) -> &Activation {
        self.activations.last().expect("only a frame takes steps")
    }

    fn branch(&mut self, store: &mut Store, value: NodeId) -> Result<Request, Halt> {
        let (way, cells) = Shape::opening(store, value).way(NodeId::LEAF);
        self.count(self.innermost().instruction, Link::None);
        self.cells.extend(cells);
        self.go_on(store, way)
    }

    fn count(&mut self, instruction: u32, link: Link) {
        self.steps += 1;
        if self.frames.is_some() {
            self.moves.push(Move { instruction, link });
        }
    }

    fn go_on(&mut self, store: &mut Store, way: usize) -> Result<Request, Halt> {
        if let Some(activation) = self.activations.last_mut() {
            activation.instruction = self.decoder.after(store, activation.instruction, way)?;
        }
        Ok(Request::Continue)
    }

    /// Begins a frame on the cells from `start` on, unless an equal one has finished.
    fn activate(
        &mut self,
        instruction: u32,
        start: usize,
        is_entry: bool,
    ) -> Result<Option<(FrameId, NodeId)>, EvalError> {
        match self.recall.find(instruction, &self.cells[start..]) {
            Ok(call) => {
                self.cells.truncate(start);
                self.finished[call].map(Some).ok_or(EvalError::EagerLoop)
            }
            Err(call) => {
                let [cells, moves, call] = [start, self.moves.len(), call].map(|n| n as u32);
                self.finished.push(None);
                let first_call = None;
                self.activations.push(Activation {
                    instruction,
                    cells,
                    moves,
                    call,
                    is_entry,
                    first_call,
                });
                Ok(None)
            }
        }
    }

    fn finish(&mut self, result: NodeId) -> Request {
        let done = self.activations.pop().expect("only a frame finishes");
        let (cells, moves) = (done.cells as usize, done.moves as usize);
        let frame = match &mut self.frames {
            Some(frames) => frames.push(&self.cells[cells..], &self.moves[moves..], result),
            None => FrameId(0),
        };
        self.cells.truncate(cells);
        self.moves.truncate(moves);
        self.finished[done.call as usize] = Some((frame, result));
        if done.is_entry {
            return Request::Return(frame, result);
        }
        self.value = Some((result, Link::Frame(frame)));
        Request::Continue
    }

    #[cold]
    fn fail(&self, store: &mut Store, error: EvalError) -> Halt {
        let code =
            |caller: &Activation| self.decoder.instructions[caller.instruction as usize].code;
        self.jets.blame(store, self.activations.iter().rev().map(code));
        error.into()
    }
}
