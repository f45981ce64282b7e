//! Errors, on their way to JavaScript.

use std::fmt::Display;

use serde_json::{Value, json};
use treeproof::{Error, Setting};

/// The fields of a `TreeproofError`.
#[derive(Debug)]
pub struct Refusal(pub(crate) Value);

/// What a call comes to.
pub type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    /// Of the kind `input`, `rejected` or the like.
    pub fn new(kind: &str, message: impl Display) -> Self {
        Self(json!({ "kind": kind, "message": message.to_string() }))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let kind = match error {
            _ if error.setting() == Some(Setting::MaxMemory) => "memory",
            Error::Input(_) => "input",
            Error::Limit(_) => "limit",
            Error::Rejected(_) => "rejected",
            Error::Failed(_) => "failed",
            _ => "system",
        };
        Self::new(kind, error)
    }
}
