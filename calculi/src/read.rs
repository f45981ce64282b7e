//! Terms from text, with definitions expanded.

mod combinators;
mod lam;
mod lambda;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use treeproof_lang::{Disk, Files};

use crate::builder::Builder;
use crate::error::place;
use crate::room::Room;
use crate::term::{Calculus, Term, Token};
use crate::{Error, MAX_NODES};

/// Reads terms, and remembers the definitions that their texts make.
///
/// A definition is an abbreviation: expanding it takes no step. A later one hides an earlier one,
/// and a name that has none is a free variable.
#[derive(Clone, Debug)]
pub struct Reader {
    /// The names of every text so far, and no tokens.
    names: Builder,
    definitions: Vec<Definition>,
    visible: Scope,
    has_recursive_let: bool,
    paths: Vec<PathBuf>,
    notes: Vec<String>,
}

type Scope = HashMap<String, DefinitionId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct DefinitionId(usize);

/// A term in prefix order, with its definitions not yet expanded.
type Template = Vec<Piece>;

#[derive(Clone, Copy, Debug)]
enum Piece {
    Token(Token),
    Definition(DefinitionId),
    Numeral(u64),
}

impl Piece {
    /// A numeral that is too large is refused only if it is used.
    fn numeral(n: &BigUint) -> Self {
        Self::Numeral(n.try_into().unwrap_or(u64::MAX))
    }
}

#[derive(Clone, Debug)]
struct Definition {
    template: Template,
    /// A lower bound on its expanded size. A few lines can double a term past any limit.
    size: usize,
}

impl Reader {
    /// A reader with no definitions.
    pub fn new(calculus: Calculus) -> Self {
        let (definitions, visible, has_recursive_let, paths, notes) = Default::default();
        Self {
            names: Builder::new(calculus),
            definitions,
            visible,
            has_recursive_let,
            paths,
            notes,
        }
    }

    /// Whether a definition after `let` sees itself.
    #[must_use]
    pub fn recursive_let(self, has_recursive_let: bool) -> Self {
        Self { has_recursive_let, ..self }
    }

    /// Refuses a term that would take more memory than this.
    pub fn limit_memory(&mut self, bytes: u64) {
        self.names.room = Room::new(bytes);
    }

    /// The files that the texts have used.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Where a text may not mean what its writer did, a line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Takes in a text's definitions, with those of an outermost `let`. The `path` of a text from a
    /// file goes into errors, and is where the files that it uses are looked for.
    pub fn read(&mut self, text: &str, path: Option<&Path>) -> Result<(), Error> {
        self.read_in(text, path, &Disk)
    }

    /// The same, among these files.
    pub fn read_in(
        &mut self,
        text: &str,
        path: Option<&Path>,
        files: &dyn Files,
    ) -> Result<(), Error> {
        let before = self.visible.clone();
        self.last_template(text, path, files, true)?;
        if self.visible == before {
            self.notes.push(format!("{}it adds no definition, so it has no effect", place(path)));
        }
        Ok(())
    }

    /// As [`Reader::read`], and gives the text's last bare term. A `let` is a part of that.
    pub fn term(&mut self, text: &str, path: Option<&Path>) -> Result<Term, Error> {
        self.term_in(text, path, &Disk)
    }

    /// The same, among these files.
    pub fn term_in(
        &mut self,
        text: &str,
        path: Option<&Path>,
        files: &dyn Files,
    ) -> Result<Term, Error> {
        let template = self.last_template(text, path, files, false)?.ok_or(Error::NoTerm)?;
        let term = self.expand(&template)?;
        self.note_free_names(&term);
        Ok(term)
    }

    /// A name with no definition is a free variable, and some are seldom meant so.
    fn note_free_names(&mut self, term: &Term) {
        let mut is_free = vec![false; term.names.len()];
        for token in &term.tokens {
            if let Token::Free(name) = token {
                is_free[name.index()] = true;
            }
        }
        let free = || term.names.iter().zip(&is_free).filter(|pair| *pair.1).map(|pair| pair.0);
        let is_combinators = |name: &&String| name.chars().all(|letter| "SKI".contains(letter));
        if let Some(name) = free().find(is_combinators) {
            self.notes.push(format!(
                "`{name:.60}` is a free variable in the {} calculus; --calculus ski and .ski files \
                 have the combinators S, K and I",
                term.calculus
            ));
        }
        if let Some(name) = free().find(|name| name.contains('.')) {
            let spaced = name.replacen('.', ". ", 1);
            self.notes.push(format!(
                "`{name:.60}` is read as one name, and has no definition; if the dot ends a \
                 lambda's variables, write `{spaced:.61}`"
            ));
        }
    }

    /// Whether a name has a definition.
    pub fn defines(&self, name: &str) -> bool {
        self.visible.contains_key(name)
    }

    fn last_template(
        &mut self,
        text: &str,
        path: Option<&Path>,
        files: &dyn Files,
        takes_lets: bool,
    ) -> Result<Option<Template>, Error> {
        match self.calculus() {
            Calculus::Lambda if self.is_lam(text, path) => {
                self.read_lam(text, path, takes_lets).map_err(|e| e.in_file(path))
            }
            Calculus::Lambda => self.read_lambda(text, path, files),
            _ => self.read_combinators(text).map_err(|e| e.in_file(path)),
        }
    }

    fn calculus(&self) -> Calculus {
        self.names.calculus
    }

    fn lookup(&self, name: &str) -> Option<Piece> {
        self.visible.get(name).copied().map(Piece::Definition)
    }

    fn define(&mut self, name: &str, template: Template) {
        let id = self.remember(template);
        self.visible.insert(name.to_owned(), id);
    }

    /// A piece that stands for a term without names.
    fn constant(&mut self, term: &Term) -> Piece {
        Piece::Definition(self.remember(term.tokens.iter().copied().map(Piece::Token).collect()))
    }

    fn remember(&mut self, template: Template) -> DefinitionId {
        // With no chains of aliases, expansion takes time in proportion to its result.
        if let [Piece::Definition(id)] = template[..] {
            return id;
        }
        self.definitions.push(Definition { size: self.size(&template), template });
        DefinitionId(self.definitions.len() - 1)
    }

    fn size(&self, template: &[Piece]) -> usize {
        template.iter().fold(0, |size: usize, piece| match piece {
            Piece::Token(_) => size.saturating_add(1),
            &Piece::Numeral(n) => size.saturating_add(n.try_into().unwrap_or(usize::MAX).max(1)),
            Piece::Definition(id) => size.saturating_add(self.definitions[id.0].size),
        })
    }

    fn expand(&self, template: &[Piece]) -> Result<Term, Error> {
        if self.size(template) > MAX_NODES {
            return Err(Error::SizeLimit);
        }
        let mut builder = self.names.clone();
        let mut open = vec![template.iter()];
        while let Some(pieces) = open.last_mut() {
            match pieces.next() {
                Some(&Piece::Token(token)) => builder.push(token)?,
                Some(Piece::Definition(id)) => open.push(self.definitions[id.0].template.iter()),
                Some(&Piece::Numeral(n)) => builder.push_numeral(n)?,
                None => drop(open.pop()),
            }
        }
        Ok(builder.finish())
    }
}

impl Term {
    /// Reads a term from a text, which may start with definitions.
    pub fn parse(calculus: Calculus, text: &str) -> Result<Term, Error> {
        Reader::new(calculus).term(text, None)
    }
}

/// Whether a text reads as one variable.
pub(crate) fn is_variable(calculus: Calculus, text: &str) -> bool {
    match calculus {
        Calculus::Lambda => lambda::is_variable(text),
        _ => combinators::is_variable(calculus, text),
    }
}
