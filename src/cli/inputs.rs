//! The options for a declared program's inputs, and for reading data.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use treeproof::{Inputs, Loader, Source, Value};

use super::failure::{Failure, Result};
use super::settings::Settings;

/// What settles data that is ambiguous.
#[derive(Args)]
pub(super) struct ReadingOptions {
    /// What stands before the decimals in numbers such as 1,250
    #[arg(long, help_heading = HEADING, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal_mark: Option<String>,
    /// Whether the day or the month is first in dates such as 03/04/2026
    #[arg(long, help_heading = HEADING, value_name = "ORDER", value_parser = ["dmy", "mdy"])]
    date_order: Option<String>,
    /// The code page of data that is not Unicode, such as windows-1252
    #[arg(long, help_heading = HEADING, value_name = "NAME")]
    encoding: Option<String>,
    /// What stands between a sheet's cells [default: a comma, a semicolon, a tab or a bar]
    #[arg(long, help_heading = HEADING, value_name = "MARK")]
    separator: Option<String>,
    /// What to do with a sheet's row that is labelled as a total
    #[arg(long, help_heading = HEADING, value_name = "WHAT", value_parser = ["skip", "keep"])]
    totals: Option<String>,
    /// Whether a sheet whose rows are not records starts with a header
    #[arg(long, help_heading = HEADING, value_name = "WHETHER", value_parser = ["yes", "no"])]
    header: Option<String>,
}

const HEADING: &str = "Reading data by its type";

impl ReadingOptions {
    pub fn apply(&self, loader: &mut Loader<'_>) -> Result<()> {
        let options = [
            ("decimal-mark", &self.decimal_mark),
            ("date-order", &self.date_order),
            ("encoding", &self.encoding),
            ("separator", &self.separator),
            ("totals", &self.totals),
            ("header", &self.header),
        ];
        for (option, value) in options {
            value.iter().try_for_each(|value| loader.set_option(option, value))?;
        }
        Ok(())
    }
}

#[derive(Args)]
pub(super) struct InputOptions {
    /// Take a declared program's inputs from this JSON or TOML file; may be repeated
    #[arg(long = "inputs", value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingOptions,
}

impl InputOptions {
    /// The inputs in these words and in the files, if the program is a declared one.
    pub fn load<'l, 'f>(
        &self,
        program: Option<&Value>,
        words: &[OsString],
        loader: &'l mut Loader<'f>,
        settings: &Settings,
    ) -> Result<Option<Inputs<'l, 'f>>> {
        let is_declared = |source: &&Source| source.interface().is_some();
        let Some(source) = program.and_then(Value::source).filter(is_declared) else {
            let is_named = |word: &OsString| {
                name_in(&word.to_string_lossy()).is_some() && !PathBuf::from(word).exists()
            };
            if !self.files.is_empty() || words.iter().any(is_named) {
                return Err(Failure::usage(
                    "NAME=VALUE and --inputs need the source of a program that declares its inputs",
                ));
            }
            return Ok(None);
        };
        if program.is_some_and(Value::is_secret) {
            return Err(Failure::usage(
                "a declared program cannot be secret: compile it, and give that tree its arguments",
            ));
        }
        self.reading.apply(loader)?;
        let mut inputs = Inputs::new(source, settings.rules, loader)?;
        for file in &self.files {
            inputs.load_file(file)?;
        }
        inputs.load_words(words)?;
        Ok(Some(inputs))
    }
}

/// The name of `NAME=VALUE`.
pub(super) fn name_in(word: &str) -> Option<&str> {
    let is_part = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
    word.split_once('=')
        .map(|(name, _)| name)
        .filter(|it| !it.is_empty() && it.chars().all(is_part))
}
