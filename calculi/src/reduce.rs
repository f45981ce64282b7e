//! Reduction in normal order: to the end, or one step at a time.

mod beta;
mod combinators;
mod eta;

use std::fmt;

use crate::room::Room;
use crate::{Calculus, Error, Term};

/// The most nodes in all the terms of a trace together.
pub const MAX_TRACE_NODES: usize = 1 << 22;

/// How far to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Also contract `λx. f x` to `f`, where `f` does not use `x`.
    pub eta: bool,
    /// Leave unreduced, and print as `...`, what lies inside this many arguments and bodies.
    pub depth: Option<u32>,
    /// The most steps to take.
    pub max_steps: u64,
    /// The most bytes to take.
    pub max_memory: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { eta: false, depth: None, max_steps: 10_000_000, max_memory: u64::MAX }
    }
}

/// The kind of redex that a step contracts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Redex {
    /// `(λx. body) a = body[a/x]`
    Beta,
    /// `λx. f x = f`
    Eta,
    /// `S x y z = x z (y z)`
    S,
    /// `K x y = x`
    K,
    /// `I x = x`
    I,
    /// `F S x y = x`, `F F x y = x` and `F (a b) x y = y a b`
    F,
}

impl fmt::Display for Redex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Beta => "beta",
            Self::Eta => "eta",
            Self::S => "S",
            Self::K => "K",
            Self::I => "I",
            Self::F => "F",
        })
    }
}

/// The end of a reduction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Normalized {
    /// The normal form, or its top if [`Term::is_elided`].
    pub term: Term,
    /// How many redexes were contracted.
    pub steps: u64,
}

/// One step of a reduction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What was contracted.
    pub redex: Redex,
    /// The whole term after the step.
    pub term: Term,
}

impl Term {
    /// Contracts the leftmost outermost redex until none is left, which reaches the normal form
    /// whenever there is one. Eta steps, if asked for, come last.
    pub fn normalize(&self, options: &Options) -> Result<Normalized, Error> {
        let mut budget = Budget::new(options);
        let term = reduce(self, options, &mut budget)?;
        Ok(Normalized { term, steps: budget.steps })
    }

    /// The steps that [`Term::normalize`] takes. The iterator ends after the last step or the
    /// first error, and its terms together have at most [`MAX_TRACE_NODES`] nodes.
    pub fn trace(&self, options: &Options) -> impl Iterator<Item = Result<Step, Error>> + use<> {
        let options = *options;
        let mut budget = Budget::new(&options);
        let mut current = Some(self.clone());
        let mut shown = 0;
        std::iter::from_fn(move || {
            budget.allow_one_step();
            let term = match reduce(&current.take()?, &options, &mut budget) {
                Ok(term) => term,
                Err(error) => return Some(Err(error)),
            };
            let redex = budget.last?;
            shown += term.size();
            if shown > MAX_TRACE_NODES {
                return Some(Err(Error::TraceLimit));
            }
            current = Some(term.clone());
            Some(Ok(Step { redex, term }))
        })
    }
}

fn reduce(term: &Term, options: &Options, budget: &mut Budget) -> Result<Term, Error> {
    let room = &Room::new(options.max_memory);
    let tokens = match term.calculus {
        Calculus::Lambda => beta::reduce(term, budget, room)?,
        _ => combinators::reduce(term, budget, room)?,
    };
    let term = term.with_tokens(tokens);
    if options.eta { eta::reduce(&term, budget) } else { Ok(term) }
}

/// Counts steps, and tells a machine when to stop reducing. A machine that has been paused copies
/// the rest of its term as it stands, which is how one machine serves both results and traces.
struct Budget {
    steps: u64,
    max_steps: u64,
    max_depth: Option<u32>,
    single_step: bool,
    last: Option<Redex>,
}

impl Budget {
    fn new(options: &Options) -> Self {
        let Options { max_steps, depth, .. } = *options;
        Self { steps: 0, max_steps, max_depth: depth, single_step: false, last: None }
    }

    fn allow_one_step(&mut self) {
        self.single_step = true;
        self.last = None;
    }

    fn is_paused(&self) -> bool {
        self.single_step && self.last.is_some()
    }

    /// Asks to contract a redex.
    fn take(&mut self, redex: Redex) -> Result<bool, Error> {
        if self.is_paused() {
            return Ok(false);
        }
        if self.steps == self.max_steps {
            return Err(Error::StepLimit(self.max_steps));
        }
        self.steps += 1;
        self.last = Some(redex);
        Ok(true)
    }

    /// Whether to cut off a subterm at this depth. A paused machine cuts nothing, because later
    /// steps may bring the subterm up.
    fn elides(&self, depth: u32) -> bool {
        !self.is_paused() && self.max_depth.is_some_and(|max| depth >= max)
    }
}
