//! What a run starts from.

use foldhash::HashSet;

use super::jets::Jets;
use crate::{Node, NodeId, Reduction, Rules, Store};

pub(super) struct Inputs<'a> {
    pub(super) rules: Rules,
    pub(super) jets: Option<&'a Jets<'a>>,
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
        jets: Option<&'a Jets<'a>>,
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
                    Node::Leaf | Node::Bottom | Node::Packed => {}
                }
            }
        }
        let mut unreduced = Vec::from_iter(seen);
        unreduced.sort_unstable();
        Self { rules, jets, program, arguments, unreduced, nodes: store.len() }
    }

    /// The jets, if the machine is to run closures.
    pub(super) fn machine(&self) -> Option<&'a Jets<'a>> {
        self.jets.filter(|jets| jets.enters)
    }

    /// `△ x y`, which a run with jets packs if it can.
    #[inline(always)]
    pub(super) fn fork(&self, store: &mut Store, x: NodeId, y: NodeId) -> NodeId {
        if self.jets.is_some() { store.join(x, y) } else { store.fork(x, y) }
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
