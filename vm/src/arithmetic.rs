//! The original rules as an operation on naturals, with no tree in sight:
//!
//! ```text
//!                        0 @ z = 1 + 2 z
//!                (1 + 2 y) @ z = 2 + 2 {y, z}
//!           (2 + 2 {0, y}) @ z = y
//!     (2 + 2 {1 + 2 x, y}) @ z = (y @ z) @ (x @ z)
//! (2 + 2 {2 + 2 {w, x}, y}) @ z = (z @ w) @ x
//! ```

use num_bigint::BigUint;

use crate::{pair, unpair};

/// Why [`at`] gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Exhausted {
    /// The steps ran out.
    #[error("no result within the limit of {0} steps")]
    Steps(u64),
    /// The numbers in hand outgrew the memory allowed.
    #[error("no result within the limit of {0} bytes of memory")]
    Memory(u64),
}

/// What to do with the result of the call in hand.
enum Frame {
    /// Apply it to this number.
    To(BigUint),
    /// Apply it to `x @ z`.
    ToCall(BigUint, BigUint),
    /// Apply this number to it.
    Under(BigUint),
}

impl Frame {
    fn bytes(&self) -> u64 {
        let bits = match self {
            Self::To(n) | Self::Under(n) => n.bits(),
            Self::ToCall(x, z) => x.bits() + z.bits(),
        };
        // The stack doubles as it grows.
        bits / 8 + 2 * size_of::<Self>() as u64
    }
}

/// `a @ z`, in at most `max_steps` uses of the five equations and about `max_bytes` of memory.
///
/// Operands are computed first, except that `x @ z` is skipped when `y @ z` turns out to be a
/// constant function.
pub fn at(a: &BigUint, z: &BigUint, max_steps: u64, max_bytes: u64) -> Result<BigUint, Exhausted> {
    let (mut a, mut z) = (a.clone(), z.clone());
    let (mut frames, mut held) = (Vec::new(), 0);
    for _ in 0..max_steps {
        // Pairing holds a few copies of its operands at once.
        if held + (a.bits() + z.bits()) / 2 > max_bytes {
            return Err(Exhausted::Memory(max_bytes));
        }
        let frame;
        (a, z, frame) = match step(a, z) {
            Step::Call(a, z, frame) => (a, z, Some(frame)),
            Step::Result(result) => {
                let Some(frame) = frames.pop() else { return Ok(result) };
                held -= Frame::bytes(&frame);
                match frame {
                    Frame::To(z) => (result, z, None),
                    Frame::Under(a) => (a, result, None),
                    Frame::ToCall(..) if is_constant(&result) => (result, BigUint::ZERO, None),
                    Frame::ToCall(x, z) => (x, z, Some(Frame::Under(result))),
                }
            }
        };
        held += frame.as_ref().map_or(0, Frame::bytes);
        frames.extend(frame);
    }
    Err(Exhausted::Steps(max_steps))
}

enum Step {
    Result(BigUint),
    Call(BigUint, BigUint, Frame),
}

fn step(a: BigUint, z: BigUint) -> Step {
    if a == BigUint::ZERO {
        return Step::Result(z * 2u8 + 1u8);
    }
    if a.bit(0) {
        return Step::Result(pair(&inner(&a), &z) * 2u8 + 2u8);
    }
    let (left, y) = unpair(&inner(&a));
    if left == BigUint::ZERO {
        Step::Result(y)
    } else if left.bit(0) {
        Step::Call(y, z.clone(), Frame::ToCall(inner(&left), z))
    } else {
        let (w, x) = unpair(&inner(&left));
        Step::Call(z, w, Frame::To(x))
    }
}

/// The `n` of `1 + 2 n` or `2 + 2 n`.
fn inner(positive: &BigUint) -> BigUint {
    (positive - 1u8) >> 1
}

/// Whether the third equation applies, which ignores its operand.
fn is_constant(a: &BigUint) -> bool {
    *a != BigUint::ZERO && !a.bit(0) && unpair(&inner(a)).0 == BigUint::ZERO
}
