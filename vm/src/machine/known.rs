//! The known trees, in a store.

use foldhash::HashMap;
use treeproof_jets::{Jet, Known, table};

use super::in_order;
use crate::{Node, NodeId, Rules, Store};

/// Where a store has the trees that the circuit knows by their ids.
#[derive(Clone, Debug)]
pub struct KnownTrees {
    rules: Rules,
    /// By their ids in the table of known trees.
    terms: Vec<NodeId>,
    names: HashMap<NodeId, Known>,
}

impl KnownTrees {
    /// Adds them to a store as users see them, with naturals as lists of bits.
    pub fn new(store: &mut Store, rules: Rules) -> Self {
        let mut terms = vec![NodeId::LEAF];
        for &[f, x] in table(rules).nodes() {
            terms.push(store.apply(terms[f as usize], terms[x as usize]));
        }
        Self::named(rules, terms)
    }

    /// Adds them as a run with jets sees them.
    pub(crate) fn packed(store: &mut Store, rules: Rules) -> Self {
        let plain = Self::new(store, rules);
        Self::named(rules, store.pack_terms(&plain.terms))
    }

    fn named(rules: Rules, terms: Vec<NodeId>) -> Self {
        let root = |&known: &Known| (terms[table(rules).root(known) as usize], known);
        Self { rules, names: Known::ALL.iter().map(root).collect(), terms }
    }

    /// The rules that they are written for.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// One of the trees.
    pub fn tree(&self, known: Known) -> NodeId {
        self.terms[table(self.rules).root(known) as usize]
    }

    /// Which of them a tree is, if any.
    pub fn name(&self, tree: NodeId) -> Option<Known> {
        self.names.get(&tree).copied()
    }

    /// All their subterms, by their ids in the table of known trees.
    pub fn terms(&self) -> &[NodeId] {
        &self.terms
    }
}

/// Whether some term holds an instruction that calls a jet, branches or fails. Others gain nothing
/// from the machine. A jet's tree alone is no sign, as the first edition's arithmetic has the same.
pub fn uses_jets(store: &Store, rules: Rules, terms: &[NodeId]) -> bool {
    // The trees are compared by structure, so that the store stays as it is.
    let mut scratch = Store::new();
    let known = KnownTrees::new(&mut scratch, rules);
    let twins: HashMap<_, _> = scratch.ids().map(|id| (scratch.node(id), id)).collect();
    let control = [Known::Case1, Known::Case2, Known::Case3, Known::Fail].map(|it| known.tree(it));
    let jets = Jet::ALL.map(|jet| known.tree(jet.into()));

    let mut found: Vec<Option<NodeId>> = vec![None; store.len()];
    store.closure(terms.iter().copied()).any(|term| {
        let twin = store.node(term).try_map(|part| found[part.index()]);
        found[term.index()] = twin.and_then(|node| twins.get(&node).copied());
        let is_among = |trees: &[NodeId], term: NodeId| {
            found[term.index()].is_some_and(|twin| trees.contains(&twin))
        };
        is_among(&control, term) || operator(store, rules, term).is_some_and(|j| is_among(&jets, j))
    })
}

/// The `J` of `S △ (S (B J a) b)`, by which a `let` adds an operation's value to its frame.
fn operator(store: &Store, rules: Rules, term: NodeId) -> Option<NodeId> {
    let shared = |term| {
        let Node::Fork(stem, y) = store.node(term) else { return None };
        let Node::Stem(x) = store.node(stem) else { return None };
        Some(in_order(rules, [x, y]))
    };
    let [NodeId::LEAF, form] = shared(term)? else { return None };
    let [constant, _] = shared(shared(form)?[0])?;
    let Node::Fork(NodeId::LEAF, operator) = store.node(constant) else { return None };
    Some(operator)
}
