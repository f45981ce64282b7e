//! Following long work, and stopping it.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

/// How far the work has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// The normal form is being sought, and nobody knows how long that takes.
    Evaluating {
        /// The steps so far.
        steps: u64,
    },
    /// A phase of the proof starts.
    Proving {
        /// Its name, for people.
        phase: String,
        /// An estimate of the share of the proof that is done, from 0 to 1.
        done: f64,
    },
}

/// Is told of progress now and then, and answers `Break` to end the work in [`Error::Cancelled`].
///
/// In a build whose panics abort, the work first goes on to the end of evaluating or of proving.
pub type Watcher<'a> = &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync);

pub(crate) const UNWATCHED: Watcher<'static> = &|_| ControlFlow::Continue(());

/// Hands `work` a function to report with. Cancelling unwinds out of that function, so that the
/// evaluator's and the prover's loops need no exit of their own. All that they held is dropped.
pub(crate) fn watched<T>(
    watcher: Watcher<'_>,
    work: impl FnOnce(&(dyn Fn(Progress) + Sync)) -> T,
) -> Result<T, Error> {
    struct Cancelled;
    let is_cancelled = AtomicBool::new(false);
    let report = |progress| {
        if watcher(progress).is_break() {
            is_cancelled.store(true, Ordering::Relaxed);
            if cfg!(panic = "unwind") {
                panic::resume_unwind(Box::new(Cancelled));
            }
        }
    };
    match panic::catch_unwind(AssertUnwindSafe(|| work(&report))) {
        Err(payload) if !payload.is::<Cancelled>() => panic::resume_unwind(payload),
        Ok(outcome) if !is_cancelled.into_inner() => Ok(outcome),
        _ => Err(Error::cancelled()),
    }
}
