//! A slow evaluator that is plainly right, and random terms to try on it, for tests.
//!
//! It rewrites terms in normal order with no sharing, and has no code in common with
//! [`Evaluator`](crate::Evaluator). Unlike the rest of this crate it recurses, so it is for small
//! terms.

mod code;

pub use code::batch;

use std::rc::Rc;

use crate::{Node, NodeId, Rules, Store};

/// How deep [`Term::normal_form`] recurses before it gives up.
const MAX_DEPTH: usize = 1000;

/// A term as the papers write it: `△`, or one term applied to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term(Option<Rc<(Term, Term)>>);

impl Term {
    /// `△`
    pub const LEAF: Self = Self(None);

    /// `self argument`, with nothing reduced.
    pub fn apply(&self, argument: &Self) -> Self {
        Self(Some(Rc::new((self.clone(), argument.clone()))))
    }

    /// `△ x`
    pub fn stem(x: &Self) -> Self {
        Self::LEAF.apply(x)
    }

    /// `△ x y`
    pub fn fork(x: &Self, y: &Self) -> Self {
        Self::stem(x).apply(y)
    }

    /// Copies a term out of a store. Panics if it holds `⊥`.
    pub fn from_store(store: &Store, id: NodeId) -> Self {
        let copy = |id| Self::from_store(store, id);
        match store.node(id) {
            Node::Leaf => Self::LEAF,
            Node::Stem(x) => Self::stem(&copy(x)),
            Node::Fork(x, y) => Self::fork(&copy(x), &copy(y)),
            Node::Apply(head, argument) => copy(head).apply(&copy(argument)),
            Node::Bottom | Node::Packed => panic!("⊥ is not a term"),
        }
    }

    /// Copies the term into a store.
    pub fn to_store(&self, store: &mut Store) -> NodeId {
        let Some((head, argument)) = self.0.as_deref() else { return NodeId::LEAF };
        let (head, argument) = (head.to_store(store), argument.to_store(store));
        store.apply(head, argument)
    }

    /// The normal form, unless finding it takes more than `fuel` moves or nests very deep.
    pub fn normal_form(&self, rules: Rules, fuel: u64) -> Option<Self> {
        Rewriter { rules, fuel }.normalise(self, 0)
    }
}

/// Rewriting can build a term far deeper than it recurses.
impl Drop for Term {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        let mut next = self.0.take();
        while let Some(pair) = next.take().or_else(|| orphans.pop()) {
            if let Some((mut head, mut argument)) = Rc::into_inner(pair) {
                next = head.0.take();
                orphans.extend(argument.0.take());
            }
        }
    }
}

/// The normal form of `program` applied to `arguments`, as [`Term::normal_form`] finds it.
pub fn evaluate(
    rules: Rules,
    store: &mut Store,
    program: NodeId,
    arguments: &[NodeId],
    fuel: u64,
) -> Option<NodeId> {
    let copy = |id| Term::from_store(store, id);
    let term = arguments.iter().fold(copy(program), |head, &argument| head.apply(&copy(argument)));
    Some(term.normal_form(rules, fuel)?.to_store(store))
}

struct Rewriter {
    rules: Rules,
    fuel: u64,
}

impl Rewriter {
    fn normalise(&mut self, term: &Term, depth: usize) -> Option<Term> {
        let mut normal = Term::LEAF;
        for child in self.children(term, depth)? {
            normal = normal.apply(&self.normalise(&child, depth + 1)?);
        }
        Some(normal)
    }

    /// Rewrites the term until it is `△` with at most two operands, and returns those.
    fn children(&mut self, term: &Term, depth: usize) -> Option<Vec<Term>> {
        if depth > MAX_DEPTH {
            return None;
        }
        let mut head = term.clone();
        // The first operand is last.
        let mut operands = Vec::new();
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            if let Some((function, operand)) = head.0.as_deref().cloned() {
                operands.push(operand);
                head = function;
            } else if let [.., z, y, a] = &operands[..] {
                head = self.contract(a, y, z, depth + 1)?;
                operands.truncate(operands.len() - 3);
            } else {
                operands.reverse();
                return Some(operands);
            }
        }
    }

    /// What `△ a y z` rewrites to.
    fn contract(&mut self, a: &Term, y: &Term, z: &Term, depth: usize) -> Option<Term> {
        Some(match (self.rules, &self.children(a, depth)?[..]) {
            (_, []) => y.clone(),
            (Rules::Original, [x]) => y.apply(z).apply(&x.apply(z)),
            (Rules::Original, [w, x, ..]) => z.apply(w).apply(x),
            (Rules::Triage, [x]) => x.apply(z).apply(&y.apply(z)),
            (Rules::Triage, [w, x, ..]) => match &self.children(z, depth)?[..] {
                [] => w.clone(),
                [u] => x.apply(u),
                [u, v, ..] => y.apply(u).apply(v),
            },
        })
    }
}

/// Random trees and terms: the same ones for the same seed.
#[derive(Clone, Debug)]
pub struct Generator {
    bytes: blake3::OutputReader,
}

impl Generator {
    /// A generator that depends on `seed` alone.
    pub fn new(seed: u64) -> Self {
        Self { bytes: blake3::Hasher::new().update(&seed.to_le_bytes()).finalize_xof() }
    }

    /// A number from 0 to `bound - 1`.
    pub fn below(&mut self, bound: usize) -> usize {
        let mut word = [0; 8];
        self.bytes.fill(&mut word);
        (u64::from_le_bytes(word) % bound as u64) as usize
    }

    /// A value of `size` nodes, or the leaf if `size` is 0.
    pub fn tree(&mut self, size: usize) -> Term {
        if size <= 1 {
            Term::LEAF
        } else if size == 2 || self.below(3) == 0 {
            Term::stem(&self.tree(size - 1))
        } else {
            let left = 1 + self.below(size - 2);
            Term::fork(&self.tree(left), &self.tree(size - 1 - left))
        }
    }

    /// A term of about `size` nodes, which may hold unreduced applications at any depth.
    pub fn term(&mut self, size: usize) -> Term {
        if size <= 3 {
            return self.tree(size);
        }
        let left = 1 + self.below(size - 2);
        match self.below(6) {
            0 => self.tree(size),
            1 => Term::stem(&self.term(size - 1)),
            2 => Term::fork(&self.term(left), &self.term(size - 1 - left)),
            _ => self.term(left).apply(&self.term(size - left)),
        }
    }
}
