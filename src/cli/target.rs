//! Where `convert` and `compile` put trees, so that they read back.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use treeproof::{Files, Format, Limits, Loader, Role, Rules, Tree};

use super::console;
use super::destination::Destination;
use super::failure::{Failure, Result};
use super::settings::Settings;
use super::show::{Form, FormOption, Rendered};

/// In what format trees go, and where.
#[derive(clap::Args)]
pub(super) struct Target {
    #[command(flatten)]
    form: FormOption,
    /// Write to this file, in the format of its extension unless --as names one
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A target that is known to be usable.
pub(super) struct Sink {
    form: FormOption,
    file: Option<(Destination, PathBuf)>,
}

impl Target {
    pub fn open(&self, inputs: &[PathBuf], settings: &Settings) -> Result<Sink> {
        let Some(path) = &self.output else { return Ok(Sink { form: self.form, file: None }) };
        let file =
            Some((Destination::new(path, inputs)?.beside_json(settings.json)?, path.clone()));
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
    pub fn takes_terms(&self) -> bool {
        use Format::{Dag, Dot, Minbin, Svg, Term};
        matches!(self.form.form, None | Some(Form::Tree(Dag | Minbin | Term | Dot | Svg)))
    }

    /// Whether the format is one that programs are kept in, as opposed to data and pictures.
    pub fn takes_programs(&self) -> bool {
        use Format::{Code, Dag, Minbin, Term, Ternary};
        matches!(self.form.form, None | Some(Form::Tree(Dag | Minbin | Term | Ternary | Code)))
    }

    /// Writes the trees to the file if there is one, and prints them if there is no other output.
    pub fn take(&self, trees: &[Tree], json: bool) -> Result<Vec<Rendered>> {
        let texts =
            trees.iter().map(|tree| self.form.render(tree, json)).collect::<Result<Vec<_>>>()?;
        for (tree, text) in trees.iter().zip(&texts) {
            let line = || format!("{}\n", text.line());
            match (&self.file, self.form.form) {
                (Some((file, path)), form) if !file.is_stdout() => {
                    let line = line();
                    if let Some(Form::Tree(format)) = form {
                        check_reading(path, &line, format, tree)?;
                    }
                    file.write(line.as_bytes())?;
                }
                _ if json => {}
                (_, Some(Form::Tree(format))) if !reads_back(&line(), format, tree) => {
                    text.print()?;
                    console::notes([misreading(format)]);
                }
                _ => text.print()?,
            }
        }
        Ok(texts)
    }
}

/// Refuses a file that would read back as another tree, or not in the format of its extension.
fn check_reading(path: &Path, text: &str, format: Format, tree: &Tree) -> Result<()> {
    let refuse = |cause| Err(Failure::usage(cause).within(console::name_of(path)));
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_picture = matches!(format, Format::Dot | Format::Svg);
    if !reads_back(text, format, tree) {
        return refuse(misreading(format));
    } else if is_picture
        || extension == format.name()
        || reads_as(&format!("file.{extension}"), text, tree)
    {
        return Ok(());
    } else if Format::named(&extension).is_some() {
        return refuse(format!(
            "its extension names another format than {format}, so it would not read back"
        ));
    }
    console::notes([format!(
        "{} will not be recognised as {format}: name it .{format}, or read it as {format}:-",
        console::name_of(path)
    )]);
    Ok(())
}

/// Data can be written for a tree that is not its usual one, and a text file has no room for some
/// characters. The other formats are exact.
fn reads_back(text: &str, format: Format, tree: &Tree) -> bool {
    let may_differ = matches!(format, Format::Nat | Format::String | Format::List);
    !may_differ || reads_as(&format!("file.{format}"), text, tree)
}

fn misreading(format: Format) -> String {
    let cause = match format {
        Format::String => "a text file cannot keep a zero, a carriage return or some marks",
        _ => "a natural in it has leading zeros, or is too long to read",
    };
    format!("as {format} it would not read back as the same tree: {cause}; --as dag keeps any tree")
}

fn reads_as(name: &str, text: &str, tree: &Tree) -> bool {
    struct Text<'a>(&'a str);
    impl Files for Text<'_> {
        fn open(&self, _: &Path) -> io::Result<Box<dyn Read + '_>> {
            Ok(Box::new(self.0.as_bytes()))
        }

        fn length(&self, _: &Path) -> Option<u64> {
            Some(self.0.len() as u64)
        }
    }
    let value = Loader::new(Limits::new()).files(&Text(text)).load(Role::Value, name);
    value.and_then(|value| value.tree(Rules::Original)).is_ok_and(|read| read == *tree)
}
