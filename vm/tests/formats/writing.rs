//! What the writers give, and what they refuse.

use proptest::prelude::*;
use treeproof_vm::Format::{self, Bool, Code, Dag, List, Minbin, Nat, Term, Ternary};
use treeproof_vm::{FormatError, NodeId, Store};

use crate::{convert, doubled, parsed, seeded, trees};

#[test]
fn the_identity_is_written_as_the_community_writes_it() {
    assert_eq!(convert(Ternary, "21100", Term), "△ (△ (△ △)) △");
    assert_eq!(convert(Ternary, "21100", Minbin), "001010111");
    assert_eq!(convert(Ternary, "21100", Dag), "0 △ △\n1 △ 0\n2 △ 1\n3 2 △\n3");
    assert_eq!(convert(Ternary, "0", Dag), "△");
}

#[test]
fn applications_stay_unreduced() {
    let term = "△ (△ △ △ △) △ (△ △) △";
    for format in [Dag, Minbin] {
        assert_eq!(convert(format, &convert(Term, term, format), Term), term);
    }
    let (store, root) = parsed(Term, term);
    assert_eq!(Ternary.write(&store, root), Err(FormatError::Unreduced(Ternary)));
}

#[test]
fn a_tree_of_another_shape_is_not_data() {
    let (store, root) = parsed(Ternary, "21100");
    for format in [Nat, Bool, Format::String, List] {
        assert_eq!(format.write(&store, root), Err(FormatError::Shape(format)));
    }
    let (store, surrogate) = parsed(List, "[55296]");
    assert!(Format::String.write(&store, surrogate).is_err());
}

#[test]
fn a_million_deep_is_ordinary() {
    let ternary = "1".repeat(500_000) + &"2".repeat(500_000) + &"0".repeat(500_001);
    let (mut store, root) = parsed(Ternary, &ternary);
    for format in [Ternary, Dag, Minbin, Term] {
        let text = format.write(&store, root).unwrap();
        assert_eq!(format.read(&mut store, &text), Ok(root));
    }
    assert!(List.read(&mut store, &("[".repeat(1_000_000) + &"]".repeat(1_000_000))).is_ok());
}

#[test]
fn an_astronomical_tree_is_refused_with_its_size() {
    let (store, root) = doubled(200);
    assert_eq!(Dag.write(&store, root).unwrap().lines().count(), 401);
    let refusal = |format: Format| format.write(&store, root).unwrap_err().to_string();
    assert!(refusal(Ternary).contains("about 3.2 x 10^60 bytes"));
    assert!(refusal(Code).contains("x 10^60 digits") || refusal(Code).contains("x 10^59 digits"));
    assert!(refusal(Term).contains("bytes") && refusal(Minbin).contains("bytes"));
    let (store, root) = doubled(2000);
    assert!(Code.write(&store, root).unwrap_err().to_string().contains("more than 10^308"));
}

#[test]
fn a_list_that_repeats_a_long_natural_is_measured_first() {
    let (mut store, natural) = parsed(Nat, &"7".repeat(10_000));
    let list = store.list(&vec![natural; 100_000]);
    assert!(matches!(List.write(&store, list), Err(FormatError::TooLarge { .. })));
}

#[test]
fn the_most_readable_form_is_named() {
    for (from, text, format, shown) in [
        (Ternary, "0", Nat, "0"),
        (Ternary, "10", Bool, "true"),
        (Nat, "24", Nat, "24"),
        (List, "[40,50,60]", List, "[40,50,60]"),
        (List, "[[1,2],[3]]", List, "[[1,2],[3]]"),
        (List, "[true,false]", List, "[true,false]"),
        (Format::String, "say \"hi\"\n", Format::String, r#""say \"hi\"\n""#),
        (Format::String, "a[0] = b[1] + 2;", Format::String, r#""a[0] = b[1] + 2;""#),
        (List, "[72,85,90,64,77,88,95,70]", List, "[72,85,90,64,77,88,95,70]"),
        (Ternary, "21100", Term, "△ (△ (△ △)) △"),
    ] {
        let (store, root) = parsed(from, text);
        let readable = store.readable(root, 40);
        assert_eq!((readable.format, &*readable.text, readable.is_whole), (format, shown, true));
    }
}

#[test]
fn a_huge_tree_is_shortened() {
    let long =
        [doubled(200), parsed(Nat, &"7".repeat(999)), parsed(List, &format!("{:?}", [9; 99]))];
    for (store, root) in long {
        let readable = store.readable(root, 40);
        assert!(!readable.is_whole && readable.text.chars().count() <= 41, "{readable:?}");
    }
}

#[test]
fn a_hash_is_of_the_kind_and_the_parts() {
    let leaf = blake3::hash(&[0; 65]);
    let stem = blake3::hash(&[&[1][..], leaf.as_bytes(), &[0; 32]].concat());
    let mut store = Store::new();
    let root = store.stem(NodeId::LEAF);
    assert_eq!(store.structural_hash(root), *stem.as_bytes());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_format_gives_the_tree_back(tree in trees()) {
        for format in [Dag, Minbin, Term, Code] {
            prop_assert_eq!(&convert(format, &convert(Ternary, &tree, format), Ternary), &tree);
        }
    }

    #[test]
    fn hash_and_dag_follow_structure_alone(tree in trees(), other in trees()) {
        let (alone, root) = parsed(Ternary, &tree);
        let (mut crowded, first) = parsed(Ternary, &other);
        let again = Ternary.read(&mut crowded, &tree).unwrap();
        let hash = alone.structural_hash(root);
        prop_assert_eq!(crowded.structural_hash(again), hash);
        prop_assert_eq!(crowded.structural_hash(first) == hash, tree == other);
        prop_assert_eq!(Dag.write(&crowded, again), Dag.write(&alone, root));
    }
}
