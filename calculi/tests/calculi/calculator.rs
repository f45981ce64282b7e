//! The lambda calculator, on the terms of Oleg Kiselyov's notes on the lambda calculus.

use treeproof_calculi::{Calculus, Error, Options, Reader, Redex, Term};

use crate::{lambda, normal, options, printed_steps};

fn normal_form(text: &str) -> String {
    normal(&lambda(text), &Options::default()).0
}

#[test]
fn the_first_of_a_pair_takes_six_steps() {
    let definitions = "pair = λx y p. p x y\nfst = λp. p (λx y. x)\n";
    for (text, expected) in [("fst (pair x y)", "x"), ("λx y. fst (pair x y)", "λx y. x")] {
        let term = lambda(&format!("{definitions}{text}"));
        assert_eq!(normal(&term, &Options::default()), (expected.into(), 6));
    }
}

#[test]
fn an_unused_argument_is_not_reduced() {
    assert_eq!(normal_form("(λx y. y) ((λx. x x) (λx. x x))"), "λy. y");
}

#[test]
fn a_binder_is_renamed_only_on_a_clash() {
    assert_eq!(normal_form(r"(\x\y.x y) y"), "λy1. y y1");
    assert_eq!(normal_form(r"(\x\z.x z) y"), "λz. y z");
    assert_eq!(normal_form(r"(\x\u.x u) y"), "λu. y u");
    assert_eq!(normal_form("λx x. x"), "λx x. x");
    assert_eq!(normal_form("x (λx. x) x"), "x (λx. x) x");
    assert_eq!(normal_form("(λx y y1. x y y1) y"), "λy2 y1. y y2 y1");
}

#[test]
fn self_application_forces_renaming_midway() {
    let term = lambda(r"(\y. y y) (\z.\x. z x)");
    assert_eq!(
        printed_steps(&term, 9),
        ["(λz x. z x) (λz x. z x)", "λx. (λz x. z x) x", "λx x1. x x1"]
    );
}

#[test]
fn one_term_needs_ever_more_names() {
    let term = lambda(r"(\y.y s y) (\t\z\x. z (t x) z)");
    let w = "(λt z x. z (t x) z)";
    let expected = [
        format!("{w} s {w}"),
        format!("(λz x. z (s x) z) {w}"),
        format!("λx. {w} (s x) {w}"),
        format!("λx. (λz x1. z (s x x1) z) {w}"),
        format!("λx x1. {w} (s x x1) {w}"),
        format!("λx x1. (λz x2. z (s x x1 x2) z) {w}"),
        format!("λx x1 x2. {w} (s x x1 x2) {w}"),
    ];
    assert_eq!(printed_steps(&term, 7), expected);
}

#[test]
fn a_simply_typed_term_forces_renaming_too() {
    let term = lambda("λt. (λy. y (y t)) (λu z x. u x z)");
    let steps = printed_steps(&term, 9);
    assert_eq!(
        steps[steps.len() - 3..],
        ["λt z x. (λz x. t x z) x z", "λt z x. (λx1. t x1 x) z", "λt z x. t z x"]
    );
}

#[test]
fn equality_ignores_bound_names_alone() {
    assert_eq!(lambda("λx y. x y z"), lambda("λy x. y x z"));
    assert_ne!(lambda("λx y. x"), lambda("λx y. y"));
    assert_ne!(lambda("λx. y"), lambda("λx. z"));
    assert_ne!(lambda("λx. x"), lambda("λy. x"));
}

#[test]
fn eta_steps_come_last_and_are_counted() {
    let (term, with_eta) = (lambda("λx y. (λz. z) f x y"), options(|o| o.eta = true));
    assert_eq!(normal(&term, &with_eta), ("f".into(), 3));
    let redexes: Vec<Redex> = term.trace(&with_eta).map(|step| step.unwrap().redex).collect();
    assert_eq!(redexes, [Redex::Beta, Redex::Eta, Redex::Eta]);
    assert_eq!(normal(&lambda("λx. f x x"), &with_eta).0, "λx. f x x");
    assert_eq!(normal(&lambda("λx. f (λy. x y)"), &with_eta).0, "f");
}

#[test]
fn a_fixed_point_prints_to_a_depth() {
    let term = lambda("(λf. (λp. p p) (λc. f (c c))) c");
    let ten = options(|o| o.depth = Some(10));
    assert_eq!(normal(&term, &ten).0, "c (c (c (c (c (c (c (c (c (c (...))))))))))");
    assert!(term.normalize(&ten).unwrap().term.is_elided());
    assert_eq!(term.trace(&ten).count() as u64, normal(&term, &ten).1);

    let binders = lambda(r"(\y.y s y) (\t\z\x. z (t x) z)");
    assert_eq!(normal(&binders, &options(|o| o.depth = Some(3))).0, "λx x x. ...");
    assert!(!lambda("λx. f x").normalize(&ten).unwrap().term.is_elided());
}

#[test]
fn eta_keeps_a_variable_that_an_elided_part_may_use() {
    let shallow = options(|o| (o.depth, o.eta) = (Some(3), true));
    assert_eq!(normal(&lambda("λx. f (g x) x"), &shallow).0, "λx. f (g (...)) x");
}

#[test]
fn definitions_hide_earlier_ones_and_capture_nothing() {
    assert_eq!(normal_form("a = x\nb = a\na = y\nf a b"), "f y x");
    assert_eq!(normal_form("a = x\nλx. a x"), "λx1. x x1");
    assert_eq!(normal_form("a = x\nλa. a"), "λa. a");

    let mut reader = Reader::new(Calculus::Lambda);
    assert!(matches!(reader.term("twice = λf x. f (f x)", None), Err(Error::NoTerm)));
    let four = reader.term("twice twice", None).unwrap();
    assert_eq!(four.to_natural(&Options::default()).unwrap(), 4);
    reader.read("huge = 1000000000000\nhuge", None).unwrap();
    assert!(matches!(reader.term("huge", None), Err(Error::SizeLimit)));
}

#[test]
fn only_what_iterates_is_a_numeral() {
    assert_eq!(Term::numeral(Calculus::Lambda, 4).unwrap().to_string(), "λf x. f (f (f (f x)))");
    assert_eq!(lambda("λf. f").to_natural(&Options::default()).unwrap(), 1);
    for text in ["λf x. f", "λf x. x f", "λf x. f x x", "λf x. f (g x)", "n"] {
        assert!(matches!(lambda(text).to_natural(&Options::default()), Err(Error::NotANumeral)));
    }
}

#[test]
fn literals_and_types_are_encoded_as_functions() {
    assert_eq!(lambda("2"), lambda("λf x. f (f x)"));
    assert_eq!(lambda("λc. [c, n]"), lambda("λa f z. f a (f n z)"));
    assert_eq!(lambda(r#""a\n""#), lambda("[97, 10]"));
    let list = |text: &str| normal_form(&format!("List = Nil | Cons hd tl\n{text}"));
    assert_eq!(list("Cons a Nil"), "λon_Nil on_Cons. on_Cons a (λon_Nil on_Cons. on_Nil)");
    assert_eq!(list("List_match e f (Cons a b)"), "f a b");
    assert_eq!(list("p (Nil_Dispatch y n Nil) (Nil_Dispatch y n (Cons a b))"), "p y n");
    assert_eq!(list("p (Cons_Dispatch y n Nil) (Cons_Dispatch y n (Cons a b))"), "p n (y a b)");
    assert!(Term::parse(Calculus::Lambda, "{ a: b }").is_err());
}
