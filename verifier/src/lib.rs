//! The verifier, and the files that it reads.
//!
//! It can be read alone, with `docs/protocol.md` beside it, and in this order:
//!
//! | Module | Its job |
//! | --- | --- |
//! | `transcript`, `encoding` | the only way to read a proof, and one spelling for each value |
//! | `header`, `version`, `statement`, `context`, `commitment` | what is claimed |
//! | `shape`, `geometry` | the sizes that follow from it |
//! | `proof` | the protocol from top to bottom |
//! | `logup`, `segment` | the permutation check, by GKR |
//! | `gates`, `fixed`, `constraints` | from its leaves, the gates and the fixed facts to what is committed |
//! | `hidden`, `sumcheck` | arithmetic on messages that the verifier cannot see |
//! | `inner_product` | the one opening that settles all of a segment's checks |
//! | `msm` | the sum of points that the openings come down to |
//!
//! It knows the circuit only as a list of clauses. Nobody has audited it.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(
        clippy::indexing_slicing,
        clippy::unwrap_used,
        clippy::expect_used,
        clippy::panic,
        clippy::unreachable,
        clippy::cast_possible_truncation,
        clippy::cast_possible_wrap,
        clippy::cast_sign_loss
    )
)]

mod commitment;
mod constraints;
mod context;
mod encoding;
mod error;
mod fixed;
mod form;
mod gates;
mod generators;
mod geometry;
mod header;
mod hidden;
mod inner_product;
mod logup;
mod msm;
mod multilinear;
mod nodes;
mod proof;
mod segment;
mod shape;
mod statement;
mod sumcheck;
mod transcript;
mod version;

pub use commitment::Commitment;
pub use context::Context;
pub use error::Error;
pub use header::Header;
pub use proof::{inspect, verify, verify_in};
pub use shape::Shape;
pub use transcript::Field;
pub use version::Version;

/// The format version of the proofs that this release writes, and the newest that it reads.
pub const VERSION: u16 = Version::NEWEST.number();

/// The steps of the protocol, which a prover follows too.
pub mod protocol {
    pub use crate::encoding::{Decoder, ELEMENT, Encoder, FileKind, point_bytes, scalar_bytes};
    pub use crate::form::Form;
    pub use crate::gates::Factors;
    pub use crate::generators::Family;
    pub use crate::geometry::Geometry;
    pub use crate::inner_product::{LinearClaim, Part, Scales};
    pub use crate::logup::Challenges;
    pub use crate::multilinear::{eq_table, index_at, powers};
    pub use crate::proof::{verify_on, verify_with};
    pub use crate::segment::{Commitments, Segment};
    pub use crate::sumcheck::halves;
    pub use crate::transcript::{Merlin, Oracle, Reader};
}
