//! Trees, their formats and their evaluation.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

mod rules;
mod store;
mod trace;

pub use rules::{Rule, Rules};
pub use store::{Node, NodeId, Store};
pub use trace::{Call, CallId, Reduction, Trace};
