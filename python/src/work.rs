//! Long work: on threads of its own, while the caller's thread looks out for Ctrl-C.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use treeproof::Progress;

use crate::fault::{Fault, Result};

/// The longest that a signal waits to be noticed.
const TICK: Duration = Duration::from_millis(50);
/// As much as a process's first thread has, on which the command evaluates.
const STACK_BYTES: usize = 8 << 20;

/// A phase, the share that is done and the steps so far.
pub type Report = (String, Option<f64>, Option<u64>);

enum Event<T> {
    Report(Report),
    End(thread::Result<Result<T>>),
}

/// The threads to work on, and whom to tell.
#[derive(FromPyObject)]
pub struct Attendant<'py> {
    threads: Option<usize>,
    /// Is called on the caller's thread with each report, and with `None` at each tick.
    watch: Bound<'py, PyAny>,
}

/// The work's line to its caller.
pub struct Line<T> {
    events: Sender<Event<T>>,
    is_abandoned: Arc<AtomicBool>,
}

impl<T> Line<T> {
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }

    /// A [`treeproof::Watcher`].
    pub fn watch(&self, progress: Progress) -> ControlFlow<()> {
        let report = match progress {
            Progress::Evaluating { steps } => ("evaluation".into(), None, Some(steps)),
            Progress::Proving { phase, done } => (phase, Some(done), None),
            _ => return ControlFlow::Continue(()),
        };
        self.events
            .send(Event::Report(report))
            .map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }
}

impl Attendant<'_> {
    /// Waits for the work, or for an exception from a signal or the watcher. That is raised at once,
    /// and the work, which holds nothing of Python's, ends at its next report.
    ///
    /// Each call has a pool of its own, since a lasting one would have no threads after a `fork`.
    pub fn attend<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Line<T>) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0));
        let pool = pool.stack_size(STACK_BYTES).build().map_err(|error| {
            Fault::limit(format!("cannot start the threads: {error}; threads= asks for fewer"))
        })?;
        let ((events, mut inbox), is_abandoned) = (mpsc::channel(), Arc::<AtomicBool>::default());
        let line = Line { events, is_abandoned: is_abandoned.clone() };
        pool.spawn(move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&line)));
            // The caller may have left.
            let _ = line.events.send(Event::End(outcome));
        });

        let py = self.watch.py();
        loop {
            let inbox = &mut inbox;
            let report = match py.detach(move || inbox.recv_timeout(TICK)) {
                Ok(Event::End(Ok(outcome))) => return Ok(outcome?),
                Ok(Event::End(Err(payload))) => panic::resume_unwind(payload),
                Ok(Event::Report(report)) => Some(report),
                Err(_) => None,
            };
            let watched = py.check_signals().and_then(|()| self.watch.call1((report,)));
            watched.inspect_err(|_| is_abandoned.store(true, Ordering::Relaxed))?;
        }
    }
}
