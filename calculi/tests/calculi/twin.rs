//! The machines take the very steps that the textbook definitions take.

use std::iter::successors;

use proptest::prelude::*;
use treeproof_calculi::{Calculus, Options, Term};

use crate::naive::{Naive, combinator_terms, lambda_terms};
use crate::{lambda, options, parse, seeded};

const STEPS: usize = 40;

/// Compares the first steps, and gives the normal form if they reach it.
fn agree(calculus: Calculus, start: &Naive) -> Option<Naive> {
    let read = |term: &Naive| parse(calculus, &term.to_string());
    let reduction = successors(Some(start.clone()), |term| term.step(Naive::contract));
    let expected: Vec<Naive> = reduction.take(STEPS).take_while(|t| t.size() < 1000).collect();
    let (term, steps) = (read(start), expected.len().checked_sub(1)?);

    let mut trace = term.trace(&Options::default());
    for expected in &expected[1..] {
        let found = trace.next().expect("another step").unwrap().term;
        assert_eq!(found, read(expected));
        assert_eq!(parse(calculus, &found.to_string()), found, "printing must not capture");
    }
    let result = term.normalize(&options(|o| o.max_steps = steps as u64));
    if expected[steps].step(Naive::contract).is_some() {
        assert!(result.unwrap_err().is_limit());
        return None;
    }
    let result = result.unwrap();
    assert_eq!((result.term, result.steps), (read(&expected[steps]), steps as u64));
    assert!(trace.next().is_none());
    expected.into_iter().last()
}

fn last_of_trace(term: &Term, options: &Options) -> (Term, u64) {
    term.trace(options).fold((term.clone(), 0), |(_, count), step| (step.unwrap().term, count + 1))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn beta(term in lambda_terms()) {
        agree(Calculus::Lambda, &term);
    }

    #[test]
    fn eta(term in lambda_terms(), expansions in 0..3usize) {
        let binders = ["p", "q"][..expansions].iter();
        let term = binders.fold(term, |f, &x| {
            Naive::Lambda(x.into(), crate::naive::apply(f, Naive::Atom(x.into())).into())
        });
        let Some(normal) = agree(Calculus::Lambda, &term) else { return Ok(()) };
        let reduction = successors(Some(normal.clone()), |term| term.step(Naive::contract_eta));
        let (steps, expected) = reduction.enumerate().last().unwrap();
        let (start, with_eta) = (lambda(&normal.to_string()), options(|o| o.eta = true));
        let found = start.normalize(&with_eta).unwrap();
        let found = (found.term, found.steps);
        prop_assert_eq!(&found, &(lambda(&expected.to_string()), steps as u64));
        prop_assert_eq!(found, last_of_trace(&start, &with_eta));
    }

    #[test]
    fn sk(term in combinator_terms(&["S", "S", "K", "K", "x"])) {
        agree(Calculus::Sk, &term);
    }

    #[test]
    fn sf(term in combinator_terms(&["S", "S", "F", "F", "F", "x"])) {
        agree(Calculus::Sf, &term);
    }
}
