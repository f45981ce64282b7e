//! The jets' native twins.

mod long;
mod words;

pub(crate) use long::Operation;
pub(crate) use words::on_words;
