//! Moving terms between stores.

use std::collections::HashMap;

use treeproof_vm::{Node, NodeId, Store};

/// Copies a term to another store. `copies` holds the nodes that are there already.
pub(super) fn transplant(
    from: &Store,
    root: NodeId,
    to: &mut Store,
    copies: &mut HashMap<NodeId, NodeId>,
) -> NodeId {
    let mut path = vec![root];
    while let Some(&id) = path.last() {
        let node = from.node(id);
        if let Some(part) = node.parts().find(|part| !copies.contains_key(part)) {
            path.push(part);
            continue;
        }
        let copy = match node {
            Node::Leaf | Node::Bottom | Node::Packed => id,
            Node::Stem(x) => to.stem(copies[&x]),
            Node::Fork(x, y) => to.fork(copies[&x], copies[&y]),
            Node::Apply(x, y) => to.apply(copies[&x], copies[&y]),
        };
        copies.insert(id, copy);
        path.pop();
    }
    copies[&root]
}
