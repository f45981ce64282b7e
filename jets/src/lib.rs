//! The known trees: those that the evaluator runs natively, and that the circuit has clauses for.
//!
//! Each is a plain tree in normal form, so the five rules alone say what it computes. They are
//! written in `known.lamb`, and kept here as the first edition of the compiler makes them.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod known;
mod table;

pub use known::{Jet, Known};
pub use table::{Table, table};

/// The source of the known trees. Each is the definition of its [`Known::name`].
pub const SOURCE: &str = include_str!("known.lamb");
