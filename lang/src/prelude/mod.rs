//! The definitions that every source starts with.

use std::sync::OnceLock;

use treeproof_vm::Rules;

use crate::parse::parse;
use crate::syntax::File;
use crate::{Edition, Error};

macro_rules! prelude_text {
    ($primitives:literal $(, $more:literal)?) => {
        concat!(
            include_str!("first/functions.lamb"),
            include_str!($primitives),
            include_str!("first/data.lamb"),
            include_str!("first/naturals.lamb"),
            include_str!("first/lists.lamb"),
            include_str!("first/trees.lamb"),
            $(include_str!($more),)?
        )
    };
}

/// The prelude for a rule set. Its names that start with `_` are its own.
pub(crate) fn prelude(rules: Rules, edition: Edition) -> Result<&'static File, Error> {
    static FILES: [OnceLock<Result<File, Error>>; 4] = [const { OnceLock::new() }; 4];
    let (file, text) = match (edition, rules) {
        (Edition::First, Rules::Original) => (&FILES[0], prelude_text!("first/original.lamb")),
        (Edition::First, Rules::Triage) => (&FILES[1], prelude_text!("first/triage.lamb")),
        (_, Rules::Original) => (&FILES[2], prelude_text!("first/original.lamb", "words.lamb")),
        (_, Rules::Triage) => (&FILES[3], prelude_text!("first/triage.lamb", "words.lamb")),
    };
    let file = file.get_or_init(|| {
        let mut no_files = |_: &_, _: &_, _: &mut _| Err(Error::new("the prelude uses no file"));
        parse(File::new(text, None), &mut Default::default(), &mut no_files)
    });
    file.as_ref().map_err(Error::clone)
}

pub(crate) fn is_private(name: &str) -> bool {
    name.len() > 1 && name.starts_with('_') && !matches!(name, "_fail" | "_force" | "_note")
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
