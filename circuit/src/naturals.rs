//! The ids of packed naturals.
//!
//! They lie above the ids of all nodes, and no two have the same. A row that looks into one gets
//! its node from a clause of the jets.

use crate::{Affine, Id};

/// A natural that is not zero, by its limbs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Natural {
    /// One below `2^64`. Its id is `2^32` times its value, which makes zero the leaf.
    Word(u64),
    /// `(low + 2^64 rest) >> skipped`, where the positional `node` is `(low, rest)` and `rest` is
    /// not zero. Its id is `node + 2^96 (skipped + 1)`.
    Big {
        /// The node that holds the limb.
        node: Id,
        /// How many bits have been taken off, which is fewer than 64.
        skipped: u8,
    },
}

impl Natural {
    /// A word's id is its value shifted by so many bits.
    pub const WORD_SHIFT: u32 = 32;
    /// A big natural's id is its node's, plus a multiple of two to this power.
    pub const BIG_SHIFT: u32 = 96;

    /// The id.
    pub fn id(self) -> u128 {
        match self {
            Self::Word(word) => u128::from(word) << Self::WORD_SHIFT,
            Self::Big { node, skipped } => {
                u128::from(node.0) + ((u128::from(skipped) + 1) << Self::BIG_SHIFT)
            }
        }
    }

    /// The natural that has an id, unless that is the leaf's or a node's.
    pub fn of_id(id: u128) -> Option<Self> {
        match ((id >> Self::BIG_SHIFT) as u8, (id >> Self::WORD_SHIFT) as u64) {
            (0, 0) => None,
            (0, word) => Some(Self::Word(word)),
            (above, _) => Some(Self::Big { node: Id(id as u32), skipped: above - 1 }),
        }
    }
}

/// The id of the word with this value.
pub fn word_id(value: Affine) -> Affine {
    value << Natural::WORD_SHIFT
}

/// The id of the big natural whose limb is this node.
pub fn big_id(node: Affine) -> Affine {
    node + Affine::power_of_two(Natural::BIG_SHIFT)
}

impl Id {
    /// From here on, an [`Id`] is a position in a list of naturals. It is short for that natural's
    /// id, which is too wide for it.
    pub const NATURALS: Self = Self(3 << 30);

    /// Short for the natural at a position.
    pub const fn of_natural(position: usize) -> Self {
        Self(Self::NATURALS.0 + position as u32)
    }

    /// The natural that this is short for, if any.
    pub fn natural(self, naturals: &[Natural]) -> Option<Natural> {
        naturals.get(self.0.checked_sub(Self::NATURALS.0)? as usize).copied()
    }

    /// The id as the tables hold it.
    pub fn in_full(self, naturals: &[Natural]) -> u128 {
        self.natural(naturals).map_or(self.0.into(), Natural::id)
    }
}
