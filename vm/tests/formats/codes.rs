//! The pairing function, the bijection and the arithmetical `@`.

use num_bigint::BigUint;
use proptest::prelude::*;
use treeproof_vm::{
    Evaluator, Exhausted, Format, Node, NodeId, Rules, Store, at, pair, read_decimal, unpair,
};

use crate::{convert, parsed, seeded, trees};

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

fn numbers(row: Vec<&str>) -> [BigUint; 3] {
    [0, 1, 2].map(|column| row[column].parse().unwrap())
}

/// The bijection as its three equations.
fn naive_code(store: &Store, id: NodeId) -> BigUint {
    match store.node(id) {
        Node::Stem(x) => naive_code(store, x) * 2u8 + 1u8,
        Node::Fork(x, y) => pair(&naive_code(store, x), &naive_code(store, y)) * 2u8 + 2u8,
        _ => BigUint::ZERO,
    }
}

#[test]
fn pairing_gives_the_vectors() {
    for [n, x, y] in rows(include_str!("../vectors/pairing.tsv")).map(numbers) {
        assert_eq!(pair(&x, &y), n);
        assert_eq!(unpair(&n), (x, y));
    }
}

#[test]
fn codes_give_the_vectors() {
    for row in rows(include_str!("../vectors/codes.tsv")) {
        assert_eq!(convert(Format::Code, row[0], Format::Ternary), row[1]);
        assert_eq!(convert(Format::Ternary, row[1], Format::Code), row[0]);
    }
}

#[test]
fn at_gives_the_vectors() {
    for [a, z, result] in rows(include_str!("../vectors/at.tsv")).map(numbers) {
        assert_eq!(at(&a, &z, 1 << 20, 1 << 30), Ok(result), "{a} @ {z}");
    }
}

#[test]
fn small_numbers_and_those_around_powers_of_two_come_back() {
    let around = |power| (0..20u8).map(move |step| (BigUint::from(1u8) << power) + step - 10u8);
    let mut store = Store::new();
    for n in (0..5000u32).map(BigUint::from).chain((4..300).flat_map(around)) {
        let (x, y) = unpair(&n);
        assert_eq!(pair(&x, &y), n);
        let tree = store.tree_of_code(&n);
        assert_eq!(naive_code(&store, tree), n);
        assert_eq!(store.code_of_tree(tree).unwrap(), n);
    }
}

#[test]
fn codes_of_deep_trees_come_back() {
    let stems = "1".repeat(1_000_000) + "0";
    let (store, root) = parsed(Format::Ternary, &stems);
    assert_eq!(store.code_of_tree(root).unwrap() + 1u8, BigUint::from(1u8) << 1_000_000);
    let right = "20".repeat(20_000) + "0";
    let left = "2".repeat(20_000) + &"0".repeat(20_001);
    for tree in [&stems[660_000..], &right, &left] {
        let code = convert(Format::Ternary, tree, Format::Code);
        assert!(code.len() > 80_000);
        assert!(convert(Format::Code, &code, Format::Ternary) == tree);
    }
}

#[test]
fn long_decimals_are_read_as_the_library_reads_them() {
    for length in [1023, 1024, 1025, 3000, 5 * 1024 + 1] {
        let digits: String = "9071".chars().cycle().take(length).collect();
        assert_eq!(read_decimal(&digits).unwrap(), digits.parse().unwrap());
    }
}

#[test]
fn at_agrees_with_the_evaluator_through_the_bijection() {
    let mut compared = 0;
    for (a, z) in (0..3000u64).map(|n| (BigUint::from(2 * n.pow(5)), BigUint::from(n.pow(3)))) {
        let Ok(result) = at(&a, &z, 300, 10_000) else { continue };
        let mut store = Store::new();
        let [program, argument] = [&a, &z].map(|code| store.tree_of_code(code));
        let outcome = Evaluator::new(Rules::Original).run(&mut store, program, &[argument]);
        assert_eq!(store.code_of_tree(outcome.unwrap().result), Ok(result), "{a} @ {z}");
        compared += 1;
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn at_stops_a_loop() {
    // With `i` the identity, `fork (stem i) i` applies its operand to itself.
    let identity = "211010";
    let code = convert(Format::Ternary, &format!("21{identity}{identity}"), Format::Code);
    let code = code.parse().unwrap();
    assert_eq!(at(&code, &code, 10_000, 1 << 30), Err(Exhausted::Steps(10_000)));
    assert_eq!(at(&code, &code, 10_000, 8), Err(Exhausted::Memory(8)));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_code_follows_the_equations(tree in trees()) {
        let (mut store, root) = parsed(Format::Ternary, &tree);
        let code = naive_code(&store, root);
        prop_assert_eq!(store.tree_of_code(&code), root);
        prop_assert_eq!(store.code_of_tree(root).unwrap(), code);
    }
}
