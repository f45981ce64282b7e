//! How far a proof has come.

use std::cell::Cell;
use std::fmt;

use crate::Error;
use crate::rows::Rows;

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
    /// Roughly how long the phase takes for a segment, in nanoseconds. Only the ratios matter.
    fn cost(self, rows: Rows<'_>) -> f64 {
        let g = rows.segment.geometry;
        let (used, blocks) = (rows.blocks.len() << g.log_block, 1 << g.log_blocks());
        match self {
            Self::Tables => 100.0 * used as f64,
            Self::Commit => 250.0 * used as f64 + 5e6,
            Self::Permutation => 350.0 * used as f64 + 2e4 * f64::from(blocks),
            Self::Constraints => 3e3 * f64::from(blocks),
            Self::Opening => 6e3 * g.opened() as f64,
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

/// Reports the phases that follow the tables, and asks whether to go on.
pub(crate) struct Watcher<'a> {
    report: &'a dyn Fn(Progress),
    is_cancelled: &'a dyn Fn() -> bool,
    done: Cell<f64>,
    total: f64,
}

impl<'a> Watcher<'a> {
    pub fn new(
        report: &'a dyn Fn(Progress),
        is_cancelled: &'a dyn Fn() -> bool,
        segments: &[Rows<'_>],
    ) -> Self {
        use Phase::*;
        let cost = |phase: Phase| segments.iter().map(|&rows| phase.cost(rows)).sum::<f64>();
        let total = [Tables, Commit, Permutation, Constraints, Opening].map(cost).iter().sum();
        Self { report, is_cancelled, done: Cell::new(cost(Tables)), total }
    }

    pub fn enter(&self, phase: Phase, rows: Rows<'_>) -> Result<(), Error> {
        let done = self.done.replace(self.done.get() + phase.cost(rows));
        (self.report)(Progress { phase, done: done / self.total });
        self.go_on()
    }

    pub fn go_on(&self) -> Result<(), Error> {
        if (self.is_cancelled)() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
