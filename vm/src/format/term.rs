//! Terms: `△`, application to the left, and parentheses.

use super::{FormatError, check_bytes, check_nodes, code_page_hint, fault, symbols, unexpected};
use crate::{Node, NodeId, Store};

/// Whether a character is one of the node's spellings. `∆` is what a Mac keyboard gives for `Δ`.
pub(super) fn is_node(symbol: char) -> bool {
    matches!(symbol, '△' | 'Δ' | '∆' | 't' | '*' | '⋆')
}

pub(super) fn read(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    const OPERAND: &str = "△ or '('";
    // For each open parenthesis, its offset and the head that waits outside it.
    let mut open: Vec<(u32, Option<NodeId>)> = Vec::new();
    let (mut head, mut after_at) = (None, false);
    for (offset, symbol) in symbols(text) {
        check_nodes(store, open.len())?;
        let complete = head.filter(|_| !after_at);
        after_at = symbol == '@';
        let operand = match (symbol, complete) {
            ('@', Some(_)) => continue,
            ('(', _) => {
                open.push((offset as u32, head.take()));
                continue;
            }
            (')', Some(inner)) => {
                head = open.pop().ok_or_else(|| fault(text, offset, "this ')' closes nothing"))?.1;
                inner
            }
            _ if is_node(symbol) => NodeId::LEAF,
            _ => {
                let hint = code_page_hint(&text[offset..]);
                return Err(fault(
                    text,
                    offset,
                    format!("expected {OPERAND}, not {symbol:?}{hint}"),
                ));
            }
        };
        head = Some(head.map_or(operand, |head| store.apply(head, operand)));
    }
    if let Some(&(offset, _)) = open.last() {
        return Err(fault(text, offset as usize, "this '(' is never closed"));
    }
    head.filter(|_| !after_at).ok_or_else(|| unexpected(text, None, OPERAND))
}

pub(super) fn write(store: &Store, root: NodeId) -> Result<String, FormatError> {
    const NODE: f64 = "△".len() as f64;
    let operand = |bytes: f64| bytes + if bytes > NODE { " ()".len() } else { " ".len() } as f64;
    let bytes = store.fold(root, |node, [x, y]| match node {
        Node::Leaf | Node::Bottom | Node::Packed => NODE,
        Node::Stem(_) => NODE + operand(x),
        Node::Fork(..) => NODE + operand(x) + operand(y),
        Node::Apply(..) => x + operand(y),
    });
    check_bytes(bytes)?;
    Ok(characters(store, root).collect())
}

/// The text of a term, made as it is asked for.
pub(super) fn characters(store: &Store, root: NodeId) -> impl Iterator<Item = char> {
    enum Piece {
        Term(NodeId),
        Operand(NodeId),
        Symbol(char),
    }
    use Piece::{Operand, Symbol, Term};
    let mut pending = vec![Term(root)];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                Symbol(symbol) => return Some(symbol),
                Operand(id @ (NodeId::LEAF | NodeId::BOTTOM)) => {
                    pending.extend([Term(id), Symbol(' ')]);
                }
                Operand(id) if store.node(id) == Node::Packed => {
                    pending.extend([Term(id), Symbol(' ')]);
                }
                Operand(id) => pending.extend([Symbol(')'), Term(id), Symbol('('), Symbol(' ')]),
                Term(id) => match store.node(id) {
                    Node::Leaf => return Some('△'),
                    Node::Bottom => return Some('⊥'),
                    // Only a trace holds one.
                    Node::Packed => {
                        let digits = store.natural(id).unwrap_or_default().to_string();
                        pending.extend(digits.chars().rev().map(Symbol));
                    }
                    Node::Stem(x) => pending.extend([Operand(x), Symbol('△')]),
                    Node::Fork(x, y) => pending.extend([Operand(y), Operand(x), Symbol('△')]),
                    Node::Apply(head, argument) => pending.extend([Operand(argument), Term(head)]),
                },
            }
        }
    })
}
