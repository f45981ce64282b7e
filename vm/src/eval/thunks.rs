//! The graph that evaluation by need works on.
//!
//! A thunk is one call. It keeps its head and argument after it is forced, because they make its
//! row in the end. Thunks are not hash-consed: that could tie an endless value into a cycle, and a
//! trace can only hold finite trees.

use std::ops::{Index, IndexMut};

use super::rewrite::Shape;
use crate::{NodeId, Store, footprint};

/// A value of the store, or a thunk.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Term(u32);

impl Term {
    const THUNK: u32 = 1 << 31;
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) fn as_value(self) -> Option<NodeId> {
        (self.0 < Self::THUNK).then_some(NodeId(self.0))
    }

    /// The thunk that was made `count` after this one.
    pub(super) fn later(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

impl From<NodeId> for Term {
    fn from(value: NodeId) -> Self {
        Self(value.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Thunk {
    pub(super) head: Term,
    pub(super) argument: Term,
    /// None until forced. Then a value, or the thunk of rule 1 or 2 that built the result's top
    /// level, which for those rules is this one.
    pub(super) result: Term,
    /// For rule 2, the fork's left child. For rules 4 and 5, the first premise, which the others
    /// follow.
    pub(super) link: Term,
}

impl Thunk {
    /// What a thunk of rule 1 or 2 built.
    pub(super) fn built(&self) -> Shape<Term> {
        match self.link {
            Term::NONE => Shape::Stem(self.argument),
            left => Shape::Fork(left, self.argument),
        }
    }
}

#[derive(Default)]
pub(super) struct Thunks(Vec<Thunk>);

impl Thunks {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn footprint(&self) -> u64 {
        footprint::of_list(&self.0, 0)
    }

    /// `head @ argument`, for later.
    #[inline]
    pub(super) fn delay(&mut self, head: Term, argument: Term) -> Term {
        self.0.push(Thunk { head, argument, result: Term::NONE, link: Term::NONE });
        Term(Term::THUNK).later(self.0.len() - 1)
    }

    /// The value or thunk that holds a term's top level, or none if the term is not forced.
    #[inline]
    pub(super) fn result(&self, term: Term) -> Term {
        if term.as_value().is_some() { term } else { self[term].result }
    }

    /// A term's top level, or the term itself if it must be forced first.
    #[inline(always)]
    pub(super) fn shape(&self, store: &Store, term: Term) -> Result<Shape<Term>, Term> {
        let result = self.result(term);
        match result.as_value().map(|value| Shape::of(store, value)) {
            Some(Shape::Leaf) => Ok(Shape::Leaf),
            Some(Shape::Stem(x)) => Ok(Shape::Stem(x.into())),
            Some(Shape::Fork(x, y)) => Ok(Shape::Fork(x.into(), y.into())),
            None if result == Term::NONE => Err(term),
            None => Ok(self[result].built()),
        }
    }
}

impl Index<Term> for Thunks {
    type Output = Thunk;

    #[inline]
    fn index(&self, thunk: Term) -> &Thunk {
        &self.0[(thunk.0 ^ Term::THUNK) as usize]
    }
}

impl IndexMut<Term> for Thunks {
    #[inline]
    fn index_mut(&mut self, thunk: Term) -> &mut Thunk {
        &mut self.0[(thunk.0 ^ Term::THUNK) as usize]
    }
}
