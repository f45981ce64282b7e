//! `treeproof inspect`

use std::path::PathBuf;

use serde_json::json;

use crate::cli::console;
use crate::cli::failure::{Failure, Result};
use crate::cli::quantity::{count, counted};
use crate::cli::settings::Settings;
use crate::cli::show::{FormOption, merged};
use crate::cli::statement::{claim, statement_json, statement_table};

#[derive(clap::Args)]
pub struct Options {
    /// The proof, or - for standard input
    file: PathBuf,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let statement = settings.loader()?.proof(&options.file)?.unverified_statement();
    let statement =
        statement.map_err(|error| Failure::from(error).within(console::name_of(&options.file)))?;
    let parts = statement.breakdown();
    let total: u64 = parts.iter().map(|(_, bytes)| bytes).sum();
    if settings.json {
        let parts = parts.iter().map(|(part, bytes)| json!({ "part": part, "bytes": bytes }));
        let rest = json!({
            "result": FormOption::default().outcome(statement.outcome(), None, true)?.json(),
            "proof_bytes": total,
            "breakdown": parts.collect::<Vec<_>>(),
        });
        return console::print_json(merged([
            json!({ "verified": false }),
            statement_json(&statement, None),
            rest,
        ]));
    }
    let rows = parts.iter().map(|&(part, bytes)| {
        let share = format!("{:.1}%", 100.0 * bytes as f64 / total as f64);
        [part.to_owned(), count(bytes), share]
    });
    console::print(format!(
        "Not verified. The file claims that {}.\n{}\n\nIts {} go to:\n{}",
        claim(&statement),
        statement_table(&statement, None),
        counted(total, "byte"),
        console::table(rows, [false, true, true]),
    ))
}
