//! The clauses of packed naturals and of the jets.

use treeproof_rules::Rules;

use crate::Circuit;

/// A kind of row that proves something of naturals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JetKind {}

pub(super) fn add(_: &mut Circuit, _: Rules) {}
