//! `treeproof commit`

use std::ffi::OsString;
use std::path::PathBuf;

use serde_json::json;

use crate::Opening;
use crate::cli::arguments::Settings;
use crate::cli::console;
use crate::cli::destination::{Destination, Readers, create_all};
use crate::cli::loader::{Loader, SECRET};
use crate::cli::value::{Role, stated_rules};
use crate::error::{Error, Result};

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
        return Err(Error::input("-o takes a name for the two files, not a folder"));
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
            return Err(Error::input(cause).within(path.display()));
        }
        Destination::new(path, &[])?;
    }

    let spelling = options.value.to_str().and_then(|text| text.strip_prefix(SECRET));
    let spelling = spelling.map_or(options.value.as_os_str(), AsRef::as_ref);
    let values = [Loader::new(settings.limits()).load_secret(Role::Value, spelling)?];
    let rules = stated_rules(settings.rules, &values)?.unwrap_or_default();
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
        return console::print(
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
