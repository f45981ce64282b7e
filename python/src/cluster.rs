//! Both ends of proving on a cluster. The package moves their bytes with Dask.

use std::sync::Arc;

use pyo3::prelude::*;
use treeproof_prover::{self as prover, Job};

use crate::fault::{Fault, Result};
use crate::work::Attendant;

#[pyclass(frozen, module = "treeproof._native")]
pub struct Coordinator(pub Arc<prover::Coordinator>);

#[pymethods]
impl Coordinator {
    fn jobs(&self) -> usize {
        self.0.jobs()
    }

    fn job(&self, index: usize, attendant: Attendant<'_>) -> PyResult<Vec<u8>> {
        let coordinator = self.0.clone();
        attendant.attend(move |_| Ok(coordinator.job(index)))
    }

    fn challenge(&self, commitments: Vec<Vec<u8>>, attendant: Attendant<'_>) -> PyResult<Vec<u8>> {
        let coordinator = self.0.clone();
        attendant.attend(move |_| coordinator.challenge(&commitments).map_err(Fault::cluster))
    }

    fn finish(&self, arguments: Vec<Vec<u8>>, attendant: Attendant<'_>) -> PyResult<Vec<u8>> {
        let coordinator = self.0.clone();
        attendant.attend(move |_| coordinator.finish(&arguments).map_err(Fault::cluster))
    }
}

fn read(py: Python<'_>, job: &[u8]) -> Result<Job> {
    py.detach(|| Job::from_bytes(job).map_err(Fault::cluster))
}

#[pyfunction]
pub fn commit_segment(py: Python<'_>, job: &[u8], attendant: Attendant<'_>) -> PyResult<Vec<u8>> {
    let job = read(py, job)?;
    attendant.attend(move |_| job.commit().map_err(Fault::cluster))
}

#[pyfunction]
pub fn argue_segment(
    py: Python<'_>,
    job: &[u8],
    challenge: Vec<u8>,
    attendant: Attendant<'_>,
) -> PyResult<Vec<u8>> {
    let job = read(py, job)?;
    attendant
        .attend(move |line| job.argue(&challenge, &|| line.is_abandoned()).map_err(Fault::cluster))
}
