//! The examples, run and proved.

mod cheats;
mod papers;
mod proofs;
