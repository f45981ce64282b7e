//! A zero-knowledge prover for tree calculus.
//!
//! A proof shows that a program, applied to its arguments, has a certain normal form. The program
//! and each argument can be public, secret or committed. This one shows that its maker knows a
//! square root of 144:
//!
//! ```
//! use treeproof::{Input, Proof, Rules, Run, Source, Tree};
//!
//! let check = Source::parse(r"\x and (is_nat x) (eq (mul x x) 144)")?.compile(Rules::Original)?;
//! let run = Run::new(check.clone()).argument(Input::Secret(Tree::from(12)));
//! let file: Vec<u8> = run.prove()?.into_bytes();
//!
//! let statement = Proof::from_bytes(file).verify()?;
//! assert_eq!(statement.rules(), Rules::Original);
//! assert_eq!(statement.program().tree(), Some(&check));
//! assert_eq!(statement.result(), &Tree::from(true));
//! # Ok::<(), treeproof::Error>(())
//! ```
//!
//! A valid proof is a proof of *some* statement, so always compare it with the one that you expect.
//!
//! | To | Start at |
//! | --- | --- |
//! | read, build or write a tree | [`Tree`] |
//! | compile source text | [`Source`] |
//! | evaluate or prove | [`Run`] |
//! | verify | [`Proof`] |
//! | commit to a value | [`Opening`] |
//! | normalise a lambda, SK or SF term | [`Term`] |
//! | compute `a @ z` on naturals | [`Natural`] |
//!
//! Proving and verifying use the threads of rayon's current pool. The default feature `cli` builds
//! the `treeproof` command, and a program that uses only the library can turn it off.

#![forbid(unsafe_code)]
// The command reaches further into these types than the stable interface does.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod commitment;
mod error;
mod file;
mod format;
mod id;
mod limits;
mod memory;
mod natural;
mod proof;
mod rules;
mod run;
mod source;
mod term;
mod tree;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use commitment::{Commitment, Opening};
pub use error::{Cause, Error};
pub use format::Format;
pub use id::Id;
pub use limits::Limits;
pub use natural::Natural;
pub use proof::{Proof, Shown, Statement};
pub use rules::{Rules, Strategy};
pub use run::{Evaluation, Input, Run};
pub use source::Source;
pub use term::{Calculus, Normalized, Normalizer, Term};
pub use tree::Tree;
