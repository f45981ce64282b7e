//! Why a command failed, and the exit status that says so.

use std::fmt;

use treeproof::{Error, Setting};

pub(super) type Result<T> = std::result::Result<T, Failure>;

/// A message for standard error, and an exit status.
#[derive(Debug)]
pub struct Failure {
    pub(super) status: u8,
    message: String,
}

impl Failure {
    /// Status 1: the answer is no.
    pub fn rejected(message: impl fmt::Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// Status 2: wrong usage, or something that cannot be read or written.
    pub fn usage(message: impl fmt::Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// Status 3: a limit was reached.
    pub fn limit(message: impl fmt::Display) -> Self {
        Self { status: 3, message: message.to_string() }
    }

    pub(super) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Self { message: reword(&self.message), ..self }
    }

    /// Says in which file or value the fault lies.
    pub(super) fn within(self, place: impl fmt::Display) -> Self {
        self.reworded(|cause| format!("{place}: {cause}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let remedy = match error.setting() {
            Some(Setting::MaxSteps) => "; --max-steps allows more",
            Some(Setting::MaxMemory) => "; --max-memory allows more",
            Some(Setting::Rules) => "; give --rules triage if that is what you mean",
            _ => "",
        };
        let message = format!("{error}{remedy}");
        match error {
            Error::Rejected(_) | Error::Failed(_) => Self::rejected(message),
            Error::Limit(_) => Self::limit(message),
            // What a shell reports for an interrupt.
            Error::Cancelled(_) => Self { status: 130, message },
            _ => Self::usage(message),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
