//! `treeproof verify`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueHint::FilePath;
use serde_json::json;
use treeproof::{Claim, Error, Loader, Role, Statement};

use crate::cli::console;
use crate::cli::failure::{Failure, Result};
use crate::cli::settings::Settings;
use crate::cli::show::{FormOption, claim, merged, statement_json, statement_table};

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
    /// Require this argument, likewise; give all of them, in order
    #[arg(long = "arg", value_name = "VALUE", value_hint = FilePath)]
    arguments: Vec<OsString>,
    /// Require this result
    #[arg(long, value_name = "VALUE", value_hint = FilePath)]
    result: Option<OsString>,
    #[command(flatten)]
    form: FormOption,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let (statement, not_compared) = match options.check(settings) {
        Err(failure) if failure.status == 1 && settings.json => {
            console::print_json(json!({ "valid": false, "error": failure.to_string() }))?;
            return Err(failure);
        }
        checked => checked?,
    };
    let result = || options.form.render(statement.result(), settings.json);
    if settings.json {
        let rest = json!({ "result": result()?.json(), "not_compared": not_compared });
        console::print_json(merged([json!({ "valid": true }), statement_json(&statement), rest]))?;
    } else if options.form.form.is_some() {
        result()?.print()?;
        console::report(verdict(&statement, &not_compared));
    } else {
        console::print(verdict(&statement, &not_compared))?;
    }
    console::notes(statement.notes());
    Ok(())
}

fn verdict(statement: &Statement, not_compared: &[&str]) -> String {
    let start = match not_compared {
        [] => "Valid. ".to_owned(),
        parts => format!(
            "Chosen by the prover, and not compared: {}. --strict leaves nothing open.\n",
            parts.join(", ")
        ),
    };
    format!("{start}The file proves that {}.\n{}", claim(statement), statement_table(statement))
}

impl Options {
    /// Verifies the proof and compares it with all that the user expects, and names the rest.
    fn check(&self, settings: &Settings) -> Result<(Statement, Vec<&'static str>)> {
        let mut loader = settings.loader();
        let claim = self.claim(&mut loader, settings)?;
        let proof = loader.proof(&self.file)?;
        let checked = if self.strict {
            proof.check(&claim).map(|statement| (statement, Vec::new()))
        } else {
            proof.compare(&claim).map(|compared| (compared.statement, compared.not_compared))
        };
        checked.map_err(|error| match error {
            Error::Rejected(_) => Failure::from(error).within(console::name_of(&self.file)),
            _ => error.into(),
        })
    }

    fn claim(&self, loader: &mut Loader<'_>, settings: &Settings) -> Result<Claim> {
        let mut claim =
            settings.rules.into_iter().fold(Claim::new().limits(loader.limits()), Claim::rules);
        let program = self.program.iter().map(|spelling| (Role::Program, spelling));
        let arguments = (1..).map(Role::Argument).zip(&self.arguments);
        let result = self.result.iter().map(|spelling| (Role::Result, spelling));
        for (role, spelling) in program.chain(arguments).chain(result) {
            let value = loader.load_public(role, spelling)?;
            // The rules are compared, not guessed, so they need no note.
            console::notes(value.notes(Some(Default::default())));
            claim = match role {
                Role::Program => claim.program(value),
                Role::Result => claim.result(value),
                _ => claim.argument(value),
            };
        }
        Ok(claim)
    }
}
