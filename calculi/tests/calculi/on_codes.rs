//! The bijection as tree programs, against the one in Rust.

use num_bigint::BigUint;
use treeproof_calculi::on_codes;
use treeproof_vm::{Evaluator, Rules, Store, Strategy};

fn check(source: &str, expected: impl Fn(&BigUint) -> BigUint) {
    // Both sides of each power of two, where headers change their length.
    let edges =
        (9..70u32).flat_map(|bits| (0..4u8).map(move |d| (BigUint::from(1u8) << bits) + d - 2u8));
    let inputs: Vec<BigUint> = (0..600u32).map(BigUint::from).chain(edges).collect();
    for rules in [Rules::Original, Rules::Triage] {
        let mut store = Store::new();
        let function = treeproof_lang::compile(&mut store, source, None, Some(rules)).unwrap();
        let program = on_codes(&mut store, rules, function.tree());
        let mut evaluator = Evaluator::new(rules);
        evaluator.strategy = Strategy::Eager;
        for x in &inputs {
            let argument = store.tree_of_code(x);
            let result = evaluator.run(&mut store, program, &[argument]).unwrap().result;
            assert_eq!(store.code_of_tree(result).unwrap(), expected(x), "{x} under {rules}");
        }
    }
}

#[test]
fn the_function_sees_the_code_and_its_result_is_a_code() {
    check(r"\x succ (double x)", |x| x * 2u8 + 1u8);
}

#[test]
fn a_boolean_result_is_zero_or_one() {
    check("is_odd", |x| x % 2u8);
}
