//! Dags: `name head argument` binds an application, `name other` an alias, and a name alone ends
//! the text with its value.

use std::collections::HashMap;
use std::fmt::{self, Write};

use super::{Format, FormatError, check_bytes, check_nodes, code_page_hint, fault, term};
use crate::{Node, NodeId, Store, Subterms, is_blank};

pub(super) fn read(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    let at =
        |word: &str, cause: &str| fault(text, word.as_ptr().addr() - text.as_ptr().addr(), cause);
    let mut bound: HashMap<&str, NodeId> = HashMap::new();
    let mut root = None;
    for line in text.lines() {
        let mut words = line.split(is_blank).filter(|word| !word.is_empty());
        let Some(name) = words.next() else { continue };
        if root.is_some() {
            return Err(at(name, "expected nothing after the line that names the result"));
        }
        let value = |word: &str| {
            let is_leaf =
                word.parse().is_ok_and(|symbol| !char::is_ascii(&symbol) && term::is_node(symbol));
            bound.get(word).copied().or(is_leaf.then_some(NodeId::LEAF)).ok_or_else(|| {
                let shown: String = word.chars().take(40).collect();
                at(word, &format!("{shown:?} is not defined above{}", code_page_hint(word)))
            })
        };
        let term = match (words.next(), words.next(), words.next()) {
            (None, ..) => {
                root = Some(value(name)?);
                continue;
            }
            (Some(other), None, _) => value(other)?,
            (Some(head), Some(argument), None) => store.apply(value(head)?, value(argument)?),
            (.., Some(fourth)) => {
                return Err(at(fourth, "a line of a dag has three words at most"));
            }
        };
        bound.insert(name, term);
        check_nodes(store, 0)?;
    }
    let end = text.trim_end_matches(is_blank).len();
    root.ok_or_else(|| fault(text, end, "expected a last line that names the result"))
}

/// `△`, or the number of the line that binds a term.
#[derive(Clone, Copy, PartialEq)]
struct Name(Option<u32>);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            None => f.write_char('△'),
            Some(line) => line.fmt(f),
        }
    }
}

pub(super) fn write(store: &Store, root: NodeId) -> Result<String, FormatError> {
    const LEAF: Name = Name(None);
    let subterms = Subterms::new(store, &[root]);
    let mut lines: Vec<[Name; 2]> = Vec::new();
    let mut bind = |head, argument| {
        lines.push([head, argument]);
        Name(Some(lines.len() as u32 - 1))
    };
    let mut names = Vec::with_capacity(subterms.ids().len());
    // A fork is `(△ x) y`, and shares its first line with every other node that starts with `△ x`.
    let mut stems = vec![None; subterms.ids().len()];
    for &id in subterms.ids() {
        let name = |part| names[subterms.place(part)];
        let mut stem = |x| *stems[subterms.place(x)].get_or_insert_with(|| bind(LEAF, name(x)));
        names.push(match store.node(id) {
            Node::Leaf => LEAF,
            Node::Stem(x) => stem(x),
            Node::Fork(x, y) => {
                let head = stem(x);
                bind(head, name(y))
            }
            Node::Apply(head, argument) => bind(name(head), name(argument)),
            Node::Bottom | Node::Packed => return Err(FormatError::Unreduced(Format::Dag)),
        });
    }
    let root = names[subterms.place(root)];
    let numbered = || (0..).zip(&lines).map(|(line, &[x, y])| [Name(Some(line)), x, y]);
    let width = |name: Name| name.0.map_or("△".len() as u32, |line| line.max(1).ilog10() + 1);
    let words = numbered().flatten().map(|word| f64::from(width(word) + 1));
    check_bytes(words.sum::<f64>() + f64::from(width(root)))?;
    Ok(fmt::from_fn(|f| {
        numbered()
            .try_for_each(|[name, head, argument]| writeln!(f, "{name} {head} {argument}"))?;
        write!(f, "{root}")
    })
    .to_string())
}
