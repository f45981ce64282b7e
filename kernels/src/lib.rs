//! Field and curve kernels for treeproof's prover.
