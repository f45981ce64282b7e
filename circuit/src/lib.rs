//! The rules of tree calculus as field constraints and bus lookups.
//!
//! The circuit is a list of [`Clause`]s. Each says: a row that finds these facts on the buses
//! may put those facts on them. A run is one table, in which each block of rows follows one
//! clause, and a permutation check ties every lookup to a row that provides it.
//!
//! The clauses are plain data, written once in `clauses/`. The prover, the verifier, the checker
//! ([`check`]) and the counts all read them. `docs/protocol.md` has the argument
//! that they imply the claim.
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod affine;
mod bus;
mod checker;
mod clause;
mod clauses;
mod known;
mod machine;
mod naturals;
mod spelling;
mod statement;
mod table;

pub use affine::{Affine, integer};
pub use bus::{Bus, Fact, Id};
pub use checker::{Assignment, Failure, balance, check};
pub use clause::{Circuit, Clause, Gate, Interaction, Role};
pub use clauses::{CELLS_PER_ROW, FormKind, JetKind, MachineKind, PASSED_AT_ONCE, Source};
pub use clauses::{GAPS_PER_ROW, HEAD_SHAPES, Kind, NODES_PER_ROW, Premise, Subject};
pub use clauses::{sigma_factors, spread};
pub use known::KnownNodes;
pub use machine::Machine;
pub use naturals::{Natural, big_id, word_id};
pub use statement::{Input, Spine, Statement, StatementError};
pub use table::{Block, Column, Table, Tables};
