//! `treeproof run`

use serde_json::json;

use crate::cli::arguments::Settings;
use crate::cli::job::JobOptions;
use crate::cli::show::{FormOption, merged};
use crate::cli::{console, progress};
use crate::error::Result;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    form: FormOption,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let job = options.job.load(settings)?;
    let evaluation = progress::evaluating(|on_steps| job.run.evaluate_with(on_steps))?;
    let result = options.form.render(evaluation.result(), settings.json)?;
    if settings.json {
        return console::print(merged([job.json(&evaluation), json!({ "result": result.json() })]));
    }
    result.print()?;
    console::report(job.summary(&evaluation));
    Ok(())
}
