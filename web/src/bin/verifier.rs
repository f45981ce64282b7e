//! The module that verifies. It holds the compiler, since a claim names its program by its source.

use serde_json::json;
use treeproof::{Claim, Loader, Proof, Role, Rules, Value};
use treeproof_web::statement::statement;
use treeproof_web::{Refusal, Request, answer, host};
use wasm_bindgen::prelude::wasm_bindgen;

fn main() {
    host::report_panics();
}

const OLDER_COMPILER: &str = "this proof has format version 1, so the source was compiled as \
                              release 1 did; requiring version 2 refuses such a proof";

/// Checks that a proof proves exactly the request's claim.
#[wasm_bindgen]
pub fn verify(request: &str, proof: Vec<u8>) -> Result<String, String> {
    answer(request, |request| {
        let mut loader = request.loader()?;
        let program = loader.load_public(Role::Program, request.required("program")?)?;
        let has_source = program.source().is_some();
        let mut notes = Vec::new();
        let claim = claim(request, program, &mut loader, &mut notes)?;
        let proved = Proof::from_bytes(proof).check(&claim)?;
        if proved.version() == 1 && has_source && request.number("version").is_none() {
            notes.push(OLDER_COMPILER.into());
        }
        let mut answer = statement(&proved, claim.interface().as_ref());
        answer["notes"] = [proved.notes(), notes].concat().into();
        Ok(answer)
    })
}

/// What may have been misread in it is added to `notes`.
fn claim(
    request: &Request,
    program: Value,
    loader: &mut Loader<'static>,
    notes: &mut Vec<String>,
) -> Result<Claim, Refusal> {
    let rules = request.rules().or(program.rules()).unwrap_or_default();
    let mut noted = |value: Value| {
        notes.extend(value.notes(Some(rules)));
        value
    };
    let program = noted(program);
    let mut claim = match request.inputs(&program, loader)? {
        Some(inputs) => inputs.into_claim()?,
        None => {
            let claim = Claim::new().limits(loader.limits()).program(program);
            let mut claim = request.rules().into_iter().fold(claim, Claim::rules);
            for (place, spelling) in (1..).zip(request.arguments()) {
                claim = claim.argument(noted(loader.load_public(Role::Argument(place), spelling)?));
            }
            claim
        }
    };
    let result = match (claim.interface(), request.text("result")) {
        (Some(_), None) => None,
        (Some(it), Some(result)) => {
            Some(loader.load_as(Role::Result, &it.result, rules, result)?)
        }
        (None, _) => Some(noted(loader.load_public(Role::Result, request.required("result")?)?)),
    };
    claim = result.into_iter().fold(claim, Claim::result);
    if let Some(version) = request.number("version") {
        let unknown = |_| Refusal::new("input", format!("there is no format version {version}"));
        claim = claim.version(version.try_into().map_err(unknown)?);
    }
    Ok(request.text("context").into_iter().fold(claim, Claim::context))
}

/// Checks a proof of whatever its prover chose, in whatever context.
#[wasm_bindgen]
pub fn inspect(request: &str, proof: Vec<u8>) -> Result<String, String> {
    answer(request, |_| {
        let proof = Proof::from_bytes(proof);
        let claimed = proof.unverified_statement()?;
        treeproof_verifier::inspect(proof.as_bytes())
            .and_then(|header| treeproof_verifier::verify_in(proof.as_bytes(), header.context))
            .map_err(|cause| Refusal::new("rejected", format!("invalid proof: {cause}")))?;
        Ok(statement(&claimed, None))
    })
}

/// Finds the mistakes in a program, and gives its interface if it is a declared one.
#[wasm_bindgen]
pub fn check(request: &str) -> Result<String, String> {
    answer(request, |request| {
        let program =
            [request.loader()?.load_public(Role::Program, request.required("program")?)?];
        let rules = Rules::stated(request.rules(), &program)?.unwrap_or_default();
        let source = program[0].source();
        source.map(|source| source.check(rules)).transpose()?;
        let Some(interface) = source.and_then(|source| source.interface()) else {
            return Ok(json!(null));
        };
        let inputs = interface.inputs.iter().map(|input| {
            json!({
                "name": input.name,
                "type": input.ty.to_string(),
                "isSecret": input.is_secret,
                "isCommitted": input.is_committed,
                "hasDefault": input.has_default,
            })
        });
        Ok(json!({ "inputs": inputs.collect::<Vec<_>>(), "result": interface.result.to_string() }))
    })
}
