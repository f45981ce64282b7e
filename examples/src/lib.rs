//! Example programs for treeproof, with their tests.
