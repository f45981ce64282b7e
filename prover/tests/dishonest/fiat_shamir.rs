//! Everything is absorbed before the next challenge.

use ark_bn254::Fr;
use ark_ff::{Field as _, PrimeField};
use treeproof_verifier::{Error, Field, verify};

use crate::honest::{FULL, falsehood, in_two_segments, truth};
use crate::naive::curve::spell_scalar;
use crate::naive::{Cheats, Check, Prover, Sponge, file};
use crate::{assert_caught, liar};

/// The header's fields are the version, the table sizes and the statement.
#[test]
fn a_transcript_that_leaves_out_any_field_is_rejected() {
    // No challenge of a segment follows its responses. The segments' weights do.
    for &field in Field::ALL.iter().filter(|&&field| field != Field::Response) {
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
