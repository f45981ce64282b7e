//! Dag modules: dags that need no last line, and may use names that they do not define.

use std::collections::HashSet;
use std::path::Path;

use treeproof_vm::is_blank;

use crate::Error;
use crate::syntax::{Expr, File, Name, Span, Statement};

/// What some releases of LambAda's compiler call the leaf.
const COMPILED_LEAF: &str = "__ENV△";

pub(crate) fn is_module(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dag"))
}

/// Fills in a file's statements: a definition for each line of two or three words, and a bare
/// expression for each line of one.
pub(crate) fn parse_module(mut file: File) -> Result<File, Error> {
    let text = file.text().to_owned();
    let span = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Span { start, end: start + word.len() }
    };
    for line in text.lines() {
        let words: Vec<_> = line.split(is_blank).filter(|word| !word.is_empty()).take(4).collect();
        let mut mention = |word: &str| {
            let name = if word == COMPILED_LEAF { "△" } else { word };
            file.push(Expr::Name(name.to_owned()), span(word))
        };
        let (name, body) = match words[..] {
            [] | [COMPILED_LEAF, _] => continue,
            [value] => (None, mention(value)),
            [name, other] => (Some(name), mention(other)),
            [name, head, argument] => {
                let whole = Span { start: span(head).start, end: span(argument).end };
                let apply = Expr::Apply { head: mention(head), arguments: vec![mention(argument)] };
                (Some(name), file.push(apply, whole))
            }
            [.., fourth] => {
                return Err(file.error(span(fourth), "a line of a dag has three words at most"));
            }
        };
        file.statements.push(match name {
            Some(name) => Statement::Definition {
                name: Name { text: name.to_owned(), span: span(name) },
                body,
            },
            None => Statement::Expression(body),
        });
    }
    Ok(file)
}

/// The names that a module mentions before it has defined them, in order.
pub(crate) fn undefined_names(file: &File) -> Vec<&str> {
    let (mut defined, mut undefined) = (HashSet::new(), Vec::new());
    for statement in file.statements() {
        let (name, body) = match statement {
            Statement::Definition { name, body } => (Some(name.text.as_str()), *body),
            Statement::Expression(body) => (None, *body),
            _ => continue,
        };
        let parts = match file.expr(body) {
            Expr::Apply { head, arguments } => [*head, arguments[0]],
            _ => [body; 2],
        };
        undefined.extend(parts.into_iter().filter_map(|part| match file.expr(part) {
            Expr::Name(name) if !defined.contains(name.as_str()) => Some(name.as_str()),
            _ => None,
        }));
        defined.extend(name);
    }
    undefined
}
