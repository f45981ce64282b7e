//! A timing yardstick: one triage-calculus application, proved with Plonky3.
//!
//! The public values are the root's node ids only. The trees behind them are NOT bound.

mod air;
mod eval;
mod stark;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::time::Instant;
use std::{env, fs, thread};

use air::Table;
use eval::Machine;
use stark::{Report, Trace, prove_and_verify};

const USAGE: &str = "usage: p3-yardstick PROGRAM.ternary ARG.ternary [--no-zk] [--split]";

/// A value, and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut args: Vec<_> = env::args().skip(1).collect();
    let mut flag = |name: &str| args.extract_if(.., |arg| arg == name).count() > 0;
    let (zk, split) = (!flag("--no-zk"), flag("--split"));
    let [program, argument] = &args[..] else { return Err(USAGE.into()) };

    let mut machine = Machine::new();
    let mut load = |path: &String| {
        let text = fs::read_to_string(path).map_err(|e| format!("{path}: {e}"))?;
        machine.parse(&text).ok_or_else(|| format!("{path}: not one ternary tree"))
    };
    let (a, z) = (load(program)?, load(argument)?);

    // The evaluator recurses as deep as the derivation is high.
    let deep = thread::Builder::new().stack_size(4 << 30);
    let evaluator = deep.spawn(move || (timed(|| machine.run(a, z)), machine))?;
    let ((root, eval), mut machine) = evaluator.join().map_err(|_| "the evaluator panicked")?;
    let result = machine.print(root[2]);
    let rows = Table::ALL.map(|t| format!("\"{t:?}\":{}", machine.rows(t)).to_lowercase());
    let (trace, fill) = timed(|| Trace::new(machine, root, split));
    let Report { prove, verify, proof_bytes } = prove_and_verify(&trace, zk)?;

    println!("{result}");
    let fields = [
        format!("\"zk\":{zk},\"split\":{split},\"rows\":{{{}}}", rows.join(",")),
        format!("\"padded_rows\":{}", trace.pieces.iter().map(|p| p.height).sum::<usize>()),
        format!("\"trace_s\":{:.3},\"prove_s\":{prove:.3}", eval + fill),
        format!("\"verify_s\":{verify:.4},\"proof_bytes\":{proof_bytes}"),
    ];
    eprintln!("{{{}}}", fields.join(","));
    Ok(())
}
