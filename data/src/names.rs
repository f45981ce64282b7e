//! Matching the names in data with the names in a type.

use unicode_normalization::UnicodeNormalization;

/// Where a name stands among others.
pub(crate) enum Match {
    At(usize),
    Missing,
    Twice,
}

/// A name's letters and digits in lower case, so that `First Name` is `first_name`.
pub(crate) fn folded(name: &str) -> String {
    name.nfc().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Finds a name among `given`: as it is spelled, or else folded. A name that is spelled as one of
/// `wanted` stands for no other.
pub(crate) fn find<'a, 'b>(
    name: &str,
    wanted: impl Iterator<Item = &'a str> + Clone,
    given: impl Iterator<Item = &'b str> + Clone,
) -> Match {
    let only = |is_it: &dyn Fn(&str) -> bool| {
        let mut places = given.clone().enumerate().filter(|(_, other)| is_it(other));
        match (places.next(), places.next()) {
            (None, _) => Match::Missing,
            (Some((place, _)), None) => Match::At(place),
            _ => Match::Twice,
        }
    };
    match only(&|other| other == name) {
        Match::Missing => {
            let name = folded(name);
            only(&|other| folded(other) == name && wanted.clone().all(|taken| taken != other))
        }
        exact => exact,
    }
}
