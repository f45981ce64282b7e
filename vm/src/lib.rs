//! Trees, their formats and their evaluation.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

mod arithmetic;
mod code;
mod data;
mod draw;
mod eval;
mod footprint;
mod format;
mod jets;
mod limbs;
pub mod machine;
#[cfg(feature = "naive")]
pub mod naive;
mod packing;
mod pair_map;
mod pairing;
mod store;
mod subterms;
mod text;
mod trace;

pub use arithmetic::{Exhausted, at};
pub use draw::{Graph, MAX_DOT_VERTICES, MAX_SVG_VERTICES, Mark, VertexId};
pub use eval::{EvalError, Evaluator, Limits, Listener, Outcome, Rewrite, Strategy, memory_size};
pub use format::{
    Format, FormatError, MAX_DIGITS, MAX_INPUT_NODES, MAX_TEXT_BYTES, Readable, amount,
    read_decimal, read_hex, thousands_separator,
};
pub use limbs::Limb;
pub use pairing::{pair, unpair};
pub use store::{Node, NodeId, Store};
pub use subterms::Subterms;
pub use text::{TextError, decode_text, is_blank};
pub use trace::{Call, CallId, Derivation, PackedTerms, Reduction, Trace};
pub use treeproof_jets::{Jet, Known};
pub use treeproof_rules::{Rule, Rules};
