//! What a proof can be bound to: a context, a hidden result, and the rules of a commitment.

use treeproof_prover::{Error, Opening, Options, Witness};
use treeproof_verifier::{Commitment, Context, Error as Refusal, verify_in};
use treeproof_vm::{Evaluator, NodeId, Rules, Store};

use crate::{BOTH_RULES, plan, prove, term};

const IDENTITY: &str = "t (t (t t)) (t t)";

#[test]
fn a_proof_passes_in_its_own_context_alone() {
    let contexts =
        [None, Some(&b""[..]), Some(b"nonce 1"), Some(b"nonce 2")].map(|c| c.map(Context::of));
    for context in contexts {
        let (inputs, options) =
            (vec![Witness::Public(NodeId::LEAF)], Options { context, ..Options::default() });
        let plan = plan(&mut Store::new(), Evaluator::new(Rules::Original), inputs, &options);
        let proof = plan.unwrap().prove(&|_| {}).unwrap();
        for given in contexts {
            let verdict = verify_in(&proof, given).map(|header| header.context);
            if given == context {
                assert_eq!(verdict, Ok(context));
            } else {
                assert!(matches!(verdict, Err(Refusal::Context(_))));
            }
        }
    }
}

#[test]
fn a_hidden_result_is_the_input_of_the_next_proof() {
    let texts = [
        ["t", "t"],
        ["t t", "t t"],
        ["t t (t t t) t", "t t t"],
        ["t (t t t t) (t t)", "t t (t t)"],
    ];
    for (rules, [text, value]) in BOTH_RULES.into_iter().flat_map(|r| texts.map(|t| (r, t))) {
        let store = &mut Store::new();
        let [identity, argument, value] = [IDENTITY, text, value].map(|text| term(store, text));
        let opening = Opening::new(store, value).unwrap().with_rules(Some(rules));
        let options = Options { result: Some(opening.clone()), ..Options::default() };
        let committed = Witness::Committed(value, opening.clone().into());
        let [identity, argument] = [identity, argument].map(Witness::Public);
        let runs = [
            vec![argument.clone()],
            vec![identity.clone(), argument],
            vec![identity.clone(), committed.clone()],
        ];
        for inputs in runs {
            let (shown, header) = prove(store, Evaluator::new(rules), inputs, &options);
            assert_eq!(
                (shown, header.result_commitment()),
                (NodeId::BOTTOM, Some(opening.commitment()))
            );
        }
        let next =
            prove(store, Evaluator::new(rules), vec![identity, committed], &Options::default());
        assert_eq!((next.0, next.1.result_commitment()), (value, None));
    }
}

#[test]
fn the_header_shows_nothing_of_a_hidden_result() {
    let statements = ["t", "t (t t t) (t (t t))"].map(|text| {
        let store = &mut Store::new();
        let [value, identity] = [text, IDENTITY].map(|text| term(store, text));
        let result = Some(Opening::new(store, value).unwrap());
        let options = Options { result, pad: Some(256), ..Options::default() };
        let inputs = vec![Witness::Public(identity), Witness::Secret(value)];
        let header = prove(store, Evaluator::new(Rules::Original), inputs, &options).1;
        (header.proof_bytes(), header.statement)
    });
    assert_eq!(statements[0], statements[1]);
}

#[test]
fn an_opening_of_another_value_is_no_result() {
    let store = &mut Store::new();
    let options = Options { result: Opening::new(store, NodeId::LEAF).ok(), ..Options::default() };
    let inputs = vec![Witness::Public(term(store, "t t"))];
    let refusal = plan(store, Evaluator::new(Rules::Original), inputs, &options);
    assert!(matches!(refusal, Err(Error::HiddenValue)));
}

#[test]
fn an_opening_keeps_its_rules_and_proves_under_no_others() {
    let store = &mut Store::new();
    let bare = Opening::new(store, NodeId::LEAF).unwrap();
    let mut ids = std::collections::HashSet::new();
    for recorded in Commitment::RULES {
        let file = bare.clone().with_rules(recorded).to_bytes();
        let opening = Opening::from_bytes(&file).unwrap();
        let published = Commitment::from_bytes(&opening.commitment().to_bytes()).unwrap();
        assert!(published.rules() == recorded && ids.insert(published.id()));
        for (position, bit) in [8, 42].into_iter().flat_map(|p| [1, 2, 3].map(|bit| (p, bit))) {
            let mut changed = file.clone();
            changed[position] ^= bit;
            assert!(Opening::from_bytes(&changed).is_err());
        }
        for rules in BOTH_RULES {
            let inputs = vec![Witness::Committed(NodeId::LEAF, opening.clone().into())];
            if recorded.is_some_and(|recorded| recorded != rules) {
                let refusal = plan(store, Evaluator::new(rules), inputs, &Options::default());
                assert!(matches!(refusal, Err(Error::Rules(own)) if Some(own) == recorded));
            } else {
                let header = prove(store, Evaluator::new(rules), inputs, &Options::default()).1;
                assert_eq!(header.commitments, std::slice::from_ref(&published));
            }
        }
    }
}
