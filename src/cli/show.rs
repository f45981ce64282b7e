//! Trees, for people and as JSON.

use clap::Args;
use serde_json::{Value, json};
use treeproof::{Calculus, Format, Interface, Shown, Term, Tree};

use super::console;
use super::failure::{Failure, Result};
use super::settings::choice;

/// How much of a tree is shown where no format is asked for: in a table, alone, and in JSON.
pub(super) const TABLE_WIDTH: usize = 72;
pub(super) const RESULT_WIDTH: usize = 2_000;
pub(super) const JSON_WIDTH: usize = 100_000;

/// What `--as` can ask for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Tree(Format),
    /// The term that the tree quotes.
    Quoted(Calculus),
    /// A declared program's result.
    Json,
}

impl Form {
    fn name(self) -> &'static str {
        match self {
            Self::Tree(format) => format.name(),
            Self::Quoted(calculus) => calculus.name(),
            Self::Json => "json",
        }
    }

    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let forms = Format::all().map(Self::Tree).chain(Calculus::all().map(Self::Quoted));
        forms.chain([Self::Json]).map(|form| (form.name(), form))
    }
}

#[derive(Args, Clone, Copy, Default)]
pub(super) struct FormOption {
    /// Print the value in this format, and nothing else
    #[arg(long = "as", value_name = "FORMAT", value_parser = choice(Form::all()))]
    pub form: Option<Form>,
}

/// A tree as text.
pub(super) struct Rendered {
    format: &'static str,
    text: String,
    is_whole: bool,
    was_asked_for: bool,
    /// Its type and its JSON, if it was read by a type.
    typed: Option<(String, Value)>,
}

impl FormOption {
    /// The tree in the format asked for, or else in its most readable one.
    pub fn render(self, tree: &Tree, json: bool) -> Result<Rendered> {
        let text = match self.form {
            None => return Ok(readable(tree, if json { JSON_WIDTH } else { RESULT_WIDTH })),
            Some(Form::Tree(format)) => tree.to_text(format)?,
            Some(Form::Quoted(calculus)) => Term::unquote(calculus, tree)?.to_string(),
            Some(Form::Json) => {
                return Err(Failure::usage("--as json is for the result of a declared program"));
            }
        };
        let format = self.form.map_or("", Form::name);
        Ok(Rendered { format, text, is_whole: true, was_asked_for: true, typed: None })
    }

    /// A statement's result, or the commitment that hides it.
    pub fn outcome(
        self,
        shown: &Shown,
        interface: Option<&Interface>,
        json: bool,
    ) -> Result<Rendered> {
        match (shown, self.form) {
            (Shown::Public(tree), _) => self.result(tree, interface, json),
            (Shown::Committed(commitment), None) => {
                let text = commitment.id().to_string();
                Ok(Rendered {
                    format: "commitment",
                    text,
                    is_whole: true,
                    was_asked_for: false,
                    typed: None,
                })
            }
            _ => Err(Failure::usage("the result is hidden, so --as has nothing to print")),
        }
    }

    /// A result, by its type if the program is a declared one.
    pub fn result(
        self,
        tree: &Tree,
        interface: Option<&Interface>,
        json: bool,
    ) -> Result<Rendered> {
        let (Some(interface), None | Some(Form::Json)) = (interface, self.form) else {
            return self.render(tree, json);
        };
        let data = match (interface.result.decode(tree), self.form) {
            (Err(_), None) => return self.render(tree, json),
            (data, _) => data?,
        };
        let value = Value::from(&data);
        let text = if self.form.is_some() { value.to_string() } else { data.to_string() };
        let typed = Some((interface.result.to_string(), value));
        Ok(Rendered { format: "json", text, is_whole: true, was_asked_for: true, typed })
    }
}

pub(super) fn readable(tree: &Tree, width: usize) -> Rendered {
    let treeproof::Readable { format, text, is_whole, .. } = tree.readable(width);
    Rendered {
        format: format.map_or("leaf", Format::name),
        text,
        is_whole,
        was_asked_for: false,
        typed: None,
    }
}

impl Rendered {
    /// The text, after its format's name if that was a guess.
    pub fn line(&self) -> std::borrow::Cow<'_, str> {
        match self.format {
            _ if self.was_asked_for => self.text.as_str().into(),
            "leaf" => "leaf: △ (false, 0 or [])".into(),
            format => format!("{format}: {}", self.text).into(),
        }
    }

    pub fn print(&self) -> Result<()> {
        console::print(self.line())?;
        if !self.is_whole {
            // A term with much sharing is too long to write in any other format.
            let format = if self.format == "term" { "dag" } else { self.format };
            console::report(format!("note: shortened; --as {format} gives it whole"));
        }
        Ok(())
    }

    pub fn json(&self) -> Value {
        match &self.typed {
            Some((ty, value)) => {
                json!({ "format": "json", "type": ty, "value": value, "whole": true })
            }
            None => json!({ "format": self.format, "value": self.text, "whole": self.is_whole }),
        }
    }
}

/// One object with the fields of these, in order.
pub(super) fn merged<const N: usize>(objects: [Value; N]) -> Value {
    let fields = objects.into_iter().filter_map(|object| match object {
        Value::Object(fields) => Some(fields),
        _ => None,
    });
    Value::Object(fields.flatten().collect())
}

/// A tree in a line, by which two can be told apart.
pub(super) fn brief(tree: &Tree) -> String {
    tree.readable(TABLE_WIDTH).to_string()
}
