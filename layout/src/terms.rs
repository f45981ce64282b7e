//! From the circuit's nodes back to the store's terms.

use rustc_hash::FxHashMap;
use treeproof_circuit::{Id, Input, KnownNodes, Machine, Natural, Statement};
use treeproof_vm::machine::KnownTrees;
use treeproof_vm::{NodeId, Store};

/// A statement's terms, in a store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms {
    /// The program, then the arguments.
    pub inputs: Vec<Input<NodeId>>,
    /// The normal form, or `⊥` if it is hidden.
    pub result: NodeId,
}

impl Terms {
    /// Puts a statement's public terms in a store, with naturals as lists of bits.
    pub fn new(store: &mut Store, statement: &Statement) -> Self {
        let known = (statement.machine() == Machine::Jets)
            .then(|| KnownTrees::new(store, statement.rules()));
        let mut reading = Reading::new(store, statement.nodes(), statement.naturals(), known);
        let inputs = statement.inputs().iter().map(|&input| match input {
            Input::Public(id) => Input::Public(reading.term(id)),
            Input::Secret => Input::Secret,
            Input::Committed => Input::Committed,
        });
        Self { inputs: inputs.collect(), result: reading.term(statement.result()) }
    }
}

/// Puts nodes in a store, each after its parts, and gives the term of `root`.
pub fn term(store: &mut Store, nodes: &[[Id; 2]], naturals: &[Natural], root: Id) -> NodeId {
    Reading::new(store, nodes, naturals, None).term(root)
}

struct Reading<'a> {
    store: &'a mut Store,
    nodes: &'a [[Id; 2]],
    naturals: &'a [Natural],
    known: Option<KnownTrees>,
    /// By positional id.
    terms: Vec<NodeId>,
    spelled: FxHashMap<Id, NodeId>,
}

impl<'a> Reading<'a> {
    fn new(
        store: &'a mut Store,
        nodes: &'a [[Id; 2]],
        naturals: &'a [Natural],
        known: Option<KnownTrees>,
    ) -> Self {
        let (terms, spelled) = (vec![NodeId::LEAF, NodeId::BOTTOM], FxHashMap::default());
        let mut reading = Self { store, nodes, naturals, known, terms, spelled };
        for parts in nodes {
            let [f, x] = parts.map(|part| reading.term(part));
            reading.terms.push(reading.store.apply(f, x));
        }
        reading
    }

    /// An id without a node stands for `⊥`, here as in the circuit.
    fn term(&mut self, id: Id) -> NodeId {
        let known = || {
            let known = self.known.as_ref()?;
            known.terms().get(KnownNodes::listed(known.rules(), id)? as usize)
        };
        let found = self.terms.get(id.index()).or_else(known).or(self.spelled.get(&id)).copied();
        found.or_else(|| self.spell(id)).unwrap_or(NodeId::BOTTOM)
    }

    fn spell(&mut self, id: Id) -> Option<NodeId> {
        let term = match id.natural(self.naturals)? {
            Natural::Word(word) => self.store.nat(&word.into()),
            Natural::Big { node, .. } => {
                let read = &self.nodes[..self.terms.len() - Id::FIRST.index()];
                let [low, rest] = *read.get(node.index().checked_sub(Id::FIRST.index())?)?;
                // What follows the limb was spelled when its node was read.
                let (low, rest) =
                    (low.in_full(self.naturals) >> Natural::WORD_SHIFT, *self.spelled.get(&rest)?);
                (0..u64::BITS).rev().fold(rest, |half, place| {
                    let bit = self.store.bool(low >> place & 1 == 1);
                    self.store.fork(bit, half)
                })
            }
        };
        self.spelled.insert(id, term);
        Some(term)
    }
}
