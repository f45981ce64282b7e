//! Trees as people read them.

use std::fmt;

use treeproof_vm::{self as vm, NodeId};

use crate::{Format, Id, Tree};

/// A tree in its most readable form, which may change from one release to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Readable {
    /// What the tree was taken for. The lone leaf is false, 0 and `[]` at once, and has none.
    pub format: Option<Format>,
    /// One line, free of control characters.
    pub text: String,
    /// Whether nothing was left out.
    pub is_whole: bool,
}

impl Tree {
    /// The tree as data if it has the shape of some, and else as a term. Past `width` characters
    /// it is cut short and ends in a hash of the whole, so that trees which differ look different.
    #[doc(hidden)]
    pub fn readable(&self, width: usize) -> Readable {
        if self.root == NodeId::LEAF {
            return Readable { format: None, text: "△".to_owned(), is_whole: true };
        }
        let vm::Readable { format, mut text, is_whole } = self.store.readable(self.root, width);
        if !is_whole {
            text += &self.fingerprint();
        }
        Readable { format: Some(Format::of(format)), text, is_whole }
    }

    /// What ends a shortened text: 160 bits, since a prover may search for two that look alike.
    pub(crate) fn fingerprint(&self) -> String {
        format!(" (hash {})", &Id(self.store.structural_hash(self.root)).to_string()[..40])
    }

    /// Whether it has the shape of a natural, a boolean, or lists of those.
    pub(crate) fn is_data(&self) -> bool {
        Format::of(self.store.readable(self.root, 0).format).is_data()
    }
}

/// The text, after the name of its format.
impl fmt::Display for Readable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            None => f.write_str("leaf: △ (false, 0 or [])"),
            Some(format) => write!(f, "{format}: {}", self.text),
        }
    }
}

/// The most readable form, shortened if it is long. It is for people, and may change.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let readable = self.readable(1000);
        f.pad(if readable.format.is_none() { "0" } else { &readable.text })
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tree({self})")
    }
}
