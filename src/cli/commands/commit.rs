//! `treeproof commit`

use std::ffi::OsString;
use std::path::PathBuf;

use serde_json::json;
use treeproof::{Opening, Role};

use crate::cli::console;
use crate::cli::destination::{Destination, Readers, create_all};
use crate::cli::failure::{Failure, Result};
use crate::cli::settings::Settings;

#[derive(clap::Args)]
pub struct Options {
    /// The value, which is treated as a secret
    #[arg(value_hint = clap::ValueHint::FilePath)]
    value: OsString,
    /// Write NAME.commitment and NAME.opening, neither of which may exist
    #[arg(short, long, value_name = "NAME")]
    output: PathBuf,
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

    let values = [settings.loader().load_secret(Role::Value, &options.value)?];
    let rules = settings.stated_rules(&values)?.unwrap_or_default();
    let opening = Opening::new(&values[0].tree(rules)?.normal_form(rules, settings.limits())?)?;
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
