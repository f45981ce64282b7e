//! The examples, run and proved.

mod cheats;
mod proofs;
