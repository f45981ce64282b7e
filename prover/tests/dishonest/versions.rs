//! What only a version 2 header can say: the circuit, a context, a hidden result, and the rules of a
//! commitment. No proof passes for another version's, or for one with another of these.

use treeproof_circuit::{Bus, Circuit, Id, Input, Kind, Statement, StatementError};
use treeproof_verifier::{Commitment, Context, Error, Header, Version, inspect, verify, verify_in};
use treeproof_vm::Rules;

use crate::forge::{BOTTOM, Forge, IDENTITY, LEAF, Term, public};
use crate::honest::{falsehood, hidden, truth};
use crate::naive::{Case, Check, Extras, Message, Prover, file};
use crate::{assert_accepted, assert_caught, assert_rejected, liar};

fn with(header: Extras) -> Prover {
    Prover { header, ..Prover::default() }
}

fn in_version(version: u8) -> Prover {
    with(Extras { version, ..Extras::default() })
}

/// A proof under another header, which fits the rest of the file.
fn under(header: &Header, messages: &[Message]) -> Vec<u8> {
    [header.messages().map(|(_, bytes)| bytes).concat(), file(&messages[4..])].concat()
}

/// `I (△ △)`, whose result is said to be `held`, and whose commitment is to `committed`.
pub fn hiding(held: &str, committed: &str) -> Case {
    hiding_forge(held, committed).0.finish()
}

fn hiding_forge(held: &str, committed: &str) -> (Forge, Term) {
    let inputs = vec![Input::Secret];
    let any = Statement::new(Rules::Original, vec![[Id::LEAF; 2]], inputs, None).unwrap();
    let mut forge = Forge::with_circuit(Rules::Original, Circuit::of_statement(&any));
    let term = forge.terms.parse(&format!("{IDENTITY} (t t)"));
    let holes = forge.state(&[public(term)], BOTTOM);
    let value = if held == "⊥" { BOTTOM } else { forge.terms.parse(held) };
    forge.fill(holes[0], value);
    forge.commit(committed);
    (forge, term)
}

#[test]
fn both_versions_accept_the_truth_and_reject_a_falsehood() {
    for (number, version) in [(1, Version::One), (2, Version::Two)] {
        let proof = in_version(number).prove(&hidden("t t", "t t"));
        assert_eq!(verify(&file(&proof.messages)).map(|header| header.version), Ok(version));
        assert_eq!(in_version(number).prove(&falsehood()).verdict(), Err(Error::Unbalanced));
        let prover = Prover { cheats: liar(0, Check::Term).cheats, ..in_version(number) };
        assert_caught(&prover, &falsehood(), Check::Term);
    }
}

#[test]
fn a_proof_cannot_be_given_the_header_of_the_other_version() {
    for (number, version) in [(1, Version::Two), (2, Version::One)] {
        let messages = in_version(number).prove(&truth()).messages;
        let own = inspect(&file(&messages)).unwrap();
        assert_eq!(verify(&under(&own, &messages)), Ok(own.clone()));
        assert_eq!(verify(&under(&Header { version, ..own }, &messages)), Err(Error::Unbalanced));
    }
}

#[test]
fn a_context_cannot_be_changed_added_or_taken_away() {
    let texts = [None, Some(""), Some("nonce")];
    let context = |text: Option<&str>| text.map(|text| Context::of(text.as_bytes()));
    for own in texts {
        let messages = with(Extras { context: own, ..Extras::default() }).prove(&truth()).messages;
        let header = verify_in(&file(&messages), context(own)).unwrap();
        for other in texts.into_iter().filter(|&other| other != own).map(context) {
            assert!(matches!(verify_in(&file(&messages), other), Err(Error::Context(_))));
            let replayed = under(&Header { context: other, ..header.clone() }, &messages);
            assert_eq!(verify_in(&replayed, other), Err(Error::Unbalanced));
        }
    }
    let old = file(&in_version(1).prove(&truth()).messages);
    assert!(matches!(verify_in(&old, context(Some(""))), Err(Error::Context(_))));
}

#[test]
fn the_header_names_the_circuit_that_was_used() {
    let leaf = || Forge::claiming(Rules::Original, "t", "t").0.finish();
    let named = |machine| with(Extras { machine, ..Extras::default() }).prove(&leaf());
    assert_eq!(named(2).verdict(), Err(Error::Damaged("the circuit")));
    assert_eq!([0, 1].map(|machine| named(machine).verdict()), [Ok(()), Err(Error::Truncated)]);
}

#[test]
fn a_commitment_is_used_only_under_the_rules_that_it_records() {
    let recording =
        |recorded| with(Extras { recorded, ..Extras::default() }).prove(&hidden("t t", "t t"));
    assert_eq!(recording(1).verdict(), Err(Error::Rules));
    assert_eq!(recording(3).verdict(), Err(Error::Damaged("the rule set of a commitment")));
    // Leaving the rules out makes another commitment, whatever the points.
    let [bare, triage] =
        [0, 2].map(|n| verify(&file(&recording(n).messages)).unwrap().commitments.remove(0));
    assert!(bare != triage && bare.id() != triage.id());
    assert_eq!(bare.clone().with_rules(Some(Rules::Triage)), triage);

    let body = &bare.to_bytes()[10..];
    let file = |rules: u8| [&b"\x89TREECOM\x02\x00"[..], &[rules], body].concat();
    assert_eq!(triage.to_bytes(), file(2));
    assert_eq!(triage.id(), blake3::derive_key("treeproof 2 commitment id", &file(2)[10..]));
    assert_eq!(
        Commitment::from_bytes(&file(0)),
        Err(Error::Damaged("the version of a commitment"))
    );
}

#[test]
fn a_hidden_result_is_the_normal_form_and_is_the_committed_tree() {
    let honest = hiding("t t", "t t");
    let demands = honest.claim.demands().into_iter().map(|fact| fact.map(u128::from));
    assert!(honest.claim.statement().unwrap().demands().eq(demands));
    assert_accepted(&honest);
    let forgeries = [(hiding("t", "t"), Bus::Outcome), (hiding("t t", "t"), Bus::Image)];
    for (case, bus) in forgeries {
        assert_eq!(case.unanswered().iter().map(|fact| fact.bus).collect::<Vec<_>>(), [bus]);
        assert_rejected(&case);
    }
    // A term also reduces to itself, and to ⊥.
    let unreduced = format!("{IDENTITY} (t t)");
    for case in [hiding(&unreduced, &unreduced), hiding("⊥", "t")] {
        assert!(case.unanswered().iter().any(|fact| fact.bus == Bus::Secret));
    }
}

#[test]
fn each_lookup_of_the_outcome_is_all_that_stops_some_forgery() {
    for (slot, bus, value) in [(0, Bus::Eval, LEAF), (1, Bus::Node, Id::K.0)] {
        let (mut forge, term) = hiding_forge("t", "t");
        assert_eq!(forge.evaluate(term), Some(Id::K.0));
        let mut case = forge.finish();
        let [root, hole, ..] = case.claim.demands().last().unwrap().tuple;
        case.push_row(&[(Kind::Outcome, 1.into())], &[root, hole, value].map(Into::into));
        assert_eq!(case.unanswered().iter().map(|fact| fact.bus).collect::<Vec<_>>(), [bus]);
        let outcome = case.tables[0].circuit.position(Kind::Outcome).unwrap();
        case.tables[0].circuit.clauses[outcome].interactions.remove(slot);
        assert!(case.unanswered().is_empty());
    }
}

#[test]
fn version_1_cannot_hide_a_result() {
    let verdict = in_version(1).prove(&hiding("t t", "t t")).verdict();
    assert_eq!(verdict, Err(StatementError::Malformed.into()));
}
