//! The rules of tree calculus as constraints and buses, for treeproof.
