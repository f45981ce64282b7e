//! `treeproof stats`

use serde_json::{Value, json};
use treeproof::{Cost, Count, JetCount, SlowPaths};

use crate::cli::failure::Result;
use crate::cli::job::ProofOptions;
use crate::cli::quantity::{count, counted, size};
use crate::cli::settings::Settings;
use crate::cli::show::merged;
use crate::cli::{console, progress};

/// The most definitions that a line about a slow path names.
const MAX_NAMED: usize = 3;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    job: ProofOptions,
    /// Also tell which of the source's definitions the rows went to
    #[arg(long)]
    profile: bool,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let job = options.job.load(settings)?;
    let profile = || progress::watch(|watcher| job.run.profile(watcher));
    let profile = options.profile.then(profile).transpose()?;
    let (plan, _) = options.job.plan(&job)?;
    let (evaluation, cost) = (plan.evaluation(), plan.cost());
    let is_slow = evaluation.is_lazy() || cost.jets.iter().any(|jet| jet.by_rules > 0);
    let slow = || progress::watch(|watcher| job.run.slow_paths(watcher));
    let slow = is_slow.then(slow).transpose()?.unwrap_or_default();
    if settings.json {
        let mut object = merged([job.json(evaluation), json(&cost)]);
        let entry = |(name, count): &(String, u64)| json!({ "definition": name, "count": count });
        object["by_need"] = evaluation.is_lazy().into();
        object["left_out"] = slow.by_need.iter().map(entry).collect();
        object["left_to_the_rules"] = slow.by_rules.iter().map(entry).collect();
        if let Some(profile) = profile {
            let entry = |(name, rows)| json!({ "definition": name, "rows": rows });
            object["profile"] = profile.into_iter().map(entry).collect();
        }
        return console::print_json(object);
    }
    let mut sections = vec![job.summary(evaluation), circuit_table(&cost)];
    sections.extend((!cost.jets.is_empty()).then(|| jet_table(&cost)));
    sections.extend(is_slow.then(|| slow_lines(&slow, evaluation.is_lazy())).flatten());
    sections.push(cost_table(&cost));
    sections.extend(profile.map(|profile| profile_table(profile, evaluation.rows())));
    console::print(sections.join("\n\n"))
}

fn json(cost: &Cost) -> Value {
    let fields = |part: Count| {
        json!({
            "rows": part.rows,
            "table_rows": part.table_rows,
            "constraints": part.constraints,
            "degree": part.degree,
            "lookups": part.lookups,
            "committed_cells": part.committed_cells,
        })
    };
    let per_rule =
        cost.parts.iter().map(|(name, part)| merged([json!({ "rule": name }), fields(*part)]));
    let jet =
        |jet: &JetCount| json!({ "jet": jet.name, "native": jet.native, "by_rules": jet.by_rules });
    let rest = json!({
        "per_rule": per_rule.collect::<Vec<_>>(),
        "jets": cost.jets.iter().map(jet).collect::<Vec<_>>(),
        "least_pad": cost.least_pad,
        "size_class": cost.size_class,
        "segments": cost.segments,
        "proof_bytes": cost.proof_bytes,
        "memory_bytes": cost.memory_bytes,
        "threads": cost.threads,
        "kernels": cost.kernels,
    });
    merged([fields(cost.total), rest])
}

fn circuit_table(cost: &Cost) -> String {
    let row = |name: &str, part: Count| {
        let Count { rows, table_rows, constraints, degree, lookups, committed_cells, .. } = part;
        let [rows, table_rows, constraints, degree, lookups, cells] =
            [rows, table_rows, constraints, degree.into(), lookups, committed_cells].map(count);
        [name.to_owned(), rows, table_rows, constraints, degree, lookups, cells]
    };
    let heading = ["", "rows", "table rows", "constraints", "degree", "lookups", "committed cells"];
    let mut rows = vec![heading.map(String::from)];
    rows.extend(cost.parts.iter().map(|(name, part)| row(name, *part)));
    rows.push(row("total", cost.total));
    console::table(rows, heading.map(|title| !title.is_empty())).to_string()
}

fn jet_table(cost: &Cost) -> String {
    let mut rows = vec![["jet", "uses", "left to the five rules"].map(String::from)];
    rows.extend(
        cost.jets.iter().map(|jet| [jet.name.into(), count(jet.native), count(jet.by_rules)]),
    );
    console::table(rows, [false, true, true]).to_string()
}

fn slow_lines(slow: &SlowPaths, is_lazy: bool) -> Option<String> {
    let places = |all: &[(String, u64)], what: &str| {
        let place =
            |(name, times): &(String, u64)| format!("{} in `{name}`", counted(*times, what));
        all.iter().take(MAX_NAMED).map(place).collect::<Vec<_>>().join(", ")
    };
    let mut lines = Vec::new();
    if is_lazy {
        let calls = places(&slow.by_need, "call");
        let calls = if calls.is_empty() { calls } else { format!(", which left out {calls}") };
        lines.push(format!("Slow path: evaluation by need{calls}."));
    }
    if !slow.by_rules.is_empty() {
        let operations = places(&slow.by_rules, "operation");
        lines.push(format!("Slow path: the five rules, for {operations} on what is no natural."));
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn cost_table(cost: &Cost) -> String {
    let segments = counted(cost.segments, "segment");
    let rows = [
        ("least --pad", cost.least_pad.to_string()),
        ("size class", format!("{} rows in {segments}", count(cost.size_class))),
        ("proof size", counted(cost.proof_bytes, "byte")),
        ("memory", format!("about {}", size(cost.memory_bytes))),
        ("threads", cost.threads.to_string()),
        ("kernels", cost.kernels.clone()),
    ];
    console::table(rows.map(|(name, value)| [name.to_owned(), value]), [false; 2]).to_string()
}

fn profile_table(profile: Vec<(String, u64)>, total: u64) -> String {
    let share = |rows| format!("{:.1}%", 100.0 * rows as f64 / total.max(1) as f64);
    let mut table = vec![["definition", "rows", "share"].map(String::from)];
    table.extend(profile.into_iter().map(|(name, rows)| [name, count(rows), share(rows)]));
    console::table(table, [false, true, true]).to_string()
}
