//! An input passes its test of shape exactly if it is the tree of a value, even if it is not used.

use treeproof_data::{Type, decode};
use treeproof_lang::{Build, Entry};
use treeproof_vm::{Node, NodeId, Store, Strategy};

use crate::{BOTH, Compiled, parse};

const TYPES: &str = "type Shape = Dot | Line Nat | Box Int Bool
type Rose a = Rose a (List (Rose a))
";

/// Types, each with a value at the edge of what it holds.
const SAMPLES: [(&str, &str); 15] = [
    ("Nat", "18446744073709551616"),
    ("Bool", "true"),
    ("Int", "-1"),
    ("Decimal 2", "-0.02"),
    ("Date", "9999-12-31"),
    ("String", "\"\u{d7ff}\u{e000}\u{10ffff}\""),
    ("Bytes", "[255, 128]"),
    ("List (Option Bool)", "[None, Some true]"),
    ("()", "()"),
    ("(Nat, (), Bool)", "(2, (), false)"),
    ("{ b : Bool, a : Nat }", "{ a: 2, b: true }"),
    ("{ only : Int }", "{ only: 0 }"),
    ("List Shape", "[Dot, Line 1, Box (-1) true]"),
    ("Rose Bool", "Rose true [Rose false []]"),
    ("PublicKey", "(1, 1, 2)"),
];

/// All the trees of up to so many nodes.
fn small_trees(store: &mut Store, nodes: usize) -> Vec<NodeId> {
    let mut by_size = vec![Vec::new(), vec![NodeId::LEAF]];
    for size in 2..=nodes {
        let mut trees = Vec::from_iter(by_size[size - 1].iter().map(|&child| store.stem(child)));
        for left in 1..size - 1 {
            for &first in &by_size[left] {
                trees.extend(
                    by_size[size - 1 - left].iter().map(|&second| store.fork(first, second)),
                );
            }
        }
        by_size.push(trees);
    }
    by_size.concat()
}

/// The tree with one of its parts replaced, in every way.
fn altered(store: &mut Store, tree: NodeId, replacements: &[NodeId]) -> Vec<NodeId> {
    let mut all = replacements.to_vec();
    match store.node(tree) {
        Node::Stem(child) => {
            all.extend(
                altered(store, child, replacements).into_iter().map(|child| store.stem(child)),
            );
        }
        Node::Fork(left, right) => {
            all.extend(
                altered(store, left, replacements).into_iter().map(|left| store.fork(left, right)),
            );
            all.extend(
                altered(store, right, replacements)
                    .into_iter()
                    .map(|right| store.fork(left, right)),
            );
        }
        _ => {}
    }
    all
}

#[test]
fn the_tests_of_shape_agree_with_the_decoder() {
    for (at, (written, sample)) in SAMPLES.into_iter().enumerate() {
        let source = parse(&format!("{TYPES}secret unused : {written}\ntrue"));
        let ty = &source.interface().unwrap().inputs[0].ty;
        let mut compiled = Compiled::new(&source, Entry::Program, Build::Proved, BOTH[at % 2]);
        // The readers take only real keys, and the shape is any tag and two naturals.
        let spelled = if *ty == Type::PublicKey { &Type::Tuple(vec![Type::Nat; 3]) } else { ty };
        let (sample, replacements) =
            (compiled.tree(sample, spelled), small_trees(&mut compiled.store, 4));
        let mut trees = small_trees(&mut compiled.store, 6);
        trees.extend(altered(
            &mut compiled.store,
            sample,
            &[&replacements[..2], &replacements[3..4], &replacements[6..]].concat(),
        ));
        trees.extend([sample, compiled.program.tree()]);
        trees.sort();
        trees.dedup();
        let mut counts = [0; 2];
        for tree in trees {
            let fits = decode(&compiled.store, tree, ty).is_ok();
            counts[usize::from(fits)] += 1;
            let strategy =
                if counts[usize::from(fits)] % 4 == 0 { Strategy::Eager } else { Strategy::Lazy };
            assert_eq!(compiled.on_trees(strategy, &[tree]).is_ok(), fits, "{written}: {tree:?}");
        }
        assert!(counts[0] > 0 && counts[1] > 0, "{written}");
    }
}
