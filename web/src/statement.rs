//! Statements as the command's `--json` has them, with each part in words as well.

use serde_json::{Value, json};
use treeproof::{Format, Interface, Shown, Statement, Tree, Type};

/// How much of a tree is in `text`, and in `value`.
const TEXT_WIDTH: usize = 300;
const VALUE_WIDTH: usize = 100_000;
/// Each argument costs a pass over its nodes, and a small file can repeat a large one many times.
const MAX_SHOWN_ARGUMENTS: usize = 100;

/// A statement, with names and types if the program is known to be a declared one.
pub fn statement(statement: &Statement, interface: Option<&Interface>) -> Value {
    let rules = statement.rules();
    let program = match statement.program().tree() {
        Some(tree) => {
            let (mut entry, id) = (untyped(tree), tree.id(rules).to_string());
            (entry["text"], entry["id"]) = (format!("id {id}").into(), id.into());
            entry
        }
        None => shown(statement.program(), None),
    };
    let arguments = statement.arguments().iter().enumerate().map(|(place, argument)| {
        let declared = interface.and_then(|interface| interface.inputs.get(place));
        if place >= MAX_SHOWN_ARGUMENTS && declared.is_none() && argument.tree().is_some() {
            return json!({ "kind": "public", "text": "…", "whole": false });
        }
        let mut entry = shown(argument, declared.map(|input| &input.ty));
        if let Some(input) = declared {
            entry["name"] = input.name.as_str().into();
        }
        entry
    });
    json!({
        "version": statement.version(),
        "context": statement.context().map(|hash| hash.to_string()),
        "rules": rules.to_string(),
        "program": program,
        "arguments": arguments.collect::<Value>(),
        "result": shown(statement.outcome(), interface.map(|interface| &interface.result)),
        "size_class": statement.size_class(),
        "segments": statement.segments(),
        "notes": statement.notes(),
    })
}

/// A program, an argument or a result, read by its type if it has one.
pub fn shown(shown: &Shown, ty: Option<&Type>) -> Value {
    let mut entry = match shown {
        Shown::Public(tree) => match ty.and_then(|ty| ty.decode(tree).ok()) {
            Some(data) => {
                json!({ "kind": "public", "format": "json", "value": Value::from(&data), "whole": true })
            }
            None => untyped(tree),
        },
        Shown::Committed(it) => json!({ "kind": "committed", "id": it.id().to_string() }),
        _ => json!({ "kind": "secret" }),
    };
    let text = ty.map_or_else(|| shown.describe(TEXT_WIDTH), |ty| ty.describe(shown, TEXT_WIDTH));
    entry["text"] = text.into();
    if let Some(ty) = ty {
        entry["type"] = ty.to_string().into();
    }
    entry
}

fn untyped(tree: &Tree) -> Value {
    let it = tree.readable(VALUE_WIDTH);
    let format = it.format.map_or("leaf", Format::name);
    json!({ "kind": "public", "format": format, "value": it.text, "whole": it.is_whole })
}
