//! Errors on their way to becoming the package's exceptions.

use std::fmt::Display;

use pyo3::prelude::*;
use treeproof::{Error, Setting};

pub type Result<T> = std::result::Result<T, Fault>;

/// An error that can be made without the GIL.
pub struct Fault {
    /// The name of its class.
    kind: &'static str,
    message: String,
}

impl Fault {
    pub fn input(message: impl Display) -> Self {
        Self { kind: "InputError", message: message.to_string() }
    }

    pub fn limit(message: impl Display) -> Self {
        Self { kind: "LimitError", message: message.to_string() }
    }

    pub fn cluster(message: impl Display) -> Self {
        Self { kind: "ClusterError", message: message.to_string() }
    }

    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Input(_) => "InputError",
            Error::Limit(_) => "LimitError",
            Error::Rejected(_) => "RejectedError",
            Error::Failed(_) => "FailedError",
            Error::System(_) => "ResourceError",
            _ => "Error",
        };
        let remedy = match error.setting() {
            Some(Setting::MaxSteps) => "; max_steps= allows more",
            Some(Setting::MaxMemory) => "; max_memory= allows more",
            Some(Setting::Rules) => "; give rules=\"triage\" if that is what you mean",
            _ => "",
        };
        Self { kind, message: format!("{error}{remedy}") }
    }
}

impl From<Fault> for PyErr {
    fn from(Fault { kind, message }: Fault) -> Self {
        Python::attach(|py| {
            let errors = py.import("treeproof._errors");
            let raised = errors.and_then(|errors| errors.call_method1("of_kind", (kind, message)));
            raised.map_or_else(|error| error, Self::from_value)
        })
    }
}
