//! Statements, for people and as JSON.

use serde_json::{Value, json};
use treeproof::{Interface, Role, Shown, Statement};

use super::console;
use super::quantity::{count, counted};
use super::show::{JSON_WIDTH, RESULT_WIDTH, TABLE_WIDTH, brief, merged, readable};

/// Each argument costs a pass over its nodes, and a small file can repeat a large one many times.
const MAX_SHOWN_ARGUMENTS: usize = 100;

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
    let result = statement.outcome();
    let typed = interface.map(|it| it.result.describe(result, RESULT_WIDTH));
    rows.push(["result".into(), typed.unwrap_or_else(|| result.describe(TABLE_WIDTH))]);
    rows.extend(statement.context().map(|hash| ["context".into(), format!("hash {hash}")]));
    rows.push(["version".into(), statement.version().to_string()]);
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
        "version": statement.version(),
        "context": statement.context().map(|hash| hash.to_string()),
        "rules": rules.to_string(),
        "program": program,
        "arguments": arguments,
        "size_class": statement.size_class(),
        "segments": statement.segments(),
    })
}
