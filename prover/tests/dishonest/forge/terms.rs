//! A node table that may hold anything: `⊥`, cycles and unreduced applications.

use std::collections::HashMap;

use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{Format, Node, NodeId, Store};

/// An id of the circuit.
pub type Term = u32;

pub const LEAF: Term = 0;
pub const BOTTOM: Term = 1;
pub const K: Term = 2;

/// The identity, under either rule set.
pub const IDENTITY: &str = "t (t (t t)) (t t)";

/// The nodes, from id 2 on.
#[derive(Clone)]
pub struct Terms {
    pub nodes: Vec<[Term; 2]>,
    ids: HashMap<[Term; 2], Term>,
}

impl Terms {
    pub fn new() -> Self {
        Self { nodes: vec![[LEAF; 2]], ids: HashMap::from([([LEAF; 2], K)]) }
    }

    pub fn node(&self, id: Term) -> Option<[Term; 2]> {
        self.nodes.get((id as usize).checked_sub(2)?).copied()
    }

    pub fn set(&mut self, id: Term, node: [Term; 2]) {
        self.ids.retain(|_, other| *other != id);
        self.nodes[id as usize - 2] = node;
    }

    /// The id that the next new node takes.
    pub fn next(&self) -> Term {
        self.nodes.len() as Term + 2
    }

    /// A new node, even if there is one like it.
    pub fn push(&mut self, node: [Term; 2]) -> Term {
        self.nodes.push(node);
        self.next() - 1
    }

    pub fn apply(&mut self, f: Term, x: Term) -> Term {
        let next = self.next();
        let id = *self.ids.entry([f, x]).or_insert(next);
        if id == next { self.push([f, x]) } else { id }
    }

    pub fn fork(&mut self, x: Term, y: Term) -> Term {
        let stem = self.apply(LEAF, x);
        self.apply(stem, y)
    }

    pub fn parse(&mut self, text: &str) -> Term {
        let mut store = Store::new();
        let term = Format::Term.read(&mut store, text).unwrap();
        self.load(&store, term)
    }

    fn load(&mut self, store: &Store, term: NodeId) -> Term {
        let [f, x] = match store.node(term) {
            Node::Leaf => return LEAF,
            Node::Bottom | Node::Packed => return BOTTOM,
            Node::Stem(x) => [LEAF, self.load(store, x)],
            Node::Fork(x, y) => {
                let x = self.load(store, x);
                [self.apply(LEAF, x), self.load(store, y)]
            }
            Node::Apply(f, x) => [self.load(store, f), self.load(store, x)],
        };
        self.apply(f, x)
    }

    /// A tree in which the rules' patterns are common.
    pub fn random(&mut self, random: &mut Generator, depth: usize) -> Term {
        let shape = if depth == 0 { 0 } else { random.below(8) };
        let mut part = |terms: &mut Self| terms.random(random, depth - 1);
        let head = match shape {
            0 | 1 => return LEAF,
            2 => LEAF,
            3 | 4 => K,
            _ => {
                let mut left = LEAF;
                for _ in 0..shape.min(6) - 4 {
                    let x = part(self);
                    left = self.apply(left, x);
                }
                self.apply(LEAF, left)
            }
        };
        let x = part(self);
        self.apply(head, x)
    }

    /// Whether an id names a finite tree in normal form.
    pub fn is_tree(&self, id: Term) -> bool {
        self.children(id, &mut Vec::new()).is_some()
    }

    fn children(&self, id: Term, path: &mut Vec<Term>) -> Option<usize> {
        if id == LEAF {
            return Some(0);
        }
        let [f, x] = self.node(id).filter(|_| !path.contains(&id))?;
        path.push(id);
        let children = self.children(f, path).filter(|&children| children < 2)? + 1;
        self.children(x, path)?;
        path.pop();
        Some(children)
    }

    /// A finite term without `⊥`, for the naive evaluator.
    pub fn naive(&self, id: Term) -> naive::Term {
        assert_ne!(id, BOTTOM);
        self.node(id).map_or(naive::Term::LEAF, |[f, x]| self.naive(f).apply(&self.naive(x)))
    }
}
