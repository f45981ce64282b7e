//! JSON that can be far larger than what it tells of, and so is written as it is made.

use std::fmt::{self, Display};

use serde_json::Value;

/// The items of a list, with commas between them.
pub(super) fn items<I: Iterator<Item = Value>>(items: impl Fn() -> I) -> impl Display {
    fmt::from_fn(move |f| {
        let commas = [""].into_iter().chain(std::iter::repeat(","));
        commas.zip(items()).try_for_each(|(comma, item)| write!(f, "{comma}{item}"))
    })
}

/// An object that is not empty, with more fields that are lists of [`items`].
pub(super) fn with_lists(object: &Value, lists: &[(&str, &dyn Display)]) -> impl Display {
    fmt::from_fn(move |f| {
        let fields = object.to_string();
        f.write_str(&fields[..fields.len() - 1])?;
        lists.iter().try_for_each(|(name, items)| write!(f, r#","{name}":[{items}]"#))?;
        f.write_str("}")
    })
}
