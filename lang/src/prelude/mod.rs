//! The definitions that every source starts with.

use std::sync::OnceLock;

use treeproof_vm::Rules;

use crate::Error;
use crate::parse::parse;
use crate::syntax::File;

macro_rules! prelude_text {
    ($primitives:literal) => {
        concat!(
            include_str!("functions.lamb"),
            include_str!($primitives),
            include_str!("data.lamb"),
            include_str!("naturals.lamb"),
            include_str!("lists.lamb"),
            include_str!("trees.lamb"),
        )
    };
}

/// The prelude for a rule set. Its names that start with `_` are its own.
pub(crate) fn prelude(rules: Rules) -> Result<&'static File, Error> {
    static FILES: [OnceLock<Result<File, Error>>; 2] = [const { OnceLock::new() }; 2];
    let (file, text) = match rules {
        Rules::Original => (&FILES[0], prelude_text!("original.lamb")),
        Rules::Triage => (&FILES[1], prelude_text!("triage.lamb")),
    };
    let file = file.get_or_init(|| {
        let mut no_files = |_: &_, _: &_, _: &mut _| Err(Error::new("the prelude uses no file"));
        parse(File::new(text, None), &mut no_files).map(|(file, _)| file)
    });
    file.as_ref().map_err(Error::clone)
}

pub(crate) fn is_private(name: &str) -> bool {
    name.len() > 1 && name.starts_with('_')
}

/// Whether a definition works on behalf of its caller, to whom a profile should charge it.
pub(crate) fn is_plumbing(name: &str) -> bool {
    is_private(name)
        || name.starts_with("match_")
        || matches!(
            name,
            "compose" | "flip" | "fix" | "triage" | "if" | "not" | "and" | "or" | "xor"
        )
}
