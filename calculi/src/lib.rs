//! Normalisers for the lambda, SK and SF calculi, for treeproof.
