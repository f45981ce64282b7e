//! The bluff, and the checkers that it does and does not get past.

use treeproof::{Input, Source, Tree};

use super::{Calculator, Program, grid};

const BLUFF: &str = "λf x a b. a";
const THREE: &str = "λf x. f (f (f x))";

#[test]
fn the_bluff_equals_every_numeral_and_not_itself() {
    let calculator = Calculator::lambda("lambda/bluff.lamb");
    let program = Program::open("lambda/bluff.lamb");
    let answers = |same| Tree::list([same, true, true, false].map(Tree::from));
    calculator.gives("bluff", BLUFF);
    calculator.equal("beq bluff bluff", false);
    for (i, j) in grid(6) {
        calculator.equal(&format!("beq {i} {j}"), i == j);
        calculator.equal(&format!("beq bluff {j}"), true);
        calculator.equal(&format!("beq {i} bluff"), true);
        program.gives(&[i.into(), j.into()], answers(i == j));
    }
    program.proves(&[2, 3].map(Tree::from), answers(false));
}

/// The checker's verdict on a root of `n` under both rule sets, and a proof of it.
#[track_caller]
fn verdict(checker: &str, n: u64, root: &str, expected: bool) {
    Program::within(checker, &format!("λn. check n ({root})")).gives(&[n.into()], expected);
    let secret = Source::parse(root).unwrap().compile(Default::default()).unwrap();
    Program::open(checker).proves(&[Input::Public(n.into()), Input::Secret(secret)], expected);
}

#[test]
fn the_careless_checker_takes_the_bluff_for_a_root_of_two() {
    verdict("lambda/careless.lamb", 9, THREE, true);
    verdict("lambda/careless.lamb", 2, THREE, false);
    verdict("lambda/careless.lamb", 2, BLUFF, true);
}

#[test]
fn the_careful_checker_does_not() {
    verdict("lambda/careful.lamb", 9, THREE, true);
    verdict("lambda/careful.lamb", 2, THREE, false);
    verdict("lambda/careful.lamb", 2, BLUFF, false);
    // A list of bits with a leading zero, and one that holds a program.
    verdict("lambda/careful.lamb", 9, "λf x. [true, true, false]", false);
    verdict("lambda/careful.lamb", 9, "λf x. [true, λb. b]", false);
}
