//! The source language, compiled to trees.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.
//!
//! ```
//! use treeproof_vm::{Evaluator, Store};
//!
//! let mut store = Store::new();
//! let square = treeproof_lang::compile(&mut store, r"\x mul x x", None, None)?;
//! let twelve = store.nat(&12u8.into());
//! let outcome = Evaluator::new(square.rules()).run(&mut store, square.tree(), &[twelve])?;
//! assert_eq!(store.as_nat(outcome.result), Some(144u8.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compile;
mod error;
mod files;
mod library;
mod limits;
mod loader;
mod parse;
mod prelude;
mod profile;
mod program;
mod project;
mod scopes;
mod source;
pub mod syntax;
mod typed;
mod warning;

use std::path::Path;

pub use compile::{Edition, delay};
pub use error::Error;
pub use files::{Disk, Files, NoFiles};
pub use limits::{
    MAX_NESTING, MAX_PLACES, MAX_SOURCE_BYTES, MAX_TYPED_NESTING, MAX_USE_DEPTH, MAX_VARIABLES,
};
pub use program::Program;
pub use project::{Compiler, Expectation, Project};
pub use source::Source;
use treeproof_vm::{Rules, Store};
pub use typed::{Build, Entry, Failure, Input, Interface, Note, Test};
pub use warning::{Warning, WarningKind};

/// Compiles the last bare expression of a text, which came from `path` if there is one.
///
/// The rules are the requested ones, or else the declared ones, or else the default.
pub fn compile(
    store: &mut Store,
    text: &str,
    path: Option<&Path>,
    requested: Option<Rules>,
) -> Result<Program, Error> {
    let source = Source::parse(text, path)?;
    source.compile(store, requested.or(source.declared_rules()).unwrap_or_default())
}
