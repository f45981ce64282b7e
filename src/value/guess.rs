//! A text in no known format is taken for source, unless it looks like miswritten data.

use std::path::Path;

use treeproof_lang::syntax::{Expr, Statement};
use treeproof_vm::{self as vm, TextError};

use super::Loader;
use crate::error::{Error, Result};
use crate::file::{is_stdin, name_of};
use crate::{Format, Source};

impl Loader<'_> {
    pub(super) fn guess_source(&mut self, text: &str, path: &Path) -> Result<Source> {
        let taken = |cause: &str| {
            format!(
                "{cause}\nIt was taken for source, as a .lamb file is. A list is written [1,2,3], and text:PATH reads a text."
            )
        };
        let code: Vec<_> =
            text.lines().map(|line| line.split('#').next().unwrap_or_default()).collect();
        let code = code.join("\n");
        if vm::Format::recognize(&code) == Ok(Some(vm::Format::List))
            && let Err(error @ Error::Input(_)) = self.tree(Format::List, &code)
            && !code.contains(['t', 'f'])
        {
            return Err(self.located(error, name_of(path)));
        }
        let source = self.source(text, Some(path).filter(|_| !is_stdin(path)));
        let source = source.map_err(|error| match error {
            Error::Input(_) if !code.contains(['=', '\\', 'λ']) => error.reworded(taken),
            _ => error,
        })?;
        // A warning names its file.
        let error = match (source.doubts().first(), dropped_word(&source)) {
            (Some(doubt), _) if !source.0.is_typed() => Error::input(doubt),
            (_, Some(error)) => self.located(Error::of(error), name_of(path)),
            _ => return Ok(source),
        };
        Err(error.reworded(taken))
    }
}

/// The first of several bare expressions, if it is one word or one record, as an item of data is.
fn dropped_word(source: &Source) -> Option<TextError> {
    let file = source.0.files().last()?;
    let [Statement::Expression(first), Statement::Expression(_), ..] = *file.statements() else {
        return None;
    };
    let cause = "this is dropped, since only the last bare expression counts";
    let is_item = matches!(file.expr(first), Expr::Name(_) | Expr::Record(_));
    is_item.then(|| TextError::at(file.text(), file.span(first).start, cause))
}
