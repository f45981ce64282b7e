//! The normalisers against published results and against a naive twin.

mod calculator;
mod combinators;
mod compiler;
mod limits;
mod naive;
mod on_codes;
mod quoting;
mod twin;

use proptest::test_runner::{Config, RngSeed};
use treeproof_calculi::{Calculus, Options, Term};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn parse(calculus: Calculus, text: &str) -> Term {
    Term::parse(calculus, text).unwrap_or_else(|error| panic!("{error}"))
}

fn lambda(text: &str) -> Term {
    parse(Calculus::Lambda, text)
}

/// The printed normal form, and the steps to it.
fn normal(term: &Term, options: &Options) -> (String, u64) {
    let normal = term.normalize(options).unwrap();
    (normal.term.to_string(), normal.steps)
}

fn printed_steps(term: &Term, count: usize) -> Vec<String> {
    term.trace(&Options::default()).take(count).map(|step| step.unwrap().term.to_string()).collect()
}
