//! Forgeries against the gates and the fixed facts, on a small circuit that has both.

use std::sync::LazyLock;

use ark_bn254::Fr;
use ark_ff::Field as _;
use treeproof_circuit::{Affine, Bus, Circuit, Fact, Kind, balance};
use treeproof_verifier::protocol::{Oracle, verify_on};
use treeproof_verifier::{Error, Field};

use crate::honest::{falsehood, in_two_segments, truth};
use crate::liar;
use crate::naive::curve::{Dice, spell_point, spell_scalar};
use crate::naive::{Case, Cheats, Check, Fingerprints, Proof, Prover, Sponge, file};

/// The plain circuit, with a clause in which `a` is a fixed number, `ab = c` and `a² + b (b + row) = d`.
pub static GATED: LazyLock<Circuit> = LazyLock::new(|| {
    let mut circuit = truth().tables.remove(0).circuit;
    circuit.fixed = (0..600).map(|n| Fact::new(Bus::Entry, [n])).collect();
    circuit.add(Kind::Entry, |row| {
        let [a, b, c, d] = row.cells(["a", "b", "c", "d"]);
        row.look_up(Bus::Entry, [a]);
        row.product(a, b, c);
        row.sum_of_products([[a, a], [b, b + Affine::ROW]], d);
    });
    circuit
});

/// A case with a row of that clause for each `[a, b]`, whose `c` and `d` are off by the next two.
fn with_products(mut case: Case, rows: &[[i64; 4]]) -> Case {
    case.tables[0].circuit = GATED.clone();
    case.tables[0].selectors.iter_mut().for_each(|selectors| selectors.push(Fr::from(0)));
    for &[a, b, off_c, off_d] in rows {
        let row = case.tables[0].rows.len() as i64;
        let cells = [a, b, a * b + off_c, a * a + b * (b + row) + off_d];
        case.push_row(&[(Kind::Entry, Fr::ONE)], &cells.map(Fr::from));
    }
    balance(&case.claim.statement().unwrap(), &mut case.tables);
    case
}

fn right() -> Case {
    with_products(truth(), &[[3, 5, 0, 0], [599, -7, 0, 0], [300, 0, 0, 0]])
}

fn verdict(proof: &Proof, oracle: impl Oracle) -> Result<(), Error> {
    verify_on(&file(&proof.messages), oracle, |_| GATED.clone()).map(drop)
}

#[track_caller]
fn assert_caught(cheats: Cheats, case: &Case, check: Check) {
    let proof = Prover::cheating(cheats).prove(case);
    assert_eq!((&proof.broken[..], proof.verdict_on(&GATED)), (&[check][..], Err(Error::Opening)));
}

/// The forgery passes if a challenge is known to have this value, and not otherwise.
#[track_caller]
fn assert_takes_foreseeing(label: &'static str, value: u8, cheats: Cheats, case: &Case) {
    let oracle = Sponge::default().programmed(label, value.into());
    let foreseeing = Prover { oracle: oracle.clone(), ..Prover::cheating(cheats.clone()) };
    assert_eq!(verdict(&foreseeing.prove(case), oracle), Ok(()));
    assert_eq!(Prover::cheating(cheats).prove(case).verdict_on(&GATED), Err(Error::Opening));
}

#[test]
fn right_products_are_accepted_in_one_segment_or_two() {
    assert!(right().passes());
    assert_eq!(Prover::default().prove(&right()).verdict_on(&GATED), Ok(()));
    let in_both = with_products(truth().spread(), &[[3, 5, 0, 0]]);
    assert_eq!(in_two_segments().prove(&in_both).verdict_on(&GATED), Ok(()));
}

#[test]
fn a_broken_gate_is_caught_wherever_the_error_is_carried() {
    for row in [[3, 5, 1, 0], [3, 5, 0, 1]] {
        let case = with_products(truth(), &[[2, 2, 0, 0], row]);
        assert!(!case.passes());
        assert_caught(Cheats::default(), &case, Check::Constraints);
        for check in [Check::Selector, Check::Term] {
            assert_caught(liar(0, check).cheats, &case, check);
        }
    }
}

#[test]
fn errors_in_two_rows_do_not_cancel() {
    let case = with_products(truth(), &[[3, 5, 1, 0], [3, 5, -1, 0]]);
    assert_caught(Cheats::default(), &case, Check::Constraints);
}

#[test]
fn delta_keeps_errors_in_two_gates_from_cancelling() {
    let case = with_products(truth(), &[[3, 5, 1, -1]]);
    assert_takes_foreseeing("delta", 1, Cheats::default(), &case);
}

#[test]
fn nu_ties_the_factors_to_the_cells() {
    let cheats = Cheats { fits_factor: true, ..Cheats::default() };
    assert_takes_foreseeing("nu", 0, cheats, &with_products(truth(), &[[3, 5, 1, 0]]));
}

#[test]
fn a_false_sum_does_not_get_past_the_gates() {
    let case = with_products(falsehood(), &[[3, 5, 0, 0]]);
    for check in [Check::Share, Check::Layer(8), Check::Constraints, Check::Term] {
        assert_caught(liar(0, check).cheats, &case, check);
    }
}

/// The last stretch of uses has room for more than there are facts.
#[test]
fn a_fact_beyond_the_fixed_ones_cannot_be_used() {
    let mut case = with_products(truth(), &[[600, 1, 0, 0]]);
    case.tables[0].fixed_uses.push(Fr::ONE);
    assert_eq!(Prover::default().prove(&case).verdict_on(&GATED), Err(Error::Unbalanced));
    let cheats = Cheats { shifts_fixed: true, ..liar(0, Check::Share).cheats };
    assert_caught(cheats.clone(), &case, Check::Share);

    // The prover's own table of fixed facts is not the verifier's.
    case.tables[0].circuit.fixed.push(Fact::new(Bus::Entry, [600]));
    assert!(case.passes());
    assert_eq!(Prover::default().prove(&case).verdict_on(&GATED), Err(Error::Opening));
}

#[test]
fn omega_ties_the_fixed_sum_to_the_uses() {
    let cheats = Cheats { shifts_fixed: true, ..liar(0, Check::Share).cheats };
    assert_takes_foreseeing("omega", 0, cheats, &with_products(falsehood(), &[]));
}

/// Once `α` and `γ` are known, the uses of one fixed fact can make up any deficit.
#[test]
fn the_uses_cannot_be_chosen_after_the_challenges() {
    let deaf = Sponge::default().deaf_to(Field::UseCommitment);
    for (oracle, expected) in [(deaf, Ok(())), (Sponge::default(), Err(Error::Unbalanced))] {
        let (mut case, prover) =
            (with_products(falsehood(), &[]), Prover { oracle, ..Prover::default() });
        let rehearsal = prover.prove(&case);
        case.tables[0].fixed_uses[0] +=
            rehearsal.deficit * rehearsal.fingerprints.of(GATED.fixed[0]);
        assert_eq!(verdict(&prover.prove(&case), prover.oracle.clone()), expected);
    }
}

#[test]
fn a_zero_denominator_among_the_fixed_facts_is_refused() {
    let alpha = Fr::from(1000u32);
    let gamma = -Fingerprints { alpha, gamma: Fr::from(0) }.of(GATED.fixed[7]);
    let oracle = Sponge::default().programmed("alpha", alpha).programmed("gamma", gamma);
    let proof = Prover { oracle: oracle.clone(), ..Prover::default() }.prove(&right());
    assert_eq!((&proof.broken[..], verdict(&proof, oracle)), (&[][..], Err(Error::Unbalanced)));
}

#[test]
fn the_fields_of_the_fixed_facts_are_absorbed() {
    for field in [Field::UseCommitment, Field::FixedSum] {
        let oracle = Sponge::default().deaf_to(field);
        let proof = Prover { oracle: oracle.clone(), ..Prover::default() }.prove(&right());
        assert_eq!(verdict(&proof, oracle), Ok(()), "{field:?}");
        assert!(proof.verdict_on(&GATED).is_err(), "{field:?}");
    }
}

/// From the end of GKR on, every message is new or has moved.
#[test]
fn another_value_in_any_message_of_the_new_steps_is_rejected() {
    let (mut proof, dice) = (Prover::default().prove(&right()), &mut Dice::new(3));
    let place = |field| proof.messages.iter().position(|message| message.field == field).unwrap();
    let (uses, fixed) = (place(Field::UseCommitment), place(Field::FixedSum));
    // The gates have 8 rounds and a product, and the fixed facts a sum and 2 rounds.
    for place in (fixed - 2 * 8 - 3..=fixed + 2 * 2).chain([uses]) {
        let value =
            if place == uses { spell_point(dice.point()) } else { spell_scalar(dice.scalar()) };
        let honest = proof.messages[place].clone();
        proof.messages[place].bytes[..32].copy_from_slice(&value);
        assert!(
            matches!(proof.verdict_on(&GATED), Err(Error::Opening | Error::Unbalanced)),
            "{place}"
        );
        proof.messages[place] = honest;
    }
}
