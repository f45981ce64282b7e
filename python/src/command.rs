//! The `treeproof` command, with the package's way to reach a cluster.

use std::ffi::OsString;
use std::sync::mpsc::{self, Sender};
use std::thread;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use treeproof::cli::{self, Failure, Workers};
use treeproof::{Progress, Proof, Watcher};

use crate::run::Plan;
use crate::work::Report;

/// Runs the command and gives its status. `connect(address)` gives `prove(plan, threads, watch)`.
#[pyfunction]
pub fn command(py: Python<'_>, words: Vec<OsString>, connect: Py<PyAny>) -> u8 {
    let cluster = |address: &str| -> Result<Workers, Failure> {
        let prove = in_python(|py| connect.call1(py, (address,)))?;
        Ok(Box::new(move |plan, watcher| on_workers(&prove, plan.into(), watcher)))
    };
    py.detach(|| cli::run(words, Some(&cluster)))
}

/// Passes reports from Python to a watcher, which is borrowed and so can be no part of an object.
#[pyclass(frozen)]
struct Relay(Sender<Option<Progress>>);

#[pymethods]
impl Relay {
    fn __call__(&self, report: Option<Report>) {
        if let Some((phase, Some(done), _)) = report {
            let _ = self.0.send(Some(Progress::Proving { phase, done }));
        }
    }
}

fn on_workers(prove: &Py<PyAny>, plan: Plan, watcher: Watcher<'_>) -> Result<Proof, Failure> {
    let ((reports, inbox), threads) = (mpsc::channel(), rayon::current_num_threads());
    thread::scope(|scope| {
        scope.spawn(move || inbox.iter().map_while(|it| it).try_for_each(watcher));
        let file = in_python(|py| {
            prove.call1(py, (plan, threads, Relay(reports.clone())))?.extract::<Vec<u8>>(py)
        });
        let _ = reports.send(None);
        file.map(Proof::from_bytes)
    })
}

fn in_python<T>(call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, Failure> {
    Python::attach(|py| {
        call(py).map_err(|error| {
            if error.is_instance_of::<PyMemoryError>(py) {
                return Failure::limit("the system has no more memory");
            }
            Failure::usage(error.value(py))
        })
    })
}
