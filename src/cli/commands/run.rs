//! `treeproof run`

use serde_json::json;

use crate::cli::failure::Result;
use crate::cli::job::JobOptions;
use crate::cli::settings::Settings;
use crate::cli::show::{FormOption, merged};
use crate::cli::{console, progress};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    form: FormOption,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let job = options.job.load(settings)?;
    progress::watch(|watcher| job.run.show_notes(&|note| console::notes([note]), watcher))?;
    let evaluation = progress::watch(|watcher| job.run.evaluate_with(watcher))?;
    let interface = job.run.interface();
    let result = options.form.result(evaluation.result(), interface.as_ref(), settings.json)?;
    // False is an answer here. Only a proof needs it to be true.
    console::notes(progress::watch(|it| job.run.require_true(evaluation.result(), it)).err());
    if settings.json {
        return console::print_json(merged([
            job.json(&evaluation),
            json!({ "result": result.json() }),
        ]));
    }
    result.print()?;
    console::report(job.summary(&evaluation));
    Ok(())
}
