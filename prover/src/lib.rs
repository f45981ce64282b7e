//! The prover of treeproof.
