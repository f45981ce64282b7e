//! The source language of treeproof, compiled to trees.
