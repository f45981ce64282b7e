//! `treeproof stats`

use serde_json::{Value, json};
use treeproof_layout::Count;
use treeproof_prover::Plan;

use super::prove::PaddedJobOptions;
use crate::cli::arguments::Settings;
use crate::cli::job::Job;
use crate::cli::quantity::{count, counted, size};
use crate::cli::show::merged;
use crate::cli::value::Content;
use crate::cli::{console, progress};
use crate::error::{Error, Result};
use crate::run::Derivation;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: PaddedJobOptions,
    /// Also tell which of the source's definitions the rows went to
    #[arg(long)]
    profile: bool,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let job = options.job.load(settings)?;
    let profile = options.profile.then(|| profile(&job)).transpose()?;
    let (evaluation, plan) = progress::evaluating(|on_steps| job.run.plan(on_steps))?;
    let memory = plan.memory().max(evaluation.outcome.lazy_bytes.unwrap_or(0));
    if settings.json {
        let mut object = merged([job.json(&evaluation), json(&plan, memory)]);
        if let Some(profile) = profile {
            let entry = |(name, rows)| json!({ "definition": name, "rows": rows });
            object["profile"] = profile.into_iter().map(entry).collect();
        }
        return console::print(object);
    }
    let mut sections =
        vec![job.summary(&evaluation), circuit_table(&plan), cost_table(&plan, memory)];
    sections.extend(profile.map(|profile| profile_table(profile, evaluation.rows())));
    console::print(sections.join("\n\n"))
}

/// The rows that each definition accounts for, most first.
fn profile(job: &Job) -> Result<Vec<(String, u64)>> {
    let (Content::Source(source), false) = (&job.program.content, job.program.is_secret) else {
        return Err(Error::input("--profile needs a program that is public source text"));
    };
    let Derivation { mut store, trace, .. } =
        progress::evaluating(|on_steps| job.run.derive(on_steps))?;
    // Compiling into the run's own store finds the ids that the trace knows the definitions by.
    let program = source.0.compile(&mut store, job.run.rules.inner()).map_err(Error::of)?;
    Ok(program.profile(&store, &trace))
}

fn json(plan: &Plan, memory: u64) -> Value {
    let fields = |part: Count| {
        json!({
            "rows": part.calls,
            "table_rows": part.rows,
            "constraints": part.constraints,
            "degree": part.degree,
            "lookups": part.lookups,
            "committed_cells": part.committed_cells,
        })
    };
    let (counts, header) = (plan.counts(), plan.header());
    let per_rule = (counts.parts.iter())
        .map(|(subject, part)| merged([json!({ "rule": subject.to_string() }), fields(*part)]));
    let cost = json!({
        "per_rule": per_rule.collect::<Vec<_>>(),
        "least_pad": plan.rows(),
        "size_class": header.shape.rows(),
        "segments": header.shape.segments(),
        "proof_bytes": header.proof_bytes(),
        "memory_bytes": memory,
        "threads": plan.threads(),
        "kernels": plan.backend().to_string(),
    });
    merged([fields(counts.total), cost])
}

fn circuit_table(plan: &Plan) -> String {
    let row = |name: String, part: Count| {
        let Count { calls, rows, constraints, degree, lookups, committed_cells } = part;
        let [calls, rows, constraints, degree, lookups, cells] =
            [calls, rows, constraints, degree.into(), lookups, committed_cells].map(count);
        [name, calls, rows, constraints, degree, lookups, cells]
    };
    let heading = ["", "rows", "table rows", "constraints", "degree", "lookups", "committed cells"];
    let counts = plan.counts();
    let mut rows = vec![heading.map(String::from)];
    rows.extend(counts.parts.iter().map(|(subject, part)| row(subject.to_string(), *part)));
    rows.push(row("total".into(), counts.total));
    console::table(&rows, heading.map(|title| !title.is_empty()))
}

fn cost_table(plan: &Plan, memory: u64) -> String {
    let header = plan.header();
    let segments = counted(header.shape.segments() as u64, "segment");
    let rows = [
        ("least --pad", plan.rows().to_string()),
        ("size class", format!("{} rows in {segments}", count(header.shape.rows() as u64))),
        ("proof size", counted(header.proof_bytes() as u64, "byte")),
        ("memory", format!("about {}", size(memory))),
        ("threads", plan.threads().to_string()),
        ("kernels", plan.backend().to_string()),
    ];
    console::table(&rows.map(|(name, value)| [name.to_owned(), value]), [false; 2])
}

fn profile_table(profile: Vec<(String, u64)>, total: u64) -> String {
    let share = |rows| format!("{:.1}%", 100.0 * rows as f64 / total.max(1) as f64);
    let mut table = vec![["definition", "rows", "share"].map(String::from)];
    table.extend(profile.into_iter().map(|(name, rows)| [name, count(rows), share(rows)]));
    console::table(&table, [false, true, true])
}
