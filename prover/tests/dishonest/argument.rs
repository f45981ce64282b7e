//! Forgeries that are consistent at every stage of the argument but one.

use ark_bn254::Fr;
use ark_ff::{Field as _, Zero};
use treeproof_circuit::Bus;
use treeproof_verifier::{Commitment, Error, Field, verify};

use crate::forge::LEAF;
use crate::honest::{falsehood, hidden, in_two_segments, truth};
use crate::naive::curve::{GENERATORS, SHARE, VALUE};
use crate::naive::{Cheats, Check, Fingerprints, Prover, Sizes, Sponge, fact, file};
use crate::{assert_accepted, assert_caught, liar};

#[test]
fn honest_sums_of_a_false_statement_fail_only_the_final_sum() {
    assert_accepted(&truth());
    let proof = Prover::default().prove(&falsehood());
    assert_eq!((&proof.broken[..], proof.verdict()), (&[][..], Err(Error::Unbalanced)));
}

#[test]
fn a_liar_with_nothing_to_lie_about_is_accepted() {
    for check in [Check::Share, Check::Constraints, Check::Selector, Check::Term] {
        assert_eq!(liar(0, check).prove(&truth()).verdict(), Ok(()));
    }
}

#[test]
fn the_last_claim_of_every_sumcheck_is_compared() {
    let layers = (0..Sizes::of_run(&truth().tables[0].circuit, 6, 6).layers()).map(Check::Layer);
    for check in layers.chain([Check::Constraints]) {
        assert_caught(&liar(0, check), &falsehood(), check);
    }
}

#[test]
fn an_opening_holds_for_no_other_value() {
    for check in [Check::Selector, Check::Term] {
        assert_caught(&liar(0, check), &falsehood(), check);
    }
}

#[test]
fn an_opening_holds_for_no_other_point() {
    let proof = Prover::cheating(Cheats { other_point: true, ..Cheats::default() }).prove(&truth());
    assert_eq!((&proof.broken[..], proof.verdict()), (&[][..], Err(Error::Opening)));
}

#[test]
fn a_masked_sum_is_bound_to_its_share_in_every_segment() {
    assert_caught(&liar(0, Check::Share), &falsehood(), Check::Share);
    let case = hidden("t", "t t").spread();
    for segment in 0..3 {
        let prover = Prover { cheats: liar(segment, Check::Share).cheats, ..in_two_segments() };
        assert_caught(&prover, &case, Check::Share);
    }
}

#[test]
fn a_pad_that_is_not_the_product_fails_one_of_its_two_checks() {
    for check in [Check::Sigma, Check::Product] {
        let cheats = Cheats { wrong_products: Some(check), ..Cheats::default() };
        assert_caught(&Prover::cheating(cheats), &truth(), check);
    }
}

#[test]
fn the_table_of_a_commitment_is_the_published_one() {
    let mut case = hidden("t t", "t t");
    let argued = case.tables.clone();
    case.tables[1] = hidden("t", "t").tables.remove(1);
    let cheats = Cheats { argued: Some(argued), ..liar(1, Check::Term).cheats };
    assert_caught(&Prover::cheating(cheats), &case, Check::Term);
}

/// A forger who foresaw the error in its equation could commit to a correction on `U`, or on the
/// generator of another part. It would still have to foresee `ζ` or `ξ`.
#[test]
fn a_commitment_cannot_smuggle_in_a_correction() {
    for (generator, sign, guard) in [(VALUE, -Fr::ONE, "zeta"), (SHARE, Fr::ONE, "xi")] {
        let other = if guard == "xi" { "zeta" } else { "xi" };
        let guarded = Sponge::default().deaf_to(Field::PadCommitment).programmed(other, Fr::ONE);
        let unguarded = guarded.clone().programmed(guard, Fr::ONE);
        for (oracle, verdict) in [(unguarded, Ok(())), (guarded, Err(Error::Opening))] {
            let mut prover = Prover { oracle, ..liar(0, Check::Term) };
            prover.cheats.stowaway = Some((generator, sign * prover.prove(&falsehood()).excess));
            let proof = prover.prove(&falsehood());
            assert_eq!(proof.verdict_with(&prover.oracle), verdict, "{guard}");
            assert!(proof.verdict().is_err());
        }
    }
}

/// With `γ` at a fact that two slots hold, the root is `0 / 0`, and any sum passes.
#[test]
fn a_zero_denominator_takes_foreseeing_the_challenges() {
    let at = |fact| {
        let alpha = Fr::from(1000u32);
        let gamma = -Fingerprints { alpha, gamma: Fr::zero() }.of(fact);
        Sponge::default().programmed("alpha", alpha).programmed("gamma", gamma)
    };
    let prover = Prover { oracle: at(fact(Bus::Gap, &[1])), ..liar(0, Check::Layer(0)) };
    let proof = prover.prove(&falsehood());
    assert_eq!(proof.verdict_with(&prover.oracle), Ok(()));
    assert_eq!(proof.verdict(), Err(Error::Unbalanced));

    // Among the verifier's own lookups it is refused even then, and is not skipped.
    let unanswered = *falsehood().claim.demands().last().unwrap();
    assert_eq!((unanswered.bus, unanswered.tuple[1]), (Bus::Eval, LEAF));
    let prover = Prover { oracle: at(unanswered), ..Prover::default() };
    let proof = prover.prove(&falsehood());
    assert!(proof.deficit.is_zero());
    assert_eq!(proof.verdict_with(&prover.oracle), Err(Error::Unbalanced));
}

#[test]
fn no_list_can_be_shorter_or_longer_than_the_header_says() {
    let messages = Prover::default().prove(&truth()).messages;
    let first = |field| messages.iter().position(|message| message.field == field).unwrap();
    let lists = [Field::CellCommitment, Field::SelectorCommitment, Field::Round, Field::Fold];
    let places = || lists.into_iter().map(|field| Some(first(field))).chain([None]);
    for (short, long) in places().flat_map(|short| places().map(move |long| (short, long))) {
        let mut changed = messages.clone();
        if let Some(short) = short {
            changed[short].bytes.drain(..32);
        }
        if let Some(long) = long {
            changed[long].bytes.splice(..0, messages[long].bytes[..32].to_vec());
        }
        match (short, long, verify(&file(&changed)).err()) {
            (Some(_), None, error) => assert_eq!(error, Some(Error::Truncated)),
            (None, Some(_), error) => assert_eq!(error, Some(Error::Trailing)),
            (.., error) => assert_eq!(error.is_none(), short == long),
        }
    }
    for points in [31, 32, 33] {
        assert_eq!(Commitment::new(13, GENERATORS[..points].to_vec()).is_ok(), points == 32);
    }
}
