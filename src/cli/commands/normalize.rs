//! `treeproof normalize`

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::ValueHint::FilePath;
use serde_json::json;
use treeproof::{Calculus, Definitions, Format, Loader, Normalized, Normalizer, Term};

use crate::cli::failure::{Failure, Result};
use crate::cli::quantity::counted;
use crate::cli::settings::{Settings, choice};
use crate::cli::{console, json};

#[derive(clap::Args)]
pub struct Options {
    /// The term's text, a file with definitions and a term, or - for standard input
    #[arg(value_hint = FilePath)]
    term: OsString,
    /// The calculus [default: that of a .sk, .ski or .sf file, or else lambda]
    #[arg(long, value_parser = choice(Calculus::all().map(|calculus| (calculus.name(), calculus))))]
    calculus: Option<Calculus>,
    /// Read this file's definitions first
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// Let a definition after `let` see itself, as some collections of .lam files mean it to
    #[arg(long)]
    recursive_let: bool,
    /// Show every step
    #[arg(long)]
    trace: bool,
    /// Also contract λx. f x to f
    #[arg(long)]
    eta: bool,
    /// Stop at this depth, to see the top of a term that has no normal form
    #[arg(long, value_name = "N")]
    depth: Option<u32>,
    /// Exit with 1 unless this term has the same normal form, up to renaming
    #[arg(long, value_name = "TERM", value_hint = FilePath, conflicts_with = "depth")]
    equals: Option<OsString>,
    /// Print the number of a numeral, or the code of an SK or SF term
    #[arg(long = "as", value_name = "FORMAT")]
    #[arg(value_parser = choice([("term", Format::Term), ("nat", Format::Nat), ("code", Format::Code)]))]
    form: Option<Format>,
}

impl Options {
    fn calculus(&self) -> Calculus {
        let files = self.with.iter().map(PathBuf::as_path).chain([Path::new(&self.term)]);
        let named = |path: &Path| {
            let extension = path.extension().filter(|_| path.is_file())?;
            Calculus::all().find(|calculus| extension.eq_ignore_ascii_case(calculus.name()))
        };
        let prefix = || Calculus::all().find(|&c| after_prefix(&self.term, c).is_some());
        self.calculus.or_else(prefix).or_else(|| files.rev().find_map(named)).unwrap_or_default()
    }

    fn unprefixed<'a>(&self, term: &'a OsStr) -> &'a OsStr {
        after_prefix(term, self.calculus()).unwrap_or(term)
    }

    /// The term, and the one that it should equal. The second sees the definitions of the first.
    fn terms(&self, loader: &mut Loader<'_>) -> Result<(Term, Option<Term>)> {
        let mut definitions = Definitions::new(self.calculus()).recursive_let(self.recursive_let);
        self.with.iter().try_for_each(|path| definitions.read(loader, path))?;
        let mut read = |term| definitions.term(loader, self.unprefixed(term));
        let terms = (read(&self.term)?, self.equals.as_deref().map(read).transpose()?);
        console::notes(definitions.notes());
        Ok(terms)
    }

    fn render(&self, normal: &Normalized, normalizer: &Normalizer) -> Result<String> {
        let term = normal.term();
        Ok(match self.form {
            Some(Format::Nat) => normalizer.to_natural(term)?.to_string(),
            Some(Format::Code) => term.to_code()?.to_string(),
            _ => term.to_string(),
        })
    }
}

/// The rest of `lambda:TERM`, `sk:TERM` and the like.
fn after_prefix(term: &OsStr, calculus: Calculus) -> Option<&OsStr> {
    Some(term.to_str()?.strip_prefix(calculus.name())?.strip_prefix(':')?.as_ref())
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let mut loader = settings.loader()?;
    let (term, other) = options.terms(&mut loader)?;
    let normalizer = Normalizer::new().eta(options.eta).max_memory(loader.limits().memory());
    let normalizer = options.depth.into_iter().fold(normalizer, Normalizer::depth);
    let normalizer = settings.max_steps.into_iter().fold(normalizer, Normalizer::max_steps);

    if options.trace && settings.json {
        // The object is printed as it is made, and so must be known to have an end.
        normalizer.trace(&term).try_for_each(|step| step.map(drop))?;
    } else if options.trace {
        console::print(format_args!("{:>4}  {:4}  {term}", 0, ""))?;
        // Text is printed as it comes, so that the first steps of an endless reduction show.
        for (number, step) in (1..).zip(normalizer.trace(&term)) {
            let (redex, term) = step?;
            console::print(format_args!("{number:>4}  {redex:4}  {term}"))?;
        }
    }
    let normal =
        normalizer.normalize(&term).map_err(Failure::from).map_err(|error| {
            match options.depth {
                None => error.reworded(|cause| {
                    format!("{cause}; --depth N shows the top of an endless term")
                }),
                Some(_) => error,
            }
        })?;
    let other = other.map(|other| normalizer.normalize(&other)).transpose()?;
    let text = options.render(&normal, &normalizer)?;

    let calculus = options.calculus().name();
    if settings.json {
        let mut object = json!({
            "calculus": calculus,
            "normal_form": text,
            "steps": normal.steps(),
            "whole": normal.is_whole(),
        });
        if let Some(other) = &other {
            object["equal"] = (other.term() == normal.term()).into();
        }
        if options.trace {
            let step =
                |(redex, term): (String, Term)| json!({ "redex": redex, "term": term.to_string() });
            let steps = json::items(|| normalizer.trace(&term).flatten().map(step));
            console::print_json(json::with_lists(&object, &[("trace", &steps)]))?;
        } else {
            console::print_json(object)?;
        }
    } else {
        console::print(text)?;
        let cut = if normal.is_whole() { "" } else { ", cut off at --depth" };
        console::report(format!("{calculus} calculus, {}{cut}", counted(normal.steps(), "step")));
    }
    match other {
        Some(other) if other.term() != normal.term() => {
            let whole = other.term().to_string();
            let cut = if whole.chars().count() > 2_000 { "…" } else { "" };
            Err(Failure::rejected(format!(
                "not equal: the other term's normal form is {whole:.2000}{cut}"
            )))
        }
        _ => Ok(()),
    }
}
