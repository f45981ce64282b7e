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
    let evaluation = progress::watch(|watcher| job.run.evaluate_with(watcher))?;
    let result = options.form.render(evaluation.result(), settings.json)?;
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
