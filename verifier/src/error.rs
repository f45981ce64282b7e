//! Why a file is rejected.

use treeproof_circuit::StatementError;

use crate::VERSION;

/// Why a proof, a commitment or an opening is rejected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// It does not start with the magic number of its kind.
    #[error("it is not a treeproof {0}")]
    Foreign(&'static str),
    /// Its format version is unknown.
    #[error(
        "it has format version {0}, and this release reads up to version {VERSION}: \
         it was made by a newer treeproof, or it is damaged"
    )]
    Version(u16),
    /// It ends too soon.
    #[error("it is cut short")]
    Truncated,
    /// It goes on after its end.
    #[error("it has extra bytes at its end")]
    Trailing,
    /// A value in it is out of range, or is not spelled in the one allowed way.
    #[error("it is damaged: {0} is not valid")]
    Damaged(&'static str),
    /// What it holds is no statement.
    #[error(transparent)]
    Statement(#[from] StatementError),
    /// Its context is not the verifier's.
    #[error("it is bound to {0}")]
    Context(&'static str),
    /// One of its commitments records other rules than the statement's.
    #[error("it uses a commitment that was made for the other rules")]
    Rules,
    /// The sums of the permutation check do not cancel.
    #[error("the permutation check fails")]
    Unbalanced,
    /// The opening fails, and with it some check on the hidden messages.
    #[error("the final check fails")]
    Opening,
}
