//! The `treeproof` command: a client of the library's public interface, and no part of it.

mod arguments;
mod commands;
mod commitment_files;
mod console;
mod destination;
mod draft;
mod failure;
mod inputs;
mod job;
mod json;
mod progress;
mod quantity;
mod settings;
mod show;
mod signals;
mod sources;
mod statement;
mod target;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

use arguments::{Command, CommandLine, REFERENCE};
pub use commands::prove::Cluster;
#[allow(unused_imports, reason = "only a package that embeds the command has a cluster")]
pub use commands::prove::Workers;
use commands::{
    check, commit, convert, inspect, manual, normalize, prove, run, stats, trace, verify,
};
pub use failure::Failure;
use failure::Result;

/// Runs the command that these words spell, of which the first is its own name, and gives the exit
/// status. It takes the process for its own: it prints, and handles signals.
pub fn run(words: impl IntoIterator<Item = OsString>, cluster: Option<Cluster<'_>>) -> u8 {
    signals::report_limits();
    let words: Vec<OsString> = words.into_iter().collect();
    let line = match CommandLine::try_parse_from(&words) {
        Ok(line) => line,
        Err(error) => {
            let error = fit_to_show(error, &words);
            // Nothing more can be said if this cannot be.
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let Err(failure) = one_side(&words, &line).and_then(|()| execute(line, cluster)) else {
        return 0;
    };
    console::report(format!("error: {failure}"));
    failure.status
}

/// Where an option stands both before and after the command's name, clap silently takes the last.
fn one_side(words: &[OsString], line: &CommandLine) -> Result<()> {
    let asks_for = |rules: &str| {
        words.iter().any(|word| *word == *format!("--rules={rules}"))
            || words.array_windows().any(|[option, value]| option == "--rules" && value == rules)
    };
    if asks_for("original") && asks_for("triage") {
        return Err(Failure::usage("--rules asks for both rule sets"));
    }
    let is_library = |word: &&OsString| {
        *word == "--library" || word.as_encoded_bytes().starts_with(b"--library=")
    };
    if words.iter().filter(is_library).count() > line.settings.library.len().max(1) {
        return Err(Failure::usage("give every --library on one side of the command's name"));
    }
    Ok(())
}

fn execute(
    CommandLine { command, settings }: CommandLine,
    cluster: Option<Cluster<'_>>,
) -> Result<()> {
    let settings = &settings;
    match command {
        Command::Run(options) => run::execute(&options, settings),
        Command::Prove(options) => {
            settings.on_threads(|| prove::execute(&options, settings, cluster))
        }
        Command::Verify(options) => settings.on_threads(|| verify::execute(&options, settings)),
        Command::Inspect(options) => inspect::execute(&options, settings),
        Command::Stats(options) => settings.on_threads(|| stats::execute(&options, settings)),
        Command::Trace(options) => trace::execute(&options, settings),
        Command::Check(options) => check::check(&options, settings),
        Command::Test(options) => check::test(&options, settings),
        Command::Convert(options) => convert::execute(&options, settings),
        Command::Compile(options) => convert::compile(&options, settings),
        Command::Commit(options) => settings.on_threads(|| commit::execute(&options, settings)),
        Command::Normalize(options) => normalize::execute(&options, settings),
        Command::Completions { shell } => manual::completions(shell, CommandLine::command()),
        Command::Man => manual::page(CommandLine::command(), REFERENCE),
    }
}

/// Usage errors quote the word at fault, so this gets the error again with the secrets cut out, and
/// with nothing that a terminal would obey.
fn fit_to_show(error: clap::Error, words: &[OsString]) -> clap::Error {
    const SECRET: &str = "secret:";
    let mut after_secret = false;
    let cut = words.iter().map(|word| {
        let text = console::one_line(&word.to_string_lossy());
        if let Some(start) = text.to_ascii_lowercase().find(SECRET) {
            after_secret = true;
            return format!("{}…", &text[..start + SECRET.len()]);
        }
        // Only the program knows which of its inputs are secrets.
        if let Some(name) = inputs::name_in(&text) {
            after_secret = true;
            return format!("{name}=…");
        }
        // The shell splits a secret that has spaces and no quotes.
        after_secret &= !text.starts_with('-');
        if after_secret { "…".into() } else { text }
    });
    CommandLine::try_parse_from(cut.collect::<Vec<String>>())
        .err()
        .unwrap_or_else(|| clap::Error::new(error.kind()).with_cmd(&CommandLine::command()))
}
