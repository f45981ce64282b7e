//! The normaliser and the interpreters that are tree programs, against those in Rust.

use std::fs;

use treeproof::{Calculus, Format, Normalizer, Term, Tree};
use treeproof_calculi as calculi;
use treeproof_vm::naive::Generator;

use super::{Calculator, Program, path};

fn quoted(calculus: Calculus, text: &str) -> Tree {
    Term::parse(calculus, text).unwrap().quote().unwrap()
}

fn quoted_lambda_file(file: &str) -> Tree {
    let (mut reader, path) = (calculi::Reader::new(calculi::Calculus::Lambda), path(file));
    let term = reader.term(&fs::read_to_string(&path).unwrap(), Some(&path)).unwrap();
    quoted(Calculus::Lambda, &term.to_string())
}

/// Some atoms side by side and, if there are binders to draw from, under one of them.
fn random_text(random: &mut Generator, atoms: &[&str], binders: &[&str], depth: usize) -> String {
    if depth == 0 || random.below(4) == 0 {
        return atoms[random.below(atoms.len())].to_owned();
    }
    let binder = binders.get(random.below(2 * binders.len() + 1)).unwrap_or(&"");
    let count = if binders.is_empty() { 2 + random.below(3) } else { 1 + random.below(3) };
    let parts: Vec<_> =
        (0..count).map(|_| random_text(random, atoms, binders, depth - 1)).collect();
    format!("({binder}{})", parts.join(" "))
}

fn agrees_on_random_terms(file: &str, calculus: Calculus, atoms: &[&str], binders: &[&str]) {
    let (program, mut random, mut reduced) = (Program::open(file), Generator::new(7), 0);
    for _ in 0..200 {
        let term = Term::parse(calculus, &random_text(&mut random, atoms, binders, 4)).unwrap();
        let Ok(normal) = Normalizer::new().max_steps(40).normalize(&term) else { continue };
        program.gives(&[term.quote().unwrap()], normal.term().quote().unwrap());
        reduced += usize::from(normal.steps() > 1);
    }
    assert!(reduced > 50, "only {reduced} terms took more than a step");
}

#[test]
fn the_normaliser_agrees_with_the_calculator() {
    let (file, binders) = ("lambda/normalize.lamb", ["λx. ", "λy. ", "λz x. "]);
    agrees_on_random_terms(file, Calculus::Lambda, &["x", "y", "z"], &binders);
    let unused_loop = quoted(Calculus::Lambda, "(λx y. y) ((λx. x x) (λx. x x))");
    Program::open(file).gives(&[unused_loop], quoted(Calculus::Lambda, "λy. y"));
}

#[test]
fn the_normaliser_refuses_what_is_no_term() {
    let program = Program::open("lambda/normalize.lamb");
    // A leaf, a leaf under a binder, two indices with no binder, and one with a leading zero.
    for tree in ["△", "△ △", "△ △ △", "△ (△ △ (△ (△ △) △))", "△ (△ △ (△ △ △))"]
    {
        program.gives(&[Tree::parse(Format::Term, tree).unwrap()], Tree::leaf());
    }
}

#[test]
fn a_law_is_proved_for_all_p_numerals_and_not_for_church_numerals() {
    let program = Program::open("lambda/normalize.lamb");
    let stuck = "λn f x. n (λg h. h (g f)) (λy. x) f";
    for (file, normal) in [("lambda/identity.lamb", "λn. n"), ("lambda/not-identity.lamb", stuck)]
    {
        let (term, normal) = ([quoted_lambda_file(file)], quoted(Calculus::Lambda, normal));
        program.gives(&term, normal.clone());
        program.proves(&term, normal);
    }
}

#[test]
fn the_sk_interpreter_agrees_with_the_calculator() {
    agrees_on_random_terms("combinators/sk.lamb", Calculus::Sk, &["S", "S", "K", "K", "x"], &[]);
    let (program, sk) = (Program::open("combinators/sk.lamb"), |text| quoted(Calculus::Sk, text));
    program.gives(&[sk("K x (S(SKK)(SKK)(S(SKK)(SKK)))")], sk("x"));
    program.proves(&[sk("2 z f")], sk("f (f z)"));
}

#[test]
fn the_sf_interpreter_agrees_with_the_calculator() {
    agrees_on_random_terms("combinators/sf.lamb", Calculus::Sf, &["S", "S", "F", "F", "x"], &[]);
}

#[test]
fn sf_tells_two_identities_apart() {
    let file = "combinators/tell.sf";
    let calculator = Calculator::with(calculi::Calculus::Sf, file);
    calculator.gives("p (S K S x) (S K K x)", "p x x");
    calculator.equal("tell (S K S)", "true");
    calculator.equal("tell (S K K)", "false");
    let term = quoted(Calculus::Sf, &fs::read_to_string(path(file)).unwrap());
    Program::open("combinators/sf.lamb").proves(&[term], quoted(Calculus::Sf, "answers yes no"));
}

#[test]
fn one_number_doubles_in_sk() {
    let calculator = Calculator::with(calculi::Calculus::Sk, "combinators/double.sk");
    let code = calculator.term("double").to_code().unwrap();
    for x in 0..20 {
        assert_eq!(calculi::sk_universal(&code, x, &calculator.options).unwrap(), 2 * x);
    }
}
