//! Why a proof cannot be made.

use treeproof_circuit::StatementError;
use treeproof_kernels::BackendError;

/// Why a proof or a commitment cannot be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The run has more rows than it was to be padded to.
    #[error("the run does not fit in {pad} rows: it needs {needed}")]
    Pad {
        /// The rows asked for.
        pad: u64,
        /// The fewest that would do.
        needed: u64,
    },
    /// The run, or the padding, is beyond the largest size class.
    #[error("{rows} rows are more than the {limit} that a proof can have")]
    Rows {
        /// The rows needed or asked for.
        rows: u64,
        /// The largest size class.
        limit: u64,
    },
    /// Proving would take more memory than allowed, even in the smallest segments.
    #[error(
        "proving needs {} MiB of memory, and the limit is {}",
        needed.div_ceil(1 << 20),
        treeproof_vm::memory_size(*limit)
    )]
    Memory {
        /// A limit that would do, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// A value is too large to commit to.
    #[error("a commitment holds at most {0} nodes, of which a fork may take two")]
    CommitmentSize(u64),
    /// A hidden value is not a normal form, or is not the one that its opening holds.
    #[error("a secret or committed value is not a tree in normal form, or not that of its opening")]
    HiddenValue,
    /// The public terms are no statement.
    #[error(transparent)]
    Statement(#[from] StatementError),
    /// The setting that picks the kernels is wrong.
    #[error(transparent)]
    Backend(#[from] BackendError),
    /// The system starts no more threads.
    #[error("no threads to prove on: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    /// There is nothing to blind with.
    #[error("the operating system gave no randomness: {0}")]
    Randomness(getrandom::Error),
    /// The caller asked to stop.
    #[error("proving was cancelled")]
    Cancelled,
    /// An opening records other rules than the run's.
    #[error("a commitment was made for the {0} rules, and the run is under the others")]
    Rules(treeproof_vm::Rules),
    /// A worker cannot do its job.
    #[error("a worker's job {0}")]
    Job(&'static str),
    /// What the workers sent makes no valid proof.
    #[error("the workers' answers make no proof: {0}")]
    Worker(String),
    /// The prover wrote something that the verifier's own reader refuses.
    #[error("a bug in the prover: {0}")]
    Bug(#[from] treeproof_verifier::Error),
}

impl Error {
    /// Whether the cause is a limit on rows, memory or size.
    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::Pad { .. }
                | Self::Rows { .. }
                | Self::Memory { .. }
                | Self::CommitmentSize(_)
                | Self::Statement(StatementError::TooLarge(..))
        )
    }
}
