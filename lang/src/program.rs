//! What the compiler gives.

use std::sync::Arc;

use treeproof_vm::{NodeId, Rules, Store, Trace};

use crate::profile::Origins;
use crate::typed::Reports;
use crate::{Failure, Note};

/// A compiled expression.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) tree: NodeId,
    pub(crate) rules: Rules,
    pub(crate) origins: Arc<Origins>,
    pub(crate) reports: Arc<Reports>,
}

impl Program {
    pub(crate) fn new(tree: NodeId, rules: Rules, origins: Arc<Origins>) -> Self {
        Self { tree, rules, origins, reports: Arc::default() }
    }

    /// The tree. It holds unreduced applications only if the compiler found no normal form.
    pub fn tree(&self) -> NodeId {
        self.tree
    }

    /// The rules that it was compiled for.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// What a run of this program means when it fails for this reason.
    pub fn failure(&self, reason: u64) -> Option<Failure> {
        self.reports.failure(reason)
    }

    /// The note that a run of this program makes with this label.
    pub fn note(&self, label: u64) -> Option<&Note> {
        self.reports.note(label)
    }

    /// The definitions that a run of this program spent its rows in, the most first.
    ///
    /// Each row counts once, for the definition whose code made the call first. The code of the
    /// bare expression goes by `(program)`.
    pub fn profile(&self, store: &mut Store, trace: &Trace) -> Vec<(String, u64)> {
        self.origins.profile(store, trace)
    }

    /// The definitions whose operations a run left to the five rules, and how many, the most first.
    pub fn fallbacks(&self, store: &mut Store, trace: &Trace) -> Vec<(String, u64)> {
        self.origins.fallbacks(store, trace)
    }

    /// Likewise those whose calls evaluation by need left out.
    pub fn skipped(&self, store: &mut Store, trace: &Trace) -> Vec<(String, u64)> {
        self.origins.skipped(store, trace)
    }
}
