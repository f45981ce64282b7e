//! The cells of the rows that execute instructions.

use treeproof_circuit::{CELLS_PER_ROW, Id, MachineKind, PASSED_AT_ONCE};
use treeproof_vm::machine::{Action, Form, Instruction, Link, Operand};
use treeproof_vm::{Call, NodeId};

use super::decoding::{composed, shared};
use crate::Layout;
use crate::rows::Row;

/// A move, with all that its rows are made from.
struct Executed<'a> {
    layout: &'a Layout,
    instruction: &'a Instruction,
    link: Link,
    decoded: [u32; 4],
    /// From the frame's first on.
    cells: &'a [NodeId],
    /// The address of the first cell of all.
    origin: u32,
    frame: usize,
    level: u32,
}

impl Layout {
    /// The row that `number` stands for, if rows of this kind are not spelled out.
    pub(crate) fn machine_row(&self, kind: MachineKind, number: usize, origin: u32) -> Option<Row> {
        use MachineKind::*;
        Some(match kind {
            Cells => {
                let cells = self.calls.trace.frames.cells[number..].iter().take(CELLS_PER_ROW);
                Row::new(cells.map(|&cell| self.numbering.id(cell).0))
            }
            Enter => self.enter_row(number, origin),
            Pass(count) => self.executed(number, origin).pass(count.into(), false),
            PassMore => {
                let [index, before] = self.moves.further[number];
                self.executed(index as usize, origin).pass(before as usize + 1, true)
            }
            Constant | Apply | Fork(_) | Op(_) | SlowOp(_) | Call(_) | Skip | Case(_)
            | SkipSplit | Return | TailCall(_) => self.executed(number, origin).row(kind),
            _ => return None,
        })
    }

    fn executed(&self, index: usize, origin: u32) -> Executed<'_> {
        let frames = &self.calls.trace.frames;
        let (step, [frame, level]) = (frames.moves[index], self.moves.places[index]);
        let (frame, instruction) = (frame as usize, frames.instruction(step));
        let decoded = self.moves.decoded[step.instruction as usize].unwrap_or_default();
        let cells = &frames.cells[frames.frames[frame].cells as usize..];
        Executed {
            layout: self,
            instruction,
            link: step.link,
            decoded,
            cells,
            origin,
            frame,
            level,
        }
    }

    /// The address of a frame's first cell.
    fn base(&self, frame: usize, origin: u32) -> u32 {
        origin + self.calls.trace.frames.frames[frame].cells
    }

    fn enter_row(&self, index: usize, origin: u32) -> Row {
        let call @ Call { head, argument, result, .. } = self.calls.trace.calls[index];
        let [a, z, r] = [head, argument, result].map(|term| self.numbering.id(term));
        let ([code, push], nodes) = composed(&self.numbering, self.calls.rules, a);
        let [_, first] = self.numbering.node(push);
        let [_, c] = self.numbering.node(first);
        let p = call.frame().map_or(0, |frame| self.base(frame.index(), origin) + 2);
        let cells = [a.0, z.0, r.0, self.ranks[index], p, code.0, push.0, first.0, c.0];
        let mut row = Row::new(cells.into_iter().chain(nodes));
        row.calls[0] = index as u32;
        row
    }
}

impl Executed<'_> {
    fn id(&self, term: NodeId) -> u32 {
        self.layout.numbering.id(term).0
    }

    fn top(&self) -> u32 {
        self.layout.base(self.frame, self.origin) + self.instruction.depth
    }

    /// The distance of a cell and its value, or a constant.
    fn read(&self, row: &mut Row, operand: Operand) {
        if let Operand::Cell(cell) = operand {
            row.extend([self.instruction.depth - cell]);
        }
        row.extend([self.id(operand.read(self.cells))]);
    }

    fn row(&self, kind: MachineKind) -> Row {
        let (layout, Instruction { code, depth, action }) = (self.layout, self.instruction);
        let (result, rank) =
            (layout.calls.trace.frames.frames[self.frame].result, layout.moves.ranks[self.frame]);
        let mut row = Row::new([self.id(*code), *depth, self.top(), self.id(result), rank]);
        match *action {
            Action::Case(_, cell, _) => {
                let (a, added) =
                    (self.id(self.cells[cell as usize]), &self.cells[*depth as usize..]);
                row.extend(self.decoded);
                match kind {
                    MachineKind::Case(0) | MachineKind::SkipSplit => {}
                    MachineKind::Case(1) => row.extend([a, self.id(added[1])]),
                    _ => row.extend([a, self.stem(a), self.id(added[0]), self.id(added[1])]),
                }
            }
            Action::Finish(Form::Value(_)) => row.extend([self.decoded[1]]),
            Action::Finish(ref form) => self.form(&mut row, form, rank),
            Action::Bind(ref form, next) => {
                if kind == MachineKind::Skip {
                    row.extend(self.decoded);
                } else {
                    row.extend([self.id(self.cells[*depth as usize])]);
                    self.form(&mut row, form, rank);
                }
                row.extend([self.id(next)]);
            }
        }
        row
    }

    fn stem(&self, fork: u32) -> u32 {
        self.layout.numbering.node(Id(fork))[0].0
    }

    fn form(&self, row: &mut Row, form: &Form, rank: u32) {
        let (layout, [_, x, y, _]) = (self.layout, self.decoded);
        let operands = match (form, self.link) {
            (&Form::Apply(f, z), _) => [Operand::Cell(f), Operand::Cell(z)],
            (&Form::Fork(a, b), _) => {
                row.extend([self.stem(self.id(self.cells[self.instruction.depth as usize]))]);
                [Operand::Cell(a), b]
            }
            (&Form::Op(_, a, b), link) => {
                let halfway =
                    link.calls().first().map(|call| layout.calls.trace.calls[call.index()].result);
                row.extend([x, halfway.map_or(self.level, |term| self.id(term))]);
                [Operand::Cell(a), b]
            }
            (Form::Call(code, arguments), Link::Frame(callee)) => {
                let (n, callee) = (arguments.len() as u32, callee.index());
                self.read(row, *code);
                let q = layout.base(callee, self.origin) + n;
                return row.extend([y, n, q, rank - layout.moves.ranks[callee]]);
            }
            _ => return,
        };
        operands.into_iter().for_each(|operand| self.read(row, operand));
        for (place, call) in self.link.calls().iter().enumerate() {
            row.extend([rank - layout.ranks[call.index()]]);
            row.calls[place] = call.index() as u32;
        }
    }

    /// The row that copies the first `count` arguments, or the last of them.
    fn pass(&self, count: usize, only_last: bool) -> Row {
        let layout = self.layout;
        let (
            Action::Bind(Form::Call(_, arguments), _) | Action::Finish(Form::Call(_, arguments)),
            Link::Frame(callee),
        ) = (&self.instruction.action, self.link)
        else {
            unreachable!("only a call passes arguments");
        };
        let shorter = |list| {
            let ([before, _], _) = shared(&layout.numbering, layout.calls.rules, list);
            composed(&layout.numbering, layout.calls.rules, before).0[1]
        };
        let list = (count..arguments.len()).fold(Id(self.decoded[2]), |list, _| shorter(list));
        let q = layout.base(callee.index(), self.origin) + count as u32;
        let mut row = Row::new([list.0, self.instruction.depth, self.top(), q]);
        let copied =
            arguments[..count].iter().rev().take(if only_last { 1 } else { PASSED_AT_ONCE });
        copied.for_each(|&cell| self.read(&mut row, Operand::Cell(cell)));
        if only_last {
            row.extend([shorter(list).0, count as u32 - 1]);
        }
        row
    }
}
