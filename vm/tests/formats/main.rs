//! Trees as text, numbers and pictures.

mod codes;
mod pictures;
mod reading;
mod writing;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use treeproof_vm::{Format, NodeId, Store};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Random trees, in ternary.
fn trees() -> impl Strategy<Value = String> {
    Just("0".to_owned()).prop_recursive(8, 200, 2, |tree| {
        prop_oneof![
            tree.clone().prop_map(|x| format!("1{x}")),
            (tree.clone(), tree).prop_map(|(x, y)| format!("2{x}{y}")),
        ]
    })
}

fn parsed(format: Format, text: &str) -> (Store, NodeId) {
    let mut store = Store::new();
    let root = format.read(&mut store, text).unwrap();
    (store, root)
}

fn convert(from: Format, text: &str, to: Format) -> String {
    let (store, root) = parsed(from, text);
    to.write(&store, root).unwrap()
}

/// The full binary tree of this height, as `height + 1` shared nodes.
fn doubled(height: usize) -> (Store, NodeId) {
    let mut store = Store::new();
    let root = (0..height).fold(NodeId::LEAF, |tree, _| store.fork(tree, tree));
    (store, root)
}
