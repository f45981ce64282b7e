//! Deep terms work, and endless ones are refused.

use num_bigint::BigUint;
use treeproof_calculi::{Calculus, Error, MAX_CODE_BITS, Options, Term};
use treeproof_vm::{NodeId, Store};

use crate::{lambda, normal, options, parse};

const DEEP: usize = 200_000;

#[test]
fn a_deep_normal_form_is_made_printed_compared_and_quoted() {
    let term = lambda("two = λf x. f (f x)\nλf x. two two two two f (two two two two f x)");
    let result = term.normalize(&options(|o| o.eta = true)).unwrap().term;
    assert!(result == Term::numeral(Calculus::Lambda, 1 << 17).unwrap());
    assert_eq!(result.to_string().matches("f ").count(), 1 + (1 << 17));
    let mut store = Store::new();
    let tree = result.quote(&mut store).unwrap();
    assert!(Term::unquote(Calculus::Lambda, &store, tree).unwrap() == result);
}

#[test]
fn many_binders_of_one_name_are_told_apart() {
    let nest = lambda("λn. n (λk t x. k (t x)) (λt. t) s");
    let term = nest.apply(&Term::numeral(Calculus::Lambda, DEEP as u64).unwrap()).unwrap();
    let (printed, _) = normal(&term, &Options::default());
    assert!(printed.starts_with("λx x1 x2 ") && printed.ends_with(&format!(" x{}", DEEP - 1)));
    assert_eq!(normal(&term, &options(|o| o.eta = true)).0, "s");
}

#[test]
fn deep_combinator_terms_are_read_and_reduced() {
    let nested = |open: &str, close: &str| format!("{}x{}", open.repeat(DEEP), close.repeat(DEEP));
    let identities = parse(Calculus::Sk, &nested("SKK(", ")"));
    assert_eq!(normal(&identities, &Options::default()), ("x".into(), 2 * DEEP as u64));
    let stuck = parse(Calculus::Sf, &nested("F(", ")a b"));
    assert!(stuck.normalize(&Options::default()).unwrap().term == stuck);
}

#[test]
fn a_loop_meets_the_step_limit() {
    let few = options(|o| o.max_steps = 1000);
    for term in [lambda("(λx. x x) (λx. x x)"), parse(Calculus::Sk, "S(SKK)(SKK)(S(SKK)(SKK))")] {
        assert!(matches!(term.normalize(&few), Err(Error::StepLimit(1000))));
    }
    let trace: Vec<_> = lambda("(λx. x x) (λx. x x)").trace(&few).collect();
    assert!(matches!(trace[999..], [Ok(_), Err(Error::StepLimit(1000))]));
}

#[test]
fn an_endless_trace_ends() {
    let last = lambda("(λx. x x) (λx. x x) 5000").trace(&Options::default()).last();
    assert!(matches!(last, Some(Err(Error::TraceLimit))));
}

#[test]
fn a_term_that_doubles_meets_the_size_limit() {
    let definitions = format!("a = x\n{}", "a = a a\n".repeat(100));
    for calculus in [Calculus::Lambda, Calculus::Sk] {
        assert!(matches!(Term::parse(calculus, &format!("{definitions}a")), Err(Error::SizeLimit)));
        assert_eq!(parse(calculus, &format!("{definitions}b")).size(), 1);
    }
    let doubling = format!("d = λx. f x x\n{}x{}", "d (".repeat(40), ")".repeat(40));
    let unbounded = options(|o| o.max_steps = u64::MAX);
    assert!(matches!(lambda(&doubling).normalize(&unbounded), Err(Error::SizeLimit)));

    let mut store = Store::new();
    let tree = (0..200).fold(NodeId::LEAF, |tree, _| store.fork(tree, tree));
    assert!(matches!(Term::unquote(Calculus::Sk, &store, tree), Err(Error::SizeLimit)));
    assert!(matches!(Term::parse(Calculus::Sk, &"9".repeat(30)), Err(Error::SizeLimit)));
}

#[test]
fn an_overlong_code_is_refused() {
    let code = BigUint::from(1u8) << MAX_CODE_BITS;
    assert!(matches!(Term::from_code(Calculus::Sk, &code), Err(Error::CodeLimit)));
}
