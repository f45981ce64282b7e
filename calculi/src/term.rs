//! Terms of every calculus, written flat.
//!
//! A term is its tokens in prefix order. Nothing nests in memory, so no depth of term can overflow
//! the stack, and a subterm is a slice.

use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::builder::Builder;

/// The calculus that a term belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Calculus {
    /// The untyped lambda calculus.
    #[default]
    Lambda,
    /// The combinators `S` and `K`.
    Sk,
    /// `S`, `K` and the identity `I`.
    Ski,
    /// The combinators `S` and `F`, of which `F` takes its first argument apart.
    Sf,
}

impl Calculus {
    /// The combinator that stands beside `S`, if the calculus has combinators.
    pub(crate) fn partner(self) -> Option<Token> {
        match self {
            Self::Lambda => None,
            Self::Sk | Self::Ski => Some(Token::K),
            Self::Sf => Some(Token::F),
        }
    }
}

impl fmt::Display for Calculus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Lambda => "lambda",
            Self::Sk => "SK",
            Self::Ski => "SKI",
            Self::Sf => "SF",
        })
    }
}

/// A position in a term's table of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name(pub(crate) u32);

impl Name {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One node of a term. Its children follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Apply,
    /// The name only serves printing.
    Lambda(Name),
    /// A de Bruijn index: how many binders lie between the variable and its own.
    Bound(u32),
    Free(Name),
    S,
    K,
    I,
    F,
    /// A subterm below the depth that was asked for.
    Elided,
}

/// A term of the lambda, SK, SKI or SF calculus.
///
/// Two terms are equal when they differ at most in the names of their bound variables. A term
/// prints as text that reads back as an equal term, within the parser's limit on nesting.
#[derive(Clone)]
pub struct Term {
    pub(crate) calculus: Calculus,
    pub(crate) tokens: Vec<Token>,
    pub(crate) names: Arc<[String]>,
}

impl Term {
    /// The calculus that the term belongs to.
    pub fn calculus(&self) -> Calculus {
        self.calculus
    }

    /// The number of variables, combinators, abstractions and applications.
    pub fn size(&self) -> usize {
        self.tokens.len()
    }

    /// Whether a depth limit has cut a part of the term off.
    pub fn is_elided(&self) -> bool {
        self.tokens.contains(&Token::Elided)
    }

    /// The term `self argument`, with nothing reduced.
    pub fn apply(&self, argument: &Term) -> Result<Term, Error> {
        argument.expect(self.calculus)?;
        let mut builder = Builder::new(self.calculus);
        builder.push(Token::Apply)?;
        builder.append(self)?;
        builder.append(argument)?;
        Ok(builder.finish())
    }

    pub(crate) fn expect(&self, expected: Calculus) -> Result<(), Error> {
        if self.calculus == expected {
            return Ok(());
        }
        Err(Error::WrongCalculus { expected, found: self.calculus })
    }

    pub(crate) fn name(&self, name: Name) -> &str {
        &self.names[name.index()]
    }

    /// Another term over the same names.
    pub(crate) fn with_tokens(&self, tokens: Vec<Token>) -> Term {
        Term { calculus: self.calculus, tokens, names: Arc::clone(&self.names) }
    }

    /// For each position, where the subterm that starts there ends. The argument of an
    /// application at `p` starts at `ends[p + 1]`.
    pub(crate) fn ends(&self) -> Vec<usize> {
        let mut ends = vec![0; self.size()];
        for (position, token) in self.tokens.iter().enumerate().rev() {
            ends[position] = match token {
                Token::Apply => ends[ends[position + 1]],
                Token::Lambda(_) => ends[position + 1],
                _ => position + 1,
            };
        }
        ends
    }

    /// Each bound variable's position and its binder's, from left to right.
    pub(crate) fn bindings(&self, ends: &[usize]) -> Vec<(usize, usize)> {
        let mut scope: Vec<usize> = Vec::new();
        let mut bindings = Vec::new();
        for (position, token) in self.tokens.iter().enumerate() {
            while scope.pop_if(|binder| ends[*binder] <= position).is_some() {}
            match *token {
                Token::Lambda(_) => scope.push(position),
                Token::Bound(index) => {
                    bindings.push((position, scope[scope.len() - 1 - index as usize]));
                }
                _ => {}
            }
        }
        bindings
    }

    /// Computes a value for each subterm from the values of its children.
    pub(crate) fn fold<T>(
        &self,
        mut combine: impl FnMut(Layer<T>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut values = Vec::new();
        let pop = |values: &mut Vec<T>| values.pop().expect("a token's children follow it");
        for &token in self.tokens.iter().rev() {
            let layer = match token {
                Token::Apply => Layer::Apply(pop(&mut values), pop(&mut values)),
                Token::Lambda(_) => Layer::Lambda(pop(&mut values)),
                atom => Layer::Atom(atom),
            };
            values.push(combine(layer)?);
        }
        Ok(pop(&mut values))
    }
}

/// A node whose children have been folded into values.
pub(crate) enum Layer<T> {
    Apply(T, T),
    Lambda(T),
    Atom(Token),
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let same = |pair: (&Token, &Token)| match pair {
            (Token::Lambda(_), Token::Lambda(_)) => true,
            (Token::Free(ours), Token::Free(theirs)) => self.name(*ours) == other.name(*theirs),
            (ours, theirs) => ours == theirs,
        };
        self.calculus == other.calculus
            && self.size() == other.size()
            && self.tokens.iter().zip(&other.tokens).all(same)
    }
}

impl Eq for Term {}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
