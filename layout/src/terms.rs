//! From the circuit's nodes back to the store's terms.

use treeproof_circuit::{Id, Input, Statement};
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
    /// Puts a statement's public terms in a store.
    pub fn new(store: &mut Store, statement: &Statement) -> Self {
        let terms = terms(store, statement.nodes());
        let inputs = statement.inputs().iter().map(|&input| match input {
            Input::Public(id) => Input::Public(term(&terms, id)),
            Input::Secret => Input::Secret,
            Input::Committed => Input::Committed,
        });
        Self { inputs: inputs.collect(), result: term(&terms, statement.result()) }
    }
}

/// Puts nodes in a store, each after its parts, and gives the term of each id.
pub fn terms(store: &mut Store, nodes: &[[Id; 2]]) -> Vec<NodeId> {
    let mut terms = vec![NodeId::LEAF, NodeId::BOTTOM];
    for &[f, x] in nodes {
        terms.push(store.apply(term(&terms, f), term(&terms, x)));
    }
    terms
}

/// An id without a node stands for `⊥`, here as in the circuit.
fn term(terms: &[NodeId], id: Id) -> NodeId {
    terms.get(id.index()).copied().unwrap_or(NodeId::BOTTOM)
}
