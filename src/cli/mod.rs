//! The `treeproof` command. It lives beside the library so that it can show what the library keeps
//! private, and is no part of the stable interface.

mod arguments;
mod commands;
mod console;
mod destination;
mod job;
mod loader;
mod progress;
mod quantity;
mod show;
mod value;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Command, CommandLine};
use commands::{commit, convert, manual, normalize, prove, run, stats, trace, verify};

use crate::error::{Budget, Cause, Error, Result};

/// Runs the command that the process's arguments spell.
pub fn main() -> ExitCode {
    destination::survive_file_size_limit();
    let words: Vec<OsString> = std::env::args_os().collect();
    let line = match CommandLine::try_parse_from(&words) {
        Ok(line) => line,
        Err(error) => {
            let error = without_secrets(error, &words);
            // Nothing more can be said if this cannot be.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let Err(error) = one_rule_set(&words).and_then(|()| execute(line)) else {
        return ExitCode::SUCCESS;
    };
    console::report(format!("error: {error}{}", remedy(&error)));
    ExitCode::from(match error {
        Error::Rejected(_) => 1,
        Error::Input(_) | Error::System(_) => 2,
        Error::Limit(_) => 3,
    })
}

/// Where an option stands both before and after the command's name, clap silently takes the last.
fn one_rule_set(words: &[OsString]) -> Result<()> {
    let asks_for = |rules: &str| {
        words.iter().any(|word| *word == *format!("--rules={rules}"))
            || words.array_windows().any(|[option, value]| option == "--rules" && value == rules)
    };
    if asks_for("original") && asks_for("triage") {
        return Err(Error::input("--rules asks for both rule sets"));
    }
    Ok(())
}

fn remedy(error: &Error) -> &'static str {
    match error {
        Error::Limit(Cause { spent: Some(Budget::Steps), .. }) => "; --max-steps allows more",
        Error::Limit(Cause { spent: Some(Budget::Memory), .. }) => {
            "; the run alone needs more than that: raise --max-memory, \
             and `treeproof stats` will tell what its proof needs"
        }
        _ => "",
    }
}

fn execute(CommandLine { command, settings }: CommandLine) -> Result<()> {
    if let Some(threads) = settings.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|error| Error::system(error).within("--threads"))?;
    }
    match command {
        Command::Run(options) => run::execute(&options, &settings),
        Command::Prove(options) => prove::execute(&options, &settings),
        Command::Verify(options) => verify::execute(&options, &settings),
        Command::Inspect(options) => verify::inspect(&options, &settings),
        Command::Stats(options) => stats::execute(&options, &settings),
        Command::Trace(options) => trace::execute(&options, &settings),
        Command::Convert(options) => convert::execute(&options, &settings),
        Command::Compile(options) => convert::compile(&options, &settings),
        Command::Commit(options) => commit::execute(&options, &settings),
        Command::Normalize(options) => normalize::execute(&options, &settings),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
    }
}

/// Usage errors quote the word at fault, so this gets the error again with the secrets cut out.
fn without_secrets(error: clap::Error, words: &[OsString]) -> clap::Error {
    let mut after_secret = false;
    let cut = words.iter().map(|word| {
        let text = word.to_string_lossy();
        if let Some(start) = text.to_ascii_lowercase().find(loader::SECRET) {
            after_secret = true;
            return format!("{}…", &text[..start + loader::SECRET.len()]).into();
        }
        // The shell splits a secret that has spaces and no quotes.
        after_secret &= !text.starts_with('-');
        if after_secret { "…".into() } else { word.clone() }
    });
    CommandLine::try_parse_from(cut.collect::<Vec<OsString>>())
        .err()
        .unwrap_or_else(|| clap::Error::new(error.kind()).with_cmd(&CommandLine::command()))
}
