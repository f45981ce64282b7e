//! The naive prover is accepted when it is honest, so the manual says enough and says it right.

use std::sync::LazyLock;

use ark_bn254::Fr;
use treeproof_circuit::{Assignment, Input};
use treeproof_layout::{Layout, Run, Value};
use treeproof_prover::Opening;
use treeproof_verifier::verify;
use treeproof_vm::{Evaluator, Format, Rules, Store};

use crate::forge::{Forge, IDENTITY, K, LEAF, public};
use crate::naive::curve::{Blinded, CELLS, spell_point};
use crate::naive::{Case, Claim, Proof, Prover, file};
use crate::{BOTH_RULES, assert_accepted};

/// `I (△ △) = △ △`
pub fn truth() -> Case {
    Forge::claiming(Rules::Original, &format!("{IDENTITY} (t t)"), "t t").0.finish()
}

/// `I (△ △) = △`, with the rows of [`truth`].
pub fn falsehood() -> Case {
    let mut case = truth();
    case.claim.result = LEAF;
    case.answer(&case.claim.demands());
    case
}

/// `secret committed = △ △`, where the secret is `I`, and the hole of the commitment holds `used`.
pub fn hidden(committed: &str, used: &str) -> Case {
    let mut forge = Forge::new(Rules::Triage);
    let holes = forge.state(&[Input::Secret, Input::Committed], K);
    for (hole, text) in holes.into_iter().zip([IDENTITY, used]) {
        let value = forge.terms.parse(text);
        forge.fill(hole, value);
    }
    forge.commit(committed);
    forge.finish()
}

pub fn in_two_segments() -> Prover {
    Prover { log_segments: 1, ..Prover::default() }
}

/// A proof with every field: two segments, a secret and a commitment.
pub static FULL: LazyLock<Proof> =
    LazyLock::new(|| in_two_segments().prove(&hidden("t t", "t t").spread()));

/// The tables that the real prover would commit to.
pub fn lay_out(store: &mut Store, evaluator: Evaluator<'_>, inputs: Vec<Value>) -> Option<Layout> {
    let terms: Vec<_> = inputs.iter().map(|value| value.term()).collect();
    let (outcome, trace) = evaluator.trace(store, terms[0], &terms[1..]).ok()?;
    Layout::new(
        store,
        Run {
            rules: evaluator.rules,
            inputs,
            result: outcome.result,
            commits_result: false,
            trace,
        },
    )
    .ok()
}

pub fn fill(layout: Layout, log_block: usize) -> Case {
    let claim = Claim::of(layout.statement());
    Case { claim, tables: layout.fill(log_block, &[]).iter().map(Assignment::from).collect() }
}

#[test]
fn a_true_statement_is_accepted_under_either_rule_set() {
    for rules in BOTH_RULES {
        let case = Forge::claiming(rules, &format!("{IDENTITY} (t t t)"), "t t t").0.finish();
        assert!(case.passes());
        let header = verify(&file(&Prover::default().prove(&case).messages)).unwrap();
        assert_eq!(Ok(header.statement), case.claim.statement());
    }
}

#[test]
fn segments_secrets_and_commitments_are_accepted() {
    let header = verify(&file(&FULL.messages)).unwrap();
    assert_eq!((header.shape.segments(), header.commitments.len()), (2, 1));
}

#[test]
fn nodes_go_on_from_one_segment_into_the_next() {
    let mut forge = Forge::new(Rules::Original);
    let tower = (0..300).fold(LEAF, |below, _| forge.terms.apply(LEAF, below));
    forge.state(&[public(tower)], tower);
    assert_eq!(in_two_segments().prove(&forge.finish()).verdict(), Ok(()));
}

#[test]
fn blocks_of_several_rows_and_columns_of_several_stretches_are_accepted() {
    let store = &mut Store::new();
    let inputs = [IDENTITY; 2].map(|text| Value::Secret(Format::Term.read(store, text).unwrap()));
    let mut case = fill(lay_out(store, Evaluator::new(Rules::Triage), inputs.into()).unwrap(), 2);
    case.tables[0].rows.resize(1 << 12, vec![Fr::from(7u8); 12]);
    assert_accepted(&case);
}

#[test]
fn a_commitment_file_is_as_the_manual_says() {
    let mut store = Store::new();
    let tree = Format::Term.read(&mut store, "t t (t t)").unwrap();
    let opening = Opening::of_version(&store, tree, treeproof_verifier::Version::One).unwrap();
    let mut expected = b"\x89TREECOM\x01\x00\x0d".to_vec();
    for (column, blinds) in [[1u8, 0, 3], [4, 0, 3]].iter().zip(opening.blinds().chunks(16)) {
        for (stretch, &blind) in blinds.iter().enumerate() {
            let vector = if stretch == 0 { column.map(Fr::from).to_vec() } else { Vec::new() };
            expected.extend(spell_point(Blinded { family: CELLS, vector, blind }.point()));
        }
    }
    assert_eq!(opening.commitment().to_bytes(), expected);
    let id = blake3::derive_key("treeproof 1 commitment id", &expected[10..]);
    assert_eq!(opening.commitment().id(), id);
}
