//! A zero-knowledge prover for tree calculus.
