//! Predecessors, on Church numerals and on P-numerals.

use treeproof::Tree;
use treeproof_examples::Predecessor;
use treeproof_vm::{Evaluator, Rules};

use super::{Calculator, Program, naturals};

#[test]
fn the_predecessors_agree() {
    let calculator = Calculator::lambda("lambda/predecessor.lamb");
    let program = Program::open("lambda/predecessor.lamb");
    for n in 1..12 {
        let before = n - 1;
        for name in ["kleene_pred", "short_pred", "pred"] {
            calculator.equal(&format!("{name} {n}"), before);
        }
        program.gives(&[n.into()], naturals([before; 2]));
    }
    calculator.equal("p (kleene_pred 0) (pred 0) (short_pred 0)", "p 0 0 minus_one");
    program.proves(&[Tree::from(10)], naturals([9, 9]));
}

#[test]
fn the_short_predecessor_follows_from_counting() {
    let calculator = Calculator::lambda("lambda/predecessor.lamb");
    for n in 0..6 {
        calculator.equal(&format!("{n} succ c0"), n);
        calculator.equal(&format!("count_from_one {n}"), n + 1);
    }
    calculator.equal("count_from_one minus_one", "c0");
    assert!(calculator.normal("short_pred").size() < calculator.normal("kleene_pred").size());
    let published = "λn. n (λp. p (λc f x. f (c f x)) (λx. x)) (λf x s z. z)";
    calculator.with_eta().gives("short_pred", published);
}

#[test]
fn the_benchmark_runs_the_predecessors() {
    let calculator = Calculator::lambda("lambda/predecessor.lamb");
    for predecessor in Predecessor::ALL {
        let term = calculator.normal(predecessor.name()).apply(&calculator.term("20")).unwrap();
        assert_eq!(
            predecessor.steps(20).unwrap(),
            term.normalize(&calculator.options).unwrap().steps
        );
        for rules in [Rules::Original, Rules::Triage] {
            let mut instance = predecessor.instance(20, rules).unwrap();
            let (store, numeral) = (&mut instance.store, instance.arguments[0].1);
            let outcome = Evaluator::new(rules).run(store, instance.program, &[numeral]).unwrap();
            assert_eq!(store.as_nat(outcome.result), Some(19u8.into()));
        }
    }
}

#[test]
fn on_church_numerals_the_law_needs_induction() {
    let church = Calculator::lambda("lambda/church.lamb").with_eta();
    church.gives("succ c1", "λf x. f (f x)");
    church.gives("pred (succ c1)", "λf. f");
    church.equal("pred (succ c1)", "c1");
    church.gives("λn. pred (succ n)", "λn f x. n (λg h. h (g f)) (λy. x) f");
    let step = "λf x. f (n (λg h. h (g f)) (λy. x) f)";
    church.gives("pred (succ (succ n))", step);
    church.gives("succ (pred (succ n))", step);
}

#[test]
fn on_p_numerals_the_law_is_a_normal_form() {
    let calculator = Calculator::lambda("lambda/p-numerals.lamb");
    calculator.gives("λn. p_pred (p_succ n)", "λn. n");
    calculator.equal("p (p_is_zero p0) (p_is_zero (p_succ n))", "p true false");
    let calculator = calculator.with_eta();
    calculator.gives("p1", "λf. f (λf x. x)");
    calculator.gives("p_succ p1", "λf x. f (λf. f (λf x. x)) (f (λf x. x) x)");
    calculator.equal("p_pred (p_succ p1)", "p1");
}

#[test]
fn p_numerals_do_primitive_recursion() {
    let calculator = Calculator::lambda("lambda/p-numerals.lamb");
    let program = Program::open("lambda/p-numerals.lamb");
    for n in 0..8 {
        let sum = (0..n).sum();
        calculator.equal(&format!("sum_below (from_church {n})"), sum);
        program.gives(&[n.into()], naturals([n, sum]));
    }
    program.proves(&[Tree::from(5)], naturals([5, 10]));
}
