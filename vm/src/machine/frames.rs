//! What the machine leaves in a trace.

use treeproof_jets::Known;

use super::Form;
use crate::{CallId, NodeId};

/// The first instruction of some code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The code.
    pub code: NodeId,
    /// The cells that the frame has when it starts.
    pub depth: u32,
    /// What it does.
    pub action: Action,
}

/// What an instruction does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Puts a value in the next cell, and goes on with this code.
    Bind(Form, NodeId),
    /// Ends the frame with a cell or a call.
    Finish(Form),
    /// Goes on with the code for a leaf, a stem or a fork, by what the cell holds.
    Case(Known, u32, [NodeId; 3]),
}

/// A position in [`Frames::frames`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameId(pub(crate) u32);

impl FrameId {
    /// The position itself.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a move rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// Its cells alone, or a jet.
    None,
    /// Nothing: evaluation by need never asked for the value.
    Skipped,
    /// An application.
    Call(CallId),
    /// The two applications of an operation that no jet could do.
    Calls([CallId; 2]),
    /// The frame of a call.
    Frame(FrameId),
}

impl Link {
    /// The calls among that.
    pub fn calls(&self) -> &[CallId] {
        match self {
            Self::Call(call) => std::slice::from_ref(call),
            Self::Calls(calls) => calls,
            _ => &[],
        }
    }

    /// The frame among that.
    pub fn frame(self) -> Option<FrameId> {
        if let Self::Frame(frame) = self { Some(frame) } else { None }
    }
}

/// One execution of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// A position in [`Frames::instructions`].
    pub instruction: u32,
    /// What it rests on.
    pub link: Link,
}

/// One run of some code, from its arguments to its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Where its cells start. They end where the next frame's start.
    pub cells: u32,
    /// Likewise for its moves.
    pub moves: u32,
    /// What it gives.
    pub result: NodeId,
}

/// All frames of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frames {
    /// The instructions that were reached.
    pub instructions: Vec<Instruction>,
    /// The frames, each after the frames and calls that it rests on.
    pub frames: Vec<Frame>,
    /// Their cells.
    pub cells: Vec<NodeId>,
    /// Their moves.
    pub moves: Vec<Move>,
}

impl Frames {
    /// The positions of a frame's moves.
    pub fn moves_of(&self, frame: usize) -> std::ops::Range<usize> {
        let end = self.frames.get(frame + 1).map_or(self.moves.len(), |next| next.moves as usize);
        self.frames[frame].moves as usize..end
    }

    /// The instruction of a move.
    pub fn instruction(&self, of: Move) -> &Instruction {
        &self.instructions[of.instruction as usize]
    }

    /// The memory that they take up.
    pub fn heap_bytes(&self) -> usize {
        let Self { instructions, frames, cells, moves } = self;
        let code = size_of_val(&instructions[..]);
        code + size_of_val(&frames[..]) + size_of_val(&cells[..]) + size_of_val(&moves[..])
    }

    pub(crate) fn push(&mut self, cells: &[NodeId], moves: &[Move], result: NodeId) -> FrameId {
        let frame =
            Frame { cells: self.cells.len() as u32, moves: self.moves.len() as u32, result };
        self.frames.push(frame);
        self.cells.extend(cells);
        self.moves.extend(moves);
        FrameId(self.frames.len() as u32 - 1)
    }
}
