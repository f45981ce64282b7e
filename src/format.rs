//! The ways to write a tree.

use std::fmt;

use treeproof_vm as vm;

/// A way to write a tree. All but the pictures can also be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `21100`, with a digit for each node's children.
    Ternary,
    /// A line for each distinct application, so that sharing is kept.
    Dag,
    /// `001010111`, with a bit for each application and each `△`.
    Minbin,
    /// Nodes and parentheses: `△ (△ (△ △)) △`.
    Term,
    /// The number of the tree itself: see [`Natural`](crate::Natural).
    Code,
    /// The natural whose bits the tree lists: `24`.
    Nat,
    /// The boolean `true` or `false`.
    Bool,
    /// The text whose code points the tree lists.
    String,
    /// The naturals that the tree lists: `[3,1,2]`.
    List,
    /// A graph in Graphviz's language.
    Dot,
    /// A finished drawing.
    Svg,
}

impl Format {
    /// Each format beside the inner one, in the order of their declaration.
    const TWINS: [(Self, vm::Format); 11] = [
        (Self::Ternary, vm::Format::Ternary),
        (Self::Dag, vm::Format::Dag),
        (Self::Minbin, vm::Format::Minbin),
        (Self::Term, vm::Format::Term),
        (Self::Code, vm::Format::Code),
        (Self::Nat, vm::Format::Nat),
        (Self::Bool, vm::Format::Bool),
        (Self::String, vm::Format::String),
        (Self::List, vm::Format::List),
        (Self::Dot, vm::Format::Dot),
        (Self::Svg, vm::Format::Svg),
    ];

    /// Every format.
    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = Self> {
        Self::TWINS.into_iter().map(|(format, _)| format)
    }

    /// Its name on the command line, which is also the extension of its files.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        self.inner().name()
    }

    /// The format of this name, in upper or lower case.
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// Whether it writes data, which means the same under either rule set.
    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Nat | Self::Bool | Self::String | Self::List)
    }

    pub(crate) fn of(inner: vm::Format) -> Self {
        Self::all().find(|format| format.inner() == inner).expect("each has a twin")
    }

    pub(crate) fn inner(self) -> vm::Format {
        Self::TWINS[self as usize].1
    }
}

/// Its name on the command line.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner().fmt(f)
    }
}
