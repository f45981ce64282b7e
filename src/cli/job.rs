//! A program and its arguments on the command line, as `run`, `prove`, `stats` and `trace` take
//! them.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde_json::json;
use treeproof::{Evaluation, Opening, Plan, Role, Run, Strategy};

use super::failure::Result;
use super::inputs::InputOptions;
use super::quantity::{self, counted};
use super::settings::{Settings, choice};
use super::{console, progress};

#[derive(Args)]
pub(super) struct JobOptions {
    /// The program: a file, or a value as listed by `treeproof --help`
    #[arg(value_hint = ValueHint::FilePath)]
    program: OsString,
    /// Its arguments, or the inputs of a declared program as NAME=VALUE
    #[arg(value_name = "ARG", value_hint = ValueHint::FilePath)]
    arguments: Vec<OsString>,
    /// The order of evaluation; auto finds a result whenever eager or lazy would
    #[arg(long, value_name = "ORDER", default_value = "auto", value_parser = choice(STRATEGIES))]
    eval: Strategy,
    /// Use the five rules alone, with no jets
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    inputs: InputOptions,
}

const STRATEGIES: [(&str, Strategy); 3] =
    [("auto", Strategy::Auto), ("eager", Strategy::Eager), ("lazy", Strategy::Lazy)];

/// A run that is read and compiled.
pub(super) struct Job {
    pub run: Run,
    /// Every file that it was read from.
    pub files: Vec<PathBuf>,
}

impl JobOptions {
    pub fn load(&self, settings: &Settings) -> Result<Job> {
        let mut loader = settings.loader()?;
        let mut values = vec![loader.load(Role::Program, &self.program)?];
        let run = match self.inputs.load(values.first(), &self.arguments, &mut loader, settings)? {
            Some(inputs) => {
                settings.stated_rules(&values)?;
                progress::watch(|watcher| inputs.into_run(watcher))?
            }
            None => {
                for (place, spelling) in (1..).zip(&self.arguments) {
                    values.push(loader.load(Role::Argument(place), spelling)?);
                }
                Run::of(&values, settings.stated_rules(&values)?)?
            }
        };
        Ok(Job {
            run: run.strategy(self.eval).plain(self.plain).limits(loader.limits()),
            files: loader.paths().to_vec(),
        })
    }
}

/// All that decides a proof's size, which `prove` and `stats` take.
#[derive(Args)]
pub(super) struct ProofOptions {
    #[command(flatten)]
    job: JobOptions,
    /// Give the proof the size class of this many rows, so that it hides how long the run was
    #[arg(long, value_name = "ROWS", value_parser = quantity::parse_count)]
    pub pad: Option<u64>,
    /// Prove in segments of at most this many rows [default: what memory allows, and 1048576 on a
    /// cluster]
    #[arg(long, value_name = "ROWS", value_parser = quantity::parse_count)]
    pub segment_rows: Option<u64>,
    /// Bind the proof to this text, such as a nonce or a site's name, which the verifier gives too
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    context: Option<String>,
    /// Hide the result behind NAME.commitment, and write NAME.opening to use it again
    #[arg(long, value_name = "NAME")]
    pub commit_result: Option<PathBuf>,
}

impl ProofOptions {
    pub fn load(&self, settings: &Settings) -> Result<Job> {
        let job = self.job.load(settings)?;
        let run = self.pad.into_iter().fold(job.run, Run::pad);
        let run = self.segment_rows.into_iter().fold(run, Run::segment_rows);
        Ok(Job { run: self.context.iter().fold(run, Run::context), ..job })
    }

    /// The plan, and the opening of a hidden result.
    pub fn plan(&self, job: &Job) -> Result<(Plan, Option<Opening>)> {
        let (plan, opening) = progress::watch(|watcher| match self.commit_result {
            Some(_) => {
                job.run.plan_committing_result(watcher).map(|(plan, opening)| (plan, Some(opening)))
            }
            None => job.run.plan(watcher).map(|plan| (plan, None)),
        })?;
        console::notes(plan.notes());
        Ok((plan, opening))
    }
}

impl Job {
    /// The rules, and the size of the run unless that would tell of a secret.
    pub fn summary(&self, evaluation: &Evaluation) -> String {
        let rules = evaluation.rules();
        if self.run.hides_something() {
            return format!("{rules} rules");
        }
        let (rows, nodes) =
            (counted(evaluation.rows(), "row"), counted(evaluation.nodes(), "node"));
        let order = if evaluation.is_lazy() { ", by need" } else { "" };
        format!("{rules} rules, {rows}, {nodes}{order}")
    }

    /// The fields that every run's JSON starts with.
    pub fn json(&self, evaluation: &Evaluation) -> serde_json::Value {
        json!({
            "rules": evaluation.rules().to_string(),
            "rows": evaluation.rows(),
            "nodes": evaluation.nodes(),
        })
    }
}
