//! Compiled code means what normal order says, and runs eagerly.

use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::strategy::Strategy as _;
use proptest::test_runner::TestRng;
use treeproof_vm::{Format, Store, Strategy, Subterms, naive};

use crate::{LOOP, Machine, assert_eager, assert_runs, assert_same, seeded};

const Y: &str = r"Y = \f (\x f (x x)) (\x f (x x))";
const FACTORIAL_STEP: &str = r"(\self \n if (eq n 0) 1 (mul n (self (sub n 1))))";

#[test]
fn the_k_and_eta_rules_apply() {
    assert_same(r"\a \b a", "△ △");
    assert_same(r"\x 5", "△ △ 5");
    assert_same(r"\a \b △ a b", "△");
    assert_same(r"\a \b add a b", "add");
}

#[test]
fn what_is_unused_may_loop() {
    assert_same(&format!("unused = {LOOP}\n1"), "1");
    assert_same(&format!("used = {LOOP}\nconst 1 used"), "1");
    assert_same(&format!("head [1, {LOOP}]"), "1");
    assert_same(&format!(r"\x add x (if true 1 {LOOP})"), r"\x add x 1");
    assert_same(&format!(r"{Y}; nth 3 (Y (cons 7))"), "7");
    assert_runs(Strategy::Auto, &format!(r"\x const x {LOOP}"), &["1"], "1");
    assert_runs(Strategy::Auto, &format!(r"\f f 1 {LOOP}"), &["const"], "1");
}

#[test]
fn a_lambda_or_a_fix_is_a_finite_tree() {
    for text in [
        format!("fix {FACTORIAL_STEP}"),
        format!(r"{Y}; \n Y {FACTORIAL_STEP} n"),
        format!(r"\x {LOOP}"),
        format!(r"\x \y [x, {LOOP} y, △ {LOOP}]"),
        r"fix \self self".into(),
        "add 1 (mul 6 7)".into(),
    ] {
        for mut machine in Machine::both() {
            let tree = machine.tree(&text);
            assert!(machine.store.is_value(tree), "{text}");
        }
    }
}

#[test]
fn a_term_with_no_normal_form_is_left_to_run() {
    for form in [format!("Y {FACTORIAL_STEP}"), format!(r"\n Y {FACTORIAL_STEP} n")] {
        assert_runs(Strategy::Auto, &format!("{Y}; {form}"), &["5"], "120");
    }
}

#[test]
fn plain_recursion_runs_eagerly() {
    let ackermann = r"fix \self \m \n if (is_zero m) (succ n) $
        if (is_zero n) (self (pred m) 1) (self (pred m) (self m (pred n)))";
    for (program, arguments, result) in [
        (format!("fix {FACTORIAL_STEP}").as_str(), &["10"][..], "3628800"),
        (&format!("step = {FACTORIAL_STEP}; fix step"), &["5"], "120"),
        (ackermann, &["2", "3"], "9"),
        (r"fix \self \i \xs match_list i (\_ self (succ i)) xs", &["0", "[5, 5, 5]"], "3"),
        (r"fix \self \i match_list i \_ self (succ i)", &["0", "[5, 5, 5]"], "3"),
        (r"fix \self \i match_option i \o self (succ i) o", &["0", "some (some none)"], "2"),
        (r"fix \self \i triage i (self (succ i)) \_ self (add 9 i)", &["0", "△ △ (△ △)"], "10"),
        (r"fix \self \n match_bool n (self (succ n)) (lt 4 n)", &["0"], "5"),
        (r"fix \self \n or (lt 4 n) (self (succ n))", &["0"], "true"),
        (r"fix \self \n and (lt n 4) (self (succ n))", &["0"], "false"),
        (r"fix \self \n if (is_zero n) 7 (self 0)", &["3"], "7"),
        (r"\end fix \self \n if (eq n end) [] (cons n (self (succ n)))", &["3", "1"], "[1, 2]"),
        (&format!(r"\x if x {LOOP} 2"), &["false"], "2"),
    ] {
        assert_eager(program, arguments, result);
    }
}

#[test]
fn a_shadowed_name_gets_no_special_treatment() {
    assert_eager(r"if = \a \b \c [a, b, c]; \x if x (succ x) 3", &["1"], "[1, 2, 3]");
    assert_eager(r"\and and 1 2", &["add"], "3");
    // The prelude's own functions keep the definitions that they were written with.
    assert_eager(
        r"if = 0; match_bool = 0; true = 0; add = 0; \x or (lt 6 (mul x x)) 0",
        &["3"],
        "△ △",
    );
}

#[test]
fn the_store_gains_the_program_alone_and_has_no_say_in_it() {
    let text = r"\xs sort (map (mul (pow 2 10)) xs)";
    for mut machine in Machine::both() {
        let tree = machine.tree(text);
        let nodes = Subterms::new(&machine.store, &[tree]).ids().len();
        assert_eq!(machine.store.ids().len(), nodes + 1);
        let hash = machine.store.structural_hash(tree);

        machine.store = Store::new();
        machine.tree("[gcd, 99]");
        let tree = machine.tree(text);
        assert_eq!(machine.store.structural_hash(tree), hash);
    }
}

/// A random expression on naturals, with its value by Rust's arithmetic. Variable `vN` has the
/// value `scope[N]`.
fn expression(rng: &mut TestRng, scope: &[u64], depth: u32) -> (String, u64) {
    let pick = rng.next_u32() as usize;
    if depth == 0 {
        let index = pick % (scope.len() + 1);
        return scope.get(index).map_or(("3".into(), 3), |&value| (format!("v{index}"), value));
    }
    let mut part = |scope: &[u64]| {
        let depth = depth - 1 - (rng.next_u32() % 2).min(depth - 1);
        expression(rng, scope, depth)
    };
    let ((a, x), (b, y), (c, z)) = (part(scope), part(scope), part(scope));
    let new = format!("v{}", scope.len());
    let mut body = |value: u64| part(&[scope, &[value]].concat());
    let (text, value) = match pick % 9 {
        0 => (format!("add {a} {b}"), x + y),
        1 => (format!("sub {a} {b}"), x.saturating_sub(y)),
        2 => (format!("if (is_odd {a}) {b} {c}"), if x % 2 == 1 { y } else { z }),
        3 => {
            let holds = x < y || (y < z && x % 2 == 1);
            (format!("if (or (lt {a} {b}) (and (lt {b} {c}) (is_odd {a}))) 1 0"), holds.into())
        }
        4 => {
            let (d, w) = body(x / 2);
            (format!(r"match_list {b} (\_ \{new} {d}) {a}"), if x == 0 { y } else { w })
        }
        5 => {
            let (d, w) = body(x / 2);
            (format!(r"triage {b} (\_ {c}) (\_ \{new} {d}) {a}"), if x == 0 { y } else { w })
        }
        6 => {
            let (d, w) = body(y);
            let option = format!("(if (is_odd {a}) (some {b}) none)");
            (format!(r"match_option {c} (\{new} {d}) {option}"), if x % 2 == 1 { w } else { z })
        }
        7 => {
            let (d, w) = body(x);
            (format!(r"let {a} \{new} {d}"), w)
        }
        _ => {
            let (d, w) = body(y);
            (format!(r"(\f f {a} {b} {c}) (\_ \{new} \_ {d})"), w)
        }
    };
    (format!("({text})"), value)
}

#[test]
fn compile_time_reduction_agrees_with_the_naive_evaluator() {
    let mut generator = naive::Generator::new(1);
    let mut compared = 0;
    for mut machine in Machine::both() {
        for _ in 0..500 {
            let term = generator.term(16).to_store(&mut machine.store);
            if let Some(value) = naive::evaluate(machine.rules, &mut machine.store, term, &[], 500)
            {
                let text = Format::Term.write(&machine.store, term).unwrap();
                assert_eq!(machine.tree(&text), value, "{text}");
                compared += usize::from(value != term);
            }
        }
    }
    assert!(compared > 500, "{compared}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn random_programs_agree_with_rust(
        (scope, (text, value)) in prop::collection::vec(0..6u64, 0..5).prop_perturb(
            |scope, mut rng| (scope.clone(), expression(&mut rng, &scope, 4)),
        ),
    ) {
        let binders: String = (0..scope.len()).map(|index| format!(r"\v{index} ")).collect();
        let arguments: Vec<_> = scope.iter().map(u64::to_string).collect();
        for mut machine in Machine::both() {
            for strategy in [Strategy::Eager, Strategy::Lazy] {
                let result = machine.run(strategy, &format!("{binders}{text}"), &arguments);
                prop_assert_eq!(result, machine.store.nat(&BigUint::from(value)));
            }
        }
    }
}
