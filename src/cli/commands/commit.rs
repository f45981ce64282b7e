//! `treeproof commit`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde_json::json;
use treeproof::{Opening, Role, Rules, Type, Value};

use crate::cli::console;
use crate::cli::destination::{Destination, Readers, create_all};
use crate::cli::failure::{Failure, Result};
use crate::cli::inputs::{ReadingOptions, name_in};
use crate::cli::settings::Settings;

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
    fn load(&self, settings: &Settings) -> Result<(Value, Rules)> {
        let mut loader = settings.loader();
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
            let is_data =
                ["csv", "tsv", "json", "toml"].map(|it| extension.eq_ignore_ascii_case(it));
            let values = [loader.load_secret(Role::Value, &self.value).map_err(|error| {
                if is_data.contains(&true) {
                    Failure::usage("such a file is read by its type: give --type or --program")
                } else {
                    error.into()
                }
            })?];
            let rules = settings.stated_rules(&values)?.unwrap_or_default();
            let [value] = values;
            return Ok((value, rules));
        };
        let rules = rules.unwrap_or_default();
        Ok((loader.load_as(Role::Value, &ty, rules, spelling)?, rules))
    }
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    if options.output.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(Failure::usage("-o takes a name for the two files, not a folder"));
    }
    let [opening_path, commitment_path] = [".opening", ".commitment"].map(|extension| {
        let mut name = options.output.clone().into_os_string();
        name.push(extension);
        PathBuf::from(name)
    });
    for path in [&opening_path, &commitment_path] {
        if path.symlink_metadata().is_ok() {
            let cause =
                "it exists, and the same commitment cannot be made again: choose another name";
            return Err(Failure::usage(cause).within(console::name_of(path)));
        }
        Destination::new(path, &[])?;
    }

    let (value, rules) = options.load(settings)?;
    let opening = Opening::new(&value.tree(rules)?.normal_form(rules, settings.limits())?)?;
    let commitment = opening.commitment();
    create_all(&[
        (&opening_path, opening.to_bytes(), Readers::Owner),
        (&commitment_path, commitment.to_bytes(), Readers::Anyone),
    ])?;

    let (id, [public, private]) =
        (commitment.id(), [commitment_path, opening_path].map(|path| path.display().to_string()));
    if settings.json {
        let (rules, id) = (rules.to_string(), id.to_string());
        return console::print_json(
            json!({ "rules": rules, "id": id, "commitment": public, "opening": private }),
        );
    }
    console::report(format!(
        "commitment {id} ({rules} rules)\n\
         wrote {public}: publish it\n\
         wrote {private}: keep it private, and keep it safe, as it cannot be made again"
    ));
    Ok(())
}
