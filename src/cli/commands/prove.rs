//! `treeproof prove`

use std::io::{IsTerminal, stdout};
use std::path::PathBuf;

use serde_json::json;
use treeproof::{Plan, Proof, Shown, Watcher};

use crate::cli::commitment_files::CommitmentFiles;
use crate::cli::destination::Destination;
use crate::cli::failure::{Failure, Result};
use crate::cli::job::ProofOptions;
use crate::cli::settings::Settings;
use crate::cli::show::{FormOption, merged};
use crate::cli::statement::statement_json;
use crate::cli::{console, progress, quantity};

/// Connects to the scheduler at an address. It may be called on any thread.
pub type Cluster<'a> = &'a (dyn Fn(&str) -> Result<Workers> + Sync);

/// Has a scheduler's workers prove a plan.
pub type Workers = Box<dyn FnOnce(Plan, Watcher<'_>) -> Result<Proof>>;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: ProofOptions,
    /// Write the proof to this file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Have the workers of this Dask scheduler prove the segments; they see the secrets
    #[arg(long, value_name = "ADDRESS")]
    cluster: Option<String>,
    #[command(flatten)]
    form: FormOption,
}

pub fn execute(options: &Options, settings: &Settings, cluster: Option<Cluster<'_>>) -> Result<()> {
    if options.cluster.is_some() && cluster.is_none() {
        return Err(Failure::usage("--cluster is in the command that the Python package installs"));
    }
    let mut job = options.job.load(settings)?;
    if options.cluster.is_some() && options.job.segment_rows.is_none() {
        job.run = job.run.segment_rows(Plan::CLUSTER_SEGMENT_ROWS);
    }
    let destination = Destination::new(&options.output, &job.files)?.beside_json(settings.json)?;
    if destination.is_stdout() && stdout().is_terminal() {
        return Err(Failure::usage("a proof is binary, and standard output is a terminal"));
    }
    let files = options.job.commit_result.as_deref().map(CommitmentFiles::new).transpose()?;
    files.iter().try_for_each(|files| files.require_fresh(&options.output))?;
    // A wrong address is better found now than after a long evaluation.
    let workers = cluster.zip(options.cluster.as_deref()).map(|(connect, at)| connect(at));
    let workers = workers.transpose()?;
    let (plan, opening) = options.job.plan(&job)?;
    let (evaluation, interface) = (plan.evaluation().clone(), job.run.interface());
    // A result that does not fit the format is better refused now than after proving.
    let shown = match &opening {
        Some(opening) => Shown::Committed(opening.commitment()),
        None => Shown::Public(evaluation.result().clone()),
    };
    let result = options.form.outcome(&shown, interface.as_ref(), settings.json)?;
    let statement = settings.json.then(|| statement_json(&plan.statement(), interface.as_ref()));
    if (job.run.hides_something() || opening.is_some()) && options.job.pad.is_none() {
        console::notes([format!(
            "the proof's size class, {} rows, gives away the run's length to within a factor of \
             two, and tells of a hidden input's size; --pad ROWS hides both",
            quantity::count(plan.cost().size_class)
        )]);
    }

    let proof = progress::watch(|watcher| match workers {
        Some(prove) => prove(plan, watcher),
        None => Ok(plan.prove(watcher)?),
    });
    let proof = proof?.into_bytes();
    // A proof of a hidden result is worth nothing without its opening.
    files.iter().zip(&opening).try_for_each(|(files, opening)| files.write(opening))?;
    destination.write(&proof).inspect_err(|_| files.iter().for_each(CommitmentFiles::remove))?;

    if let Some(statement) = statement {
        let file = options.output.display().to_string();
        let written = json!({ "result": result.json(), "proof_bytes": proof.len(), "file": file });
        let files = files.as_ref().map(CommitmentFiles::json).into();
        return console::print_json(merged([job.json(&evaluation), statement, written, files]));
    } else if destination.is_stdout() {
        console::report(result.line());
    } else {
        result.print()?;
    }
    let (file, size) = (console::name_of(&options.output), quantity::size(proof.len() as u64));
    console::report(format!("wrote {file} ({size}): {}", job.summary(&evaluation)));
    files.iter().for_each(|files| console::report(files.summary()));
    Ok(())
}
