//! Typed data as trees, and its readers and printers.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

mod date;
pub mod encoding;
mod types;

pub use date::Date;
pub use types::{Constructor, Data, Field, Type};
