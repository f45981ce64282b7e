//! How far a proof has come.

use std::fmt;

/// What the prover is doing. Each segment is committed, and then each takes the last three in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    /// Filling in the cells and the multiplicities.
    Tables,
    /// Committing to them.
    Commit,
    /// GKR over the fractions of the permutation check.
    Permutation,
    /// The sumcheck from those fractions to the cells and the selectors.
    Constraints,
    /// The inner-product argument.
    Opening,
}

impl Phase {
    /// Roughly what share of the time for a large proof the phase takes.
    pub(crate) const fn share(self) -> f64 {
        match self {
            Self::Tables => 0.1,
            Self::Commit => 0.45,
            Self::Permutation => 0.3,
            Self::Constraints => 0.03,
            Self::Opening => 0.12,
        }
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tables => "tables",
            Self::Commit => "commitments",
            Self::Permutation => "permutation check",
            Self::Constraints => "constraints",
            Self::Opening => "opening",
        })
    }
}

/// Reported as each phase of each segment starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// The phase that starts.
    pub phase: Phase,
    /// An estimate of the share of all the work that is done, from 0 to 1.
    pub done: f64,
}
