//! `treeproof convert` and `treeproof compile`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueHint::FilePath;
use serde_json::{Value, json};
use treeproof::{Format, Role, Tree};

use crate::cli::console;
use crate::cli::destination::Destination;
use crate::cli::failure::{Failure, Result};
use crate::cli::settings::Settings;
use crate::cli::show::{Form, FormOption, Rendered, merged};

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
    #[command(flatten)]
    target: Target,
}

/// In what format trees go, and where.
#[derive(clap::Args)]
struct Target {
    #[command(flatten)]
    form: FormOption,
    /// Write to this file, in the format of its extension unless --as names one
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A target that is known to be usable.
struct Sink {
    form: FormOption,
    file: Option<Destination>,
}

impl Target {
    fn open(&self, inputs: &[PathBuf]) -> Result<Sink> {
        let Some(path) = &self.output else { return Ok(Sink { form: self.form, file: None }) };
        let file = Some(Destination::new(path, inputs)?);
        let form =
            self.form.form.or_else(|| Format::named(path.extension()?.to_str()?).map(Form::Tree));
        let unnamed = || {
            Failure::usage("its extension names no format: add --as FORMAT")
                .within(console::name_of(path))
        };
        Ok(Sink { form: FormOption { form: Some(form.ok_or_else(unnamed)?) }, file })
    }
}

impl Sink {
    /// Whether the format can hold an application.
    fn takes_terms(&self) -> bool {
        use Format::{Dag, Dot, Minbin, Svg, Term};
        matches!(self.form.form, None | Some(Form::Tree(Dag | Minbin | Term | Dot | Svg)))
    }

    /// Writes the trees to the file if there is one, and prints them if there is no other output.
    fn take(&self, trees: &[Tree], json: bool) -> Result<Vec<Rendered>> {
        let texts =
            trees.iter().map(|tree| self.form.render(tree, json)).collect::<Result<Vec<_>>>()?;
        for text in &texts {
            match &self.file {
                Some(file) => file.write(format!("{}\n", text.line()).as_bytes())?,
                None if json => {}
                None => text.print()?,
            }
        }
        Ok(texts)
    }
}

pub fn execute(options: &Options, settings: &Settings) -> Result<()> {
    let mut loader = settings.loader();
    let values = [loader.load_public(Role::Value, &options.value)?];
    let sink = options.target.open(loader.paths())?;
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
    if settings.json { console::print_json(texts[0].json()) } else { Ok(()) }
}

pub fn compile(options: &CompileOptions, settings: &Settings) -> Result<()> {
    let mut loader = settings.loader();
    // Standard input is source here, whatever it looks like.
    let spelling =
        if options.source == "-" { "expr:-".as_ref() } else { options.source.as_os_str() };
    let values = [loader.load_public(Role::Program, spelling)?];
    let sink = options.target.open(loader.paths())?;
    let (rules, limits) = (settings.stated_rules(&values)?.unwrap_or_default(), settings.limits());
    let trees = match values[0].source() {
        Some(source) if options.all => source.compile_all(rules)?,
        _ => vec![values[0].tree(rules)?],
    };
    let finish = |tree: Tree| match tree {
        _ if options.on_codes => tree.on_codes(rules, limits),
        _ if sink.takes_terms() => Ok(tree),
        _ => tree.normal_form(rules, limits),
    };
    let trees = trees.into_iter().map(|tree| Ok(finish(tree)?)).collect::<Result<Vec<_>>>()?;
    let texts = sink.take(&trees, settings.json)?;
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
