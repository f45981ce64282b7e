//! Functions on naturals as single numbers.

use treeproof::{Limits, Natural, Tree};

use super::Program;

const FORTY_BITS: [u64; 4] = [1 << 39, 987_654_321_987, 1_000_000_000_000, (1 << 40) - 1];

/// Checks `n @ x = f(x)` where `n` has been through its decimal text, and proves the last.
fn check(file: &str, large: &[u64], f: fn(u128) -> u128) {
    let numbers = Program::open(file).0.map(|(rules, function)| {
        let code = function.on_codes(rules, Limits::new()).unwrap().to_code().unwrap().to_string();
        assert!(
            code.len() < 32 << 10,
            "{} digits leave a larger function too little room",
            code.len()
        );
        (rules, Tree::from_code(&code.parse().unwrap()))
    });
    let program = Program(numbers);
    let tree = |n: u128| Tree::from_code(&n.to_string().parse().unwrap());
    let inputs: Vec<u128> = (0..=200).chain(large.iter().map(|&x| x.into())).collect();
    for &x in &inputs {
        program.gives(&[tree(x)], tree(f(x)));
    }
    let last = inputs[inputs.len() - 1];
    program.proves(&[tree(last)], tree(f(last)));
}

#[test]
fn successor() {
    check("arithmetic/successor.lamb", &FORTY_BITS, |x| x + 1);
}

#[test]
fn square() {
    check("arithmetic/square.lamb", &FORTY_BITS, |x| x * x);
}

#[test]
fn prime() {
    check("arithmetic/prime.lamb", &[997], |x| (x >= 2 && (2..x).all(|d| x % d != 0)).into());
}

#[test]
fn arithmetic_alone_gives_the_same() {
    let [(rules, square), _] = Program::open("arithmetic/square.lamb").0;
    let n = square.on_codes(rules, Limits::new()).unwrap().to_code().unwrap();
    for x in [0, 3, 12] {
        assert_eq!(n.at(&x.into(), Limits::new()).unwrap(), Natural::from(x * x));
    }
}
