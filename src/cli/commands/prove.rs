//! `treeproof prove`

use std::path::PathBuf;

use serde_json::json;

use crate::Statement;
use crate::cli::arguments::Settings;
use crate::cli::destination::Destination;
use crate::cli::job::{Job, JobOptions};
use crate::cli::show::{FormOption, merged, statement_json};
use crate::cli::{console, progress, quantity};
use crate::error::Result;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: PaddedJobOptions,
    /// Write the proof to this file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    form: FormOption,
}

/// All that decides a proof's size, which `stats` takes too.
#[derive(clap::Args)]
pub struct PaddedJobOptions {
    #[command(flatten)]
    job: JobOptions,
    /// Give the proof the size class of this many rows, so that it hides how long the run was
    #[arg(long, value_name = "ROWS", value_parser = quantity::parse_count)]
    pad: Option<u64>,
}

impl PaddedJobOptions {
    pub fn load(&self, settings: &Settings) -> Result<Job> {
        let mut job = self.job.load(settings)?;
        if let Some(rows) = self.pad {
            job.run = job.run.pad(rows);
        }
        Ok(job)
    }
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let job = options.job.load(settings)?;
    let destination = Destination::new(&options.output, &job.files)?;
    let (evaluation, plan) = progress::evaluating(|on_steps| job.run.plan(on_steps))?;
    // A result that does not fit the format is better refused now than after proving.
    let result = options.form.render(evaluation.result(), settings.json)?;
    let statement = settings.json.then(|| statement_json(&Statement::new(plan.header().clone())));
    if job.hides_something() && options.job.pad.is_none() {
        console::report(format!(
            "note: the proof's size class, {} rows, gives away the run's length to within a \
             factor of two; --pad ROWS hides it",
            quantity::count(plan.header().shape.rows() as u64)
        ));
    }

    let proof = progress::prove(plan)?;
    destination.write(&proof)?;

    let file = options.output.display().to_string();
    if let Some(statement) = statement {
        let written = json!({ "result": result.json(), "proof_bytes": proof.len(), "file": file });
        return console::print(merged([job.json(&evaluation), statement, written]));
    }
    result.print()?;
    let size = quantity::size(proof.len() as u64);
    console::report(format!("wrote {file} ({size}): {}", job.summary(&evaluation)));
    Ok(())
}
