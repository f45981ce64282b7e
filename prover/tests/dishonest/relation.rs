//! Derivations of false statements, each of which lacks one fact, put to the real verifier.

use std::collections::HashSet;

use ark_bn254::Fr;
use ark_ff::Field as _;
use treeproof_circuit::{Bus, Input, Kind, Premise};
use treeproof_verifier::Error;
use treeproof_vm::Rules;

use crate::forge::{BOTTOM, Forge, IDENTITY, K, LEAF, Term, Terms, public};
use crate::honest::{hidden, in_two_segments};
use crate::naive::{Case, Prover, fact};
use crate::{BOTH_RULES, assert_accepted, assert_rejected};

const ALL_CALLS: Kind = Kind::ForkStem([Premise::Call; 3]);

/// The tables answer every lookup but this one, and are rejected.
#[track_caller]
fn assert_lacks(case: &Case, bus: Bus, operands: &[Term]) {
    assert_eq!(case.unanswered(), HashSet::from([fact(bus, operands).map(Fr::from)]));
    assert_rejected(case);
}

/// The same, for a fact that has a rank or a gap in it.
#[track_caller]
fn assert_lacks_one(case: &Case, bus: Bus) {
    assert_eq!(case.unanswered().iter().map(|fact| fact.bus).collect::<Vec<_>>(), [bus]);
    assert_rejected(case);
}

#[test]
fn a_fact_of_one_bus_answers_no_lookup_on_another() {
    // `node(K, △, △)` has the tuple of `call(K, △, △, 0)`, and `eval(K, K)` that of `call(K, K, △, 0)`.
    for (z, bus) in [(LEAF, Bus::Node), (K, Bus::Eval)] {
        let mut forge = Forge::new(Rules::Original);
        forge.state(&[public(K), public(z)], LEAF);
        forge.assume(Bus::Call, &[K, z, LEAF]);
        let mut case = forge.finish();
        *case.multiplicity(fact(bus, &[K, z])) += Fr::ONE;
        assert_lacks(&case, Bus::Call, &[K, z, LEAF]);
    }
}

#[test]
fn a_short_tuple_does_not_stand_for_a_longer_one() {
    // `gap(1)` for `eval(⊥, △)`, which has the same operands once both end in zeros.
    let mut forge = Forge::new(Rules::Original);
    let hole = forge.state(&[Input::Secret], K)[0];
    forge.assume(Bus::Eval, &[BOTTOM, LEAF]);
    forge.row(Kind::EvalApply, &[("n", hole)]).unwrap();
    let mut case = forge.finish();
    *case.multiplicity(fact(Bus::Gap, &[1])) += Fr::ONE;
    assert_lacks(&case, Bus::Eval, &[BOTTOM, LEAF]);
}

#[test]
fn equal_operands_leave_no_cell_free() {
    for rules in BOTH_RULES {
        // `I I` is `x @ x`, and its head holds `K` twice: `u` and `v` are both `K I`.
        let (mut forge, [term, identity]) =
            Forge::claiming(rules, &format!("{IDENTITY} ({IDENTITY})"), IDENTITY);
        assert_eq!(forge.terms.node(term), Some([identity; 2]));
        assert_accepted(&forge.finish());

        let (mut forge, [_, stem]) =
            Forge::claiming(rules, &format!("{IDENTITY} ({IDENTITY})"), "t t");
        let wrong = forge.terms.apply(K, stem);
        forge.assume(Bus::Call, &[K, identity, wrong]);
        let right = forge.terms.apply(K, identity);
        let [u, v] = if rules == Rules::Original { [right, wrong] } else { [wrong, right] };
        forge.row(ALL_CALLS, &[("a", identity), ("z", identity), ("u", u), ("v", v)]).unwrap();
        assert_lacks(&forge.finish(), Bus::Call, &[K, identity, wrong]);
    }
}

#[test]
fn a_fork_of_equal_children_leaves_neither_free() {
    // The program gives the second child of a fork.
    let text = format!("t (t t t) (t t ({IDENTITY})) (t (t t) (t t))");
    assert_accepted(&Forge::claiming(Rules::Triage, &text, "t t").0.finish());
    let (mut forge, [term, _]) = Forge::claiming(Rules::Triage, &text, "t");
    let [a, z] = forge.terms.node(term).unwrap();
    let [s, _] = forge.terms.node(z).unwrap();
    forge.assume(Bus::Node, &[z, s, LEAF]);
    forge.row(Kind::TriageFork([Premise::Call; 2]), &[("a", a), ("z", z)]).unwrap();
    assert_lacks(&forge.finish(), Bus::Node, &[z, s, LEAF]);
}

#[test]
fn a_call_cannot_support_itself() {
    for rules in BOTH_RULES {
        // `ω ω` is its own last premise.
        let omega = format!("t (t ({IDENTITY})) ({IDENTITY})");
        let (mut forge, [term, result]) =
            Forge::claiming(rules, &format!("{omega} ({omega})"), "t");
        assert_eq!(forge.is_true(term, result), None);
        assert_lacks_one(&forge.finish(), Bus::Gap);
    }
}

#[test]
fn calls_cannot_support_each_other_in_a_cycle_even_across_segments() {
    for rules in BOTH_RULES {
        let mut forge = Forge::new(rules);
        let program = forge.claim_loop(ALL_CALLS, 2).unwrap();
        assert_eq!(forge.is_true(program, LEAF), None);
        let case = forge.finish();
        assert_lacks_one(&case, Bus::Gap);
        assert_eq!(in_two_segments().prove(&case.spread()).verdict(), Err(Error::Unbalanced));
    }
}

#[test]
fn gaps_cannot_support_each_other() {
    let mut forge = Forge::new(Rules::Original);
    forge.claim_loop(ALL_CALLS, 2).unwrap();
    let mut case = forge.finish();
    for _ in 0..3 {
        let lacking = case.unanswered().into_iter().next().unwrap().tuple[0];
        case.push_row(&[(Kind::Gaps, Fr::ONE)], &[lacking - Fr::from(7u8)]);
    }
    case.answer(&case.claim.demands());
    assert_lacks_one(&case, Bus::Gap);
}

#[test]
fn no_pattern_matches_bottom() {
    // The program is left unevaluated, and then read as `K △`.
    let (mut forge, [term, _]) = Forge::claiming(Rules::Original, "t t t (t t) t", "t");
    let [program, _] = forge.terms.node(term).unwrap();
    forge.row(Kind::EvalUnused, &[("n", program)]).unwrap();
    forge.assume(Bus::Node, &[BOTTOM, K, LEAF]);
    assert_lacks(&forge.finish(), Bus::Node, &[BOTTOM, K, LEAF]);
}

#[test]
fn bottom_passes_for_no_result_nor_for_a_part_of_one() {
    for result in ["t", "t t"] {
        // `△ (K △ △)` is `△ △`, and the tables give `△ ⊥` for it, or `⊥` outright.
        let (mut forge, [term, id]) = Forge::claiming(Rules::Original, "t (t t t t)", result);
        if id == K {
            assert_accepted(&forge.clone().finish());
        }
        let unused = if id == K { forge.terms.node(term).unwrap()[1] } else { term };
        forge.row(Kind::EvalUnused, &[("n", unused)]).unwrap();
        let value = forge.evaluate(term).unwrap();
        let mut case = forge.tables();
        *case.multiplicity(fact(Bus::Eval, &[term, value])) += Fr::ONE;
        assert_lacks(&case, Bus::Eval, &[term, id]);
    }
}

#[test]
fn public_trees_are_bound_by_their_structure() {
    let (mut forge, [_, result]) = Forge::claiming(Rules::Original, "t t (t t) t", "t (t t)");
    // The tables prove `K x △ = x`, with the result's id for `x`.
    let constant = forge.terms.parse("t t (t t)");
    forge.terms.set(constant, [K, result]);
    assert_lacks(&forge.finish(), Bus::Node, &[constant, K, K]);
}

#[test]
fn an_id_has_one_node_though_each_segment_has_a_first_row() {
    let (mut forge, _) = Forge::claiming(Rules::Original, "t t t", "t");
    forge.assume(Bus::Node, &[K, K, LEAF]);
    let term = forge.terms.parse("t t t");
    forge.row(Kind::EvalApply, &[("n", term), ("r", LEAF)]).unwrap();
    let mut case = forge.finish();
    (case.tables[0].rows.len()..64).for_each(|_| case.push_row(&[], &[]));
    case.push_row(&[(Kind::Nodes, Fr::ONE)], &[K, LEAF, 0, 0, 0, 0, 0, 0, 1].map(Fr::from));
    assert_lacks(&case, Bus::Node, &[K, K, LEAF]);
    assert_eq!(in_two_segments().prove(&case).verdict(), Err(Error::Unbalanced));
}

/// Values that are no trees: cyclic ones, and those with `⊥` or an unreduced application in them.
pub fn bad_values(terms: &mut Terms) -> [Term; 9] {
    let stem_of_itself = terms.push([LEAF, terms.next()]);
    let left_cycle = terms.push([terms.next() + 1, LEAF]);
    terms.push([LEAF, left_cycle]);
    let right_cycle = terms.push([K, terms.next()]);
    let unreduced = terms.parse("t t t t");
    let [stem, left, right] =
        [terms.apply(LEAF, unreduced), terms.fork(BOTTOM, LEAF), terms.fork(LEAF, BOTTOM)];
    [stem_of_itself, left_cycle, right_cycle, unreduced, stem, left, right, BOTTOM, 1000]
}

/// `K △ secret = △`, which never looks at the secret.
pub fn ignoring_a_secret(forge: &mut Forge) -> Term {
    let constant = forge.terms.apply(K, LEAF);
    let hole = forge.state(&[public(constant), Input::Secret], LEAF)[0];
    forge.row(Kind::EvalUnused, &[("n", hole)]).unwrap();
    hole
}

#[test]
fn a_secret_is_a_finite_tree_in_normal_form() {
    let mut forge = Forge::new(Rules::Original);
    let hole = ignoring_a_secret(&mut forge);
    let values = bad_values(&mut forge.terms);
    assert_accepted(&forge.clone().finish());
    for (place, value) in values.into_iter().enumerate() {
        let mut forge = forge.clone();
        forge.fill(hole, value);
        // The cyclic ones derive their own `tree`, and lack a gap or a rank.
        if place >= 3 {
            forge.assume(Bus::Tree, &[value]);
        }
        assert_lacks_one(
            &forge.finish(),
            if matches!(place, 1 | 2) { Bus::Gap } else { Bus::Tree },
        );
    }
}

#[test]
fn a_committed_input_is_the_committed_tree() {
    assert_lacks_one(&hidden("t t t", "t t"), Bus::Image);
}

#[test]
fn one_commitment_does_not_answer_for_another() {
    let case = |first, second| {
        let mut forge = Forge::new(Rules::Original);
        let result = forge.terms.apply(LEAF, K);
        let holes = forge.state(&[Input::Committed; 2], result);
        forge.fill(holes[1], K);
        [first, second].into_iter().for_each(|value| forge.commit(value));
        forge.finish()
    };
    let honest = case("t", "t t");
    assert_accepted(&honest);
    let mut swapped = honest.clone();
    swapped.tables[1].rows = honest.tables[2].rows.clone();
    swapped.tables[2].rows = honest.tables[1].rows.clone();
    assert!(!case("t t", "t").passes());
    assert_eq!(Prover::default().prove(&swapped).verdict(), Err(Error::Unbalanced));
}
