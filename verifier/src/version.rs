//! The format versions.
//!
//! A version says what a header can spell. All that follows a header depends on what it holds, and
//! on its version only through the transcript, which starts with it.

/// A format version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    /// The five rules, and a public result.
    One = 1,
    /// Also jets, a context, a hidden result, and commitments that record their rules.
    Two = 2,
}

impl Version {
    /// The version of the proofs that this release writes.
    pub const NEWEST: Self = Self::Two;

    /// The number that a file has for it.
    pub const fn number(self) -> u16 {
        self as u16
    }

    pub(crate) fn of_number(number: u16) -> Option<Self> {
        [Self::One, Self::Two].into_iter().find(|version| version.number() == number)
    }
}
