//! What a run starts from.

use foldhash::HashSet;

use crate::{Node, NodeId, Reduction, Rules, Store};

pub(super) struct Inputs<'a> {
    pub(super) rules: Rules,
    pub(super) program: NodeId,
    pub(super) arguments: &'a [NodeId],
    /// The subterms that are not values, in the store's order, so each after its parts.
    pub(super) unreduced: Vec<NodeId>,
    /// The length of the store before the run.
    pub(super) nodes: usize,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(
        rules: Rules,
        store: &Store,
        program: NodeId,
        arguments: &'a [NodeId],
    ) -> Self {
        let mut seen = HashSet::default();
        let mut stack = [&[program], arguments].concat();
        while let Some(term) = stack.pop() {
            if !store.is_value(term) && seen.insert(term) {
                match store.node(term) {
                    Node::Stem(x) => stack.push(x),
                    Node::Fork(x, y) | Node::Apply(x, y) => stack.extend([x, y]),
                    Node::Leaf | Node::Bottom => {}
                }
            }
        }
        let mut unreduced = Vec::from_iter(seen);
        unreduced.sort_unstable();
        Self { rules, program, arguments, unreduced, nodes: store.len() }
    }

    /// Where a subterm stands in `unreduced`, unless it is a value.
    pub(super) fn position(&self, term: NodeId) -> Option<usize> {
        self.unreduced.binary_search(&term).ok()
    }

    /// Whether the subterm is the program, or its head, or that one's head and so on. Every order
    /// of evaluation needs those.
    pub(super) fn is_on_spine(&self, store: &Store, term: NodeId) -> bool {
        let head = |&term: &NodeId| match store.node(term) {
            Node::Apply(head, _) => Some(head),
            _ => None,
        };
        std::iter::successors(Some(self.program), head).any(|head| head == term)
    }

    /// The memory that a run spends on its inputs: this list, and what became of each entry.
    pub(super) fn footprint(&self) -> u64 {
        let each = size_of::<NodeId>() + size_of::<Reduction>();
        ((self.unreduced.len() + self.arguments.len()) * each) as u64
    }
}
