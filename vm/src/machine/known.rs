//! The known trees, in a store.

use foldhash::{HashMap, HashSet};
use treeproof_jets::{Known, table};

use crate::{NodeId, Rules, Store};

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

/// Whether some term holds a jet or an instruction that branches. Others gain nothing from the
/// machine.
pub fn uses_jets(store: &Store, rules: Rules, terms: &[NodeId]) -> bool {
    // The trees are compared by structure, so that the store stays as it is.
    let mut scratch = Store::new();
    let known = KnownTrees::new(&mut scratch, rules);
    let twins: HashMap<_, _> = scratch.ids().map(|id| (scratch.node(id), id)).collect();
    let is_small = |name| matches!(name, Known::Identity | Known::Left | Known::Right | Known::Nil);
    let telling = Known::ALL.iter().filter(|&&name| !is_small(name));
    let telling = telling.filter(|name| !matches!(name, Known::One | Known::Note));
    let telling: HashSet<NodeId> = telling.map(|&name| known.tree(name)).collect();

    let mut found: Vec<Option<NodeId>> = vec![None; store.len()];
    store.closure(terms.iter().copied()).any(|term| {
        let twin = store.node(term).try_map(|part| found[part.index()]);
        found[term.index()] = twin.and_then(|node| twins.get(&node).copied());
        found[term.index()].is_some_and(|twin| telling.contains(&twin))
    })
}
