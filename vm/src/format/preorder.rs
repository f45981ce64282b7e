//! Ternary and minbin: one digit for each node, in preorder.

use super::{Format, FormatError, check_bytes, check_nodes, symbols, unexpected};
use crate::{Node, NodeId, Store};

/// A node that waits for a part.
enum Open {
    Stem,
    Fork,
    ForkOf(NodeId),
    Apply,
    ApplyOf(NodeId),
}

pub(super) fn read_ternary(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    read(store, text, "0, 1 or 2", '0', |digit| match digit {
        '1' => Some(Open::Stem),
        '2' => Some(Open::Fork),
        _ => None,
    })
}

pub(super) fn read_minbin(store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
    read(store, text, "0 or 1", '1', |digit| (digit == '0').then_some(Open::Apply))
}

fn read(
    store: &mut Store,
    text: &str,
    digits: &str,
    leaf: char,
    inner: impl Fn(char) -> Option<Open>,
) -> Result<NodeId, FormatError> {
    let mut symbols = symbols(text);
    let mut open = Vec::new();
    loop {
        check_nodes(store, open.len())?;
        let found = symbols.next();
        let digit = found.map(|(_, digit)| digit);
        if digit != Some(leaf) {
            open.push(digit.and_then(&inner).ok_or_else(|| unexpected(text, found, digits))?);
        } else if let Some(root) = close(store, &mut open) {
            return match symbols.next() {
                None => Ok(root),
                more => Err(unexpected(text, more, "nothing after a complete tree")),
            };
        }
    }
}

/// Hands a leaf to the innermost open node, and so on outwards. Gives the root once it is whole.
fn close(store: &mut Store, open: &mut Vec<Open>) -> Option<NodeId> {
    let mut tree = NodeId::LEAF;
    while let Some(parent) = open.pop() {
        tree = match parent {
            Open::Stem => store.stem(tree),
            Open::ForkOf(left) => store.fork(left, tree),
            Open::ApplyOf(head) => store.apply(head, tree),
            Open::Fork => {
                open.push(Open::ForkOf(tree));
                return None;
            }
            Open::Apply => {
                open.push(Open::ApplyOf(tree));
                return None;
            }
        };
    }
    Some(tree)
}

pub(super) fn write_ternary(store: &Store, root: NodeId) -> Result<String, FormatError> {
    write(store, root, Format::Ternary, |node| match node {
        Node::Leaf => Some("0"),
        Node::Stem(_) => Some("1"),
        Node::Fork(..) => Some("2"),
        Node::Apply(..) | Node::Bottom | Node::Packed => None,
    })
}

pub(super) fn write_minbin(store: &Store, root: NodeId) -> Result<String, FormatError> {
    write(store, root, Format::Minbin, |node| match node {
        Node::Leaf => Some("1"),
        Node::Stem(_) => Some("01"),
        Node::Fork(..) => Some("001"),
        Node::Apply(..) => Some("0"),
        Node::Bottom | Node::Packed => None,
    })
}

fn write(
    store: &Store,
    root: NodeId,
    format: Format,
    digits: impl Fn(Node) -> Option<&'static str>,
) -> Result<String, FormatError> {
    let bytes =
        store.fold(root, |node, [x, y]: [f64; 2]| digits(node).map_or(0, str::len) as f64 + x + y);
    check_bytes(bytes)?;
    let mut text = String::with_capacity(bytes as usize);
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        let node = store.node(id);
        text.push_str(digits(node).ok_or(FormatError::Unreduced(format))?);
        pending.extend(node.parts().rev());
    }
    Ok(text)
}
