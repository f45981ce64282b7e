//! Trees and statements, for people and as JSON.

use clap::Args;
use serde_json::{Value, json};
use treeproof::{Calculus, Format, Interface, Role, Shown, Statement, Term, Tree};

use super::console;
use super::failure::{Failure, Result};
use super::quantity::{count, counted};
use super::settings::choice;

/// How much of a tree is shown where no format is asked for: in a table, alone, and in JSON.
const TABLE_WIDTH: usize = 72;
const RESULT_WIDTH: usize = 2_000;
const JSON_WIDTH: usize = 100_000;
/// Each argument costs a pass over its nodes, and a small file can repeat a large one many times.
const MAX_SHOWN_ARGUMENTS: usize = 100;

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

fn readable(tree: &Tree, width: usize) -> Rendered {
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

/// What a statement says, to follow "that".
pub(super) fn claim(statement: &Statement) -> &'static str {
    match statement.arguments().len() {
        0 => "this program reduces to this result",
        1 => "this program, applied to this argument, gives this result",
        _ => "this program, applied to these arguments, gives this result",
    }
}

fn inputs(statement: &Statement) -> impl Iterator<Item = (usize, &Shown)> {
    [statement.program()].into_iter().chain(statement.arguments()).enumerate()
}

/// A statement as a table.
pub(super) fn statement_table(statement: &Statement, interface: Option<&Interface>) -> String {
    let rules = statement.rules();
    let inputs = inputs(statement).take(1 + MAX_SHOWN_ARGUMENTS).map(|(place, input)| {
        if let Some(declared) = interface.and_then(|it| it.inputs.get(place.checked_sub(1)?)) {
            return [declared.name.clone(), declared.ty.describe(input, TABLE_WIDTH)];
        }
        let words = match input.tree() {
            Some(program) if place == 0 => format!("id {}", program.id(rules)),
            _ => input.describe(TABLE_WIDTH),
        };
        [Role::of_input(place).to_string(), words]
    });
    let more = statement.arguments().len().saturating_sub(MAX_SHOWN_ARGUMENTS) as u64;
    let segments = counted(statement.segments(), "segment");
    let mut rows = vec![["rules".into(), rules.to_string()]];
    rows.extend(inputs);
    if let (Some(program), None) = (statement.program().tree(), interface) {
        rows.insert(2, [String::new(), brief(program)]);
    }
    rows.extend((more > 0).then(|| ["…".into(), counted(more, "more argument")]));
    let result = Shown::Public(statement.result().clone());
    let typed = interface.map(|it| it.result.describe(&result, RESULT_WIDTH));
    rows.push(["result".into(), typed.unwrap_or_else(|| brief(statement.result()))]);
    rows.push([
        "size class".into(),
        format!("{} rows in {segments}", count(statement.size_class())),
    ]);
    console::table(rows, [false; 2]).to_string()
}

/// A statement as JSON, but for its result.
pub(super) fn statement_json(statement: &Statement, interface: Option<&Interface>) -> Value {
    let rules = statement.rules();
    let mut inputs = inputs(statement).map(|(place, input)| match input {
        Shown::Public(tree) if place == 0 => {
            let id = tree.id(rules).to_string();
            merged([json!({ "kind": "public", "id": id }), readable(tree, JSON_WIDTH).json()])
        }
        Shown::Public(_) if place > MAX_SHOWN_ARGUMENTS => {
            json!({ "kind": "public", "whole": false })
        }
        Shown::Public(tree) => {
            merged([json!({ "kind": "public" }), readable(tree, JSON_WIDTH).json()])
        }
        Shown::Committed(commitment) => {
            json!({ "kind": "committed", "id": commitment.id().to_string() })
        }
        _ => json!({ "kind": "secret" }),
    });
    let (program, mut arguments) = (inputs.next(), inputs.collect::<Vec<_>>());
    let declared = interface.iter().flat_map(|interface| &interface.inputs);
    for ((entry, shown), input) in arguments.iter_mut().zip(statement.arguments()).zip(declared) {
        let data = shown.tree().and_then(|tree| input.ty.decode(tree).ok());
        let value =
            data.map(|it| json!({ "format": "json", "value": Value::from(&it), "whole": true }));
        let named = json!({ "name": input.name, "type": input.ty.to_string() });
        *entry = merged([named, entry.take(), value.unwrap_or_default()]);
    }
    json!({
        "rules": rules.to_string(),
        "program": program,
        "arguments": arguments,
        "size_class": statement.size_class(),
        "segments": statement.segments(),
    })
}
