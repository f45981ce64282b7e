//! Everything is absorbed before the next challenge, and no challenge can be foreseen.

use ark_bn254::Fr;
use ark_ff::{Field as _, PrimeField};
use treeproof_circuit::{Bus, Kind};
use treeproof_verifier::{Error, Field, verify};

use crate::forge::LEAF;
use crate::honest::{FULL, falsehood, in_two_segments, truth};
use crate::naive::curve::spell_scalar;
use crate::naive::{Case, Cheats, Check, Prover, Sponge, file};
use crate::{assert_caught, liar, plain_fields};

/// The header's fields are the version, the table sizes and the statement.
#[test]
fn a_transcript_that_leaves_out_any_field_is_rejected() {
    // No challenge of a segment follows its responses. The segments' weights do.
    for field in plain_fields().filter(|&field| field != Field::Response) {
        let oracle = Sponge::default().deaf_to(field);
        let proof = match field {
            Field::ShareCommitment => {
                Prover { oracle: oracle.clone(), ..in_two_segments() }.prove(&truth().spread())
            }
            _ => Prover { oracle: oracle.clone(), ..Prover::default() }.prove(&truth()),
        };
        assert_eq!(proof.verdict_with(&oracle), Ok(()), "{field:?}");
        assert!(proof.verdict().is_err(), "{field:?}");
    }
}

/// Errors in the last responses of two segments cancel, under weights that the forger foresees.
#[test]
fn the_weights_of_the_segments_depend_on_the_last_responses() {
    let hash = blake3::derive_key("treeproof 1 batch", &file(&FULL.messages));
    for weight in [Fr::ONE, Fr::from_le_bytes_mod_order(&hash)] {
        let mut messages = FULL.messages.clone();
        for (segment, error) in [(0, weight), (1, -Fr::ONE)] {
            let last = messages.iter_mut().rfind(|m| m.segment == Some(segment)).unwrap();
            last.bytes = spell_scalar(Fr::from_le_bytes_mod_order(&last.bytes) + error);
        }
        assert_eq!(verify(&file(&messages)), Err(Error::Opening));
    }
}

/// Once `α` and `γ` are known, one multiplicity can make up any deficit.
#[test]
fn a_cell_cannot_be_chosen_after_the_challenges() {
    let mended = |prover: &Prover| {
        let (mut case, rehearsal) = (falsehood(), prover.prove(&falsehood()));
        let node = case.claim.demands()[0];
        *case.multiplicity(node) += rehearsal.deficit * rehearsal.fingerprints.of(node);
        case
    };
    let deaf = Sponge::default().deaf_to(Field::CellCommitment);
    let prover = Prover { oracle: deaf.clone(), ..Prover::default() };
    assert_eq!(prover.prove(&mended(&prover)).verdict_with(&deaf), Ok(()));

    // Committing to the new cell changes the challenges, and not committing to it fails later.
    let late = mended(&Prover::default());
    assert_eq!(Prover::default().prove(&late).verdict(), Err(Error::Unbalanced));
    let cheats = Cheats { argued: Some(late.tables), ..Cheats::default() };
    assert_caught(&Prover::cheating(cheats.clone()), &falsehood(), Check::Constraints);
    let cheats = Cheats { lie: liar(0, Check::Term).cheats.lie, ..cheats };
    assert_caught(&Prover::cheating(cheats), &falsehood(), Check::Term);
}

/// The forgery passes if a challenge is known to have this value, and not otherwise.
#[track_caller]
fn assert_takes_foreseeing(label: &'static str, value: u8, cheats: Cheats, case: &Case) {
    let oracle = Sponge::default().programmed(label, value.into());
    let foreseeing = Prover { oracle: oracle.clone(), ..Prover::cheating(cheats.clone()) };
    assert_eq!(foreseeing.prove(case).verdict_with(&oracle), Ok(()));
    assert!(Prover::cheating(cheats).prove(case).verdict().is_err());
}

/// [`falsehood`] with a row `eval(n, ⊥)`, for an `n` that is this far below the root.
fn with_unused(below_root: u32) -> Case {
    let mut case = falsehood();
    let root = case.claim.demands().last().unwrap().tuple[0];
    case.push_row(&[(Kind::EvalUnused, Fr::ONE)], &[root - below_root, 1].map(Fr::from));
    case
}

#[test]
fn alpha_tells_apart_tuples_with_one_sum() {
    assert_takes_foreseeing("alpha", 1, Cheats::default(), &with_unused(1));
}

#[test]
fn lambda_ties_the_denominators_to_the_cells() {
    // The fractions have the committed counts, and `eval(root, △)` for `eval(root, ⊥)`.
    let mut argued = with_unused(0).tables;
    let unused = argued[0].circuit.position(Kind::EvalUnused).unwrap();
    let fact = &mut argued[0].circuit.clauses[unused].interactions[0].fact;
    assert_eq!(fact.bus, Bus::Eval);
    fact.tuple[1] = LEAF.into();
    let cheats = Cheats { argued: Some(argued), ..Cheats::default() };
    assert_takes_foreseeing("lambda", 0, cheats, &with_unused(0));
}

#[test]
fn rho_keeps_a_spare_pad_from_covering_for_a_wrong_one() {
    let wrong_products = Some(Check::Product);
    let cheats = Cheats { wrong_products, guessed_rho: Fr::ONE, ..Cheats::default() };
    assert_takes_foreseeing("rho", 1, cheats, &truth());
}
