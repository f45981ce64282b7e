//! A program and its arguments on the command line, as `run`, `prove`, `stats` and `trace` take them.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde_json::json;

use super::arguments::{Settings, choice};
use super::console;
use super::loader::Loader;
use super::quantity::counted;
use super::value::{Content, Role, Value, stated_rules};
use crate::error::Result;
use crate::{Evaluation, Input, Rules, Run, Strategy};

#[derive(Args)]
pub(super) struct JobOptions {
    /// The program: a file, or a value as listed by `treeproof --help`
    #[arg(value_hint = ValueHint::FilePath)]
    program: OsString,
    /// Its arguments
    #[arg(value_name = "ARG", value_hint = ValueHint::FilePath)]
    arguments: Vec<OsString>,
    /// The order of evaluation; auto finds a result whenever eager or lazy would
    #[arg(long, value_name = "ORDER", default_value = "auto", value_parser = choice(STRATEGIES))]
    eval: Strategy,
}

const STRATEGIES: [(&str, Strategy); 3] =
    [("auto", Strategy::Auto), ("eager", Strategy::Eager), ("lazy", Strategy::Lazy)];

/// A run that is read and compiled.
pub(super) struct Job {
    pub run: Run,
    pub program: Value,
    /// Every file that it was read from.
    pub files: Vec<PathBuf>,
}

impl JobOptions {
    pub fn load(&self, settings: &Settings) -> Result<Job> {
        // The memory limit sets a proof's segment size, so it is fixed before a secret takes any.
        let limits = settings.limits();
        let limits = limits.max_memory(limits.inner().max_memory);
        let mut loader = Loader::new(limits);
        let spellings = [&self.program].into_iter().chain(&self.arguments).enumerate();
        let values =
            spellings.map(|(place, spelling)| loader.load(Role::of_input(place), spelling));
        let mut values = values.collect::<Result<Vec<_>>>()?;
        let rules = rules_to_run(settings, &values)?;
        let program = Run::new(values[0].input(rules)?);
        let run = values[1..]
            .iter()
            .try_fold(program, |run, value| value.input(rules).map(|input| run.argument(input)))?;
        let run = run.rules(rules).strategy(self.eval).limits(limits);
        Ok(Job { run, program: values.swap_remove(0), files: loader.files })
    }
}

/// The rules to reduce these values by, with a warning if they are a guess and the first is a
/// tree from a file.
pub(super) fn rules_to_run(settings: &Settings, values: &[Value]) -> Result<Rules> {
    let stated = stated_rules(settings.rules, values)?;
    let advice = match values[0].content {
        Content::Bare(_) => Some("files from treecalcul.us need --rules triage"),
        Content::Opening(_) => Some("a committed function needs the --rules of its commit"),
        _ => None,
    };
    if let (None, Some(advice)) = (stated, advice) {
        console::report(format!("note: using the original rules; {advice}"));
    }
    Ok(stated.unwrap_or_default())
}

impl Job {
    /// Whether a proof would hide any input.
    pub fn hides_something(&self) -> bool {
        self.run.inputs.iter().any(|input| !matches!(input, Input::Public(_)))
    }

    /// The rules, and the size of the run unless that would tell of a secret.
    pub fn summary(&self, evaluation: &Evaluation) -> String {
        let rules = self.run.rules;
        if self.hides_something() {
            return format!("{rules} rules");
        }
        let (rows, nodes) =
            (counted(evaluation.rows(), "row"), counted(evaluation.nodes(), "node"));
        let order = if evaluation.outcome.is_lazy() { ", by need" } else { "" };
        format!("{rules} rules, {rows}, {nodes}{order}")
    }

    /// The fields that every run's JSON starts with.
    pub fn json(&self, evaluation: &Evaluation) -> serde_json::Value {
        json!({
            "rules": self.run.rules.to_string(),
            "rows": evaluation.rows(),
            "nodes": evaluation.nodes(),
        })
    }
}
