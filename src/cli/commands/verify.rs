//! `treeproof verify` and `treeproof inspect`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueHint::FilePath;
use serde_json::json;

use crate::cli::arguments::Settings;
use crate::cli::console;
use crate::cli::loader::{Loader, name_of};
use crate::cli::quantity::{count, counted};
use crate::cli::show::{FormOption, describe, merged, statement_json, statement_table};
use crate::cli::value::{Content, Role, Value};
use crate::error::{Error, Result};
use crate::{Limits, Proof, Rules, Shown, Statement};

/// Above the largest statement and the largest argument together.
const MAX_PROOF_BYTES: usize = 640 << 20;

#[derive(clap::Args)]
pub struct ProofFile {
    /// The proof, or - for standard input
    file: PathBuf,
}

impl ProofFile {
    fn read(
        &self,
        loader: &mut Loader,
        open: fn(&Proof) -> Result<Statement>,
    ) -> Result<Statement> {
        let proof = Proof::from_bytes(loader.bytes(&self.file, MAX_PROOF_BYTES)?);
        open(&proof).map_err(|error| error.within(name_of(&self.file)))
    }
}

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    proof: ProofFile,
    /// Require this program: a value, a commitment or the word secret
    #[arg(long, value_name = "VALUE", value_hint = FilePath)]
    program: Option<OsString>,
    /// Require this argument, likewise; give all of them in order, or none
    #[arg(long = "arg", value_name = "VALUE", value_hint = FilePath)]
    arguments: Vec<OsString>,
    /// Require this result
    #[arg(long, value_name = "VALUE", value_hint = FilePath)]
    result: Option<OsString>,
    #[command(flatten)]
    form: FormOption,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let statement = match check(options, settings) {
        Err(error @ Error::Rejected(_)) if settings.json => {
            console::print(json!({ "valid": false, "error": error.to_string() }))?;
            return Err(error);
        }
        checked => checked?,
    };
    let parts = [
        ("program", options.program.is_none()),
        ("arguments", options.arguments.is_empty() && !statement.arguments().is_empty()),
        ("result", options.result.is_none()),
    ];
    let unchecked: Vec<_> = parts.into_iter().filter(|part| part.1).map(|part| part.0).collect();
    let result = || options.form.render(statement.result(), settings.json);
    if settings.json {
        let rest = json!({ "result": result()?.json(), "not_compared": unchecked });
        return console::print(merged([
            json!({ "valid": true }),
            statement_json(&statement),
            rest,
        ]));
    }
    let verdict = format!(
        "Valid. The file proves that {}.\n{}",
        claim(&statement),
        statement_table(&statement)
    );
    if options.form.form.is_some() {
        result()?.print()?;
        console::report(verdict);
    } else {
        console::print(verdict)?;
    }
    if !unchecked.is_empty() {
        console::report(format!(
            "note: not compared with what you expect: {}; --program, --arg and --result do that",
            unchecked.join(", ")
        ));
    }
    Ok(())
}

fn claim(statement: &Statement) -> &'static str {
    match statement.arguments().len() {
        0 => "this program reduces to this result",
        1 => "this program, applied to this argument, gives this result",
        _ => "this program, applied to these arguments, gives this result",
    }
}

/// Verifies the proof, and compares its statement with all that the user expects of it.
fn check(options: &Options, settings: &Settings) -> Result<Statement> {
    let mut loader = Loader::new(settings.limits());
    let program = options.program.iter().map(|spelling| (Role::Program, spelling));
    let arguments = (1..).map(Role::Argument).zip(&options.arguments);
    let result = options.result.iter().map(|spelling| (Role::Result, spelling));
    let expected = program.chain(arguments).chain(result).map(|(role, spelling)| {
        let is_hidden = spelling == "secret" && role != Role::Result;
        Ok((role, (!is_hidden).then(|| loader.load_public(role, spelling)).transpose()?))
    });
    let expected: Vec<(Role, Option<Value>)> = expected.collect::<Result<_>>()?;

    let statement = options.proof.read(&mut loader, Proof::verify)?;
    let rules = statement.rules();
    let declared = expected.iter().filter_map(|(_, value)| value.as_ref()?.declared_rules());
    if let Some(wanted) = settings.rules.into_iter().chain(declared).find(|&wanted| wanted != rules)
    {
        return Err(mismatch("rule set", &rules.to_string(), &wanted.to_string()));
    }
    let [proved, given] = [statement.arguments().len(), options.arguments.len()];
    if given > 0 && given != proved {
        return Err(mismatch("number of arguments", &proved.to_string(), &given.to_string()));
    }
    let result = Shown::Public(statement.result().clone());
    for (role, value) in expected {
        let proved = match role {
            Role::Program => statement.program(),
            Role::Argument(place) => &statement.inputs[place],
            Role::Result | Role::Value => &result,
        };
        let wanted =
            value.map_or(Ok(Shown::Secret), |value| shown(&value, rules, settings.limits()))?;
        if *proved != wanted {
            let [proved, wanted] = contrast(role, [proved, &wanted], rules);
            return Err(mismatch(&role.to_string(), &proved, &wanted));
        }
    }
    Ok(statement)
}

/// How a statement about this value would show it.
fn shown(value: &Value, rules: Rules, limits: Limits) -> Result<Shown> {
    Ok(match &value.content {
        _ if value.role == Role::Result => {
            Shown::Public(value.tree(rules)?.normal_form(rules, limits)?)
        }
        Content::Commitment(commitment) => Shown::Committed(commitment.clone()),
        Content::Opening(opening) => Shown::Committed(opening.commitment()),
        _ => Shown::Public(value.tree(rules)?),
    })
}

/// Two different inputs in words that differ, even where their shortened forms do not.
fn contrast(role: Role, inputs: [&Shown; 2], rules: Rules) -> [String; 2] {
    let [first, second] = inputs.map(|input| describe(role, input, rules));
    let role = if first == second { Role::Program } else { role };
    inputs.map(|input| {
        let is_unreduced = input.tree().is_some_and(|tree| !tree.is_normal());
        describe(role, input, rules) + if is_unreduced { " (an unreduced term)" } else { "" }
    })
}

fn mismatch(part: &str, proved: &str, wanted: &str) -> Error {
    Error::rejected(format!(
        "the proof is of another statement: its {part} differs\n  proved    {proved}\n  expected  {wanted}"
    ))
}

pub fn inspect(file: &ProofFile, settings: &Settings) -> Result<()> {
    let statement = file.read(&mut Loader::new(settings.limits()), Proof::unverified_statement)?;
    let (total, mut parts) = (statement.header.proof_bytes(), statement.header.breakdown());
    parts.retain(|&(_, bytes)| bytes > 0);
    if settings.json {
        let parts =
            parts.iter().map(|(field, bytes)| json!({ "part": field.label(), "bytes": bytes }));
        let rest = json!({
            "result": FormOption::default().render(statement.result(), true)?.json(),
            "proof_bytes": total,
            "breakdown": parts.collect::<Vec<_>>(),
        });
        return console::print(merged([
            json!({ "verified": false }),
            statement_json(&statement),
            rest,
        ]));
    }
    let rows = parts.iter().map(|&(field, bytes)| {
        let share = format!("{:.1}%", 100.0 * bytes as f64 / total as f64);
        [field.label().to_owned(), count(bytes as u64), share]
    });
    console::print(format!(
        "Not verified. The file claims that {}.\n{}\n\nIts {} go to:\n{}",
        claim(&statement),
        statement_table(&statement),
        counted(total as u64, "byte"),
        console::table(&rows.collect::<Vec<_>>(), [false, true, true]),
    ))
}
