//! The options that every command takes.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use treeproof::{Disk, Limits, Loader, Rules, Value};

use super::failure::{Failure, Result};
use super::{console, quantity};

/// The options that may stand anywhere on the line.
#[derive(Args)]
#[command(next_help_heading = "General options")]
pub(super) struct Settings {
    /// The rule set; files from treecalcul.us need triage [default: what a source or a proof
    /// declares, or else original]
    #[arg(long, global = true, value_parser = choice([("original", Rules::Original), ("triage", Rules::Triage)]))]
    pub rules: Option<Rules>,
    /// Take names from this dag module or folder of LambAda sources, under the triage rules
    /// unless others are stated; may be repeated
    #[arg(long, global = true, value_name = "PATH")]
    pub library: Vec<PathBuf>,
    /// Compile untyped source through this tree, such as LambAda's compile_to_dag.dag
    #[arg(long, global = true, value_name = "FILE")]
    pub compiler: Option<PathBuf>,
    /// Give up after this many steps [default: 100000000, and 10000000 for normalize]
    #[arg(long, global = true, value_name = "N", value_parser = quantity::parse_count)]
    pub max_steps: Option<u64>,
    /// Stay within this much memory, such as 4GiB [default: nine tenths of what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = quantity::parse_size)]
    pub max_memory: Option<u64>,
    /// Prove and verify on this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print one JSON object on standard output
    #[arg(long, global = true)]
    pub json: bool,
}

impl Settings {
    pub fn limits(&self) -> Limits {
        let limits = self.max_steps.into_iter().fold(Limits::new(), Limits::max_steps);
        self.max_memory.into_iter().fold(limits, Limits::max_memory)
    }

    pub fn loader(&self) -> Result<Loader<'static>> {
        let mut loader = self.loader_without_libraries()?;
        self.library.iter().try_for_each(|path| loader.library(path, self.library_rules()))?;
        Ok(loader)
    }

    pub fn loader_without_libraries(&self) -> Result<Loader<'static>> {
        let mut loader = Loader::new(self.limits()).files(&Disk);
        if let Some(path) = &self.compiler {
            loader
                .compiler(path, self.library_rules())
                .map_err(|error| Failure::from(error).within("--compiler"))?;
        }
        Ok(loader)
    }

    /// The rules for what comes from LambAda.
    pub fn library_rules(&self) -> Rules {
        self.rules.unwrap_or(Rules::Triage)
    }

    /// The rules that the option and these values state, after a note of whatever is in doubt.
    pub fn stated_rules(&self, values: &[Value]) -> Result<Option<Rules>> {
        let stated = Rules::stated(self.rules, values)?;
        console::notes(values.iter().flat_map(|value| value.notes(stated)));
        Ok(stated)
    }

    /// Starts the threads first, so that the default limit on memory counts what they reserve.
    pub fn on_threads(&self, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into());
        let pool = pool.build().map_err(|error| {
            Failure::limit(format!("cannot start the threads: {error}; --threads asks for fewer"))
        })?;
        // A thread's allocator reserves its room when it is first used.
        pool.broadcast(|_| std::hint::black_box(Box::new(0u8)));
        pool.install(work)
    }
}

/// A parser for one of some named values, which are kept free of clap's traits.
pub(super) fn choice<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).map(move |chosen| {
        choices.iter().find(|(name, _)| *name == chosen).expect("one of the possible values").1
    })
}
