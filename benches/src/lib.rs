//! Benchmarks of treeproof. `docs/performance.md` has their commands and their results.

pub mod constraints;
mod plot;
mod run;
pub mod scaling;
mod table;

pub use plot::Plot;
pub use table::Table;

/// Whatever stops a benchmark.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Whether the command line has a flag.
pub fn has_flag(flag: &str) -> bool {
    std::env::args().any(|argument| argument == flag)
}

/// Writes a file of the manual.
pub fn record(name: &str, content: &str) -> Result<()> {
    Ok(std::fs::write(format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR")), content)?)
}
