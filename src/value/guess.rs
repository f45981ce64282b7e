//! A text in no known format is taken for source, unless it looks like miswritten data.

use std::path::Path;

use treeproof_lang::syntax::{Expr, Statement};
use treeproof_vm::{self as vm, TextError};

use super::Loader;
use crate::error::{Error, Result};
use crate::file::{extension_of, is_stdin, name_of};
use crate::{Format, Source};

impl Loader<'_> {
    pub(super) fn guess_source(&mut self, text: &str, path: &Path) -> Result<Source> {
        let term_advice = term_advice(&extension_of(path));
        let advice = term_advice.as_deref();
        let advice = advice.unwrap_or("A list is written [1,2,3], and text:PATH reads a text.");
        let taken =
            |cause: &str| format!("{cause}\nIt was taken for source, as a .lamb file is. {advice}");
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
        // A term's own syntax may well parse, and leave names that are unknown.
        let source = source.and_then(|source| match term_advice {
            Some(_) => source.check(source.rules().unwrap_or_default()).map(|()| source),
            None => Ok(source),
        });
        let needs_advice = term_advice.is_some() || !code.contains(['=', '\\', 'λ']);
        let source = source.map_err(|error| match error {
            Error::Input(_) if needs_advice => error.reworded(taken),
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

/// What to do with a file whose extension is that of another calculus.
fn term_advice(extension: &str) -> Option<String> {
    let calculus = match extension {
        "lam" => "lambda",
        "sk" | "ski" | "sf" => extension,
        _ => return None,
    };
    Some(format!(
        "`treeproof normalize FILE` reduces a .{extension} file, and {calculus}:FILE quotes it as a tree."
    ))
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
