//! Inputs of a given size for each example. Rust works out the results.

use num_bigint::BigUint;

use crate::Case;
use crate::Visibility::{self, Committed, Public, Secret};

fn case<const N: usize>(
    arguments: [(Visibility, &dyn ToString); N],
    result: impl ToString,
) -> Case {
    let arguments = arguments.map(|(visibility, value)| (visibility, value.to_string()));
    Case { arguments: arguments.into(), result: Some(result.to_string()) }
}

/// Scattered 16-bit numbers, from a linear congruential generator.
fn scattered(count: usize) -> Vec<u64> {
    let next = |&state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(1), next).skip(2).take(count).map(|state| state >> 48).collect()
}

/// A number of exactly so many bits, with no pattern in them: the top of a power of `base`.
fn with_bits(bits: usize, base: u8) -> BigUint {
    let power = BigUint::from(base).pow(bits as u32);
    &power >> (power.bits() - bits as u64)
}

fn nth_fibonacci(n: usize) -> BigUint {
    (0..n).fold((BigUint::ZERO, BigUint::from(1u8)), |(a, b), _| (b.clone(), a + b)).0
}

pub(crate) fn sudoku(_: usize) -> Case {
    let puzzle = include_str!("../inputs/puzzle.lamb");
    case([(Public, &puzzle), (Secret, &include_str!("../inputs/solution.lamb"))], true)
}

pub(crate) fn factors(bits: usize) -> Case {
    let (p, q) = (with_bits(bits / 2, 3), with_bits(bits / 2, 7));
    case([(Public, &(&p * &q)), (Secret, &p), (Secret, &q)], true)
}

pub(crate) fn median(count: usize) -> Case {
    let mut items = scattered(count);
    let list = format!("{items:?}");
    items.sort_unstable();
    case([(Public, &items[(count - 1) / 2]), (Committed, &list)], true)
}

pub(crate) fn committed_function(bits: usize) -> Case {
    let pieces = with_bits(bits, 3);
    let price = &pieces * if pieces < 100u8.into() { 40u8 } else { 35 } + 250u8;
    let function = include_str!("../inputs/price.lamb");
    case([(Committed, &function), (Public, &pieces), (Public, &price)], true)
}

pub(crate) fn small_program(count: usize) -> Case {
    let tests = scattered(count).into_iter().map(|n| format!("pair {} {}", n + 1, 4 * (n + 1) + 1));
    let tests = format!("[{}]", tests.collect::<Vec<_>>().join(", "));
    case([(Public, &10), (Public, &tests), (Secret, &include_str!("../inputs/answer.lamb"))], true)
}

pub(crate) fn fibonacci(n: usize) -> Case {
    case([(Public, &n)], nth_fibonacci(n))
}

pub(crate) fn sort(count: usize) -> Case {
    let mut items = scattered(count);
    let list = format!("{items:?}");
    items.sort_unstable();
    case([(Secret, &list)], format!("{items:?}"))
}

pub(crate) fn own_size(_: usize) -> Case {
    Case { arguments: vec![(Public, "0".into())], result: None }
}

pub(crate) fn interpreter(n: usize) -> Case {
    case([(Public, &include_str!("../fibonacci.lamb")), (Public, &n)], nth_fibonacci(n))
}
