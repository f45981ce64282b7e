//! Where files come from, and reading them up to a limit.

use std::io::{self, Read};
use std::path::Path;

use treeproof_lang::Files;
use treeproof_verifier::protocol as verifier;

use crate::error::{Error, Result};

/// A kind of file that treeproof writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A [`Proof`](crate::Proof).
    Proof,
    /// A [`Commitment`](crate::Commitment).
    Commitment,
    /// An [`Opening`](crate::Opening).
    Opening,
}

impl FileKind {
    /// What a file is meant to be, by its first eight bytes. The rest may be damaged.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let kinds = [
            (Self::Proof, verifier::FileKind::Proof),
            (Self::Commitment, verifier::FileKind::Commitment),
            (Self::Opening, verifier::FileKind::Opening),
        ];
        kinds.into_iter().find(|(_, inner)| bytes.starts_with(&inner.magic())).map(|(kind, _)| kind)
    }
}

/// Reads a whole file. The caller names it in errors.
pub(crate) fn read(files: &dyn Files, path: &Path, limit: usize) -> Result<Vec<u8>> {
    let too_long = || Error::limit(format!("longer than the limit of {} MiB", limit >> 20));
    let unreadable = |error: io::Error| {
        Error::system(match error.kind() {
            io::ErrorKind::NotFound => "no such file".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
            io::ErrorKind::PermissionDenied => {
                "permission denied, for the file or for a folder on its path".to_owned()
            }
            _ => error.to_string(),
        })
        .discreet()
    };
    let length = files.length(path).unwrap_or(0);
    if length > limit as u64 {
        return Err(too_long());
    }
    let mut bytes = Vec::with_capacity(length as usize);
    let stream = files.open(path).map_err(unreadable)?;
    stream.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > limit { Err(too_long()) } else { Ok(bytes) }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file's name for a message, on one line whatever it holds.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        return "standard input".to_owned();
    }
    let escaped = |symbol: char| {
        if symbol.is_control() { symbol.escape_default().to_string() } else { symbol.to_string() }
    };
    path.to_string_lossy().chars().map(escaped).collect()
}

/// In lower case, and empty if there is none.
pub(crate) fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
