//! The nodes of the known trees. Proofs depend on every one of them.

use treeproof_rules::Rules;

use crate::Known;

/// The known trees under one rule set, with each distinct subterm once.
#[derive(Debug)]
pub struct Table {
    roots: [u32; Known::ALL.len()],
    nodes: &'static [[u32; 2]],
}

impl Table {
    /// Applications `[f, x]`, children first. Id 0 is `△` and id `k + 1` is node `k`, of which the
    /// first is `△ △`. Each `f` is `△` or a stem.
    pub const fn nodes(&self) -> &'static [[u32; 2]] {
        self.nodes
    }

    /// The id of a known tree.
    pub const fn root(&self, known: Known) -> u32 {
        self.roots[known.index()]
    }
}

/// The known trees under a rule set.
pub const fn table(rules: Rules) -> &'static Table {
    static ORIGINAL: Table = include!("original.table");
    static TRIAGE: Table = include!("triage.table");
    match rules {
        Rules::Original => &ORIGINAL,
        Rules::Triage => &TRIAGE,
    }
}
