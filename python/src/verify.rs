//! Verifying, which is always strict.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use treeproof::{Claim, Inputs, Proof, Role, Rules, Shown};

use crate::given::Given;
use crate::run::{Call, declared};
use crate::values::{Commitment, Tree};
use crate::work::Attendant;

/// What a statement shows of a value, unless that is a secret.
#[derive(IntoPyObject)]
pub enum Part {
    Public(Tree),
    Committed(Commitment),
}

fn part(shown: &Shown) -> Option<Part> {
    let committed = || shown.commitment().cloned().map(Commitment).map(Part::Committed);
    shown.tree().cloned().map(Tree).map(Part::Public).or_else(committed)
}

#[derive(IntoPyObject)]
pub struct Statement {
    rules: String,
    arguments: Vec<Option<Part>>,
    result: Option<Part>,
    size_class: u64,
    version: u16,
    notes: Vec<String>,
}

enum File {
    Read(Proof),
    At(PathBuf),
}

#[pyfunction]
pub fn verify(
    proof: &Bound<'_, PyAny>,
    call: Call,
    result: Option<Given>,
    context: Option<Vec<u8>>,
    version: Option<u16>,
    attendant: Attendant<'_>,
) -> PyResult<Statement> {
    let file = match proof.cast::<PyBytes>() {
        Ok(bytes) => File::Read(Proof::from_bytes(bytes.as_bytes())),
        Err(_) => File::At(proof.extract()?),
    };
    attendant.attend(move |_| {
        let (mut loader, rules) = (call.settings.loader()?, call.settings.rules()?);
        let stated = rules.or(call.program.rules()).unwrap_or_default();
        let (mut notes, has_source) = (Vec::new(), call.program.source().is_some());
        let mut claim = if let Some(source) = declared(&call.program) {
            let mut inputs = Inputs::new(source, rules, &mut loader)?;
            call.inputs.into_iter().try_for_each(|(name, it)| it.enter(&name, &mut inputs))?;
            inputs.into_claim()?
        } else {
            let claim = Claim::new().program(call.program).limits(loader.limits());
            let mut claim = rules.into_iter().fold(claim, Claim::rules);
            for (place, (_, given)) in (1..).zip(call.inputs) {
                let value = given.untyped(Role::Argument(place), &mut loader)?;
                notes.extend(value.notes(Some(Rules::default())));
                claim = claim.argument(value);
            }
            claim
        };
        if let Some(result) = result {
            let result = match claim.interface() {
                Some(it) => result.typed(Role::Result, &it.result, stated, &mut loader)?,
                None => result.untyped(Role::Result, &mut loader)?,
            };
            claim = claim.result(result);
        }
        let proof = match file {
            File::Read(proof) => proof,
            File::At(path) => loader.proof(path)?,
        };
        let claim = version.into_iter().fold(claim, Claim::version);
        let statement = proof.check(&context.iter().fold(claim, Claim::context))?;
        if statement.version() == 1 && has_source && version.is_none() {
            let note = "this proof has format version 1, so the source was compiled as release 1 \
                        did; for_version=2 refuses such a proof";
            notes.push(note.to_owned());
        }
        Ok(Statement {
            rules: statement.rules().to_string(),
            arguments: statement.arguments().iter().map(part).collect(),
            result: part(statement.outcome()),
            size_class: statement.size_class(),
            version: statement.version(),
            notes: [notes, statement.notes()].concat(),
        })
    })
}
