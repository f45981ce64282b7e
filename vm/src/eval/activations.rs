//! Evaluation of machine code by need.
//!
//! A `let` makes a thunk, unless its value can be had at once for one row. So small arguments are
//! values by the time of a call, and equal calls are made once.

use foldhash::HashSet;
use treeproof_jets::{Jet, Known};

use super::EvalError;
use super::jets::{Halt, Jets};
use super::lazy::{Graph, Task};
use super::recall::Recall;
use super::rewrite::Shape;
use super::thunks::{Kind, Term};
use crate::machine::{Action, Decoder, Form, Operand};
use crate::{NodeId, Rules, Store, footprint};

#[derive(Clone, Copy)]
enum State {
    /// Not begun: this is the code.
    Waiting(Term),
    /// At this instruction.
    Running(u32),
    Finished,
}

/// A call of machine code.
pub(super) struct Activation {
    state: State,
    /// The thunk that stands for it.
    pub(super) thunk: Term,
    pub(super) cells: Vec<Term>,
    /// Each instruction so far, and the thunk that it made, if any.
    pub(super) moves: Vec<(u32, Term)>,
}

pub(super) struct Activations<'a> {
    jets: &'a Jets<'a>,
    pub(super) decoder: Decoder<'a>,
    pub(super) all: Vec<Activation>,
    recall: Recall,
    /// The activation of each call in [`Recall`].
    recalled: Vec<usize>,
    /// The tree and the operands of each thunk of an operation.
    operations: Vec<(Known, [Term; 2])>,
    /// The thunks of the parts of what was split before it was forced.
    parts: Vec<Term>,
    /// The cells and moves of all activations.
    entries: u64,
}

impl<'a> Activations<'a> {
    pub(super) fn new(rules: Rules, jets: &'a Jets<'a>) -> Self {
        let (all, recall, recalled, operations, parts) = Default::default();
        let decoder = Decoder::new(rules, &jets.known);
        Self { jets, decoder, all, recall, recalled, operations, parts, entries: 0 }
    }

    pub(super) fn footprint(&self) -> u64 {
        // An activation has two vectors, which may be half empty.
        (64 * self.all.len() as u64 + 16 * (self.entries + footprint::HEADROOM as u64))
            + self.decoder.footprint()
            + self.recall.footprint()
            + footprint::of_list(&self.all, 0)
            + footprint::of_list(&self.recalled, 0)
            + footprint::of_list(&self.operations, 0)
            + footprint::of_list(&self.parts, 0)
    }

    /// The thunk of `S f g @ z`, if as much of `S f g` is forced as shows it to be a closure.
    pub(super) fn enter(
        &mut self,
        graph: &mut Graph,
        store: &mut Store,
        [f, g, z]: [Term; 3],
    ) -> Option<Term> {
        let Shape::Stem(first) = graph.peek(store, g)? else { return None };
        let Shape::Fork(left, captured) = graph.peek(store, first)? else { return None };
        graph.thunks.whole(left).filter(|&left| left == NodeId::LEAF)?;
        let instruction = self.decoder.entry(store, graph.thunks.whole(f)?)?;
        let code = self.decoder.instructions[instruction as usize].code;
        Some(self.delay(graph, code.into(), vec![captured, z]))
    }

    /// Takes the next step in the frame of a thunk.
    pub(super) fn step(
        &mut self,
        graph: &mut Graph,
        store: &mut Store,
        position: usize,
    ) -> Result<(), Halt> {
        let Activation { state, thunk, ref cells, .. } = self.all[position];
        let at = match state {
            State::Running(at) => at,
            State::Waiting(code) => return self.begin(graph, store, position, code),
            State::Finished => unreachable!("a thunk is forced once"),
        };
        let (way, made) = match self.decoder.instructions[at as usize].action.clone() {
            Action::Case(Known::Case1, cell, _)
                if graph.thunks.result(cells[cell as usize]) == Term::NONE =>
            {
                let parts = [0, 1]
                    .map(|side| graph.thunks.delay_as(Kind::Part(cells[cell as usize], side)));
                self.all[position].cells.extend(parts);
                self.parts.extend(parts);
                (Some(0), parts[0])
            }
            Action::Case(_, cell, _) => {
                let Some(shape) = graph.peek(store, cells[cell as usize]) else {
                    graph.tasks.extend([thunk, cells[cell as usize]].map(Task::Force));
                    return Ok(());
                };
                let (way, parts) = shape.way(NodeId::LEAF.into());
                self.all[position].cells.extend(parts);
                (Some(way), Term::NONE)
            }
            Action::Bind(form, _) => {
                let (value, made) = self.form(graph, store, position, form)?;
                self.all[position].cells.push(value);
                (Some(0), made)
            }
            Action::Finish(form) => {
                let (value, made) = self.form(graph, store, position, form)?;
                graph.settle(thunk, Term::NONE, value);
                (None, made)
            }
        };
        self.all[position].moves.push((at, made));
        self.entries += 2;
        graph.steps += 1;
        if let Some(way) = way {
            self.all[position].state = State::Running(self.decoder.after(store, at, way)?);
            graph.tasks.push(Task::Force(thunk));
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, position: usize) {
        self.all[position].state = State::Finished;
    }

    /// Asks for the whole of an operation's operands.
    pub(super) fn prepare(&self, graph: &mut Graph, thunk: Term, position: usize) {
        let (_, [a, b]) = self.operations[position];
        graph.tasks.extend([Task::Operate(thunk), Task::Normalise(b), Task::Normalise(a)]);
    }

    /// Does an operation whose operands are normal forms.
    pub(super) fn operate(
        &mut self,
        graph: &mut Graph,
        store: &mut Store,
        thunk: Term,
    ) -> Result<(), Halt> {
        let Kind::Operation(position) = graph.thunks[thunk].kind() else { return Ok(()) };
        let (known, operands) = self.operations[position];
        let [a, b] = operands.map(|operand| graph.thunks.value(store, operand));
        match self.jets.operate(store, known, [a, b], &mut graph.steps) {
            Ok(Some(value)) => graph.settle(thunk, Term::NONE, value.into()),
            Ok(None) => {
                let first = graph.thunks.delay(self.jets.known.tree(known).into(), operands[0]);
                let second = graph.thunks.delay(first, operands[1]);
                graph.settle(thunk, first, second);
            }
            Err(error @ EvalError::Failed { .. }) => {
                let callers = graph.tasks.iter().rev().filter_map(|task| match *task {
                    Task::Finish(position) => self.code(position as usize),
                    _ => None,
                });
                self.jets.blame(store, callers);
                return Err(error.into());
            }
            Err(limit) => return Err(limit.into()),
        }
        Ok(())
    }

    /// Once the run has ended: if a term was forced, the row that splits it shows all that is known
    /// of its parts, whether or not they were asked for.
    pub(super) fn settle_parts(&mut self, graph: &mut Graph, store: &mut Store) {
        let mut visited = HashSet::default();
        let mut is_new = |graph: &Graph, term| {
            let is_unforced = graph.thunks.result(term) == Term::NONE;
            is_unforced
                && matches!(graph.thunks[term].kind(), Kind::Part(..))
                && visited.insert(term)
        };
        while let Some(&thunk) = self.parts.last() {
            let Kind::Part(whole, side) = graph.thunks[thunk].kind() else { return };
            let part = graph.part(store, whole, side);
            if let Some(first) = [whole].into_iter().chain(part).find(|&term| is_new(graph, term)) {
                self.parts.push(first);
                continue;
            }
            self.parts.pop();
            graph.thunks[thunk].result = part.map_or(Term::NONE, |part| graph.thunks.result(part));
        }
    }

    fn code(&self, position: usize) -> Option<NodeId> {
        let State::Running(at) = self.all[position].state else { return None };
        Some(self.decoder.instructions[at as usize].code)
    }

    fn delay(&mut self, graph: &mut Graph, code: Term, cells: Vec<Term>) -> Term {
        let thunk = graph.thunks.delay_as(Kind::Frame(self.all.len()));
        self.entries += cells.len() as u64;
        self.all.push(Activation { state: State::Waiting(code), thunk, cells, moves: Vec::new() });
        thunk
    }

    /// Only a whole result is shared: a part of one could come to hold itself.
    fn begin(
        &mut self,
        graph: &mut Graph,
        store: &mut Store,
        position: usize,
        code: Term,
    ) -> Result<(), Halt> {
        let Activation { thunk, ref cells, .. } = self.all[position];
        if graph.thunks.result(code) == Term::NONE {
            graph.tasks.extend([thunk, code].map(Task::Force));
            return Ok(());
        }
        let first = graph
            .thunks
            .whole(code)
            .and_then(|code| self.decoder.start(store, code, cells.len() as u32));
        let first = first.ok_or(Halt::NotCode)?;
        let values: Option<Vec<_>> = cells.iter().map(|&cell| graph.thunks.whole(cell)).collect();
        match values.map(|values| self.recall.find(first, &values)) {
            Some(Ok(call)) => {
                let equal = &self.all[self.recalled[call]];
                if !matches!(equal.state, State::Finished) {
                    return Err(EvalError::Loop.into());
                }
                if let Some(result) = graph.thunks.whole(equal.thunk) {
                    graph.thunks[thunk] = graph.thunks[equal.thunk];
                    graph.thunks[thunk].result = result.into();
                    return Ok(());
                }
            }
            Some(Err(_)) => self.recalled.push(position),
            None => {}
        }
        self.all[position].state = State::Running(first);
        graph.tasks.extend([Task::Finish(position as u32), Task::Force(thunk)]);
        Ok(())
    }

    /// The form's value, and the thunk that a proof of it would rest on.
    fn form(
        &mut self,
        graph: &mut Graph,
        store: &mut Store,
        position: usize,
        form: Form,
    ) -> Result<(Term, Term), Halt> {
        let cell = |cell: u32| self.all[position].cells[cell as usize];
        let read = |operand: Operand| operand.read(&self.all[position].cells);
        let thunk = match form {
            Form::Value(operand) => return Ok((read(operand), Term::NONE)),
            Form::Fork(a, b) => {
                return Ok((graph.thunks.fork(store, cell(a), read(b)), Term::NONE));
            }
            Form::Apply(f, x) => {
                let thunk = graph.thunks.delay(cell(f), cell(x));
                match graph.peek(store, cell(f)) {
                    Some(Shape::Leaf) => graph.thunks.construct(store, thunk, Term::NONE),
                    Some(Shape::Stem(y)) => graph.thunks.construct(store, thunk, y),
                    _ => {}
                }
                thunk
            }
            Form::Op(known, a, b) => {
                let operands = [cell(a), read(b)];
                let word = |term| graph.thunks.whole(term).filter(|&id| store.word(id).is_some());
                if let (
                    Known::Jet(Jet::Add | Jet::Sub | Jet::Lt | Jet::Le | Jet::Eq),
                    [Some(a), Some(b)],
                ) = (known, operands.map(word))
                    && let Some(value) =
                        self.jets.operate(store, known, [a, b], &mut graph.steps)?
                {
                    return Ok((value.into(), Term::NONE));
                }
                self.operations.push((known, operands));
                graph.thunks.delay_as(Kind::Operation(self.operations.len() - 1))
            }
            Form::Call(code, arguments) => {
                let (code, cells) = (read(code), arguments.into_iter().map(cell).collect());
                self.delay(graph, code, cells)
            }
        };
        Ok((thunk, thunk))
    }
}
