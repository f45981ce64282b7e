//! What the evaluator and the circuit must agree on. Each links this crate, and not the other.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod rules;

pub use rules::{Rule, Rules};
