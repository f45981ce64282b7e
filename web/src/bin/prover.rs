//! The module that compiles, runs, draws, commits and proves.

use std::ops::ControlFlow;

use serde_json::{Value, json};
use treeproof::{Format, Loader, Opening, Plan, Progress, Role, Rules, Run, Shown, Type};
use treeproof_web::statement::{shown, statement};
use treeproof_web::{Refusal, Request, answer, host};
use wasm_bindgen::prelude::wasm_bindgen;

fn main() {
    host::report_panics();
}

/// Work is cancelled by ending its worker, so this never breaks.
fn watch(progress: Progress) -> ControlFlow<()> {
    let progress = match progress {
        Progress::Evaluating { steps } => json!({ "phase": "evaluating", "steps": steps }),
        Progress::Proving { phase, done } => json!({ "phase": phase, "done": done }),
        _ => return ControlFlow::Continue(()),
    };
    host::progress(&progress.to_string());
    ControlFlow::Continue(())
}

/// The run, and what may have been misread in it.
fn load(request: &Request) -> Result<(Run, Vec<String>), Refusal> {
    let mut loader = request.loader()?;
    let mut values = vec![loader.load(Role::Program, request.required("program")?)?];
    let run = match request.inputs(&values[0], &mut loader)? {
        Some(inputs) => inputs.into_run(&watch)?,
        None => {
            for (place, spelling) in (1..).zip(request.arguments()) {
                values.push(loader.load(Role::Argument(place), spelling)?);
            }
            Run::of(&values, request.rules())?
        }
    };
    let stated = Rules::stated(request.rules(), &values)?;
    let notes = values.iter().flat_map(|value| value.notes(stated)).collect();
    let run = run.plain(request.flag("plain")).limits(loader.limits());
    let run = request.number("pad").into_iter().fold(run, Run::pad);
    Ok((request.text("context").into_iter().fold(run, Run::context), notes))
}

fn format(request: &Request) -> Result<Option<Format>, Refusal> {
    let unknown = |name| Refusal::new("input", format!("there is no format {name:?}"));
    request.text("format").map(|name| Format::named(name).ok_or_else(|| unknown(name))).transpose()
}

/// The program's tree, as text.
#[wasm_bindgen]
pub fn compile(request: &str) -> Result<String, String> {
    answer(request, |request| {
        let program =
            [request.loader()?.load_public(Role::Program, request.required("program")?)?];
        let rules = Rules::stated(request.rules(), &program)?.unwrap_or_default();
        let tree = program[0].tree(rules)?;
        let text = tree.to_text(format(request)?.unwrap_or(Format::Dag))?;
        Ok(json!({ "text": text, "id": tree.id(rules).to_string(), "rules": rules.to_string() }))
    })
}

/// The normal form.
#[wasm_bindgen]
pub fn run(request: &str) -> Result<String, String> {
    answer(request, |request| {
        let (run, notes) = load(request)?;
        run.show_notes(&host::note, &watch)?;
        let evaluation = run.evaluate_with(&watch)?;
        let (tree, ty) = (evaluation.result(), run.interface().map(|interface| interface.result));
        let mut result = shown(&Shown::Public(tree.clone()), ty.as_ref());
        if let Some(format) = format(request)? {
            result["value"] = tree.to_text(format)?.into();
            (result["format"], result["whole"]) = (format.name().into(), true.into());
        }
        let rules = evaluation.rules().to_string();
        Ok(json!({ "result": result, "rules": rules, "rows": evaluation.rows(), "notes": notes }))
    })
}

/// The run's steps, as SVG.
#[wasm_bindgen]
pub fn trace(request: &str) -> Result<String, String> {
    answer(request, |request| Ok(load(request)?.0.derive(&watch)?.draw(Format::Svg)?.into()))
}

/// What a proof would show and take.
#[wasm_bindgen]
pub fn stats(request: &str) -> Result<String, String> {
    answer(request, |request| Ok(plan(request)?.2))
}

/// The same, and delivers the proof.
#[wasm_bindgen]
pub fn prove(request: &str) -> Result<String, String> {
    answer(request, |request| {
        let (plan, opening, summary) = plan(request)?;
        host::deliver("proof", plan.prove(&watch)?.as_bytes());
        opening.iter().for_each(deliver);
        Ok(summary)
    })
}

fn plan(request: &Request) -> Result<(Plan, Option<Opening>, Value), Refusal> {
    let (run, notes) = load(request)?;
    let (plan, opening) = if request.flag("commitResult") {
        run.plan_committing_result(&watch).map(|(plan, opening)| (plan, Some(opening)))?
    } else {
        (run.plan(&watch)?, None)
    };
    let cost = plan.cost();
    let summary = json!({
        "statement": statement(&plan.statement(), run.interface().as_ref()),
        "cost": {
            "rows": cost.least_pad,
            "sizeClass": cost.size_class,
            "constraints": cost.total.constraints,
            "proofBytes": cost.proof_bytes,
            "memoryBytes": cost.memory_bytes,
        },
        "notes": ([notes, plan.notes()].concat()),
    });
    Ok((plan, opening, summary))
}

/// Delivers a commitment to a value, and its opening.
#[wasm_bindgen]
pub fn commit(request: &str) -> Result<String, String> {
    answer(request, |request| {
        let mut loader = request.loader()?;
        let spelling = request.required("value")?;
        let (ty, rules) = committed_type(request, &mut loader)?;
        let value = match ty {
            Some(ty) => loader.load_as(Role::Value, &ty, rules.unwrap_or_default(), spelling)?,
            None => loader.load_secret(Role::Value, spelling)?,
        };
        let opening = Opening::of(&value, rules, loader.limits())?;
        deliver(&opening);
        Ok(json!({ "id": opening.commitment().id().to_string(), "notes": value.notes(rules) }))
    })
}

/// The type that is named, or that of a declared program's input, and the rules that are stated.
fn committed_type(
    request: &Request,
    loader: &mut Loader<'static>,
) -> Result<(Option<Type>, Option<Rules>), Refusal> {
    if request.text("program").or(request.text("input")).is_none() {
        return Ok((request.text("type").map(str::parse).transpose()?, request.rules()));
    }
    if request.text("type").is_some() {
        return Err(Refusal::new("input", "give `type`, or `program` and `input`, but not both"));
    }
    let program = [loader.load_public(Role::Program, request.required("program")?)?];
    let name = request.required("input")?;
    let interface = program[0].source().and_then(|source| source.interface());
    let input = interface.into_iter().flat_map(|it| it.inputs).find(|input| input.name == name);
    let absent = || Refusal::new("input", format!("the program declares no input {name:?}"));
    Ok((Some(input.ok_or_else(absent)?.ty), Rules::stated(request.rules(), &program)?))
}

fn deliver(opening: &Opening) {
    host::deliver("opening", &opening.to_bytes());
    host::deliver("commitment", &opening.commitment().to_bytes());
}
