//! Errors that show their place in the source.

use std::fmt;

use treeproof_vm::{TextError, is_blank};

use crate::syntax::{File, Span};

/// How many characters of a line are shown on each side of the place.
const CONTEXT: usize = 60;

/// Why a source was refused. It displays with the line and a mark under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: String,
    place: Option<Box<Place>>,
    is_limit: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    path: Option<String>,
    line: usize,
    column: usize,
    /// The line before, at and after the place.
    excerpt: [String; 3],
}

impl Error {
    pub(crate) fn new(cause: impl AsRef<str>) -> Self {
        Self { cause: printable(cause.as_ref().chars()), place: None, is_limit: false }
    }

    pub(crate) fn limit(cause: impl AsRef<str>) -> Self {
        Self { is_limit: true, ..Self::new(cause) }
    }

    pub(crate) fn at(self, file: &File, span: Span) -> Self {
        let text = file.text();
        let TextError { line, column, .. } = TextError::at(text, span.start, "");
        let before = text[..span.start].rsplit('\n').next().unwrap_or_default();
        let rest = text[span.start..].split('\n').next().unwrap_or_default();
        let (marked, after) = rest.split_at(rest.len().min(span.end - span.start));
        let hidden = before.chars().count().saturating_sub(CONTEXT);
        let lead = "…".chars().filter(|_| hidden > 0).chain(before.chars().skip(hidden));
        let after = if marked.chars().count() > CONTEXT { "" } else { after };
        let place = Place {
            path: file.path().map(|path| printable(path.to_string_lossy().chars())),
            line,
            column,
            excerpt: [printable(lead), shortened(marked), shortened(after)],
        };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// The file, the line and the column.
    pub(crate) fn place(&self) -> String {
        let Some(place) = &self.place else { return String::new() };
        let path = place.path.as_ref().map(|path| format!("{path}: ")).unwrap_or_default();
        format!("{path}line {}, column {}", place.line, place.column)
    }

    /// The place and its line of source, on one line.
    pub(crate) fn place_and_text(&self) -> String {
        let Some(place) = &self.place else { return String::new() };
        format!("{}: {}", self.place(), place.excerpt.concat().trim())
    }

    /// Whether a limit was reached, as opposed to the source being wrong.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    /// The line and the column, both from 1, if the error has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = &self.cause;
        let Some(place) = &self.place else { return write!(f, "{cause}") };
        let Place { line, excerpt: [before, marked, after], .. } = &**place;
        writeln!(f, "{}: {cause}", self.place())?;
        writeln!(f, "  {line} | {before}{marked}{after}")?;
        let gutter = " ".repeat(line.to_string().len());
        let indent = " ".repeat(before.chars().count());
        write!(f, "  {gutter} | {indent}{}", "^".repeat(marked.chars().count().max(1)))
    }
}

impl std::error::Error for Error {}

/// The start of a text that may be of any length.
pub(crate) fn shortened(text: &str) -> String {
    let mut characters = text.chars();
    let start = printable(characters.by_ref().take(CONTEXT));
    if characters.next().is_some() { start + "…" } else { start }
}

/// Replaces what a terminal would act on, one character for one, so that the mark lines up.
pub(crate) fn printable(characters: impl Iterator<Item = char>) -> String {
    characters
        .map(|character| match character {
            _ if is_blank(character) => ' ',
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
            _ if character.is_control() => char::REPLACEMENT_CHARACTER,
            _ => character,
        })
        .collect()
}
