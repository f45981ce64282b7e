//! The node table, held to a standard hash map.

use std::collections::HashMap;

use treeproof_vm::naive::Generator;
use treeproof_vm::{Node, NodeId, Store};

#[test]
fn each_term_stands_once_even_after_the_index_is_freed() {
    let (mut generator, mut store) = (Generator::new(0), Store::new());
    let mut ids = vec![NodeId::LEAF];
    let mut known = HashMap::from([(Node::Leaf, NodeId::LEAF)]);
    for round in 1..100_000 {
        // Parts come from few nodes, so that terms repeat and a node has many parents.
        let [x, y] = [(); 2].map(|()| ids[generator.below(ids.len().min(round / 500 + 1))]);
        let (id, node) = match (generator.below(3), store.node(x)) {
            (0, _) => (store.stem(x), Node::Stem(x)),
            (1, _) => (store.fork(x, y), Node::Fork(x, y)),
            (_, Node::Leaf) => (store.apply(x, y), Node::Stem(y)),
            (_, Node::Stem(left)) => (store.apply(x, y), Node::Fork(left, y)),
            _ => (store.apply(x, y), Node::Apply(x, y)),
        };
        assert_eq!(store.node(id), node);
        let is_value = match node {
            Node::Stem(x) => store.is_value(x),
            Node::Fork(x, y) => store.is_value(x) && store.is_value(y),
            _ => false,
        };
        assert_eq!(store.is_value(id), is_value);
        match known.insert(node, id) {
            Some(earlier) => assert_eq!(id, earlier),
            None => ids.push(id),
        }
        if round % 20_000 == 0 {
            store.free_index();
            assert_eq!(store.heap_bytes(), 8 * store.ids().len() as u64);
        }
    }
    assert_eq!(store.ids().len(), known.len() + 1);
    assert_eq!(store.node(NodeId::BOTTOM), Node::Bottom);
}
