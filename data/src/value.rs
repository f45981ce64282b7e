//! Data between its text and its tree, in a form that any language can convert to and from.

use crate::error::{Error, Result};

/// How deep values may nest. It bounds the recursion of all that reads, prints or drops one.
pub const MAX_DEPTH: usize = 200;

/// Data that has no type yet, or that was read from a tree by its type.
///
/// An input's type settles what a value means, so `Text` can be a number, a date, bytes in hex, a
/// constructor or a key in PEM. A result always comes in the variant that its type names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// An `Option` that holds nothing. One that holds a value is that value.
    None,
    /// A `Bool`.
    Bool(bool),
    /// A `Nat` or an `Int` of any size, in decimal. An input may also be in hex, after `0x`.
    Integer(String),
    /// A `Decimal`, such as `-12.50`. An input may have an exponent, and is never rounded.
    Decimal(String),
    /// A `String`.
    Text(String),
    /// `Bytes`.
    Bytes(Vec<u8>),
    /// A `Date`: the year, the month and the day.
    Date(u32, u32, u32),
    /// A `List`.
    List(Vec<Value>),
    /// A tuple.
    Tuple(Vec<Value>),
    /// A record's fields, by name.
    Record(Vec<(String, Value)>),
    /// A constructor and its fields. An `Option` of an `Option` holds its value in `Some`.
    Constructed(String, Vec<Value>),
    /// A `Tree`, in the dag format.
    Tree(String),
    /// What no type takes, in words that tell nothing of it. It may stand in a field that is not
    /// read.
    #[doc(hidden)]
    Foreign(String),
}

impl Value {
    /// What it is, in words that tell nothing of its content.
    pub(crate) fn kind(&self) -> &str {
        match self {
            Self::None => "an empty value",
            Self::Bool(_) => "a boolean",
            Self::Integer(_) | Self::Decimal(_) => "a number",
            Self::Text(_) => "text",
            Self::Bytes(_) => "bytes",
            Self::Date(..) => "a date",
            Self::List(_) => "a list",
            Self::Tuple(_) => "a tuple",
            Self::Record(_) => "a record",
            Self::Constructed(..) => "a name",
            Self::Tree(_) => "a tree",
            Self::Foreign(kind) => kind,
        }
    }

    /// A number as JSON and TOML spell one.
    pub(crate) fn number(numeral: &str) -> Self {
        let is_whole = numeral.contains('x') || !numeral.contains(['.', 'e', 'E']);
        if is_whole { Self::Integer(numeral.into()) } else { Self::Decimal(numeral.into()) }
    }
}

/// The depth of a part of a value that is this deep.
pub(crate) fn deeper(depth: usize) -> Result<usize> {
    if depth >= MAX_DEPTH {
        return Err(Error::limit(format!("the value is nested more than {MAX_DEPTH} deep")));
    }
    Ok(depth + 1)
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Value {
            fn from(number: $integer) -> Self {
                Self::Integer(number.to_string())
            }
        }
    )*};
}

from_integers!(i32 i64 i128 u32 u64 u128 usize);

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
