//! What to say of an unknown name that may be a library's.

use std::collections::BTreeSet;

use crate::error::shortened;
use crate::scopes::suggestion;

/// The hint for a name that its file does not offer.
pub(crate) const PRIVATE: &str = "it is private to the file that defines it";

/// LambAda's functions that the prelude has too, with the same arguments in the same order. A
/// likeness of spelling is no guide: its `List.concat` is not our `concat`.
const TWINS: [(&str, &[&str]); 4] = [
    ("Bool", &["true", "false", "not", "and", "or", "xor", "if"]),
    ("List", &["cons", "map", "filter", "foldl", "foldr", "reverse", "length", "take", "drop"]),
    ("Nat", &["succ", "add", "sub", "mul", "is_zero", "bit_and", "bit_or"]),
    ("Pair", &["fst", "snd"]),
];
const RENAMED: [(&str, &str); 3] =
    [("List.concat", "append"), ("List.concat_list", "concat"), ("Nat.xor", "bit_xor")];

/// Every name that the libraries define, with its prefix. A source links only those that it needs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Catalogue {
    offered: BTreeSet<String>,
    private: BTreeSet<String>,
}

impl Catalogue {
    pub(super) fn add(&mut self, name: String, is_offered: bool) {
        if is_offered { &mut self.offered } else { &mut self.private }.insert(name);
    }

    pub(crate) fn offers(&self, name: &str) -> bool {
        self.offered.contains(name)
    }

    /// The hint for a name that a library has, but with a prefix or for itself.
    pub(crate) fn hint(&self, name: &str) -> Option<String> {
        let is_longer =
            |known: &&String| known.strip_suffix(name).is_some_and(|start| start.ends_with('.'));
        let longer = self.offered.iter().filter(is_longer).take(4);
        let longer: Vec<_> = longer.map(|known| format!("`{}`", shortened(known))).collect();
        if !longer.is_empty() {
            return Some(format!("did you mean {}?", longer.join(" or ")));
        }
        let is_private = self.private.iter().any(|known| known == name || is_longer(&known));
        is_private.then(|| PRIVATE.to_owned())
    }
}

/// The last hint for an unknown name, given the names of the libraries if there are any.
pub(crate) fn hint(name: &str, catalogue: Option<&Catalogue>) -> Option<String> {
    if name.starts_with(':') {
        return Some("a compiler's labels come from the prelude.dag beside it".to_owned());
    }
    let offered = catalogue.into_iter().flat_map(|it| &it.offered).map(String::as_str);
    if let Some(similar) = suggestion(name, offered.filter(|&known| known != name)) {
        return Some(similar);
    }
    let (prefix, last) = name.rsplit_once('.')?;
    let is_twin = TWINS.iter().any(|(module, names)| *module == prefix && names.contains(&last));
    let renamed = RENAMED.iter().find(|(theirs, _)| *theirs == name).map(|(_, ours)| *ours);
    let ours = renamed.or(is_twin.then_some(last));
    let ours = ours.map(|ours| format!(", and the prelude has this as `{ours}`"));
    let cause = match catalogue {
        Some(_) => "the libraries do not offer it",
        None => "LambAda's library is not built in: --library brings in such names",
    };
    Some(format!("{cause}{}", ours.unwrap_or_default()))
}
