//! The built-in library beside independent crates, and the examples that rest on it.
//!
//! The standards' own values are `test` lines in the library's files.

mod adult;
mod collections;
mod dates;
mod ecdsa;
mod encodings;
mod hashes;
mod json;
mod keys;
mod program;
mod rsa;
mod strings;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// Values of a strategy, the same each time.
fn samples<S: Strategy>(count: usize, strategy: S) -> Vec<S::Value> {
    let seeded = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut runner = TestRunner::new_with_rng(Config::default(), seeded);
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn random_bytes(length: usize) -> Vec<u8> {
    samples(length, any::<u8>())
}
