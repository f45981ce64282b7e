//! Secrets and commitments.

use treeproof_prover::{Error, Opening, Options, Witness};
use treeproof_verifier::Commitment;
use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{Evaluator, NodeId, Rules, Store};

use crate::{BOTH_RULES, plan, prove, term};

fn committed(store: &Store, tree: NodeId) -> Witness {
    Witness::Committed(tree, Box::new(Opening::new(store, tree).unwrap()))
}

/// A tree of exactly `nodes` distinct subtrees, whose forks share no stem.
fn comb(store: &mut Store, nodes: usize) -> NodeId {
    (1..nodes).fold(NodeId::LEAF, |tree, _| store.fork(tree, NodeId::LEAF))
}

#[test]
fn any_input_can_be_secret_or_committed() {
    let mut generator = Generator::new(3);
    let mut count = 0;
    while count < 27 {
        let (store, rules) = (&mut Store::new(), BOTH_RULES[count % 2]);
        let trees = [(); 3].map(|()| generator.tree(16).to_store(store));
        let Some(expected) = naive::evaluate(rules, store, trees[0], &trees[1..], 2_000) else {
            continue;
        };
        let inputs = trees.iter().zip([1, 3, 9]).map(|(&tree, digit)| match count / digit % 3 {
            0 => Witness::Public(tree),
            1 => Witness::Secret(tree),
            _ => committed(store, tree),
        });
        let inputs = inputs.collect();
        assert_eq!(prove(store, Evaluator::new(rules), inputs, &Options::default()).0, expected);
        count += 1;
    }
}

#[test]
fn one_commitment_serves_many_proofs_whose_results_share_its_subtrees() {
    for text in ["t", "t t", "t (t t t) (t (t t t))"] {
        let store = &mut Store::new();
        let tree = term(store, text);
        let file = Opening::new(store, tree).unwrap().to_bytes();
        let opening = Opening::from_bytes(&file).unwrap();
        assert_eq!(opening.tree(store), tree);
        let published = Commitment::from_bytes(&opening.commitment().to_bytes()).unwrap();
        let witness = Witness::Committed(tree, Box::new(opening));
        let (leaf, identity) = (NodeId::LEAF, term(store, "t (t (t t)) (t t)"));
        for (program, uses, result) in [(identity, 1, tree), (leaf, 2, store.fork(tree, tree))] {
            let inputs = [vec![Witness::Public(program)], vec![witness.clone(); uses]].concat();
            let (proved, header) =
                prove(store, Evaluator::new(Rules::Original), inputs, &Options::default());
            assert_eq!((proved, header.commitments), (result, vec![published.clone(); uses]));
        }
    }
}

#[test]
fn commitments_have_one_size_up_to_4096_nodes() {
    let store = &mut Store::new();
    let mut size = |nodes| {
        let tree = comb(store, nodes);
        Opening::new(store, tree).unwrap().commitment().to_bytes().len()
    };
    assert_eq!([size(1), size(100)], [size(4096); 2]);
    assert!(size(10_000) > size(4096));
}

#[test]
fn a_commitment_of_a_larger_class_proves() {
    let store = &mut Store::new();
    let (program, tree) = (term(store, "t t t"), comb(store, 5_000));
    let inputs = vec![Witness::Public(program), committed(store, tree)];
    let (result, header) = prove(store, Evaluator::new(Rules::Triage), inputs, &Options::default());
    assert_eq!((result, header.commitments[0].geometry().log_rows), (NodeId::LEAF, 14));
}

#[test]
fn two_commitments_to_one_value_have_no_point_in_common() {
    let [a, b] = [(); 2]
        .map(|()| Opening::new(&Store::new(), NodeId::LEAF).unwrap().commitment().to_bytes());
    let points: std::collections::HashSet<_> =
        a.rchunks_exact(32).chain(b.rchunks_exact(32)).collect();
    assert_eq!(points.len(), 2 * (a.len() / 32));
}

#[test]
fn a_damaged_opening_is_refused() {
    let store = &mut Store::new();
    let tree = term(store, "t (t t t) (t (t t))");
    let file = Opening::new(store, tree).unwrap().to_bytes();
    for position in (0..60).chain((60..file.len()).step_by(41)) {
        let mut damaged = file.clone();
        damaged[position] ^= 1 << (position % 8);
        assert!(Opening::from_bytes(&damaged).is_err(), "byte {position}");
        assert!(Opening::from_bytes(&file[..position]).is_err(), "cut at {position}");
    }
    assert!(Opening::from_bytes(&[&file[..], &[0]].concat()).is_err());
}

#[test]
fn hidden_values_must_be_normal_forms_that_match_their_openings() {
    let store = &mut Store::new();
    let (unreduced, stem) = (term(store, "t t t t"), term(store, "t t"));
    assert!(matches!(Opening::new(store, unreduced), Err(Error::HiddenValue)));
    let of_leaf = Box::new(Opening::new(store, NodeId::LEAF).unwrap());
    for input in [Witness::Secret(unreduced), Witness::Committed(stem, of_leaf)] {
        let refusal =
            plan(store, Evaluator::new(Rules::Original), vec![input], &Options::default());
        assert!(matches!(refusal, Err(Error::HiddenValue)));
    }
}

#[test]
fn with_padding_the_header_says_nothing_of_the_secret() {
    let options = Options { pad: Some(1000), ..Options::default() };
    let headers = [1, 3, 300].map(|nodes| {
        // The secret is read first, so that it would be the one to set the ids of shared subtrees.
        let store = &mut Store::new();
        let (secret, program) = (comb(store, nodes), term(store, "t t (t (t t t) (t t))"));
        let inputs = vec![Witness::Public(program), Witness::Secret(secret)];
        prove(store, Evaluator::new(Rules::Original), inputs, &options).1
    });
    assert_eq!(headers[0].shape.rows(), 1024);
    assert!(headers.iter().all(|header| header.messages() == headers[0].messages()));
}
