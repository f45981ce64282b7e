//! `treeproof check` and `treeproof test`

use std::ffi::OsString;

use clap::ValueHint::AnyPath;
use serde_json::{Value, json};
use treeproof::{Error, Interface};

use crate::cli::failure::{Failure, Result};
use crate::cli::quantity::counted;
use crate::cli::settings::Settings;
use crate::cli::sources::{self, Checked};
use crate::cli::{console, progress};

#[derive(clap::Args)]
pub struct Options {
    /// A .lamb file, a .dag module, a folder of them, or expr:TEXT
    #[arg(required = true, value_name = "SOURCE", value_hint = AnyPath)]
    sources: Vec<OsString>,
}

pub fn check(options: &Options, settings: &Settings) -> Result<()> {
    let (sources, mistakes) = sources::load(&options.sources, settings)?;
    if settings.json {
        let entry = |it: &Checked| interface_json(&it.name, it.source.interface());
        let sources = Value::from_iter(sources.iter().map(entry));
        console::print_json(json!({ "sources": sources, "errors": mistakes.messages() }))?;
        return mistakes.into_result();
    }
    for Checked { name, source, .. } in sources {
        console::print(format!("{name}: ok"))?;
        let Some(Interface { inputs, result, .. }) = source.interface() else { continue };
        for input in inputs {
            let kind = input.keyword();
            let default = if input.has_default { " = …" } else { "" };
            console::print(format!("  {kind} {} : {}{default}", input.name, input.ty))?;
        }
        console::print(format!("  result : {result}"))?;
    }
    mistakes.into_result()
}

fn interface_json(name: &str, interface: Option<Interface>) -> Value {
    let Some(Interface { inputs, result, .. }) = interface else {
        return json!({ "source": name, "declared": false });
    };
    let inputs = inputs.iter().map(|input| {
        json!({
            "name": input.name,
            "type": input.ty.to_string(),
            "secret": input.is_secret,
            "committed": input.is_committed,
            "default": input.has_default,
        })
    });
    let (inputs, result) = (Value::from_iter(inputs), result.to_string());
    json!({ "source": name, "declared": true, "inputs": inputs, "result": result })
}

pub fn test(options: &Options, settings: &Settings) -> Result<()> {
    let (sources, mut mistakes) = sources::load(&options.sources, settings)?;
    let (mut reports, mut failed, mut may_need_compiler) = (Vec::new(), 0, false);
    for Checked { name: file, source, rules } in sources {
        for test in source.tests() {
            let show = |note: &str| console::notes([note]);
            let outcome = progress::watch(|it| test.run(rules, settings.limits(), &show, it));
            may_need_compiler |= test.is_expectation() && matches!(outcome, Err(Error::Failed(_)));
            let cause = match outcome {
                Err(error @ (Error::Failed(_) | Error::Limit(_))) => {
                    Some(Failure::from(error).to_string())
                }
                Err(error @ Error::Input(_)) => {
                    mistakes.add_of(&file, error.into());
                    break;
                }
                outcome => outcome.map(|()| None)?,
            };
            let (name, line) = (test.name(), test.line());
            if !settings.json {
                let place = format!("{file}:{line}: {}", console::one_line(name));
                console::print(match &cause {
                    None => format!("ok      {place}"),
                    Some(cause) => format!("FAILED  {place}\n  {}", cause.replace('\n', "\n  ")),
                })?;
            }
            failed += u64::from(cause.is_some());
            let passed = cause.is_none();
            reports.push(
                json!({ "source": file, "line": line, "name": name, "passed": passed, "error": cause }),
            );
        }
    }
    let total = reports.len() as u64;
    if settings.json {
        let (passed, errors) = (total - failed, mistakes.messages());
        console::print_json(
            json!({ "passed": passed, "failed": failed, "tests": reports, "errors": errors }),
        )?;
    }
    if may_need_compiler && settings.compiler.is_none() {
        console::notes(["a test that looks into compiled code may need LambAda's own --compiler"]);
    }
    let tests = counted(total, "test");
    match (total, failed) {
        (0, _) if !mistakes.is_empty() => {}
        (0, _) => console::notes(["there are no tests; one is written test \"name\" = condition"]),
        (_, 0) => console::report(format!("{tests} passed")),
        _ => mistakes.add(Failure::rejected(format!("{failed} of {tests} failed"))),
    }
    mistakes.into_result()
}
