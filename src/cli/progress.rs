//! A line that shows how long work is going. Only a terminal gets it.

use std::fmt::Write;
use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use treeproof_prover::{Plan, Progress};

use super::quantity;
use crate::error::{Error, Result};
use crate::run::OnSteps;

const TICK: Duration = Duration::from_millis(200);

/// Counts the steps of an evaluation, whose length nobody knows beforehand.
pub(super) fn evaluating<T>(evaluate: impl FnOnce(OnSteps<'_>) -> T) -> T {
    let Some(bar) = bar() else { return evaluate(None) };
    bar.set_style(style("evaluating: {msg} steps, {elapsed}"));
    evaluate(Some(&|steps| bar.set_message(quantity::count(steps))))
}

/// Proves, showing the phase and the time left.
pub(super) fn prove(plan: Plan) -> Result<Vec<u8>> {
    let (bar, start) = (bar(), Instant::now());
    let report = |Progress { phase, done }| {
        let Some(bar) = &bar else { return };
        // The prover reports only between phases, so the time left counts down to a forecast.
        let forecast = (done > 0.0).then(|| start.elapsed().div_f64(done));
        let left = move |_: &ProgressState, line: &mut dyn Write| {
            let Some(total) = forecast else { return };
            let seconds = total.saturating_sub(start.elapsed()).as_secs() + 1;
            let _ = write!(line, ", about {}:{:02} left", seconds / 60, seconds % 60);
        };
        bar.set_style(style("proving [{bar:24}] {percent:>2}% {msg}{left}").with_key("left", left));
        bar.set_message(phase.to_string());
        bar.set_position((done * 1000.0) as u64);
        bar.enable_steady_tick(TICK);
    };
    plan.prove(&report).map_err(Error::of)
}

fn bar() -> Option<ProgressBar> {
    stderr().is_terminal().then(|| ProgressBar::new(1000).with_finish(ProgressFinish::AndClear))
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> ")
}
