//! The rows of the machine.

mod decoding;
mod running;

use treeproof_circuit::{CELLS_PER_ROW, Kind, MachineKind, PASSED_AT_ONCE};
use treeproof_vm::machine::{Action, Form, Frames, Link, Move};
use treeproof_vm::{Known, Node, NodeId, Store};

use self::decoding::{Decoding, source};
use crate::Layout;
use crate::jets::Arithmetic;
use crate::sheet::Sheet;

/// What the rows of the moves need beside the trace.
pub(crate) struct Moves {
    /// By frame.
    ranks: Vec<u32>,
    /// By instruction: what [`Decoding::instruction`] gave, if it was executed.
    decoded: Vec<Option<[u32; 4]>>,
    /// By move: its frame, and the rank of its jet.
    places: Vec<[u32; 2]>,
    /// For each argument after the first five: the move, and the number of those before it.
    further: Vec<[u32; 2]>,
}

impl Moves {
    pub fn new(ranks: Vec<u32>) -> Self {
        Self { ranks, decoded: Vec::new(), places: Vec::new(), further: Vec::new() }
    }

    pub fn heap_bytes(&self) -> usize {
        let Self { ranks, decoded, places, further } = self;
        let moves = size_of_val(&places[..]) + size_of_val(&further[..]);
        size_of_val(&ranks[..]) + size_of_val(&decoded[..]) + moves
    }
}

impl Layout {
    /// Gives a row to each move, and to all that it needs.
    pub(crate) fn place_moves(&mut self, store: &Store, arithmetic: &mut Arithmetic) {
        let frames = std::mem::take(&mut self.calls.trace.frames);
        self.decode(&frames);
        let mut provided = vec![false; self.calls.trace.calls.len()];
        for (frame, start) in frames.frames.iter().enumerate() {
            let cells = &frames.cells[start.cells as usize..];
            for index in frames.moves_of(frame) {
                let step = frames.moves[index];
                let instruction = frames.instruction(step);
                let kind = kind_of(store, &instruction.action, step.link, cells);
                self.rows.place(Kind::Machine(kind), index);
                let mut level = 0;
                match (&instruction.action, step.link) {
                    (&Action::Bind(Form::Op(Known::Jet(jet), a, b), _), Link::None) => {
                        let terms =
                            [cells[a as usize], b.read(cells), cells[instruction.depth as usize]];
                        level = arithmetic.op(&mut self.sheet(), jet, terms);
                    }
                    (
                        Action::Bind(Form::Call(_, list), _) | Action::Finish(Form::Call(_, list)),
                        Link::Frame(_),
                    ) => {
                        self.place_arguments(index, list.len());
                    }
                    _ => {}
                }
                for call in step.link.calls() {
                    if !std::mem::replace(&mut provided[call.index()], true) {
                        self.provide_call(*call);
                    }
                }
                self.moves.places.push([frame as u32, level]);
            }
        }
        for first in (0..frames.cells.len()).step_by(CELLS_PER_ROW) {
            self.rows.place(Kind::Machine(MachineKind::Cells), first);
        }
        self.calls.trace.frames = frames;
    }

    pub(crate) fn sheet(&mut self) -> Sheet<'_> {
        Sheet { numbering: &mut self.numbering, rows: &mut self.rows }
    }

    fn decode(&mut self, frames: &Frames) {
        let mut decoding = Decoding::new(self.calls.rules, &self.numbering, &mut self.rows);
        self.moves.decoded = vec![None; frames.instructions.len()];
        for &step @ Move { instruction, .. } in &frames.moves {
            let decoded = &mut self.moves.decoded[instruction as usize];
            decoded.get_or_insert_with(|| decoding.instruction(frames.instruction(step)));
        }
    }

    fn place_arguments(&mut self, index: usize, count: usize) {
        self.rows.place(Kind::Machine(MachineKind::Pass(count.min(PASSED_AT_ONCE) as u8)), index);
        for before in PASSED_AT_ONCE..count {
            self.rows.place(Kind::Machine(MachineKind::PassMore), self.moves.further.len());
            self.moves.further.push([index as u32, before as u32]);
        }
    }
}

fn kind_of(store: &Store, action: &Action, link: Link, cells: &[NodeId]) -> MachineKind {
    match (action, link) {
        (Action::Case(..), Link::Skipped) => MachineKind::SkipSplit,
        (&Action::Case(_, cell, _), _) => {
            MachineKind::Case(match store.node(cells[cell as usize]) {
                Node::Leaf => 0,
                Node::Stem(_) => 1,
                _ => 2,
            })
        }
        (&Action::Finish(Form::Call(code, _)), _) => MachineKind::TailCall(source(code)),
        (Action::Finish(_), _) => MachineKind::Return,
        (_, Link::Skipped) => MachineKind::Skip,
        (Action::Bind(form, _), _) => match *form {
            Form::Value(_) => MachineKind::Constant,
            Form::Apply(..) => MachineKind::Apply,
            Form::Fork(_, b) => MachineKind::Fork(source(b)),
            Form::Op(.., b) if link == Link::None => MachineKind::Op(source(b)),
            Form::Op(.., b) => MachineKind::SlowOp(source(b)),
            Form::Call(code, _) => MachineKind::Call(source(code)),
        },
    }
}
