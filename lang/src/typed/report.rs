//! What the numbers stand for with which a program fails, and labels its notes.
//!
//! The places at which it can fail or make a call are numbered from 1. A reason is a row of such
//! digits: the failure is the lowest, and above it stand as many callers as fit in 64 bits.

use std::fmt;

use treeproof_data::Type;

use super::term::Origin;
use crate::Error;
use crate::error::printable;
use crate::syntax::{File, Span};

/// Why a run failed, and where. It displays with the line and the callers, and holds no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    message: String,
    /// With the innermost place that is in the source and not in the library.
    error: Error,
    callers: Vec<String>,
}

/// A `note` of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// Its label.
    pub label: String,
    /// Its line.
    pub line: usize,
    /// The type of its value.
    pub ty: Type,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Reports {
    /// The texts of the source.
    files: Vec<File>,
    sites: Vec<(Origin, Span, String)>,
    notes: Vec<Note>,
}

impl Reports {
    pub(super) fn new(files: &[File]) -> Self {
        let files = files.iter().map(|file| File::new(file.text(), file.path())).collect();
        Self { files, ..Self::default() }
    }

    pub(super) fn add_site(&mut self, origin: Origin, span: Span, message: &str) -> u64 {
        self.sites.push((origin, span, message.to_owned()));
        self.sites.len() as u64
    }

    pub(super) fn add_note(&mut self, origin: Origin, span: Span, label: &str, ty: Type) -> usize {
        let line = self.file(origin).map_or(0, |file| file.line(span));
        self.notes.push(Note { label: printable(label.chars()), line, ty });
        self.notes.len() - 1
    }

    pub(super) fn base(&self) -> u64 {
        (self.sites.len() as u64 + 1).max(2)
    }

    pub(super) fn modulus(&self) -> u64 {
        self.base().pow(u64::MAX.ilog(self.base()))
    }

    fn file(&self, origin: Origin) -> Option<&File> {
        match origin {
            Origin::Source(position) => self.files.get(position),
            Origin::Library(_) => None,
        }
    }

    pub(crate) fn note(&self, number: u64) -> Option<&Note> {
        self.notes.get(usize::try_from(number).ok()?)
    }

    pub(crate) fn failure(&self, reason: u64) -> Option<Failure> {
        let rests = std::iter::successors(Some(reason), |rest| Some(rest / self.base()));
        let site = |rest: u64| self.sites.get((rest % self.base()).checked_sub(1)? as usize);
        let sites: Vec<_> = rests.map_while(site).collect();
        let message = printable(sites.first()?.2.chars());
        let mut places =
            sites.iter().filter_map(|&&(origin, span, _)| Some((self.file(origin)?, span)));
        let error = match places.next() {
            Some((file, span)) => file.error(span, &message),
            None => Error::new(&message),
        };
        let callers = places.map(|(file, span)| file.error(span, "").place_and_text()).collect();
        Some(Failure { message, error, callers })
    }
}

impl Failure {
    /// The message of the assertion, or the cause.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column, both from 1. A failure in the library has those of its call, which
    /// only a traced build knows.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.error.position()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.error)?;
        self.callers.iter().try_for_each(|caller| write!(f, "\n  called from {caller}"))
    }
}
