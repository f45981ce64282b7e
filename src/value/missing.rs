//! What a word that names no file was meant to be.

use std::io::ErrorKind;
use std::path::Path;

use super::{Loader, Role};
use crate::Error;
use crate::file::name_of;

/// What a word processor makes of quotes.
pub(super) const CURLY_QUOTES: [char; 7] = ['‘', '’', '“', '”', '„', '«', '»'];

impl Loader<'_> {
    pub(crate) fn is_missing(&self, path: &Path) -> bool {
        let error = self.files.open(path).err().map(|error| error.kind());
        matches!(error, Some(ErrorKind::NotFound | ErrorKind::InvalidFilename))
    }

    /// The word may be a misspelt secret, or the rest of one that lacks quotes. So it is repeated
    /// only if it looks like neither.
    pub(super) fn missing(&self, role: Role, path: &Path) -> Error {
        let spelling = path.to_string_lossy();
        let name = name_of(path);
        let cause = match (mistake(&spelling), spelling.split_once([':', '='])) {
            (Some(mistake), _) => format!("no such file, and {mistake}"),
            _ if self.in_secret => "it is neither a value nor the name of a file".to_owned(),
            _ if self.after_secret => "no such file; a secret with spaces needs quotes".to_owned(),
            // One letter is a drive.
            (_, Some((prefix, _))) if prefix.len() > 1 => {
                format!("no such file, and {prefix:?} is not a prefix such as secret: or expr:")
            }
            _ if path.extension().is_some() => format!("{name}: no such file"),
            _ => format!("{name}: no such file; text needs a prefix, such as term: or expr:"),
        };
        self.located(Error::system(cause).discreet(), role)
    }
}

const TILDE: &str = "a shell expands ~ only at the start of a word without quotes: write $HOME";

/// Adds the cause to the error of a path that a shell did not expand.
pub(super) fn with_tilde(error: Error, path: &Path) -> Error {
    match error {
        Error::System(_) if path.starts_with("~") => {
            error.reworded(|cause| format!("{cause}, and {TILDE}")).discreet()
        }
        _ => error,
    }
}

/// A common way to miswrite a value, in words that repeat nothing of it.
fn mistake(word: &str) -> Option<&'static str> {
    let is_number = |marks: &str| {
        word.contains(|symbol: char| symbol.is_ascii_digit())
            && word.chars().all(|symbol| symbol.is_ascii_digit() || marks.contains(symbol))
    };
    Some(match word {
        "" => "the word is empty",
        _ if word.starts_with('~') => TILDE,
        _ if word.starts_with(CURLY_QUOTES) || word.ends_with(CURLY_QUOTES) => {
            "a shell does not take curly quotes for quotes: write ' or \""
        }
        _ if word.starts_with(['–', '—']) => {
            "an option starts with two plain hyphens, not a dash"
        }
        _ if ["true", "false"].contains(&&*word.to_lowercase()) => {
            "true and false are written in small letters"
        }
        _ if is_number(",_' \u{a0}\u{202f}") => {
            "a number is written without separators, as 1000, and a list in brackets, as [1,2]"
        }
        _ if is_number(",.-−+eE") => {
            "a natural number is digits alone, with no sign, point or exponent"
        }
        _ => return None,
    })
}
