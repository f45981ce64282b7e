//! Terms as trees.

use proptest::prelude::*;
use treeproof_calculi::{Calculus, Error, Term};
use treeproof_vm::{Format, NodeId, Store};

use crate::naive::{combinator_terms, lambda_terms};
use crate::{lambda, parse, seeded};

fn there_and_back(term: &Term) -> Term {
    let mut store = Store::new();
    let tree = term.quote(&mut store).unwrap();
    Term::unquote(term.calculus(), &store, tree).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_quoted_term_reads_back(
        term in lambda_terms(),
        combinators in combinator_terms(&["S", "F", "x", "long_name'"]),
    ) {
        for term in [lambda(&term.to_string()), parse(Calculus::Sf, &combinators.to_string())] {
            prop_assert_eq!(parse(term.calculus(), &there_and_back(&term).to_string()), term);
        }
    }
}

#[test]
fn quotations_are_as_documented() {
    let mut store = Store::new();
    for (term, tree) in [
        (lambda("λx. x"), "△ (△ △ △)"),
        (lambda("λy. y"), "△ (△ △ △)"),
        (lambda("λx y. y x"), "△ (△ (△ (△ △ △) (△ △ (△ (△ △) △))))"),
        (parse(Calculus::Sk, "S K"), "△ △ (△ △)"),
    ] {
        assert_eq!(term.quote(&mut store).unwrap(), Format::Term.read(&mut store, tree).unwrap());
    }
}

#[test]
fn a_tree_that_is_no_term_is_refused() {
    let mut store = Store::new();
    for tree in ["△", "△ △", "△ △ △", "△ (△ △ (△ (△ △) △))", "△ (△ △ (△ (△ △ △) △))"]
    {
        let tree = Format::Term.read(&mut store, tree).unwrap();
        let refusal = Term::unquote(Calculus::Lambda, &store, tree);
        assert!(matches!(refusal, Err(Error::NotATerm { .. })));
    }
}

#[test]
fn a_variable_cannot_pass_for_another_term() {
    let mut store = Store::new();
    for name in ["λn. n", "x y", "(x)", "\u{1b}[2J", "x#", "3", ""] {
        let name = store.string(name);
        let variable = store.stem(name);
        let tree = store.fork(NodeId::LEAF, variable);
        assert!(Term::unquote(Calculus::Lambda, &store, tree).is_err());
        assert!(name == NodeId::LEAF || Term::unquote(Calculus::Sk, &store, variable).is_err());
    }
    let name = store.string("S");
    let variable = store.stem(name);
    assert!(Term::unquote(Calculus::Sk, &store, variable).is_err());
}
