//! Booleans, lists, naturals and strings as trees, in the community's conventions.

use num_bigint::BigUint;

use crate::{Node, NodeId, Store};

impl Store {
    /// False is `△` and true is `△ △`.
    pub fn bool(&mut self, value: bool) -> NodeId {
        if value { self.stem(NodeId::LEAF) } else { NodeId::LEAF }
    }

    /// Nil is `△` and cons is `△ head tail`.
    pub fn list(&mut self, items: &[NodeId]) -> NodeId {
        items.iter().rev().fold(NodeId::LEAF, |tail, &head| self.fork(head, tail))
    }

    /// A natural is the list of its bits, least significant first.
    pub fn nat(&mut self, value: &BigUint) -> NodeId {
        (0..value.bits()).rev().fold(NodeId::LEAF, |tail, place| {
            let bit = self.bool(value.bit(place));
            self.fork(bit, tail)
        })
    }

    /// A string is the list of its code points.
    pub fn string(&mut self, text: &str) -> NodeId {
        text.chars().rev().fold(NodeId::LEAF, |tail, character| {
            let head = self.nat(&u32::from(character).into());
            self.fork(head, tail)
        })
    }

    /// The boolean that a tree stands for, if any.
    pub fn as_bool(&self, id: NodeId) -> Option<bool> {
        match self.node(id) {
            Node::Leaf => Some(false),
            Node::Stem(NodeId::LEAF) => Some(true),
            _ => None,
        }
    }

    /// The items of a list, if the tree is one.
    pub fn as_list(&self, mut id: NodeId) -> Option<Vec<NodeId>> {
        let mut items = Vec::new();
        while let Node::Fork(head, tail) = self.node(id) {
            items.push(head);
            id = tail;
        }
        (id == NodeId::LEAF).then_some(items)
    }

    /// The natural that a list of booleans stands for. Leading zeros are allowed.
    pub fn as_nat(&self, id: NodeId) -> Option<BigUint> {
        let bits = self.as_list(id)?.into_iter().map(|bit| self.as_bool(bit).map(u8::from));
        BigUint::from_radix_le(&bits.collect::<Option<Vec<_>>>()?, 2)
    }

    /// The string that a list of code points stands for.
    pub fn as_string(&self, id: NodeId) -> Option<String> {
        self.as_list(id)?.into_iter().map(|item| self.as_char(item)).collect()
    }

    /// Looks at 32 bits at most, so a list that repeats one long natural costs no more than its
    /// nodes.
    fn as_char(&self, mut id: NodeId) -> Option<char> {
        let mut point = 0;
        for place in 0..u32::BITS {
            let Node::Fork(bit, tail) = self.node(id) else { break };
            point |= u32::from(self.as_bool(bit)?) << place;
            id = tail;
        }
        char::from_u32(point).filter(|_| id == NodeId::LEAF)
    }
}
