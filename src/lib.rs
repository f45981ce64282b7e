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
//! | normalise a lambda, SK, SKI or SF term | [`Term`] |
//! | compute `a @ z` on naturals | [`Natural`] |
//!
//! Proving and verifying use the threads of rayon's current pool. The default feature `cli` builds
//! the `treeproof` command, and a program that uses only the library can turn it off.
//!
//! What these pages show keeps working in later releases. Items that are hidden from them are
//! internal to the command and the Python and web packages, and may change in any release.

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
mod file;
mod format;
mod id;
mod input;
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
mod testing;
mod tree;
mod value;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use claim::Claim;
pub use commitment::{Commitment, Opening};
pub use cost::Cost;
pub use declared::{Data, Declaration, Inputs, Interface, Type};
pub use error::{Cause, Error};
pub use evaluation::Evaluation;
pub use format::Format;
pub use id::Id;
pub use input::Input;
pub use limits::Limits;
pub use natural::Natural;
pub use plan::Plan;
pub use progress::{Progress, Watcher};
pub use proof::Proof;
pub use rules::{Rules, Strategy};
pub use run::Run;
pub use source::Source;
pub use statement::{Shown, Statement};
pub use term::{Calculus, Normalized, Normalizer, Term};
pub use tree::Tree;
pub use treeproof_lang::{Disk, Files};
pub use value::{Loader, Role, Value};
// Internal, as is every hidden method: what the command and the packages make their reports of.
#[doc(hidden)]
pub use {
    claim::Comparison,
    cost::{Count, JetCount},
    derivation::{Derivation, Node, SlowPaths, Step},
    error::Setting,
    file::FileKind,
    readable::Readable,
    testing::Test,
    value::Definitions,
};
