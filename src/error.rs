//! The one error type, and how the inner crates' errors fall into its kinds.

use std::fmt::Display;

use treeproof_vm::{EvalError, Exhausted, FormatError, TextError};

/// Why something could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text, a file or a value is broken, ambiguous or of the wrong kind.
    #[error(transparent)]
    Input(Cause),
    /// A limit on steps, memory or size was reached, or a program loops.
    #[error(transparent)]
    Limit(Cause),
    /// A proof is invalid, damaged or of an unknown version.
    #[error(transparent)]
    Rejected(Cause),
    /// The system did not provide what was asked of it, such as a file or randomness.
    #[error(transparent)]
    System(Cause),
}

/// What went wrong and where, in words that may change from one release to the next.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Cause {
    message: String,
    /// The adjustable limit that was reached, if it was one.
    pub(crate) spent: Option<Budget>,
}

/// A limit that the caller can raise.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Budget {
    Steps,
    Memory,
}

impl Cause {
    fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), spent: None }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn input(cause: impl Display) -> Self {
        Self::Input(Cause::new(cause))
    }

    pub(crate) fn limit(cause: impl Display) -> Self {
        Self::Limit(Cause::new(cause))
    }

    pub(crate) fn rejected(cause: impl Display) -> Self {
        Self::Rejected(Cause::new(cause))
    }

    pub(crate) fn system(cause: impl Display) -> Self {
        Self::System(Cause::new(cause))
    }

    /// Stands in for `From`, whose implementations would make the inner types a part of the promise.
    pub(crate) fn of<E: Inner>(inner: E) -> Self {
        inner.kind()(Cause { spent: inner.spent(), ..Cause::new(&inner) })
    }

    /// An error of the same kind in other words.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        let (Self::Input(cause) | Self::Limit(cause) | Self::Rejected(cause) | Self::System(cause)) =
            &mut self;
        cause.message = reword(&cause.message);
        self
    }

    /// Says in which file or value the error lies.
    pub(crate) fn within(self, place: impl Display) -> Self {
        self.reworded(|cause| format!("{place}: {cause}"))
    }
}

type Kind = fn(Cause) -> Error;

/// An error of one of the inner crates.
pub(crate) trait Inner: Display {
    fn kind(&self) -> Kind;

    fn spent(&self) -> Option<Budget> {
        None
    }
}

fn limit_or_input(is_limit: bool) -> Kind {
    if is_limit { Error::Limit } else { Error::Input }
}

impl Inner for TextError {
    fn kind(&self) -> Kind {
        Error::Input
    }
}

impl Inner for FormatError {
    fn kind(&self) -> Kind {
        limit_or_input(matches!(self, Self::TooLarge { .. }))
    }
}

impl Inner for EvalError {
    fn kind(&self) -> Kind {
        Error::Limit
    }

    fn spent(&self) -> Option<Budget> {
        match self {
            Self::StepLimit { .. } => Some(Budget::Steps),
            Self::MemoryLimit { .. } => Some(Budget::Memory),
            _ => None,
        }
    }
}

impl Inner for Exhausted {
    fn kind(&self) -> Kind {
        Error::Limit
    }
}

impl Inner for treeproof_lang::Error {
    fn kind(&self) -> Kind {
        limit_or_input(self.is_limit())
    }
}

impl Inner for treeproof_calculi::Error {
    fn kind(&self) -> Kind {
        limit_or_input(self.is_limit())
    }

    fn spent(&self) -> Option<Budget> {
        matches!(self, Self::StepLimit(_)).then_some(Budget::Steps)
    }
}

impl Inner for treeproof_prover::Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Backend(_) | Self::Threads(_) | Self::Randomness(_) | Self::Bug(_) => {
                Error::System
            }
            _ => limit_or_input(self.is_limit()),
        }
    }
}
