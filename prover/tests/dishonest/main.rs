//! Dishonest provers, and the real verifier that rejects them.
//!
//! `forge` makes tables for any statement, and `naive` proves any tables.

mod forge;
mod naive;

mod argument;
mod bytes;
mod cells;
mod fiat_shamir;
mod gates;
mod honest;
mod leaks;
mod needed;
mod relation;
mod segments;
mod selectors;
mod simulator;
mod statements;
mod vectors;
mod versions;

use treeproof_verifier::{Error, Field};
use treeproof_vm::Rules;

use naive::{Case, Cheats, Check, Prover};

const BOTH_RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

/// The fields of a circuit without fixed facts. `gates` has the others.
fn plain_fields() -> impl Iterator<Item = Field> + Clone {
    Field::ALL
        .iter()
        .copied()
        .filter(|field| ![Field::UseCommitment, Field::FixedSum].contains(field))
}

#[track_caller]
fn assert_accepted(case: &Case) {
    assert_eq!(Prover::default().prove(case).verdict(), Ok(()));
}

/// Tables that are out of balance fail the permutation check. If their prover lies about the sum,
/// and passes every sumcheck too, they fail the opening.
#[track_caller]
fn assert_rejected(case: &Case) {
    assert_eq!(Prover::default().prove(case).verdict(), Err(Error::Unbalanced));
    assert_caught(&liar(0, Check::Term), case, Check::Term);
}

/// The proof breaks this check and no other, and that is enough.
#[track_caller]
fn assert_caught(prover: &Prover, case: &Case, check: Check) {
    let mut proof = prover.prove(case);
    proof.broken.dedup();
    assert_eq!(proof.broken, [check]);
    assert_eq!(proof.verdict(), Err(Error::Opening), "{check:?}");
}

fn liar(segment: usize, until: Check) -> Prover {
    Prover::cheating(Cheats { lie: Some((segment, until)), ..Cheats::default() })
}
