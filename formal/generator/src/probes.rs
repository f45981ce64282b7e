//! What each clause does on one row, as the verifier works it out. Agreement.v holds the printed
//! clauses to this, so that a slip in printing cannot give the proof other clauses.

use std::array;

use ark_bn254::Fr;
use treeproof_circuit::{Affine, Circuit, Clause, Interaction, Role, integer};

use crate::clauses::Clauses;
use crate::syntax::{self, list, long_list};

const ROW: usize = 40_009;

/// No cell is a small multiple of another, or a sum of few.
fn cells() -> [Fr; Circuit::MAX_COLUMNS] {
    array::from_fn(|column| Fr::from((column as u64 + 11).pow(13) % 999_983))
}

/// The row, and each clause with its effect there.
pub fn probes(clauses: &Clauses) -> String {
    let commitment = Circuit::of_commitment(5);
    let all = clauses.all().chain([("Entry 5", &commitment.clauses[0])]);
    format!(
        "From Treeproof Require Import Claim RuleClauses MachineClauses JetClauses Circuits.\n\n\
         Definition position := {ROW}.\nDefinition probe := Build_row 0 {}.\n\n\
         Definition probes : list (clause * effect) := {}.\n",
        list(cells(), " "),
        long_list(all.map(|(name, clause)| format!("\n  ({name}, {})", effect(clause)))),
    )
}

fn effect(clause: &Clause) -> String {
    let cells = cells();
    let value = |form: Affine| integer(form.evaluate(ROW, &cells)).to_string();
    let (needs, gives): (Vec<&Interaction>, Vec<_>) =
        clause.interactions.iter().partition(|slot| slot.role == Role::LookUp);
    let fact = |slot: &Interaction| syntax::fact(slot.fact, value);
    format!(
        "Build_effect {} {} {}",
        list(needs.into_iter().map(fact), " "),
        list(
            gives.into_iter().map(|slot| format!("({}, {})", fact(slot), value(slot.count()))),
            " "
        ),
        list(clause.gates.iter().map(|gate| integer(gate.excess(ROW, &cells))), " "),
    )
}
