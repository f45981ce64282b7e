//! SK and SF: their rules, numerals, codes and universal operations.

use std::collections::HashSet;

use num_bigint::BigUint;
use proptest::prelude::*;
use treeproof_calculi::Calculus::{Sf, Sk};
use treeproof_calculi::{Calculus, Error, Options, Term, sf_universal, sk_universal};

use crate::naive::combinator_terms;
use crate::{normal, options, parse, printed_steps, seeded};

fn normal_form(calculus: Calculus, text: &str) -> String {
    normal(&parse(calculus, text), &Options::default()).0
}

fn code(calculus: Calculus, text: &str) -> BigUint {
    parse(calculus, text).to_code().unwrap()
}

#[test]
fn each_rule_does_what_it_says() {
    assert_eq!(normal_form(Sk, "((S @ x) @ y) @ z"), "x z (y z)");
    assert_eq!(normal_form(Sk, "(K @ y) @ z"), "y");
    assert_eq!(normal_form(Sf, "F S x y"), "x");
    assert_eq!(normal_form(Sf, "F F x y"), "x");
    assert_eq!(normal_form(Sf, "F (S a b) x y"), "y (S a) b");
}

#[test]
fn f_waits_for_a_head_normal_form() {
    assert_eq!(printed_steps(&parse(Sf, "F (F F S S) x y"), 9), ["F S x y", "x"]);
    assert_eq!(normal_form(Sf, "F (a b) x (F F y y)"), "F (a b) x y");
    let looping = "i = S (F F) S\nw = S i i\nF (S (w w)) x (F F)";
    assert_eq!(normal_form(Sf, looping), "S");
}

#[test]
fn two_identities_look_alike_to_sk() {
    assert_eq!(normal_form(Sk, "S K S x"), "x");
    assert_eq!(normal_form(Sk, "S K K x"), "x");
}

#[test]
fn numerals_iterate_their_second_argument() {
    assert_eq!(parse(Sk, "0"), parse(Sk, "K"));
    assert_eq!(parse(Sk, "1"), parse(Sk, "(S @ (K @ (S @ ((S @ K) @ K)))) @ K"));
    assert_eq!(normal_form(Sk, "0 z f"), "z");
    assert_eq!(normal_form(Sk, "1 z f"), "f z");
    assert_eq!(normal_form(Sf, "3 z f"), "f (f (f z))");
    for (calculus, n) in
        [Sk, Sf].into_iter().flat_map(|calculus| (0..20).map(move |n| (calculus, n)))
    {
        let numeral = Term::numeral(calculus, n).unwrap();
        assert_eq!(normal(&numeral, &Options::default()).1, 0);
        assert_eq!(numeral.to_natural(&Options::default()).unwrap(), n);
    }
}

#[test]
fn the_first_codes_are_these() {
    let first = |calculus| -> Vec<String> {
        (0..8u8).map(|n| Term::from_code(calculus, &n.into()).unwrap().to_string()).collect()
    };
    // {0, 0} = 0, {0, 1} = 1, {0, 2} = 2, {1, 0} = 3, {2, 0} = 4 and {0, 3} = 5.
    assert_eq!(first(Sk), ["S", "K", "S S", "S K", "S (S S)", "K S", "S S S", "S (S K)"]);
    assert_eq!(first(Sf), ["S", "F", "S S", "F S", "S S S", "F S S", "S F", "F F"]);
}

#[test]
fn every_natural_is_a_code_of_its_own_term() {
    for calculus in [Sk, Sf] {
        let mut seen = HashSet::new();
        for n in (0..3000u32).map(BigUint::from) {
            let term = Term::from_code(calculus, &n).unwrap();
            assert_eq!(term.to_code().unwrap(), n);
            assert!(calculus == Sk || normal(&term, &Options::default()).1 == 0);
            assert!(seen.insert(term.to_string()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_sk_term_has_a_code(term in combinator_terms(&["S", "K"])) {
        let term = parse(Sk, &term.to_string());
        prop_assert_eq!(parse(Sk, &format!("code:{}", term.to_code().unwrap())), term);
    }

    #[test]
    fn just_the_sf_normal_forms_have_codes(term in combinator_terms(&["S", "F"])) {
        let term = parse(Sf, &term.to_string());
        let Ok(normal) = term.normalize(&options(|o| o.max_steps = 50)) else { return Ok(()) };
        prop_assert_eq!(term.to_code().is_ok(), normal.steps == 0);
        let code = normal.term.to_code().unwrap();
        prop_assert_eq!(Term::from_code(Sf, &code).unwrap(), normal.term);
    }
}

#[test]
fn the_universal_operation_of_sk_runs_a_number_on_a_number() {
    let successor = code(Sk, "S (K (S (S K K)))");
    // λn. n 0 (λm. successor (successor m))
    let double = code(Sk, "up = S(K(S(SKK)))\nS (S (SKK) (K 0)) (K (S (K up) up))");
    for x in 0..30 {
        assert_eq!(sk_universal(&successor, x, &Options::default()).unwrap(), x + 1);
        assert_eq!(sk_universal(&double, x, &Options::default()).unwrap(), 2 * x);
    }
    let no_numeral = sk_universal(&code(Sk, "K S"), 1, &Options::default());
    assert!(matches!(no_numeral, Err(Error::NotANumeral)));
}

#[test]
fn the_universal_operation_of_sf_needs_no_numerals() {
    let identity = code(Sf, "S (F F) S");
    for x in (0..100u8).map(BigUint::from) {
        assert_eq!(sf_universal(&identity, &x, &Options::default()).unwrap(), x);
        // The code of `S a` is 2 (1 + 2 a).
        let applied = sf_universal(&code(Sf, "S"), &x, &Options::default()).unwrap();
        assert_eq!(applied, x * 4u8 + 2u8);
    }
}

#[test]
fn terms_may_be_written_tight_or_over_several_lines() {
    assert_eq!(parse(Sk, "S(KS)K x SK"), parse(Sk, "S (K S) K x S K"));
    let text = "# compose\nB = S\n\t(K S)\u{a0}K  # the same\r\nB = B\n\n(B f\ng) x";
    assert_eq!(normal_form(Sk, text), "f (g x)");
    assert_eq!(normal_form(Sf, "K = F F\nS K K x"), "x");
}

#[test]
fn broken_text_is_refused_with_its_place() {
    for (calculus, text, expected) in [
        (Sk, "S (K", "line 1, column 3: this `(` is never closed"),
        (Sk, "S\n K)", "line 2, column 3: this `)` closes nothing"),
        (Sk, "S ()", "line 1, column 4: expected a term before this"),
        (Sk, "S @", "line 1, column 3: expected a term after this"),
        (Sk, "i =", "line 1, column 3: expected a term after this"),
        (Sk, "i x = x", "line 1, column 5: `=` must follow one name"),
        (Sk, "S \u{1b}", "line 1, column 3: no term holds this character"),
        (Sk, "λx. x", "line 1, column 1: combinator terms have no λ"),
        (Sk, "SKKx", "line 1, column 1: unknown name"),
        (Sk, "code:1x", "line 1, column 1: expected a number"),
        (Sk, "S F", "line 1, column 3: F is not a combinator of SK"),
        (Sf, "S K", "line 1, column 3: K is not a combinator of SF"),
        (Sk, "# nothing", "there is no term"),
    ] {
        let error = Term::parse(calculus, text).unwrap_err();
        assert!(error.to_string().starts_with(expected), "{text}: {error}");
        assert!(!error.is_limit());
    }
}
