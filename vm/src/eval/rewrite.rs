//! The rules, written once for both evaluators.

use crate::{Node, NodeId, Rule, Rules, Store};

/// The top level of a value whose children are `T`s.
#[derive(Clone, Copy)]
pub(super) enum Shape<T> {
    Leaf,
    Stem(T),
    Fork(T, T),
}

impl<T> Shape<T> {
    /// Which way a case goes, and the two cells that it adds.
    pub(super) fn way(self, leaf: T) -> (usize, [T; 2])
    where
        T: Copy,
    {
        match self {
            Self::Leaf => (0, [leaf, leaf]),
            Self::Stem(x) => (1, [leaf, x]),
            Self::Fork(x, y) => (2, [x, y]),
        }
    }
}

impl Shape<NodeId> {
    /// Refuses a packed natural that has not been opened.
    #[inline(always)]
    pub(super) fn of(store: &Store, value: NodeId) -> Result<Self, NodeId> {
        Ok(match store.node(value) {
            Node::Leaf => Self::Leaf,
            Node::Stem(x) => Self::Stem(x),
            Node::Fork(x, y) => Self::Fork(x, y),
            Node::Packed => store.opened(value).map(|[x, y]| Self::Fork(x, y)).ok_or(value)?,
            Node::Apply(..) | Node::Bottom => panic!("a rule looked at something that is no tree"),
        })
    }

    /// Opens it.
    #[inline]
    pub(super) fn opening(store: &mut Store, value: NodeId) -> Self {
        loop {
            match Self::of(store, value) {
                Ok(shape) => return shape,
                Err(packed) => store.open(packed),
            }
        }
    }
}

/// The right side of the rule for `head @ z`.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "each variant names its fields in its equation")]
pub enum Rewrite<T> {
    /// `stem z`
    Stem,
    /// `fork y z`
    Fork { y: T },
    /// A part of the head, by rule 3 or 5.
    Part(Rule, T),
    /// `(f @ z) @ (g @ z)`
    Distribute { f: T, g: T },
    /// `f @ u`
    Call { f: T, u: T },
    /// `(f @ u) @ v`
    CallTwice { f: T, u: T, v: T },
}

impl<T: Copy> Rewrite<T> {
    /// Selects the rule for `head @ z`. `shape` is asked about just the terms that decide it, and
    /// its first refusal is passed on.
    #[inline(always)]
    pub(super) fn select<E>(
        rules: Rules,
        head: T,
        z: T,
        shape: impl Fn(T) -> Result<Shape<T>, E>,
    ) -> Result<Self, E> {
        let (left, y) = match shape(head)? {
            Shape::Leaf => return Ok(Self::Stem),
            Shape::Stem(y) => return Ok(Self::Fork { y }),
            Shape::Fork(left, y) => (left, y),
        };
        Ok(match (shape(left)?, rules) {
            (Shape::Leaf, _) => Self::Part(Rule::ForkLeaf, y),
            (Shape::Stem(x), Rules::Original) => Self::Distribute { f: y, g: x },
            (Shape::Stem(x), Rules::Triage) => Self::Distribute { f: x, g: y },
            (Shape::Fork(w, x), Rules::Original) => Self::CallTwice { f: z, u: w, v: x },
            (Shape::Fork(w, x), Rules::Triage) => match shape(z)? {
                Shape::Leaf => Self::Part(Rule::ForkFork, w),
                Shape::Stem(u) => Self::Call { f: x, u },
                Shape::Fork(u, v) => Self::CallTwice { f: y, u, v },
            },
        })
    }

    /// The rule, and how many calls its right side makes.
    #[inline(always)]
    pub(super) fn rule_and_premises(self) -> (Rule, u8) {
        match self {
            Self::Stem => (Rule::Leaf, 0),
            Self::Fork { .. } => (Rule::Stem, 0),
            Self::Part(rule, _) => (rule, 0),
            Self::Distribute { .. } => (Rule::ForkStem, 3),
            Self::Call { .. } => (Rule::ForkFork, 1),
            Self::CallTwice { .. } => (Rule::ForkFork, 2),
        }
    }
}

impl Rewrite<NodeId> {
    /// Selects the rule for a call on two values, and opens the packed naturals that decide it.
    #[inline(always)]
    pub fn of(rules: Rules, store: &mut Store, head: NodeId, z: NodeId) -> Self {
        loop {
            match Self::select(rules, head, z, |value| Shape::of(store, value)) {
                Ok(rewrite) => return rewrite,
                Err(packed) => store.open(packed),
            }
        }
    }
}
