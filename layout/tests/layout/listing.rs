//! The listings are part of the formats: if one changes, old proofs no longer verify.

use std::fmt::Write;
use std::path::Path;

use treeproof_circuit::{Circuit, Role};
use treeproof_vm::Rules;

const BOTH_RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

/// The clauses from number `first` on.
fn clauses(name: &str, circuit: &Circuit, first: usize) -> String {
    let mut listing = format!("\n== {name} ==\n");
    for (k, clause) in circuit.clauses.iter().enumerate().skip(first) {
        writeln!(listing, "\n{k} {:?}: {}", clause.kind, clause.cells.join(" ")).unwrap();
        for slot in &clause.interactions {
            let role = if slot.role == Role::LookUp { "look up" } else { "provide" };
            writeln!(listing, "    {role} {}", clause.spell(slot.fact)).unwrap();
        }
        for gate in &clause.gates {
            writeln!(listing, "    need {}", clause.spell_gate(gate)).unwrap();
        }
    }
    listing
}

/// Each run of facts on one bus, with its first position. A long one is shown by its ends.
fn fixed_facts(circuit: &Circuit) -> String {
    let (mut listing, mut position) = (String::from("\nFixed facts:\n"), 0);
    for run in circuit.fixed.chunk_by(|a, b| a.bus == b.bus) {
        let mut facts: Vec<String> = run.iter().map(ToString::to_string).collect();
        if facts.len() > 16 {
            facts.splice(3..run.len() - 1, ["...".into()]);
        }
        writeln!(listing, "    {position}: {}", facts.join(" ")).unwrap();
        position += run.len();
    }
    listing
}

fn assert_recorded(name: &str, listing: &str) {
    let recorded = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(name);
    let fresh = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&fresh, listing).unwrap();
    let is_same = std::fs::read_to_string(recorded).is_ok_and(|text| text == listing);
    assert!(is_same, "docs/{name} differs from {}", fresh.display());
}

#[test]
fn the_plain_clauses_are_those_of_the_manual() {
    let runs =
        BOTH_RULES.map(|rules| clauses(&format!("{rules} rules"), &Circuit::of_run(rules), 0));
    let commitment = clauses("commitment 0", &Circuit::of_commitment(0), 0);
    let title = "Each clause: its selector and kind, its columns, then its slots.\n";
    assert_recorded("clauses.txt", &[title, &runs.concat(), &commitment].concat());
}

#[test]
fn the_clauses_with_jets_are_those_of_the_manual() {
    let runs = BOTH_RULES.map(|rules| {
        let (circuit, plain) = (Circuit::with_jets(rules), Circuit::of_run(rules).clauses.len());
        clauses(&format!("{rules} rules"), &circuit, plain) + &fixed_facts(&circuit)
    });
    let title = "What the circuit with jets adds to the plain one. Each clause: its selector and kind, its\n\
                 columns, its slots, then its gates.\n";
    assert_recorded("clauses-with-jets.txt", &[title, &runs.concat()].concat());
}
