//! Padding provides nothing, and each of the selectors' constraints is needed.
//!
//! A forgery with bad selectors is in perfect balance, so only their constraints stand against it.

use ark_bn254::Fr;
use ark_ff::{Field as _, Zero};
use treeproof_circuit::{Bus, Failure, Kind, Role, check};
use treeproof_vm::Rules;

use crate::forge::{Forge, K, LEAF, public};
use crate::honest::truth;
use crate::naive::{Case, Cheats, Check, Prover, fact};
use crate::relation::ignoring_a_secret;
use crate::{assert_accepted, assert_caught, assert_rejected, liar};

/// `△ △ = △`, which lacks only `call(△, △, △)`.
fn lacking_a_call() -> Case {
    let mut forge = Forge::new(Rules::Original);
    forge.state(&[public(LEAF); 2], LEAF);
    forge.assume(Bus::Call, &[LEAF; 3]);
    let case = forge.finish();
    assert!(case.unanswered().into_iter().eq([fact(Bus::Call, &[LEAF; 3]).map(Fr::from)]));
    case
}

#[track_caller]
fn assert_only_the_selectors_are_wrong(case: &Case) {
    assert!(Prover::default().prove(case).deficit.is_zero());
    let failure = check(&case.claim.statement().unwrap(), &case.tables);
    assert!(matches!(failure, Err(Failure::Selectors { .. })));
    assert_caught(&Prover::default(), case, Check::Constraints);
    assert_caught(&liar(0, Check::Term), case, Check::Term);
}

#[test]
fn a_padding_row_provides_no_call() {
    let cells = [LEAF, LEAF, LEAF, 1].map(Fr::from);
    let mut case = lacking_a_call();
    case.push_row(&[], &cells);
    assert_rejected(&case);

    // The prover counts the row as one of rule 3 that looks nothing up.
    let mut argued = lacking_a_call();
    argued.push_row(&[(Kind::ForkLeaf, Fr::ONE)], &cells);
    let circuit = &mut argued.tables[0].circuit;
    let rule = circuit.position(Kind::ForkLeaf).unwrap();
    circuit.clauses[rule].interactions.retain(|slot| slot.role != Role::LookUp);
    assert!(argued.passes());
    let cheats = Cheats { argued: Some(argued.tables), ..Cheats::default() };
    assert_caught(&Prover::cheating(cheats), &case, Check::Constraints);

    let mut honest = truth();
    honest.push_row(&[], &cells);
    assert_accepted(&honest);
}

/// A selector `t` moves a fact `1/t - 1` buses down: `eval(n, n)` becomes `call(n, n, △)`.
#[test]
fn a_selector_is_zero_or_one() {
    let buses = Fr::from(Bus::Eval as u8 - Bus::Call as u8);
    let mut case = lacking_a_call();
    case.push_row(&[(Kind::EvalValue, Fr::ONE / (buses + Fr::ONE))], &[LEAF, 1].map(Fr::from));
    assert_only_the_selectors_are_wrong(&case);
}

/// Two selectors of 1 give the mean of two facts: `gap(1)` and `image(k, 0, 0)` make
/// `secret((k + 1)/2)`, for a hole that holds no tree.
#[test]
fn a_block_follows_one_clause_at_most() {
    let mut forge = Forge::new(Rules::Original);
    let hole = ignoring_a_secret(&mut forge);
    forge.fill(hole, hole);
    let mut case = forge.finish();
    // The first cell is also the gap's multiplicity, and the two multiplicities add up to 1.
    let k = Fr::from(2 * hole - 1);
    let both = [Kind::FirstGap, Kind::ImageAtoms].map(|kind| (kind, Fr::ONE));
    case.push_row(&both, &[k, Fr::from(2u8) - k]);
    assert_only_the_selectors_are_wrong(&case);
}

/// Selectors that add up to 1 mix facts: twice `eval(K, ⊥)`, less `eval(K, K)`, is `eval(K, △)`.
#[test]
fn selectors_that_only_add_up_to_one_are_rejected() {
    let mut case = Forge::claiming(Rules::Original, "t t", "t").0.finish();
    let mix = [(Kind::EvalUnused, Fr::from(2u8)), (Kind::EvalValue, -Fr::ONE)];
    case.push_row(&mix, &[K, 1].map(Fr::from));
    assert_only_the_selectors_are_wrong(&case);
}

/// A row of rule 1 provides the false call. Its copy tries to take back the lookup that it fails.
#[test]
fn a_lookup_cannot_count_minus_once() {
    let mut case = lacking_a_call();
    case.push_row(&[(Kind::Leaf, Fr::ONE)], &[LEAF, LEAF, 1].map(Fr::from));
    let mut negated = case.clone();
    negated.push_row(&[(Kind::Leaf, -Fr::ONE)], &[LEAF, LEAF, 0].map(Fr::from));
    assert_rejected(&negated);

    // Multiplicities may be negative, but each row still makes its lookup once.
    case.push_row(&[(Kind::Leaf, Fr::ONE)], &[LEAF, LEAF, 1].map(Fr::from));
    case.push_row(&[(Kind::Leaf, Fr::ONE)], &[LEAF.into(), LEAF.into(), -Fr::ONE]);
    assert_rejected(&case);
}
