//! What a file or a literal holds.

use std::path::Path;

use treeproof_vm::{self as vm, MAX_TEXT_BYTES, decode_text, is_blank};

use super::{Content, Loader, Role};
use crate::error::{Error, Result};
use crate::file::{extension_of, is_stdin, name_of};
use crate::{Commitment, FileKind, Format, Opening};

impl Loader<'_> {
    /// Reads a file by its first bytes, its extension or its content.
    pub(crate) fn file(&mut self, role: Role, path: &Path) -> Result<Content> {
        let bytes = match self.bytes(path, MAX_TEXT_BYTES) {
            Err(Error::System(_)) if self.is_missing(path) => return Err(self.missing(role, path)),
            bytes => bytes?,
        };
        let located = |error: Error| self.located(error, name_of(path));
        let extension = extension_of(path);
        if let Some(content) = written(&bytes, &extension) {
            return content.map_err(located);
        }
        let text = decode_text(&bytes).map_err(Error::of).map_err(located)?;
        drop(bytes);
        if let Some(format) = Format::named(&extension) {
            return self.stored(format, &text, path);
        } else if extension == "lamb" {
            return self.source(&text, Some(path)).map(Content::Source);
        }
        let Some(format) = vm::Format::recognize(&text).map_err(Error::of).map_err(located)? else {
            return self.guess_source(&text, path).map(Content::Source);
        };
        self.stored(Format::of(format), &text, path).map_err(|error| match error {
            Error::Input(_) => error.reworded(|cause| {
                format!(
                    "{cause} (taken for {format}; an extension or FORMAT:- names another format)"
                )
            }),
            _ => error,
        })
    }

    /// Reads the text of a file in a known format.
    pub(super) fn stored(&mut self, format: Format, text: &str, path: &Path) -> Result<Content> {
        if format == Format::String && text.is_empty() && is_stdin(path) {
            let cause = "standard input is empty; the empty text is string:, and a hyphen is [45]";
            return Err(Error::input(cause).discreet());
        }
        // An editor's last newline is no part of a string.
        let tree = self.tree(format, text.strip_suffix('\n').unwrap_or(text));
        let tree = tree.map_err(|error| self.located(error, name_of(path)))?;
        self.doubt_blanks(format, text);
        Ok(if format.is_data() { Content::Data(tree) } else { Content::Stored(tree) })
    }

    pub(super) fn literal(&mut self, format: Format, text: &str) -> Result<Content> {
        let tree = self.tree(format, text)?;
        self.doubt_blanks(format, text);
        if format == Format::String && text.starts_with(super::missing::CURLY_QUOTES) {
            self.doubts
                .push("its curly quotes are no quotes to a shell, and are part of the text".into());
        }
        Ok(if format.is_data() { Content::Data(tree) } else { Content::Bare(tree) })
    }

    /// A number may be wrapped, and then looks like several.
    fn doubt_blanks(&mut self, format: Format, text: &str) {
        if matches!(format, Format::Nat | Format::Code)
            && text.trim_matches(is_blank).contains(is_blank)
        {
            self.doubts.push(
                "its groups of digits are read as one number; a list is written [1,2,3]".into(),
            );
        }
    }

    /// `hex:00ff`, or `hex:-` for standard input.
    pub(super) fn hex(&mut self, digits: &str) -> Result<Content> {
        let piped = (digits == "-").then(|| self.text(Path::new("-"))).transpose()?;
        let bytes = vm::read_hex(piped.as_deref().unwrap_or(digits)).map_err(Error::of)?;
        self.byte_list(&bytes)
    }

    /// `bytes:PATH`
    pub(super) fn raw_bytes(&mut self, path: &Path) -> Result<Content> {
        let bytes = self.bytes(path, MAX_TEXT_BYTES)?;
        self.byte_list(&bytes).map_err(|error| self.located(error, name_of(path)))
    }

    /// `text:PATH`
    pub(super) fn whole_text(&mut self, path: &Path) -> Result<Content> {
        let text = self.text(path)?;
        let tree = self.tree(Format::String, &text);
        tree.map(Content::Data).map_err(|error| self.located(error, name_of(path)))
    }

    fn byte_list(&self, bytes: &[u8]) -> Result<Content> {
        // A text of code points below 256 is the same list.
        let text: String = bytes.iter().copied().map(char::from).collect();
        self.tree(Format::String, &text).map(Content::Data)
    }
}

/// What a file holds, if it is of a kind that treeproof writes.
pub(crate) fn written(bytes: &[u8], extension: &str) -> Option<Result<Content>> {
    Some(match (FileKind::of(bytes), extension) {
        (Some(FileKind::Proof), _) => Err(Error::input("this is a proof, not a value").discreet()),
        (Some(FileKind::Commitment), _) | (None, "commitment") => {
            Commitment::from_bytes(bytes).map(Content::Commitment)
        }
        (Some(FileKind::Opening), _) | (None, "opening") => {
            Opening::from_bytes(bytes).map(Content::Opening)
        }
        _ => return None,
    })
}
