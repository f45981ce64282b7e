//! The syntax tree, with the user's names and their places. Names are not yet resolved.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use num_bigint::BigUint;
use treeproof_vm::Rules;

use crate::Error;
use crate::project::Catalogue;

/// A range of bytes in [`File::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

/// A name where it is bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// Its spelling.
    pub text: String,
    /// Its place.
    pub span: Span,
}

/// An expression of a [`File`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(u32);

impl ExprId {
    /// The expression's position in its file. Parts come before the whole.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// One level of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A variable, a definition, or `△`.
    Name(String),
    /// `\x body` or `λx y. body`
    Lambda {
        /// One or more variables, outermost first.
        binders: Vec<Name>,
        /// Their scope.
        body: ExprId,
    },
    /// `head a b $ c`
    Apply {
        /// What is applied.
        head: ExprId,
        /// One or more arguments.
        arguments: Vec<ExprId>,
    },
    /// `42` or `'*'`
    Natural(BigUint),
    /// `"text"`, with its escapes undone.
    Text(String),
    /// `[a, b]`
    List(Vec<ExprId>),
    /// `{ key: value, key }`
    Record(Vec<(ExprId, Option<ExprId>)>),
}

/// One alternative of a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// The `Cons` of `Cons hd tl`.
    pub name: Name,
    /// The `hd tl`.
    pub fields: Vec<Name>,
}

/// A line of a file, with the indented lines that continue it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// `name = body`, which the statements after it see.
    Definition {
        /// What is defined.
        name: Name,
        /// Its meaning.
        body: ExprId,
    },
    /// `List = Nil | Cons hd tl`
    Type {
        /// The type's name.
        name: Name,
        /// Its alternatives, in order.
        constructors: Vec<Constructor>,
    },
    /// A bare expression.
    Expression(ExprId),
    /// `use "file.lamb"`, as that file's position in [`Source::files`](crate::Source::files).
    Use(usize),
}

impl Statement {
    /// The names that it defines.
    pub(crate) fn names(&self) -> Vec<String> {
        match self {
            Self::Definition { name, .. } => vec![name.text.clone()],
            Self::Type { name, constructors } => {
                let names = constructors.iter().map(|constructor| &constructor.name.text);
                let names = names.flat_map(|name| [name.clone(), format!("{name}_Dispatch")]);
                names.chain([format!("{}_match", name.text)]).collect()
            }
            Self::Expression(_) | Self::Use(_) => Vec::new(),
        }
    }
}

/// Where a file comes from, which decides what its names can mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Written,
    /// A typed file of the built-in library.
    Library,
    /// Made of typed files. It has no text, and sees all of the prelude and no file's exports.
    Elaborated,
    /// The same, for what the library offers untyped files. It counts as the first file.
    BuiltIn,
}

/// A parsed text. A typed one has no statements here.
#[derive(Clone, Debug, Default)]
pub struct File {
    path: Option<PathBuf>,
    text: String,
    exprs: Vec<(Expr, Span)>,
    pub(crate) statements: Vec<Statement>,
    /// The `# rules:` comments.
    pub(crate) declarations: Vec<(Rules, Span)>,
    pub(crate) role: Role,
    /// The names by which all later files see some of its definitions, each with its own name.
    pub(crate) exports: Vec<(String, String)>,
    /// The names that mean a definition of another file, with that file's position.
    pub(crate) links: HashMap<ExprId, usize>,
    /// The names of the libraries that it was read with, for hints.
    pub(crate) catalogue: Option<Arc<Catalogue>>,
}

impl File {
    pub(crate) fn new(text: &str, path: Option<&Path>) -> Self {
        Self { path: path.map(Path::to_owned), text: text.to_owned(), ..Self::default() }
    }

    pub(crate) fn push(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub(crate) fn replace(&mut self, id: ExprId, expr: Expr) {
        self.exprs[id.index()].0 = expr;
    }

    /// Where the text came from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The text, with `\n` alone at the end of each line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The statements, in order.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// Every expression, parts before the whole.
    pub fn expr_ids(&self) -> impl ExactSizeIterator<Item = ExprId> + use<> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    /// The top level of an expression.
    pub fn expr(&self, id: ExprId) -> &Expr {
        &self.exprs[id.index()].0
    }

    /// The place of an expression.
    pub fn span(&self, id: ExprId) -> Span {
        self.exprs[id.index()].1
    }

    /// An error at a place in this file.
    pub fn error(&self, span: Span, cause: impl AsRef<str>) -> Error {
        Error::new(cause).at(self, span)
    }

    /// The line of a place, from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        1 + self.text.as_bytes()[..span.start].iter().filter(|&&byte| byte == b'\n').count()
    }

    pub(crate) fn no_program(&self) -> Error {
        let end = self.text.trim_end().len();
        self.error(
            Span { start: end, end },
            "there is no program: end the source with a bare expression",
        )
    }
}
