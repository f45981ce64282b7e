//! Prints the verifier's circuits, and some real tables, as Coq files in a folder.
//!
//! The theorem speaks of what this prints, so it only transcribes.

mod circuits;
mod clauses;
mod numbering;
mod probes;
mod samples;
mod statements;
mod syntax;
mod trees;

use std::path::PathBuf;
use std::{env, fs, io};

use treeproof_vm::Rules;

use crate::clauses::Family;

const RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1).map(PathBuf::from);
    let folder = folder.ok_or_else(|| io::Error::other("usage: treeproof-formal FOLDER"))?;
    fs::create_dir_all(&folder)?;
    let (clauses, circuits) = circuits::circuits();
    let files = [
        ("Bus", circuits::buses()),
        ("Known", trees::known()),
        ("Jet", trees::jets()),
        ("Trees", trees::definitions()),
        ("RuleClauses", clauses.family(Family::Rules)),
        ("MachineClauses", clauses.family(Family::Machine)),
        ("JetClauses", clauses.family(Family::Jets)),
        ("Fixed", circuits::fixed()),
        ("Circuits", circuits),
        ("Samples", samples::samples()),
        ("Probes", probes::probes(&clauses)),
        ("Statements", statements::statements()),
        ("Limits", statements::limits()),
    ];
    for (name, text) in files {
        // An unchanged file keeps its date, so that its proofs are not checked again.
        let path = folder.join(name).with_extension("v");
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(path, text)?;
        }
    }
    Ok(())
}
