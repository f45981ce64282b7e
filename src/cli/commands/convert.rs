//! `treeproof convert` and `treeproof compile`

use std::ffi::OsString;

use clap::ValueHint::FilePath;
use serde_json::{Value, json};
use treeproof::{Role, Rules, Source, Tree};

use crate::cli::console;
use crate::cli::failure::Result;
use crate::cli::settings::Settings;
use crate::cli::show::merged;
use crate::cli::target::{Sink, Target};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("target").args(["form", "output"]).required(true).multiple(true)))]
pub struct Options {
    /// A file, or a value as listed by `treeproof --help`
    #[arg(value_hint = FilePath)]
    value: OsString,
    #[command(flatten)]
    target: Target,
}

#[derive(clap::Args)]
pub struct CompileOptions {
    /// A .lamb file, expr:TEXT, or - for standard input
    #[arg(value_hint = FilePath)]
    source: OsString,
    /// Print every bare expression, and not only the last
    #[arg(long, conflicts_with = "output")]
    all: bool,
    /// Compile a function f on naturals to a tree whose code n has n @ x = f(x)
    #[arg(long)]
    on_codes: bool,
    /// Compile as for proofs of this format version [default: the latest, and 1 with --on-codes]
    #[arg(long, value_name = "N")]
    for_version: Option<u16>,
    #[command(flatten)]
    target: Target,
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let mut loader = settings.loader()?;
    let values = [loader.load_public(Role::Value, &options.value)?];
    let sink = options.target.open(loader.paths(), settings)?;
    let stated = settings.stated_rules(&values)?;
    let rules = stated.unwrap_or_default();
    let mut tree = values[0].tree(rules)?;
    if !tree.is_normal() && !sink.takes_terms() {
        tree = tree.normal_form(rules, settings.limits())?;
        let advice = stated.map_or("; files from treecalcul.us need --rules triage", |_| "");
        console::report(format!(
            "note: this format holds no application, so the term was reduced by the {rules} rules{advice}"
        ));
    }
    let texts = sink.take(&[tree], settings.json)?;
    note_lost_rules(rules, &sink, settings);
    if settings.json { console::print_json(texts[0].json()) } else { Ok(()) }
}

/// The rules that came with a source or its libraries do not go with its tree.
fn note_lost_rules(rules: Rules, sink: &Sink, settings: &Settings) {
    if rules != Rules::default() && settings.rules.is_none() && sink.takes_programs() {
        console::notes([format!(
            "a tree does not record its rules: this one needs --rules {rules}"
        )]);
    }
}

impl CompileOptions {
    fn trees(&self, source: &Source, rules: Rules) -> Result<Vec<Tree>> {
        let compile = |source: &Source| match self.all {
            true => source.compile_all(rules),
            false => source.compile(rules).map(|tree| vec![tree]),
        };
        Ok(match self.for_version {
            Some(version) => compile(&source.for_version(version)?)?,
            // A code is as long as its tree, and the first compiler's trees are the smaller.
            None if self.on_codes => {
                compile(&source.for_version(1)?).or_else(|_| compile(source))?
            }
            None => compile(source)?,
        })
    }
}

pub fn compile(options: &CompileOptions, settings: &Settings) -> Result<()> {
    let mut loader = settings.loader()?;
    // Standard input is source here, whatever it looks like.
    let spelling =
        if options.source == "-" { "expr:-".as_ref() } else { options.source.as_os_str() };
    let values = [loader.load_public(Role::Program, spelling)?];
    let sink = options.target.open(loader.paths(), settings)?;
    let (rules, limits) = (settings.stated_rules(&values)?.unwrap_or_default(), settings.limits());
    let trees = match values[0].source() {
        Some(source) => options.trees(source, rules)?,
        None => vec![values[0].tree(rules)?],
    };
    let finish = |tree: Tree| match tree {
        _ if options.on_codes => tree.on_codes(rules, limits),
        _ if sink.takes_terms() => Ok(tree),
        _ => tree.normal_form(rules, limits),
    };
    let trees = trees.into_iter().map(|tree| Ok(finish(tree)?)).collect::<Result<Vec<_>>>()?;
    let texts = sink.take(&trees, settings.json)?;
    note_lost_rules(rules, &sink, settings);
    if !settings.json {
        let id = trees.last().map(|tree| format!(", program id {}", tree.id(rules)));
        console::report(format!("{rules} rules{}", id.unwrap_or_default()));
        return Ok(());
    }
    let programs = trees.iter().zip(&texts);
    let mut programs = programs
        .map(|(tree, text)| merged([json!({ "id": tree.id(rules).to_string() }), text.json()]));
    let body = if options.all {
        json!({ "expressions": programs.collect::<Value>() })
    } else {
        programs.next().into()
    };
    console::print_json(merged([json!({ "rules": rules.to_string() }), body]))
}
