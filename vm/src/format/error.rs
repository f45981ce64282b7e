//! Why a text or a tree was refused, and the limits past which it is.

use crate::{Format, Store, TextError};

/// The longest text that is read or written, in bytes.
pub const MAX_TEXT_BYTES: usize = 256 << 20;
/// The most nodes that reading may bring a store to, unfinished ones included.
pub const MAX_INPUT_NODES: usize = 1 << 26;
/// The most decimal digits of a natural or a code.
pub const MAX_DIGITS: usize = 2_000_000;

/// Why a text cannot be read, or a tree cannot be written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FormatError {
    /// The text is broken or ambiguous.
    #[error(transparent)]
    Text(#[from] TextError),
    /// The format holds only values, and the term is not one.
    #[error("a term with unreduced applications cannot be written as {0}")]
    Unreduced(Format),
    /// The tree does not have the shape of this kind of data.
    #[error("the tree is not a {0}")]
    Shape(Format),
    /// The format is a picture.
    #[error("{0} is a picture, and cannot be read back")]
    WriteOnly(Format),
    /// A limit would be passed.
    #[error("{subject} would take {} {unit}, and the limit is {limit}", amount(*.size))]
    TooLarge {
        /// What is too large.
        subject: &'static str,
        /// Its size, which sharing can make astronomical.
        size: f64,
        /// What the size counts.
        unit: &'static str,
        /// The largest size allowed.
        limit: usize,
    },
}

/// A count that may be too large to be exact.
pub fn amount(size: f64) -> String {
    match size {
        ..1e15 => format!("{size:.0}"),
        f64::INFINITY => "more than 10^308".into(),
        _ => format!("about {size:.1e}").replace('e', " x 10^"),
    }
}

pub(crate) fn check_size(
    subject: &'static str,
    size: f64,
    unit: &'static str,
    limit: usize,
) -> Result<(), FormatError> {
    if size > limit as f64 {
        return Err(FormatError::TooLarge { subject, size, unit, limit });
    }
    Ok(())
}

pub(crate) fn check_bytes(bytes: f64) -> Result<(), FormatError> {
    check_size("the text", bytes, "bytes", MAX_TEXT_BYTES)
}

pub(crate) fn check_digits(bits: f64) -> Result<(), FormatError> {
    check_size("the number", (bits * std::f64::consts::LOG10_2).floor(), "digits", MAX_DIGITS)
}

/// Checks that a reader with `open` unfinished nodes may go on.
pub(crate) fn check_nodes(store: &Store, open: usize) -> Result<(), FormatError> {
    check_size(
        "the input",
        (store.ids().len() + open) as f64,
        "nodes or more",
        store.max_input_nodes,
    )
}
