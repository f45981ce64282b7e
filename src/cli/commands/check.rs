//! `treeproof check` and `treeproof test`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::ValueHint::AnyPath;
use serde_json::{Value, json};
use treeproof::{Error, Interface, Role, Rules, Source};

use crate::cli::failure::{Failure, Result};
use crate::cli::quantity::counted;
use crate::cli::settings::Settings;
use crate::cli::{console, progress};

#[derive(clap::Args)]
pub struct Options {
    /// A .lamb file, a folder of them, or expr:TEXT
    #[arg(required = true, value_name = "SOURCE", value_hint = AnyPath)]
    sources: Vec<OsString>,
}

/// A source with no mistake in it.
struct Checked {
    name: String,
    source: Source,
    rules: Rules,
}

impl Options {
    fn load(&self, settings: &Settings) -> Result<Vec<Checked>> {
        let mut loader = settings.loader()?;
        let mut spellings = Vec::new();
        for source in &self.sources {
            let path = Path::new(source);
            if !path.is_dir() {
                spellings.push(source.clone());
                continue;
            }
            let found =
                sources_under(path).map_err(|failure| failure.within(console::name_of(path)))?;
            spellings.extend(found.into_iter().map(OsString::from));
        }
        let checked = spellings.iter().map(|spelling| {
            let values = [loader.load_public(Role::Program, spelling)?];
            let name = console::name_of(spelling.as_ref());
            let not_source = || Failure::usage("this is not source text").within(&name);
            let source = values[0].source().ok_or_else(not_source)?.clone();
            let rules = settings.stated_rules(&values)?.unwrap_or_default();
            source.check(rules)?;
            Ok(Checked { name, source, rules })
        });
        checked.collect()
    }
}

/// The `.lamb` files at any depth, in order. Hidden names and links to folders are passed over.
fn sources_under(root: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |error: std::io::Error| Failure::usage(error.to_string());
    let (mut folders, mut found) = (vec![root.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("lamb")) {
                found.push(path);
            }
        }
    }
    if found.is_empty() {
        return Err(Failure::usage("the folder holds no .lamb file"));
    }
    found.sort();
    Ok(found)
}

pub fn check(options: &Options, settings: &Settings) -> Result<()> {
    let sources = options.load(settings)?;
    if settings.json {
        let entry = |it: &Checked| interface_json(&it.name, it.source.interface());
        return console::print_json(
            json!({ "sources": Value::from_iter(sources.iter().map(entry)) }),
        );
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
    Ok(())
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
    let (mut reports, mut failed) = (Vec::new(), 0);
    for Checked { name: file, source, rules } in options.load(settings)? {
        for test in source.tests() {
            let show = |note: &str| console::notes([note]);
            let outcome = progress::watch(|it| test.run(rules, settings.limits(), &show, it));
            let cause = match outcome {
                Err(error @ (Error::Failed(_) | Error::Limit(_))) => {
                    Some(Failure::from(error).to_string())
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
        console::print_json(
            json!({ "passed": total - failed, "failed": failed, "tests": reports }),
        )?;
    }
    match (total, failed) {
        (0, _) => console::notes(["there are no tests; one is written test \"name\" = condition"]),
        (_, 0) => console::report(format!("{} passed", counted(total, "test"))),
        _ => {
            return Err(Failure::rejected(format!(
                "{failed} of {} failed",
                counted(total, "test")
            )));
        }
    }
    Ok(())
}
