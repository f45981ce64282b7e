//! The cost of a proof in each size class, phase by phase.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::process::Command;
use std::sync::Mutex;
use std::time::Instant;

use serde_json::{Value, json};
use treeproof_examples::{EXAMPLES, Instance};
use treeproof_vm::{Evaluator, Rules};

use crate::{Plot, Result, Table, run};

const LOG_ROWS: RangeInclusive<u32> = 12..=22;
const RULES: Rules = Rules::Original;
const REPEATS: usize = 3;
const PHASES: [&str; 7] = [
    "evaluation",
    "layout",
    "tables",
    "commitments",
    "permutation check",
    "constraints",
    "opening",
];
/// So many of the first phases keep to one thread, or nearly.
const SERIAL_PHASES: usize = 2;

/// The flag under which the benchmark runs itself to measure one proof in a process of its own.
pub const ONE_PROOF: &str = "--one-proof";

fn sort(items: usize) -> Result<Instance> {
    let example = EXAMPLES.iter().find(|example| example.name == "sort");
    Ok(example.ok_or("there is no example `sort`")?.instance(items, RULES)?)
}

fn evaluator() -> Evaluator<'static> {
    Evaluator { jets: true, ..Evaluator::new(RULES) }
}

/// Measures a sort that nearly fills each size class. Each line is the median run of three.
pub fn measure_all() -> Result<Table> {
    let mut items = 1;
    let rows = LOG_ROWS.map(|log_rows| {
        // The rows grow a little faster than the items, so a twentieth more adds under a tenth.
        let more = |items: usize| items + items.div_ceil(20);
        while run::plan(sort(more(items))?, evaluator(), || ())?.rows() <= 1 << log_rows {
            items = more(items);
        }
        let mut runs = (0..REPEATS).map(|_| in_a_new_process(items)).collect::<Result<Vec<_>>>()?;
        runs.sort_by_key(|run| run["prove_ms"].as_f64().map(f64::to_bits));
        Ok([runs.swap_remove(REPEATS / 2)])
    });
    rows.collect()
}

fn in_a_new_process(items: usize) -> Result<Value> {
    let mut command = Command::new(std::env::current_exe()?);
    let output = command.args([ONE_PROOF, &items.to_string()]).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// Proves and verifies one sort. Times are in milliseconds.
pub fn measure_one(items: usize) -> Result<Value> {
    let instance = sort(items)?;
    let marks = Mutex::new(Vec::new());
    let mark = |phase: &str| {
        marks.lock().expect("no mark panics").push((phase.to_owned(), Instant::now()))
    };
    let cpu_before = cpu_ms();
    mark("evaluation");
    let plan = run::plan(instance, evaluator(), || mark("layout"))?;
    mark("counting");
    let (count, predicted) = (plan.counts().total, plan.memory());
    let proof = plan.prove(&|progress| mark(&progress.phase.to_string()))?;
    let cpu = cpu_ms().zip(cpu_before).map(|(after, before)| after - before).filter(|&ms| ms > 0.0);
    mark("verify");
    let header = treeproof_verifier::verify(&proof)?;
    mark("end");

    let mut spent: BTreeMap<String, f64> = BTreeMap::new();
    for [(phase, start), (_, end)] in marks.into_inner()?.array_windows() {
        *spent.entry(phase.clone()).or_default() += (*end - *start).as_secs_f64() * 1e3;
    }
    let tenths = |ms: f64| (ms * 10.0).round() / 10.0;
    let total: f64 = PHASES.iter().map(|&phase| spent[phase]).sum();
    let mut figures = json!({ "size_class": header.shape.rows(), "table_rows": count.rows, "lookups": count.lookups, "cells": count.committed_cells });
    PHASES.iter().for_each(|&phase| figures[phase] = tenths(spent[phase]).into());
    figures["prove_ms"] = tenths(total).into();
    let serial: f64 = PHASES[..SERIAL_PHASES].iter().map(|&phase| spent[phase]).sum();
    figures["serial_percent"] = cpu.map(|cpu| tenths(100.0 * serial / cpu)).into();
    figures["table_rows_per_s"] = ((count.rows as f64 / total * 1e3) as u64).into();
    figures["peak_MiB"] = peak_kib().map(|kib| kib >> 10).into();
    figures["predicted_MiB"] = (predicted >> 20).into();
    figures["proof_bytes"] = proof.len().into();
    figures["verify_ms"] = tenths(spent["verify"]).into();
    Ok(figures)
}

/// The time that all threads of this process have had, where Linux says. It counts in hundredths of a
/// second.
fn cpu_ms() -> Option<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    let ticks = stat.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    ticks.map(|ticks| ticks.parse().ok().map(|ticks: f64| 10.0 * ticks)).sum()
}

/// The most memory that this process has held, where Linux says.
fn peak_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}

/// The times against the size class.
pub fn plot(table: &Table) -> Plot {
    let columns = ["prove_ms"].into_iter().chain(PHASES).chain(["verify_ms"]);
    let line = |column: &str| {
        (column.trim_end_matches("_ms").to_owned(), table.points("size_class", column, |_| true))
    };
    Plot { x: "size class (table rows)", y: "milliseconds", lines: columns.map(line).collect() }
}
