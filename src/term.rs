//! Terms of the lambda, SK, SKI and SF calculi, and their normal forms.

use std::fmt;

use treeproof_calculi as calculi;

use crate::{Error, Natural, Tree};

/// A calculus that [`Normalizer`] reduces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Calculus {
    /// Untyped lambda terms, written `λx y. body` or `\x body`.
    #[default]
    Lambda,
    /// `S x y z = x z (y z)` and `K x y = x`.
    Sk,
    /// `S`, and an `F` that takes its first argument apart.
    Sf,
    /// SK with `I x = x`.
    Ski,
}

impl Calculus {
    /// Every calculus.
    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Lambda, Self::Sk, Self::Ski, Self::Sf].into_iter()
    }

    /// Its name on the command line.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self {
            Self::Lambda => "lambda",
            Self::Sk => "sk",
            Self::Ski => "ski",
            Self::Sf => "sf",
        }
    }

    pub(crate) fn inner(self) -> calculi::Calculus {
        match self {
            Self::Lambda => calculi::Calculus::Lambda,
            Self::Sk => calculi::Calculus::Sk,
            Self::Ski => calculi::Calculus::Ski,
            Self::Sf => calculi::Calculus::Sf,
        }
    }
}

/// A term, which may have free variables. Terms are equal up to the renaming of bound variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term(pub(crate) calculi::Term);

impl Term {
    /// Reads the last bare term of a text, with the definitions before it expanded.
    pub fn parse(calculus: Calculus, text: &str) -> Result<Self, Error> {
        calculi::Term::parse(calculus.inner(), text).map(Self).map_err(Error::of)
    }

    /// The term as data, for a tree program that interprets the calculus.
    pub fn quote(&self) -> Result<Tree, Error> {
        Tree::try_build(|store| self.0.quote(store)).map_err(Error::of)
    }

    /// The code of a closed SK or SF term.
    #[doc(hidden)]
    pub fn to_code(&self) -> Result<Natural, Error> {
        self.0.to_code().map(Natural).map_err(Error::of)
    }

    /// The inverse of [`Term::quote`].
    pub fn unquote(calculus: Calculus, tree: &Tree) -> Result<Self, Error> {
        calculi::Term::unquote(calculus.inner(), &tree.store, tree.root)
            .map(Self)
            .map_err(Error::of)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reduces terms in normal order, under binders too.
///
/// ```
/// use treeproof::{Calculus, Normalizer, Term};
///
/// let term = Term::parse(Calculus::Lambda, "(λf x. f (f x)) g")?;
/// let normal = Normalizer::new().normalize(&term)?;
/// assert_eq!(normal.term(), &Term::parse(Calculus::Lambda, "λy. g (g y)")?);
/// assert_eq!(normal.steps(), 1);
/// # Ok::<(), treeproof::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Normalizer(pub(crate) calculi::Options);

impl Normalizer {
    /// Beta steps alone, to any depth, and ten million of them at most.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to contract `λx. f x` to `f` too.
    #[must_use]
    pub fn eta(mut self, eta: bool) -> Self {
        self.0.eta = eta;
        self
    }

    /// Stops this far down, so that the top of an infinite normal form can be seen.
    #[must_use]
    pub fn depth(mut self, depth: u32) -> Self {
        self.0.depth = Some(depth);
        self
    }

    /// Gives up after this many steps.
    #[must_use]
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.0.max_steps = steps;
        self
    }

    /// Gives up past this many bytes.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.0.max_memory = bytes;
        self
    }

    /// Finds the normal form whenever there is one within the limits.
    pub fn normalize(&self, term: &Term) -> Result<Normalized, Error> {
        let normal = term.0.normalize(&self.0).map_err(Error::of)?;
        Ok(Normalized { term: Term(normal.term), steps: normal.steps })
    }

    /// The term after each step.
    pub fn steps(&self, term: &Term) -> impl Iterator<Item = Result<Term, Error>> + use<> {
        self.trace(term).map(|step| step.map(|(_, term)| term))
    }

    /// Each step's kind of redex, such as `beta` or `S`, and the term after it.
    #[doc(hidden)]
    pub fn trace(
        &self,
        term: &Term,
    ) -> impl Iterator<Item = Result<(String, Term), Error>> + use<> {
        let named = |step: calculi::Step| (step.redex.to_string(), Term(step.term));
        term.0.trace(&self.0).map(move |step| step.map(named).map_err(Error::of))
    }

    /// The number that a numeral stands for.
    #[doc(hidden)]
    pub fn to_natural(&self, numeral: &Term) -> Result<Natural, Error> {
        numeral.0.to_natural(&self.0).map(Natural::from).map_err(Error::of)
    }
}

/// The end of a reduction.
#[derive(Clone, Debug)]
pub struct Normalized {
    term: Term,
    steps: u64,
}

impl Normalized {
    /// The normal form, or its top.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// How many redexes were contracted.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Whether nothing was cut off at [`Normalizer::depth`].
    pub fn is_whole(&self) -> bool {
        !self.term.0.is_elided()
    }
}
