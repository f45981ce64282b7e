//! A zero-knowledge prover for tree calculus.
//!
//! A proof shows that a program, applied to its arguments, has a certain normal form. The program
//! and each argument can be public, secret or committed. This one shows that its maker knows a
//! square root of 144:
//!
//! ```
//! use treeproof::{Claim, Input, Proof, Rules, Run, Shown, Source, Tree};
//!
//! let source = Source::parse(r"\x and (is_nat x) (eq (mul x x) 144)")?;
//! let run = Run::new(source.compile(Rules::Original)?).argument(Input::Secret(Tree::from(12)));
//! let file: Vec<u8> = run.prove()?.into_bytes();
//!
//! let claim = Claim::new().program(source).argument(Shown::Secret).result(Tree::from(true));
//! Proof::from_bytes(file).check(&claim)?;
//! # Ok::<(), treeproof::Error>(())
//! ```
//!
//! A valid proof is a proof of *some* statement. [`Proof::check`] requires that it is yours.
//!
//! | To | Start at |
//! | --- | --- |
//! | read, build or write a tree | [`Tree`] |
//! | compile source text | [`Source`] |
//! | give a declared program its inputs, and read its result | [`Inputs`], [`Type`] |
//! | read a value as the command line spells it | [`Loader`] |
//! | evaluate or prove | [`Run`] |
//! | know the cost first, follow the work or cancel it | [`Plan`], [`Watcher`] |
//! | verify | [`Claim`], [`Proof`] |
//! | commit to a value | [`Opening`] |
//! | normalise a lambda, SK or SF term | [`Term`] |
//! | compute `a @ z` on naturals | [`Natural`] |
//!
//! Proving and verifying use the threads of rayon's current pool. The default feature `cli` builds
//! the `treeproof` command, and a program that uses only the library can turn it off.

#![forbid(unsafe_code)]

// The binary compiles this module as a crate of its own, so it can use only what is public here.
#[cfg(feature = "embed-cli")]
#[doc(hidden)]
#[allow(unreachable_patterns, reason = "only another crate finds an enum non-exhaustive")]
pub mod cli;
#[cfg(feature = "embed-cli")]
extern crate self as treeproof;

mod claim;
mod commitment;
mod cost;
mod declared;
mod derivation;
mod error;
mod evaluation;
mod expectation;
mod file;
mod format;
mod id;
mod limits;
mod memory;
mod natural;
mod plan;
mod progress;
mod proof;
mod readable;
mod rules;
mod run;
mod source;
mod statement;
mod term;
mod tree;
mod value;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use claim::{Claim, Comparison};
pub use commitment::{Commitment, Opening};
pub use cost::{Cost, Count, JetCount};
pub use declared::{Data, Declaration, Inputs, Interface, Test, Type};
pub use derivation::{Derivation, Node, SlowPaths, Step};
pub use error::{Cause, Error, Setting};
pub use evaluation::Evaluation;
pub use file::FileKind;
pub use format::Format;
pub use id::Id;
pub use limits::Limits;
pub use natural::Natural;
pub use plan::Plan;
pub use progress::{Progress, Watcher};
pub use proof::Proof;
pub use readable::Readable;
pub use rules::{Rules, Strategy};
pub use run::{Input, Run};
pub use source::Source;
pub use statement::{Shown, Statement};
pub use term::{Calculus, Normalized, Normalizer, Term};
pub use tree::Tree;
pub use treeproof_lang::{Disk, Files};
pub use value::{Definitions, Loader, Role, Value};
