//! The two rule sets.

use std::fmt;

/// Which five rules give `@` its meaning. They differ in rules 4 and 5.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Rules {
    /// The five `@` rules of Barry Jay's tree calculus.
    #[default]
    Original,
    /// The rules that programs from treecalcul.us use.
    Triage,
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Original => "original",
            Self::Triage => "triage",
        })
    }
}

/// What justifies a call `a @ z = r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// Rule 1: `leaf @ z = stem z`.
    Leaf,
    /// Rule 2: `stem y @ z = fork y z`.
    Stem,
    /// Rule 3: `fork leaf y @ z = y`.
    ForkLeaf,
    /// Rule 4: `fork (stem x) y @ z`, which hands `z` to both `x` and `y`.
    ForkStem,
    /// Rule 5: `fork (fork w x) y @ z`, which looks into `z`.
    ForkFork,
    /// `a @ z = ⊥`: evaluation by need never asked for this call.
    Unforced,
    /// A closure is applied, and the machine runs its code.
    Enter,
}
