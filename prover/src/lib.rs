//! The prover: from a run's tables to a proof file.
//!
//! A [`Plan`] lays a run out and sizes its proof. Proving then follows the verifier's steps, in
//! modules of the same names: `proof`, `segment`, `gates`, `fixed`, `constraints`, `hidden` and
//! `inner_product`. The arithmetic is in `treeproof-kernels`, which never sees the transcript.
//! A [`Coordinator`] has the segments proved elsewhere, as [`Job`]s.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod blinding;
mod budget;
mod cluster;
mod constraints;
mod error;
mod fixed;
mod gates;
mod gkr;
mod hidden;
mod inner_product;
mod job;
mod memory;
mod opening;
mod packing;
mod plan;
mod progress;
mod proof;
mod rows;
mod secrets;
mod segment;
mod sumcheck;
#[cfg(test)]
mod tests;

pub use cluster::Coordinator;
pub use error::Error;
pub use job::Job;
pub use opening::Opening;
pub use plan::{Options, Plan, Witness};
pub use progress::{Phase, Progress};
pub use treeproof_kernels::Backend;
