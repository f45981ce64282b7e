//! Why data was refused, and where. The data itself is left out unless the caller asks for it.

use std::fmt::{self, Display};

use treeproof_vm::{FormatError, TextError};

/// How much of a value at fault is quoted.
const QUOTED: usize = 40;
/// How many steps of a path are shown, from the outside in.
const STEPS: usize = 8;

/// A fault in some data. It displays the place and the cause, which quote nothing of the data.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    /// From the inside out.
    path: Vec<String>,
    cause: String,
    found: Option<String>,
    is_limit: bool,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The cause may name types and fields, which are the program's, but no part of the data.
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { path: Vec::new(), cause: cause.to_string(), found: None, is_limit: false }
    }

    pub(crate) fn limit(cause: impl Display) -> Self {
        Self { is_limit: true, ..Self::new(cause) }
    }

    /// An error at a byte offset of a text.
    pub(crate) fn at(text: &str, offset: usize, cause: impl Display) -> Self {
        TextError::at(text, offset, cause.to_string()).into()
    }

    pub(crate) fn within(mut self, place: impl Display) -> Self {
        self.path.push(place.to_string());
        self
    }

    /// Keeps the text at fault for [`Error::quoting`].
    pub(crate) fn found(mut self, text: &str) -> Self {
        let end = text.char_indices().nth(QUOTED).map_or(text.len(), |(end, _)| end);
        self.found = Some(format!("{:?}{}", &text[..end], if end < text.len() { "…" } else { "" }));
        self
    }

    /// Whether the data may be right, and is only too large.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    /// The message with the value at fault in it, for data that is no secret.
    pub fn quoting(&self) -> String {
        self.message(self.found.as_deref())
    }

    fn message(&self, found: Option<&str>) -> String {
        let mut path: Vec<&str> = self.path.iter().rev().take(STEPS).map(String::as_str).collect();
        path.extend((self.path.len() > STEPS).then_some("…"));
        let path = path.join(", ");
        let parts = [&path, found.unwrap_or(""), &self.cause];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message(None))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// For the errors of `decode_text` and of this crate, whose causes quote nothing.
impl From<TextError> for Error {
    fn from(TextError { line, column, cause }: TextError) -> Self {
        Self::new(cause).within(format!("line {line}, column {column}"))
    }
}

/// The readers of trees quote what they did not expect, so their cause counts as data.
impl From<FormatError> for Error {
    fn from(error: FormatError) -> Self {
        match error {
            FormatError::TooLarge { .. } => Self::limit(error),
            FormatError::Text(TextError { line, column, cause }) => {
                let error = Self { found: Some(cause), ..Self::new("this is not a tree") };
                error.within(format!("line {line}, column {column}"))
            }
            _ => Self::new(error),
        }
    }
}
