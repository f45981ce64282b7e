//! The definitions that every source starts with.

use std::sync::OnceLock;

use treeproof_vm::Rules;

use crate::parse::parse;
use crate::syntax::File;
use crate::{Edition, Error};

macro_rules! first_edition {
    ($primitives:literal) => {
        concat!(
            include_str!("first/functions.lamb"),
            include_str!($primitives),
            include_str!("first/data.lamb"),
            include_str!("first/naturals.lamb"),
            include_str!("first/lists.lamb"),
            include_str!("first/trees.lamb"),
        )
    };
}

const SECOND_EDITION: &str = concat!(
    include_str!("first/functions.lamb"),
    include_str!("second/primitives.lamb"),
    include_str!("second/naturals.lamb"),
    include_str!("second/lists.lamb"),
    include_str!("second/trees.lamb"),
);

/// The prelude for a rule set. Its names that start with `_` are its own.
pub(crate) fn prelude(rules: Rules, edition: Edition) -> Result<&'static File, Error> {
    static FILES: [OnceLock<Result<File, Error>>; 3] = [const { OnceLock::new() }; 3];
    let (file, text) = match (edition, rules) {
        (Edition::First, Rules::Original) => (&FILES[0], first_edition!("first/original.lamb")),
        (Edition::First, Rules::Triage) => (&FILES[1], first_edition!("first/triage.lamb")),
        (Edition::Second, _) => (&FILES[2], SECOND_EDITION),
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

/// Whether a definition is made of lambdas and `△` alone, and is the same in every edition.
pub(crate) fn is_pure(name: &str) -> bool {
    matches!(name, "id" | "const" | "compose" | "flip" | "let")
        || matches!(name, "false" | "true" | "pair" | "none" | "some" | "nil" | "cons")
}

/// Whether a definition works on behalf of its caller, to whom a profile should charge it.
pub(crate) fn is_plumbing(name: &str) -> bool {
    name.starts_with('_')
        || name.starts_with("match_")
        || is_pure(name)
        || matches!(name, "fix" | "triage" | "if" | "not" | "and" | "or" | "xor")
        || matches!(name, "fst" | "snd" | "head" | "tail" | "is_nil" | "is_zero" | "is_leaf")
}
