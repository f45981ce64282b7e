//! Normalisers for the lambda, SK, SKI and SF calculi, and the arithmetic of their codes.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.
//!
//! ```
//! use treeproof_calculi::{Calculus, Options, Term};
//!
//! let term = Term::parse(Calculus::Lambda, "(λx y. x y) y")?;
//! let normal = term.normalize(&Options::default())?;
//! assert_eq!(normal.term.to_string(), "λy1. y y1");
//! assert_eq!(normal.steps, 1);
//! # Ok::<(), treeproof_calculi::Error>(())
//! ```

mod builder;
mod code;
mod error;
mod numeral;
mod on_codes;
mod print;
mod quote;
mod read;
mod reduce;
mod room;
mod term;

pub use code::{MAX_CODE_BITS, sf_universal, sk_universal};
pub use error::Error;
pub use on_codes::on_codes;
pub use read::Reader;
pub use reduce::{MAX_TRACE_NODES, Normalized, Options, Redex, Step};
pub use room::MAX_NODES;
pub use term::{Calculus, Term};
