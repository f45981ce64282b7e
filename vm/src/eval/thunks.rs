//! The graph that evaluation by need works on.
//!
//! A thunk is one call, or a frame, an operation or a part in machine code. A call keeps its head
//! and argument after it is forced, because they make its row in the end. Thunks are not
//! hash-consed: that could tie an endless value into a cycle, and a trace can only hold finite
//! trees.

use std::ops::{Index, IndexMut};

use super::rewrite::Shape;
use crate::{NodeId, Store, footprint};

/// A value of the store, or a thunk.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Term(u32);

impl Term {
    const THUNK: u32 = 1 << 31;
    pub(super) const NONE: Self = Self(u32::MAX);
    /// In place of a head, for the thunks that are no calls.
    const FRAME: Self = Self(u32::MAX - 1);
    const OPERATION: Self = Self(u32::MAX - 2);
    const PARTS: [Self; 2] = [Self(u32::MAX - 3), Self(u32::MAX - 4)];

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

/// What a thunk stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// `head @ argument`
    Call,
    /// The activation at this position.
    Frame(usize),
    /// The operation at this position.
    Operation(usize),
    /// The first or the second cell that a case on this term would add.
    Part(Term, usize),
}

impl Thunk {
    #[inline]
    pub(super) fn kind(&self) -> Kind {
        match self.head {
            Term::FRAME => Kind::Frame(self.argument.0 as usize),
            Term::OPERATION => Kind::Operation(self.argument.0 as usize),
            head if Term::PARTS.contains(&head) => {
                Kind::Part(self.argument, usize::from(head == Term::PARTS[1]))
            }
            _ => Kind::Call,
        }
    }

    /// What a thunk of rule 1 or 2 built.
    pub(super) fn built(&self) -> Shape<Term> {
        match self.link {
            Term::NONE => Shape::Stem(self.argument),
            left => Shape::Fork(left, self.argument),
        }
    }
}

pub(super) struct Thunks {
    all: Vec<Thunk>,
    /// Whether this is a run with jets, which adds values to the store as soon as they are whole.
    packs: bool,
    /// The thunks of rules 1 and 2 whose nodes are being added to the store.
    unfinished: Vec<Term>,
}

impl Thunks {
    pub(super) fn new(packs: bool) -> Self {
        Self { all: Vec::new(), packs, unfinished: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn footprint(&self) -> u64 {
        footprint::of_list(&self.all, 0)
    }

    pub(super) fn unfinished_footprint(&self) -> u64 {
        footprint::of_stack(&self.unfinished)
    }

    /// `head @ argument`, for later.
    #[inline]
    pub(super) fn delay(&mut self, head: Term, argument: Term) -> Term {
        self.all.push(Thunk { head, argument, result: Term::NONE, link: Term::NONE });
        Term(Term::THUNK).later(self.all.len() - 1)
    }

    /// Something else, for later.
    pub(super) fn delay_as(&mut self, kind: Kind) -> Term {
        match kind {
            Kind::Frame(position) => self.delay(Term::FRAME, Term(position as u32)),
            Kind::Operation(position) => self.delay(Term::OPERATION, Term(position as u32)),
            Kind::Part(whole, side) => self.delay(Term::PARTS[side], whole),
            Kind::Call => unreachable!("a call has a head and an argument"),
        }
    }

    /// `△ x y`, of which no row will be asked.
    pub(super) fn fork(&mut self, store: &mut Store, x: Term, y: Term) -> Term {
        if let (Some(x), Some(y)) = (self.whole(x), self.whole(y)) {
            return store.join(x, y).into();
        }
        let thunk = self.delay(Term::NONE, y);
        self.construct(store, thunk, x);
        thunk
    }

    /// Forces a thunk of rule 1, or one of rule 2 whose fork has the child `left`.
    #[inline]
    pub(super) fn construct(&mut self, store: &mut Store, thunk: Term, left: Term) {
        (self[thunk].link, self[thunk].result) = (left, thunk);
        let is_whole = |term| term == Term::NONE || self.whole(term).is_some();
        if self.packs && is_whole(left) && is_whole(self[thunk].argument) {
            self.value(store, thunk);
        }
    }

    /// The term's value, if all of it is forced and in the store.
    #[inline]
    pub(super) fn whole(&self, term: Term) -> Option<NodeId> {
        let result = Some(self.result(term)).filter(|&result| result != Term::NONE)?;
        self.result(result).as_value()
    }

    /// Adds the term's value to the store, with `⊥` for each part that is not forced.
    pub(super) fn value(&mut self, store: &mut Store, term: Term) -> NodeId {
        loop {
            if let Some(value) = self.approach(store, term) {
                return value;
            }
        }
    }

    /// One move of [`Self::value`].
    pub(super) fn approach(&mut self, store: &mut Store, term: Term) -> Option<NodeId> {
        let builder = match self.unfinished.pop().map_or_else(|| self.known(term), Err) {
            Ok(value) => return Some(value),
            Err(builder) => builder,
        };
        match self.build(store, builder) {
            Ok(value) => self[builder].result = value.into(),
            Err(part) => self.unfinished.extend([builder, part]),
        }
        None
    }

    /// The term's value, or the thunk of rule 1 or 2 whose node must be made first.
    fn known(&self, term: Term) -> Result<NodeId, Term> {
        match self.result(term) {
            Term::NONE => Ok(NodeId::BOTTOM),
            result => self.result(result).as_value().ok_or(result),
        }
    }

    fn build(&self, store: &mut Store, builder: Term) -> Result<NodeId, Term> {
        Ok(match self[builder].built() {
            Shape::Leaf => NodeId::LEAF,
            Shape::Stem(x) => store.stem(self.known(x)?),
            Shape::Fork(x, y) if self.packs => store.join(self.known(x)?, self.known(y)?),
            Shape::Fork(x, y) => store.fork(self.known(x)?, self.known(y)?),
        })
    }

    /// The value or thunk that holds a term's top level, or none if the term is not forced.
    #[inline]
    pub(super) fn result(&self, term: Term) -> Term {
        if term.as_value().is_some() { term } else { self[term].result }
    }

    /// A term's top level, or else the term if it must be forced first, or the packed natural that
    /// must be opened.
    #[inline(always)]
    pub(super) fn shape(&self, store: &Store, term: Term) -> Result<Shape<Term>, Term> {
        let result = self.result(term);
        match result.as_value().map(|value| Shape::of(store, value)) {
            Some(Ok(Shape::Leaf)) => Ok(Shape::Leaf),
            Some(Ok(Shape::Stem(x))) => Ok(Shape::Stem(x.into())),
            Some(Ok(Shape::Fork(x, y))) => Ok(Shape::Fork(x.into(), y.into())),
            Some(Err(packed)) => Err(packed.into()),
            None if result == Term::NONE => Err(term),
            None => Ok(self[result].built()),
        }
    }
}

impl Index<Term> for Thunks {
    type Output = Thunk;

    #[inline]
    fn index(&self, thunk: Term) -> &Thunk {
        &self.all[(thunk.0 ^ Term::THUNK) as usize]
    }
}

impl IndexMut<Term> for Thunks {
    #[inline]
    fn index_mut(&mut self, thunk: Term) -> &mut Thunk {
        &mut self.all[(thunk.0 ^ Term::THUNK) as usize]
    }
}
