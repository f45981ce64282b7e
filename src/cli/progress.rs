//! A line that shows how long work is going. Only a terminal gets it.

use std::fmt::Write;
use std::io::{IsTerminal, stderr};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use treeproof::{Progress, Watcher};

use super::quantity;

const TICK: Duration = Duration::from_millis(200);

/// Shows the steps of an evaluation, or a proof's phase and the time left.
pub(super) fn watch<T>(work: impl FnOnce(Watcher<'_>) -> T) -> T {
    let bar = || ProgressBar::new(1000).with_finish(ProgressFinish::AndClear);
    let (bar, start) = (stderr().is_terminal().then(bar), Instant::now());
    work(&|progress| {
        bar.iter().for_each(|bar| show(bar, start, &progress));
        ControlFlow::Continue(())
    })
}

fn show(bar: &ProgressBar, start: Instant, progress: &Progress) {
    match *progress {
        Progress::Evaluating { steps } => {
            bar.set_style(style("evaluating: {msg} steps, {elapsed}"));
            bar.set_message(quantity::count(steps));
        }
        Progress::Proving { ref phase, done } => {
            // The prover reports only between phases, so the time left counts down to a forecast.
            let forecast = (done > 0.0).then(|| start.elapsed().div_f64(done));
            let left = move |_: &ProgressState, line: &mut dyn Write| {
                let Some(total) = forecast else { return };
                let seconds = total.saturating_sub(start.elapsed()).as_secs() + 1;
                let _ = write!(line, ", about {}:{:02} left", seconds / 60, seconds % 60);
            };
            bar.set_style(
                style("proving [{bar:24}] {percent:>2}% {msg}{left}").with_key("left", left),
            );
            bar.set_message(phase.clone());
            bar.set_position((done * 1000.0) as u64);
            bar.enable_steady_tick(TICK);
        }
        _ => {}
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> ")
}
