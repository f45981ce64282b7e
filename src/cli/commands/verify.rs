//! `treeproof verify`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueHint::FilePath;
use serde_json::json;
use treeproof::{Claim, Error, Interface, Loader, Role, Statement};

use crate::cli::console;
use crate::cli::failure::{Failure, Result};
use crate::cli::inputs::InputOptions;
use crate::cli::settings::Settings;
use crate::cli::show::{FormOption, merged};
use crate::cli::statement::{claim, statement_json, statement_table};

#[derive(clap::Args)]
pub struct Options {
    /// The proof, or - for standard input
    file: PathBuf,
    /// Leave nothing to the prover: need --program and --result, take no --arg to mean no
    /// arguments, and no stated rules to mean original
    #[arg(long, requires = "program")]
    strict: bool,
    /// Require this program: a value, a commitment or the word secret
    #[arg(long, value_name = "VALUE", value_hint = FilePath)]
    program: Option<OsString>,
    /// Require this argument, likewise; give all of them, in order, or for a declared program
    /// each public input as NAME=VALUE
    #[arg(long = "arg", value_name = "VALUE", value_hint = FilePath)]
    arguments: Vec<OsString>,
    /// Require this result, or the commitment that hides it
    #[arg(long, value_name = "VALUE", value_hint = FilePath)]
    result: Option<OsString>,
    /// Require that the proof is bound to this text; without this, it must be bound to none
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    context: Option<String>,
    /// Require this format version, which also settles how a source is compiled
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=2))]
    for_version: Option<u16>,
    #[command(flatten)]
    form: FormOption,
    #[command(flatten)]
    inputs: InputOptions,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let (statement, not_compared, interface) = match options.check(settings) {
        Err(failure) if failure.status == 1 && settings.json => {
            console::print_json(json!({ "valid": false, "error": failure.to_string() }))?;
            return Err(failure);
        }
        checked => checked?,
    };
    let interface = interface.as_ref();
    let result = || options.form.outcome(statement.outcome(), interface, settings.json);
    if settings.json {
        let rest = json!({ "result": result()?.json(), "not_compared": not_compared });
        console::print_json(merged([
            json!({ "valid": true }),
            statement_json(&statement, interface),
            rest,
        ]))?;
    } else if options.form.form.is_some() {
        result()?.print()?;
        console::report(verdict(&statement, &not_compared, interface));
    } else {
        console::print(verdict(&statement, &not_compared, interface))?;
    }
    console::notes(statement.notes());
    Ok(())
}

fn verdict(statement: &Statement, not_compared: &[&str], interface: Option<&Interface>) -> String {
    let start = match not_compared {
        [] => "Valid. ".to_owned(),
        parts => format!(
            "Chosen by the prover, and not compared: {}. --strict leaves nothing open.\n",
            parts.join(", ")
        ),
    };
    format!(
        "{start}The file proves that {}.\n{}",
        claim(statement),
        statement_table(statement, interface)
    )
}

impl Options {
    /// Verifies the proof and compares it with all that the user expects, and names the rest.
    fn check(
        &self,
        settings: &Settings,
    ) -> Result<(Statement, Vec<&'static str>, Option<Interface>)> {
        let mut loader = settings.loader()?;
        let (claim, has_source) = self.claim(&mut loader, settings)?;
        let proof = loader.proof(&self.file)?;
        let checked = if self.strict {
            proof.check(&claim).map(|statement| (statement, Vec::new()))
        } else {
            proof.compare(&claim).map(|compared| (compared.statement, compared.not_compared))
        };
        let is_first = checked.as_ref().is_ok_and(|(statement, _)| statement.version() == 1);
        if is_first && has_source && self.for_version.is_none() {
            let note = "this proof has format version 1, so the source was compiled as release 1 \
                        did; --for-version 2 refuses such a proof";
            console::notes([note.to_owned()]);
        }
        let checked = checked.map(|(statement, open)| (statement, open, claim.interface()));
        checked.map_err(|error| match error {
            Error::Rejected(_) => Failure::from(error).within(console::name_of(&self.file)),
            _ => error.into(),
        })
    }

    /// What the user expects, and whether its program is a source.
    fn claim(&self, loader: &mut Loader<'_>, settings: &Settings) -> Result<(Claim, bool)> {
        let load = |loader: &mut Loader<'_>, role, spelling| {
            let value = loader.load_public(role, spelling)?;
            // The rules are compared, not guessed, so they need no note.
            console::notes(value.notes(Some(Default::default())));
            Ok::<_, Failure>(value)
        };
        let program =
            self.program.as_ref().map(|it| load(loader, Role::Program, it)).transpose()?;
        let has_source = program.as_ref().is_some_and(|it| it.source().is_some());
        let inputs = self.inputs.load(program.as_ref(), &self.arguments, loader, settings)?;
        let mut claim = match inputs {
            Some(inputs) => inputs.into_claim()?,
            None => {
                let claim = Claim::new().limits(loader.limits());
                let claim = settings.rules.into_iter().fold(claim, Claim::rules);
                let mut claim = program.clone().into_iter().fold(claim, Claim::program);
                for (place, spelling) in (1..).zip(&self.arguments) {
                    claim = claim.argument(load(loader, Role::Argument(place), spelling)?);
                }
                claim
            }
        };
        if let Some(spelling) = &self.result {
            let rules = settings.rules.or(program.and_then(|it| it.rules())).unwrap_or_default();
            let result = match claim.interface() {
                Some(it) => loader.load_as(Role::Result, &it.result, rules, spelling)?,
                None => load(loader, Role::Result, spelling)?,
            };
            claim = claim.result(result);
        }
        let claim = self.for_version.into_iter().fold(claim, Claim::version);
        Ok((self.context.iter().fold(claim, Claim::context), has_source))
    }
}
