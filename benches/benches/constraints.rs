//! Prints the constraint counts, and records them in the manual.

use treeproof_benches::constraints::Report;
use treeproof_benches::{Result, has_flag, record};

fn main() -> Result<()> {
    let report = Report::new()?;
    record("constraints.md", &report.markdown())?;
    record("constraints.svg", &report.plot().svg()?)?;
    println!("{}", if has_flag("--json") { report.json().to_string() } else { report.markdown() });
    Ok(())
}
