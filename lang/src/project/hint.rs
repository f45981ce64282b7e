//! What to say of a name from LambAda's library, when no library is given.

/// Its functions that the prelude has too, with the same arguments in the same order. A likeness
/// of spelling is no guide: its `List.concat` is not our `concat`.
const TWINS: [(&str, &[&str]); 4] = [
    ("Bool", &["true", "false", "not", "and", "or", "xor", "if"]),
    ("List", &["cons", "map", "filter", "foldl", "foldr", "reverse", "length", "take", "drop"]),
    ("Nat", &["succ", "add", "sub", "mul", "is_zero", "bit_and", "bit_or"]),
    ("Pair", &["fst", "snd"]),
];
const RENAMED: [(&str, &str); 3] =
    [("List.concat", "append"), ("List.concat_list", "concat"), ("Nat.xor", "bit_xor")];

/// The hint for an unknown name that has a prefix.
pub(crate) fn hint(name: &str) -> Option<String> {
    if name.starts_with(':') {
        return Some("a compiler's labels come from the prelude.dag beside it".to_owned());
    }
    let (prefix, last) = name.rsplit_once('.')?;
    let is_twin = TWINS.iter().any(|(module, names)| *module == prefix && names.contains(&last));
    let renamed = RENAMED.iter().find(|(theirs, _)| *theirs == name).map(|(_, ours)| *ours);
    let ours = renamed.or(is_twin.then_some(last));
    let ours = ours.map(|ours| format!(", and the prelude has this as `{ours}`"));
    Some(format!(
        "LambAda's library is not built in: --library brings in such names{}",
        ours.unwrap_or_default()
    ))
}
