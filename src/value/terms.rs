//! Lambda and combinator terms, from their own text or from files.

use std::ffi::OsStr;
use std::path::Path;

use treeproof_calculi::Reader;

use super::Loader;
use super::loader::refuse_secret;
use crate::error::{Error, Result};
use crate::file::{extension_of, is_stdin};
use crate::{Calculus, Term};

/// Reads terms as the command line spells them, and remembers the definitions that they make.
#[derive(Clone, Debug)]
pub struct Definitions(Reader);

impl Definitions {
    /// None yet.
    pub fn new(calculus: Calculus) -> Self {
        Self(Reader::new(calculus.inner()))
    }

    /// Whether a definition after `let` sees itself. By default it does not.
    #[must_use]
    pub fn recursive_let(self, is_recursive: bool) -> Self {
        Self(self.0.recursive_let(is_recursive))
    }

    /// Takes in a file's definitions, with those of an outermost `let`.
    pub fn read(&mut self, loader: &mut Loader<'_>, path: &Path) -> Result<()> {
        self.0.read_in(&loader.text(path)?, Some(path), loader.files).map_err(Error::of)
    }

    /// Reads a term's own text, or the file that it ends.
    pub fn term(&mut self, loader: &mut Loader<'_>, spelling: impl AsRef<OsStr>) -> Result<Term> {
        let spelling = spelling.as_ref();
        refuse_secret(spelling)?;
        let path = Path::new(spelling);
        let (text, path) = if self.names_a_file(loader, path) {
            (loader.text(path)?, Some(path).filter(|_| !is_stdin(path)))
        } else {
            let text =
                spelling.to_str().ok_or_else(|| Error::input("the term is not valid UTF-8"))?;
            (text.strip_prefix("expr:").unwrap_or(text).to_owned(), None)
        };
        self.0.limit_memory(loader.limits().memory());
        let term = self.0.term_in(&text, path, loader.files).map_err(Error::of)?;
        loader.paths.extend_from_slice(self.0.paths());
        Ok(Term(term))
    }

    /// Where a text may not mean what its writer did, a line each.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.0.notes().to_vec();
        notes.dedup();
        notes
    }

    /// Whether a word that could be a term's own text is the name of its file. A name may hold a
    /// dot, but nobody asks for the normal form of one that has no definition.
    fn names_a_file(&self, loader: &Loader<'_>, path: &Path) -> bool {
        let word = path.to_string_lossy();
        let has_suffix = ["lamb", "lam", "sk", "ski", "sf"].contains(&&*extension_of(path));
        let is_term = word.starts_with("expr:") || word.contains(['\\', 'λ']);
        let is_one_word = !word.contains([' ', '\n', '(', '=', '"', '\'', '[', '#']);
        let is_path = is_one_word && word.contains(['.', '/']) && !self.0.defines(&word);
        is_stdin(path) || loader.files.length(path).is_some() || !is_term && (has_suffix || is_path)
    }
}
