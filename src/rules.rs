//! The meaning of application, and the order in which it is worked out.

use std::fmt;

use treeproof_vm as vm;

/// A rule set. A tree does not say which one it was written for, and the wrong one gives a wrong
/// answer with no error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rules {
    /// Barry Jay's five `@` rules.
    #[default]
    Original,
    /// The rules of treecalcul.us and its programs.
    Triage,
}

impl Rules {
    pub(crate) fn of(inner: vm::Rules) -> Self {
        match inner {
            vm::Rules::Original => Self::Original,
            vm::Rules::Triage => Self::Triage,
        }
    }

    pub(crate) fn inner(self) -> vm::Rules {
        match self {
            Self::Original => vm::Rules::Original,
            Self::Triage => vm::Rules::Triage,
        }
    }
}

/// Its name on the command line.
impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner().fmt(f)
    }
}

/// An order of evaluation. All that find a normal form find the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Finds the normal form whenever either of the others would, at nearly the speed of eager.
    #[default]
    Auto,
    /// Makes every call, and remembers its result.
    Eager,
    /// Makes only the calls that the result needs.
    Lazy,
}

impl Strategy {
    pub(crate) fn inner(self) -> vm::Strategy {
        match self {
            Self::Auto => vm::Strategy::Auto,
            Self::Eager => vm::Strategy::Eager,
            Self::Lazy => vm::Strategy::Lazy,
        }
    }
}
