//! Benchmarks of treeproof.
