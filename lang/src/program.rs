//! What the compiler gives.

use std::sync::Arc;

use treeproof_vm::{NodeId, Rules, Store, Trace};

use crate::profile::Origins;

/// A compiled expression.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) tree: NodeId,
    pub(crate) rules: Rules,
    pub(crate) origins: Arc<Origins>,
}

impl Program {
    /// The tree. It holds unreduced applications only if the compiler found no normal form.
    pub fn tree(&self) -> NodeId {
        self.tree
    }

    /// The rules that it was compiled for.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The definitions that a run of this program spent its rows in, the most first.
    ///
    /// Each row counts once, for the definition whose code made the call first. The code of the
    /// bare expression goes by `(program)`.
    pub fn profile(&self, store: &Store, trace: &Trace) -> Vec<(String, u64)> {
        self.origins.profile(store, trace)
    }
}
