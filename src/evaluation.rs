//! What a run found.

use treeproof_vm::{Outcome, Store};

use crate::{Rules, Tree};

/// A run's normal form, and what it took to find.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub(crate) result: Tree,
    rules: Rules,
    pub(crate) outcome: Outcome,
}

impl Evaluation {
    pub(crate) fn new(store: &Store, rules: Rules, outcome: Outcome) -> Self {
        Self { result: Tree::extract(store, outcome.result), rules, outcome }
    }

    /// The rules that it was found by.
    #[doc(hidden)]
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// Whether it was found by need.
    #[doc(hidden)]
    pub fn is_lazy(&self) -> bool {
        self.outcome.is_lazy()
    }

    /// The normal form.
    pub fn result(&self) -> &Tree {
        &self.result
    }

    /// The distinct calls that were made, which set the cost of a proof.
    pub fn rows(&self) -> u64 {
        self.outcome.rows
    }

    /// The distinct trees that were met.
    pub fn nodes(&self) -> u64 {
        self.outcome.nodes
    }
}
