//! The verifier and the proof file of treeproof.
