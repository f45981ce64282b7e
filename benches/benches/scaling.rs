//! Prints the cost of proofs from 2^10 to 2^22 rows. With `--plot`, also redraws the manual's plot.

use treeproof_benches::scaling::{ONE_PROOF, measure_all, measure_one, plot};
use treeproof_benches::{Result, has_flag, record};

fn main() -> Result<()> {
    if let Some(items) = std::env::args().skip_while(|argument| argument != ONE_PROOF).nth(1) {
        println!("{}", measure_one(items.parse()?)?);
        return Ok(());
    }
    let table = measure_all()?;
    if has_flag("--plot") {
        record("scaling.svg", &plot(&table).svg()?)?;
    }
    println!("{}", if has_flag("--json") { table.json().to_string() } else { table.to_string() });
    Ok(())
}
