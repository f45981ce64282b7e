//! What can go wrong.

use std::path::{Path, PathBuf};

use treeproof_vm::{TextError, memory_size};

use crate::{Calculus, MAX_CODE_BITS, MAX_NODES, MAX_TRACE_NODES};

/// Why a term could not be read, reduced or converted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text of a lambda term is broken.
    #[error(transparent)]
    Source(#[from] treeproof_lang::Error),
    /// The text of a combinator term, or of a `.lam` file, is broken.
    #[error("{}{error}", place(path.as_deref()))]
    Syntax {
        /// The file, if the text came from one.
        path: Option<PathBuf>,
        /// The place and the cause.
        error: TextError,
    },
    /// A text has no bare term.
    #[error("there is no term here: write one after the definitions, on a line of its own")]
    NoTerm,
    /// Terms of two calculi met.
    #[error("expected a term of the {expected} calculus, and found one of the {found} calculus")]
    WrongCalculus {
        /// The calculus of the function.
        expected: Calculus,
        /// The calculus of the argument.
        found: Calculus,
    },
    /// A tree is not the quotation of any term.
    #[error("this tree is not a term of the {calculus} calculus: {cause}")]
    NotATerm {
        /// The calculus that it was read in.
        calculus: Calculus,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// A term does not iterate as a numeral does.
    #[error("this term is not a numeral")]
    NotANumeral,
    /// A term lies outside the bijection with the naturals.
    #[error("this term has no code: {0}")]
    NoCode(&'static str),
    /// A term that was cut off cannot be quoted.
    #[error("a part of this term was cut off at the depth limit")]
    Elided,
    /// The steps ran out.
    #[error("no normal form within {0} steps")]
    StepLimit(u64),
    /// A term, or the memory of its reduction, grew too large.
    #[error("the term or its reduction takes more than {MAX_NODES} nodes")]
    SizeLimit,
    /// The same, for the memory allowed.
    #[error("the term or its reduction takes more than {} of memory", memory_size(*.0))]
    MemoryLimit(u64),
    /// A trace grew too long.
    #[error("the terms of this trace have more than {MAX_TRACE_NODES} nodes in all")]
    TraceLimit,
    /// A code is too long.
    #[error("the code of a combinator term may have at most {MAX_CODE_BITS} bits")]
    CodeLimit,
}

impl Error {
    /// Whether a limit was reached, as opposed to the input being wrong.
    pub fn is_limit(&self) -> bool {
        match self {
            Self::Source(error) => error.is_limit(),
            Self::StepLimit(_)
            | Self::SizeLimit
            | Self::MemoryLimit(_)
            | Self::TraceLimit
            | Self::CodeLimit => true,
            _ => false,
        }
    }

    pub(crate) fn in_file(self, path: Option<&Path>) -> Self {
        match self {
            Self::Syntax { error, .. } => Self::Syntax { path: path.map(Path::to_owned), error },
            other => other,
        }
    }
}

/// A file's name before a message, on one line whatever it holds.
pub(crate) fn place(path: Option<&Path>) -> String {
    let name = |path: &Path| path.to_string_lossy().replace(char::is_control, "\u{fffd}");
    path.map_or(String::new(), |path| name(path) + ": ")
}

impl From<TextError> for Error {
    fn from(error: TextError) -> Self {
        Self::Syntax { path: None, error }
    }
}
