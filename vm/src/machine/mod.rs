//! Machine code: trees in a fixed pattern, which the evaluator and the circuit take an instruction
//! at a time.
//!
//! Code is a function of an environment `△ (△ (△ △ c0) c1) c2 …`, whose cells hold the arguments
//! and then the value of each `let`. With `S f g z = (f z) (g z)`, `K c = △ △ c` and
//! `B f g = S (K f) g`:
//!
//! | | Tree |
//! | --- | --- |
//! | the top cell, and the one below `cell` | `Right`, `B cell Left` |
//! | a constant | `K c` |
//! | an application | `S a b` |
//! | an operation, or a fork if `J` is `△` | `S (B J a) b` |
//! | a call of the code `f` | `S f (S (B △ (S (B △ Nil) a)) b …)` |
//! | `let` | `B next (S △ form)` |
//! | a case | `S (S (B Case a) (K branches)) Identity` |
//! | a closure, whose code gets the cells `c` and its argument | `B code (△ (K c))` |
//!
//! The five rules give these trees the same meaning as the machine does.

mod assembler;
mod decoder;
mod frames;
mod known;

pub use assembler::Assembler;
pub(crate) use decoder::{Decoder, NotCode};
pub use frames::{Action, Frame, FrameId, Frames, Instruction, Link, Move};
pub use known::{KnownTrees, uses_jets};
use treeproof_jets::Known;

use crate::{NodeId, Rules};

/// What an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// A cell of the frame, counted from the first argument.
    Cell(u32),
    /// A tree that stands in the code.
    Constant(NodeId),
}

impl Operand {
    /// Its value in a frame.
    #[inline]
    pub fn read<T: Copy + From<NodeId>>(self, cells: &[T]) -> T {
        match self {
            Self::Cell(cell) => cells[cell as usize],
            Self::Constant(value) => value.into(),
        }
    }
}

/// What an instruction computes. Its numbers are cells.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// The operand itself.
    Value(Operand),
    /// One cell applied to another.
    Apply(u32, u32),
    /// A fork.
    Fork(u32, Operand),
    /// A known tree applied to two operands.
    Op(Known, u32, Operand),
    /// Code, run on a new frame that starts with these cells. There is at least one.
    Call(Operand, Vec<u32>),
}

/// The `f` and `g` of `S f g` from the `x` and `y` of its tree `△ (△ x) y`, or the other way round.
#[inline]
fn in_order(rules: Rules, [first, second]: [NodeId; 2]) -> [NodeId; 2] {
    if rules == Rules::Original { [second, first] } else { [first, second] }
}
