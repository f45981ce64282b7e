//! The typed language: text is parsed, checked, and elaborated to untyped source.

mod check;
mod elaborate;
mod generic;
mod interface;
mod parse;
mod report;
mod show;
pub(crate) mod syntax;
mod term;
mod types;
mod unify;

pub(crate) use check::{Checked, check};
pub(crate) use elaborate::{elaborate, elaborate_library_name};
pub use interface::{Build, Entry, Input, Interface, Test};
pub(crate) use parse::parse;
pub(crate) use report::Reports;
pub use report::{Failure, Note};
