//! The prover: from a run's tables to a proof file.
//!
//! A [`Plan`] lays a run out and sizes its proof. Proving then follows the verifier's steps, in
//! modules of the same names: `proof`, `segment`, `hidden` and `inner_product`. The arithmetic is
//! in `treeproof-kernels`, which never sees the transcript.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod blinding;
mod budget;
mod error;
mod gkr;
mod hidden;
mod inner_product;
mod memory;
mod opening;
mod plan;
mod progress;
mod proof;
mod rows;
mod segment;
mod sumcheck;

pub use error::Error;
pub use opening::Opening;
pub use plan::{Options, Plan, Witness};
pub use progress::{Phase, Progress};
pub use treeproof_kernels::Backend;
