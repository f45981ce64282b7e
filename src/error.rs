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
    /// A [`Watcher`](crate::Watcher) asked for the work to stop.
    #[error(transparent)]
    Cancelled(Cause),
    /// The run failed, as at an assertion, or a declared program's result is false. It has no
    /// proof.
    #[error(transparent)]
    Failed(Cause),
}

/// What went wrong and where, in words that may change from one release to the next.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Cause {
    message: String,
    setting: Option<Setting>,
    /// Whether the message may be shown even if it is about a secret.
    is_discreet: bool,
}

/// Something that the caller can set, and that an error turns on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Limits::max_steps`](crate::Limits::max_steps)
    MaxSteps,
    /// [`Limits::max_memory`](crate::Limits::max_memory)
    MaxMemory,
    /// The rules, which nobody stated.
    Rules,
}

impl Cause {
    fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), setting: None, is_discreet: false }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The setting that could let the work go through, if there is one.
    #[doc(hidden)]
    pub fn setting(&self) -> Option<Setting> {
        self.cause().setting
    }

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

    pub(crate) fn failed(cause: impl Display) -> Self {
        Self::Failed(Cause::new(cause))
    }

    pub(crate) fn cancelled() -> Self {
        Self::Cancelled(Cause::new("cancelled"))
    }

    /// Stands in for `From`, whose implementations would make the inner types a part of the
    /// promise.
    pub(crate) fn of<E: Inner>(inner: E) -> Self {
        inner.kind()(Cause { setting: inner.setting(), ..Cause::new(&inner) })
    }

    fn cause(&self) -> &Cause {
        use Error::{Cancelled, Failed, Input, Limit, Rejected, System};
        let (Input(cause) | Limit(cause) | Rejected(cause) | System(cause) | Cancelled(cause)
        | Failed(cause)) = self;
        cause
    }

    fn changed(mut self, change: impl FnOnce(&mut Cause)) -> Self {
        use Error::{Cancelled, Failed, Input, Limit, Rejected, System};
        let (Input(cause) | Limit(cause) | Rejected(cause) | System(cause) | Cancelled(cause)
        | Failed(cause)) = &mut self;
        change(cause);
        self
    }

    pub(crate) fn turning_on(self, setting: Setting) -> Self {
        self.changed(|cause| cause.setting = Some(setting))
    }

    /// Marks a message that holds no text, name or size of the value that it is about.
    pub(crate) fn discreet(self) -> Self {
        self.changed(|cause| cause.is_discreet = true)
    }

    pub(crate) fn is_discreet(&self) -> bool {
        self.cause().is_discreet
    }

    /// An error of the same kind in other words.
    pub(crate) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        self.changed(|cause| (cause.message, cause.is_discreet) = (reword(&cause.message), false))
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

    fn setting(&self) -> Option<Setting> {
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
        if matches!(self, Self::Failed { .. }) { Error::Failed } else { Error::Limit }
    }

    fn setting(&self) -> Option<Setting> {
        match self {
            Self::StepLimit { .. } => Some(Setting::MaxSteps),
            Self::MemoryLimit { .. } => Some(Setting::MaxMemory),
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

    fn setting(&self) -> Option<Setting> {
        match self {
            Self::StepLimit(_) => Some(Setting::MaxSteps),
            Self::MemoryLimit(_) => Some(Setting::MaxMemory),
            _ => None,
        }
    }
}

impl Inner for treeproof_prover::Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Backend(_) | Self::Randomness(_) | Self::Bug(_) => Error::System,
            Self::Threads(_) => Error::Limit,
            _ => limit_or_input(self.is_limit()),
        }
    }
}
