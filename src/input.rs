//! What a prover hands to a run.

use std::fmt;

use crate::{Opening, Tree};

/// A program or an argument, and how much of it a proof shows.
#[derive(Clone)]
#[non_exhaustive]
pub enum Input {
    /// The proof holds this term.
    Public(Tree),
    /// The proof says only that its maker knows a tree. A term is reduced first, outside the proof.
    Secret(Tree),
    /// The proof holds the opening's commitment.
    Committed(Opening),
}

/// A bare tree is public.
impl From<Tree> for Input {
    fn from(tree: Tree) -> Self {
        Self::Public(tree)
    }
}

/// Shows no more than a proof would.
impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Public(tree) => f.debug_tuple("Public").field(tree).finish(),
            Self::Secret(_) => f.debug_tuple("Secret").finish_non_exhaustive(),
            Self::Committed(opening) => f.debug_tuple("Committed").field(opening).finish(),
        }
    }
}
