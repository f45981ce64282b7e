//! Trees as text.

mod dag;
mod error;
mod literal;
mod number;
mod preorder;
mod readable;
mod recognize;
mod term;

use std::fmt;

pub use error::{FormatError, MAX_DIGITS, MAX_INPUT_NODES, MAX_TEXT_BYTES, amount};
pub(crate) use error::{check_bytes, check_digits, check_nodes, check_size};
pub use literal::thousands_separator;
pub use number::{read_decimal, read_hex};
pub use readable::Readable;

use crate::{Graph, NodeId, Store, TextError, is_blank};

/// A way to write a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// Each node's number of children, in preorder: `21100`.
    Ternary,
    /// Named applications, one a line, which keep a tree's sharing.
    Dag,
    /// `0` for an application and `1` for `△`, in preorder: `001010111`.
    Minbin,
    /// `△ (△ (△ △)) △`
    Term,
    /// The tree's number under the bijection with the naturals.
    Code,
    /// A natural in decimal.
    Nat,
    /// `true` or `false`.
    Bool,
    /// The characters themselves.
    String,
    /// A list of naturals: `[3,1,2]`.
    List,
    /// A picture for Graphviz.
    Dot,
    /// A picture.
    Svg,
}

impl Format {
    /// The format's name, which is also its files' extension.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ternary => "ternary",
            Self::Dag => "dag",
            Self::Minbin => "minbin",
            Self::Term => "term",
            Self::Code => "code",
            Self::Nat => "nat",
            Self::Bool => "bool",
            Self::String => "string",
            Self::List => "list",
            Self::Dot => "dot",
            Self::Svg => "svg",
        }
    }

    /// Reads a term into the store, with nothing reduced.
    pub fn read(self, store: &mut Store, text: &str) -> Result<NodeId, FormatError> {
        check_bytes(text.len() as f64)?;
        match self {
            Self::Ternary => preorder::read_ternary(store, text),
            Self::Dag => dag::read(store, text),
            Self::Minbin => preorder::read_minbin(store, text),
            Self::Term => term::read(store, text),
            Self::Code => number::read(store, text).map(|code| store.tree_of_code(&code)),
            Self::Nat => number::read(store, text).map(|number| store.nat(&number)),
            Self::Bool => literal::read_bool(store, text),
            Self::String => literal::read_string(store, text),
            Self::List => literal::read_list(store, text),
            Self::Dot | Self::Svg => Err(FormatError::WriteOnly(self)),
        }
    }

    /// Writes a term, with no last newline. Its size is checked on the dag before any is written.
    pub fn write(self, store: &Store, root: NodeId) -> Result<String, FormatError> {
        let holds_applications =
            matches!(self, Self::Dag | Self::Minbin | Self::Term | Self::Dot | Self::Svg);
        if !holds_applications && !store.is_value(root) {
            return Err(FormatError::Unreduced(self));
        }
        let misfit = FormatError::Shape(self);
        match self {
            Self::Ternary => preorder::write_ternary(store, root),
            Self::Dag => dag::write(store, root),
            Self::Minbin => preorder::write_minbin(store, root),
            Self::Term => term::write(store, root),
            Self::Code => Ok(store.code_of_tree(root)?.to_string()),
            Self::Nat => literal::write_nat(store, root),
            Self::Bool => Ok(store.as_bool(root).ok_or(misfit)?.to_string()),
            Self::String => store.as_string(root).ok_or(misfit),
            Self::List => literal::write_list(store, root),
            Self::Dot => Graph::of_term(store, root).dot(),
            Self::Svg => Graph::of_term(store, root).svg(),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The characters that count, with their offsets. Blanks may stand anywhere, so lines may wrap.
fn symbols(text: &str) -> impl Iterator<Item = (usize, char)> {
    text.char_indices().filter(|&(_, symbol)| !is_blank(symbol))
}

fn fault(text: &str, offset: usize, cause: impl Into<String>) -> FormatError {
    TextError::at(text, offset, cause).into()
}

/// The error for finding `found`, or the end of the text, in place of what was `expected`.
fn unexpected(text: &str, found: Option<(usize, char)>, expected: &str) -> FormatError {
    match found {
        Some((offset, symbol)) => {
            fault(text, offset, format!("expected {expected}, not {symbol:?}"))
        }
        None => {
            let end = text.trim_end_matches(is_blank).len();
            let state = if end == 0 { "is empty" } else { "ends here" };
            fault(text, end, format!("expected {expected}, but the text {state}"))
        }
    }
}

/// What to add to an error about `found`, if it is what a legacy code page leaves of `△`.
fn code_page_hint(found: &str) -> &'static str {
    if found.starts_with(['?', 'â', 'Î', '\u{fffd}']) {
        " (a legacy code page may have mangled △: save the file as UTF-8)"
    } else {
        ""
    }
}
