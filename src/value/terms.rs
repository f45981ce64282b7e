//! Lambda and combinator terms, from their own text or from files.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use treeproof_calculi::Reader;

use super::Loader;
use super::loader::refuse_secret;
use crate::error::{Error, Result};
use crate::file::{extension_of, is_stdin};
use crate::{Calculus, Term};

impl Loader<'_> {
    /// Reads terms, each its own text or the name of a file. A term sees the definitions of the
    /// files `with`, and those of the terms before it.
    pub fn terms(
        &mut self,
        calculus: Calculus,
        with: &[PathBuf],
        spellings: &[&OsStr],
    ) -> Result<Vec<Term>> {
        let mut reader = Reader::new(calculus.inner());
        for path in with {
            reader.read(&self.text(path)?, Some(path)).map_err(Error::of)?;
        }
        spellings.iter().map(|spelling| self.term(&mut reader, spelling)).collect()
    }

    fn term(&mut self, reader: &mut Reader, spelling: &OsStr) -> Result<Term> {
        refuse_secret(spelling)?;
        let path = Path::new(spelling);
        let (text, path) = if self.names_a_file(reader, path) {
            (self.text(path)?, Some(path).filter(|_| !is_stdin(path)))
        } else {
            let text =
                spelling.to_str().ok_or_else(|| Error::input("the term is not valid UTF-8"))?;
            (text.strip_prefix("expr:").unwrap_or(text).to_owned(), None)
        };
        let term = reader.term(&text, path).map_err(Error::of)?;
        if term.calculus() == Calculus::Lambda.inner() {
            // Lambda text is source too, and the files that it uses are inputs as well.
            self.source(&text, path)?;
        }
        Ok(Term(term))
    }

    /// Whether a word that could be a term's own text is the name of its file. A name may hold a
    /// dot, but nobody asks for the normal form of one that has no definition.
    fn names_a_file(&self, reader: &Reader, path: &Path) -> bool {
        let word = path.to_string_lossy();
        let has_suffix = ["lamb", "sk", "sf"].contains(&&*extension_of(path));
        let is_term = word.starts_with("expr:") || word.contains(['\\', 'λ']);
        let is_one_word = !word.contains([' ', '\n', '(', '=', '"', '\'', '[', '#']);
        let is_path = is_one_word && word.contains(['.', '/']) && !reader.defines(&word);
        is_stdin(path) || self.files.length(path).is_some() || !is_term && (has_suffix || is_path)
    }
}
