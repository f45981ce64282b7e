//! The jets' native twins.

use treeproof_jets::Jet;

use crate::{NodeId, Store};

/// `jet a b`, unless the five rules must work it out.
pub(crate) fn apply(jet: Jet, store: &mut Store, a: NodeId, b: NodeId) -> Option<NodeId> {
    let (a, b) = (store.natural(a)?, store.natural(b)?);
    (jet == Jet::Add).then(|| store.pack(&(a + b)))
}
