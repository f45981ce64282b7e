//! `treeproof commit`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde_json::json;
use treeproof::{Opening, Role, Rules, Type, Value};

use crate::cli::commitment_files::CommitmentFiles;
use crate::cli::console;
use crate::cli::failure::{Failure, Result};
use crate::cli::inputs::{ReadingOptions, name_in};
use crate::cli::settings::Settings;
use crate::cli::show::merged;

#[derive(clap::Args)]
pub struct Options {
    /// The value, which is treated as a secret
    #[arg(value_hint = clap::ValueHint::FilePath)]
    value: OsString,
    /// Write NAME.commitment and NAME.opening, neither of which may exist
    #[arg(short, long, value_name = "NAME")]
    output: PathBuf,
    /// Read the value by this type, such as 'List { name : String, salary : Nat }'
    #[arg(long = "type", value_name = "TYPE", conflicts_with = "program")]
    ty: Option<String>,
    /// Read the value, given as NAME=VALUE, as this declared program reads that input
    #[arg(long, value_name = "SOURCE", value_hint = clap::ValueHint::FilePath)]
    program: Option<OsString>,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl Options {
    fn load(&self, settings: &Settings) -> Result<(Value, Option<Rules>)> {
        let mut loader = settings.loader()?;
        self.reading.apply(&mut loader)?;
        let (ty, spelling, rules) = if let Some(ty) = &self.ty {
            let ty = ty.parse::<Type>().map_err(|error| Failure::from(error).within("--type"))?;
            (ty, &*self.value, settings.rules)
        } else if let Some(program) = &self.program {
            let program = [loader.load_public(Role::Program, program)?];
            let interface = program[0].source().and_then(|source| source.interface());
            let inputs = interface.map(|interface| interface.inputs).unwrap_or_default();
            let word = self.value.to_str().unwrap_or_default();
            let input = inputs.into_iter().find(|input| name_in(word) == Some(&input.name));
            let input = input.ok_or_else(|| {
                Failure::usage("with --program, give NAME=VALUE for an input that it declares")
            })?;
            (input.ty, word[input.name.len() + 1..].as_ref(), settings.stated_rules(&program)?)
        } else {
            let extension = Path::new(&self.value).extension().unwrap_or_default();
            let is_data = ["csv", "tsv", "json", "jsonl", "toml"]
                .map(|it| extension.eq_ignore_ascii_case(it));
            let values = [loader.load_secret(Role::Value, &self.value).map_err(|error| {
                if is_data.contains(&true) {
                    Failure::usage("such a file is read by its type: give --type or --program")
                } else {
                    error.into()
                }
            })?];
            let rules = settings.stated_rules(&values)?;
            let [value] = values;
            return Ok((value, rules));
        };
        Ok((loader.load_as(Role::Value, &ty, rules.unwrap_or_default(), spelling)?, rules))
    }
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let files = CommitmentFiles::new(&options.output)?;
    let (value, stated) = options.load(settings)?;
    let opening = files.keeping_earlier(Opening::of(&value, stated, settings.limits())?)?;
    files.write(&opening)?;

    let (commitment, rules) = (opening.commitment(), stated.unwrap_or_default());
    let id = commitment.id();
    if settings.json {
        let fields = json!({
            "rules": rules.to_string(),
            "records_rules": commitment.rules().is_some(),
            "id": id.to_string(),
        });
        return console::print_json(merged([fields, files.json()]));
    }
    let serves = commitment
        .rules()
        .map_or("data, under either rule set".into(), |rules| format!("{rules} rules"));
    console::report(format!("commitment {id} ({serves})\n{}", files.summary()));
    Ok(())
}
