//! The syntax tree, with the user's names and their places. Names are not yet resolved.

use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use treeproof_vm::Rules;

use crate::Error;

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

/// A parsed text.
#[derive(Clone, Debug, Default)]
pub struct File {
    path: Option<PathBuf>,
    text: String,
    exprs: Vec<(Expr, Span)>,
    pub(crate) statements: Vec<Statement>,
    /// The `# rules:` comments.
    pub(crate) declarations: Vec<(Rules, Span)>,
}

impl File {
    pub(crate) fn new(text: &str, path: Option<&Path>) -> Self {
        Self { path: path.map(Path::to_owned), text: text.to_owned(), ..Self::default() }
    }

    pub(crate) fn push(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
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
}
