//! Constraint counts: for one row of each rule, and for each example as its input grows.

use serde_json::{Value, json};
use treeproof_circuit::{Circuit, Kind, Subject};
use treeproof_examples::{EXAMPLES, Instance, Predecessor};
use treeproof_layout::Count;
use treeproof_vm::{EvalError, Evaluator, Limits, Rules, Strategy};

use crate::{Plot, Result, Table, run};

const BOTH_RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

/// A run by the five rules alone is counted up to so many steps.
const PLAIN_STEPS: u64 = 1_000_000;

/// All the counts. They are the same on every machine.
pub struct Report {
    rules: Table,
    examples: Table,
    predecessors: Table,
}

impl Report {
    /// Counts them from the circuit.
    pub fn new() -> Result<Self> {
        Ok(Self { rules: rules(), examples: examples()?, predecessors: predecessors()? })
    }

    /// The page of the manual.
    pub fn markdown(&self) -> String {
        let Self { rules, examples, predecessors } = self;
        format!(include_str!("constraints.md"), rules, examples, predecessors)
    }

    /// The same figures, for scripts.
    pub fn json(&self) -> Value {
        let [rules, examples, predecessors] =
            [&self.rules, &self.examples, &self.predecessors].map(Table::json);
        json!({ "rules": rules, "examples": examples, "predecessors": predecessors })
    }

    /// The examples that come in several sizes, under the original rules.
    pub fn plot(&self) -> Plot {
        let lines = EXAMPLES.iter().filter(|example| example.sizes.len() > 1).map(|example| {
            let points = self.examples.points("size", "constraints", |row| {
                row["example"] == example.name && row["rules"] == "original"
            });
            (format!("{} ({})", example.name, example.unit), points)
        });
        Plot { x: "size of the input", y: "constraints", lines: lines.collect() }
    }
}

fn rules() -> Table {
    let mut rows = Vec::new();
    for rules in BOTH_RULES {
        let circuit = Circuit::with_jets(rules);
        let part = |kind: Kind| match kind {
            Kind::ForkStemHead(_) | Kind::ForkForkHead => format!("{}, head", kind.subject()),
            _ => kind.subject().to_string(),
        };
        let of_runs = circuit.clauses.iter().filter(|c| c.kind.subject() != Subject::Statement);
        let clauses: Vec<_> = of_runs.collect();
        for group in clauses.chunk_by(|a, b| part(a.kind) == part(b.kind)) {
            let range = |figure: fn(Count) -> u64| {
                let figures = || group.iter().map(|clause| figure(Count::of_rows(clause, 1)));
                match (figures().min(), figures().max()) {
                    (Some(least), Some(most)) if least < most => format!("{least} to {most}"),
                    (least, _) => least.unwrap_or(0).to_string(),
                }
            };
            rows.push([json!({
                "rules": rules.to_string(),
                "row": part(group[0].kind),
                "clauses": group.len(),
                "constraints": range(|count| count.constraints),
                "degree": range(|count| count.degree.into()),
                "lookups": range(|count| count.lookups),
                "committed_cells": range(|count| count.committed_cells),
            })]);
        }
    }
    rows.into_iter().collect()
}

fn examples() -> Result<Table> {
    let cases = EXAMPLES.iter().flat_map(|example| {
        BOTH_RULES
            .into_iter()
            .flat_map(move |rules| example.sizes.iter().map(move |&size| (example, rules, size)))
    });
    let rows = cases.map(|(example, rules, size)| {
        let case = json!({ "example": example.name, "rules": rules.to_string(), "size": size });
        Ok([case, counts(example.instance(size, rules)?, rules)?])
    });
    rows.collect()
}

fn predecessors() -> Result<Table> {
    let cases = BOTH_RULES.into_iter().flat_map(|rules| {
        [1, 10, 100].into_iter().flat_map(move |n| Predecessor::ALL.map(|which| (rules, n, which)))
    });
    let rows = cases.map(|(rules, n, which)| {
        let (name, steps) = (which.name(), which.steps(n)?);
        let case =
            json!({ "predecessor": name, "rules": rules.to_string(), "n": n, "steps": steps });
        Ok([case, counts(which.instance(n, rules)?, rules)?])
    });
    rows.collect()
}

fn counts(instance: Instance, rules: Rules) -> Result<Value> {
    let limits = Limits { max_steps: PLAIN_STEPS, ..Limits::DEFAULT };
    let plain = Evaluator { limits, strategy: Strategy::Eager, ..Evaluator::new(rules) };
    let plain = match run::plan(instance.clone(), plain, || ()) {
        Ok(plan) => plan.counts().total.rows.into(),
        Err(error) if error.is::<EvalError>() => Value::Null,
        Err(error) => return Err(error),
    };
    let total = run::plan(instance, Evaluator { jets: true, ..Evaluator::new(rules) }, || ())?
        .counts()
        .total;
    Ok(json!({
        "rows": total.calls,
        "table_rows": total.rows,
        "constraints": total.constraints,
        "lookups": total.lookups,
        "committed_cells": total.committed_cells,
        "plain_table_rows": plain,
    }))
}
