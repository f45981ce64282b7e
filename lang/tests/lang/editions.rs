//! A prover chooses the edition that a source is compiled by, so both must mean the same.

use treeproof_lang::{Edition, Source};
use treeproof_vm::Evaluator;

use crate::Machine;

const NATURALS: [&str; 5] = ["0", "1", "2", "7", "18446744073709551616"];
const OTHER_LISTS: [&str; 6] =
    ["[false]", "[true, false]", "[5]", "[0, 7]", r#""hunter2""#, r#""aaaaaaa""#];

#[track_caller]
fn assert_agree(expressions: &str, values: &[&str]) {
    let text = format!(r"\values map (\a map (\b [{expressions}]) values) values");
    for mut machine in Machine::both() {
        let values = machine.tree(&format!("[{}]", values.join(", ")));
        let Machine { store, rules } = &mut machine;
        let [first, second] = [Edition::First, Edition::Second].map(|edition| {
            let source = Source::parse(&text, None).unwrap().with_edition(edition);
            let program = source.compile(store, *rules).unwrap().tree();
            let evaluator = Evaluator { jets: true, ..Evaluator::new(*rules) };
            evaluator.run(store, program, &[values]).unwrap().result
        });
        assert_eq!(first, second, "{expressions}, {rules} rules");
    }
}

#[test]
fn comparisons_and_tests_of_shape_agree_on_any_list() {
    let values = [&NATURALS[..], &OTHER_LISTS].concat();
    assert_agree("eq a b, lt a b, le a b, not (gt a b), not (ge a b), min a b, max a b", &values);
    assert_agree("equal a b, is_nat a, is_string a, is_list a, is_zero a, is_odd a", &values);
    assert_agree("add a b, sub a b, succ a, half a, head a, tail a, length a, zip a b", &values);
}

#[test]
fn the_rest_agrees_on_naturals() {
    assert_agree("gt a b, ge a b, pred a, double a, mul a b, divmod a b, gcd a b", &NATURALS);
    let lists = "pow a b, range a, take a (range b), drop a (range b), nth a (range b), sum [a, b]";
    assert_agree(lists, &NATURALS[..4]);
}
