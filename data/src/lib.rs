//! Typed data as trees, and its readers and printers.
//!
//! ```text
//! literal, JSON, TOML -> Value -> Builder -> tree -> decode -> Value -> text, JSON
//! sheet, key, text, bytes ------> Builder
//! ```
//!
//! This crate is a part of `treeproof`, whose interface is the stable one.

mod build;
mod calendar;
mod code_page;
mod date;
mod decode;
pub mod encoding;
mod error;
mod file;
mod json;
mod key;
mod literal;
mod names;
mod numeral;
mod print;
mod reading;
mod scalar;
mod sheet;
mod toml;
mod types;
mod value;

pub use build::Builder;
pub use date::Date;
pub use decode::decode;
pub use error::Error;
pub use file::{read_document, read_text};
pub use literal::read_literal;
pub use reading::Reading;
pub use types::{Constructor, Data, Field, Type};
pub use value::{MAX_DEPTH, Value};
