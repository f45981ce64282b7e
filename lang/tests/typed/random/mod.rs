//! Random well-typed programs give what a naive interpreter gives, and fail when it fails.
//!
//! Evaluation by need stands for the dishonest prover: it leaves out all that a proof may leave out.

mod generator;
mod meaning;
mod uses;

use generator::{Code, Generator};
use meaning::{Type, Value};
use proptest::test_runner::{RngAlgorithm, TestRng};
use treeproof_lang::{Build, Entry};
use treeproof_vm::{Evaluator, Strategy};

use crate::{BOTH, Compiled, parse};

const PROGRAMS: u64 = 300;
const DEFINITIONS: &str = "type Some3 a = Zero | One a | Two a Nat
twice f x = f (f x)
times f n x = if n == 0 then x else f (times f (n - 1) x)
zed record = record.z
";

/// Checks one program on a few inputs, and counts the runs that fail and that do not.
fn check(seed: u64, counts: &mut [u64; 2]) {
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    let mut generator = Generator { random, scope: Vec::new() };
    let (mut text, mut functions) = (DEFINITIONS.to_owned(), Vec::new());
    for at in 0..2 {
        let ty = Type::Function(generator.any_type(1).into(), generator.any_type(1).into());
        let Code(body, meaning) = generator.introduce(&ty, 2);
        text += &format!("v{at} = {body}\n");
        functions.push(meaning(&functions).unwrap());
        generator.scope.push(ty);
    }
    let inputs = [Type::Nat, Type::Int, generator.data_type(), generator.data_type()];
    for ty in &inputs {
        text += &format!("secret v{} : {}\n", generator.scope.len(), ty.text());
        generator.scope.push(ty.clone());
    }
    let (ty, depth) = (generator.data_type(), 2 + generator.below(3));
    let Code(body, meaning) = generator.expression(&ty, depth);
    // In a list, so that a false result is not a failure of the traced build.
    text += &format!("[({body} : {})]\n", ty.text());
    let ty = Type::List(ty.into());

    let build = if seed % 5 == 4 { Build::Traced } else { Build::Proved };
    let mut compiled = Compiled::new(&parse(&text), Entry::Program, build, BOTH[seed as usize % 2]);
    for run in 0..4 {
        let values = Vec::from_iter(inputs.iter().map(|ty| generator.value(ty)));
        let literals = Vec::from_iter(values.iter().zip(&inputs).map(|(value, ty)| value.text(ty)));
        let wanted =
            meaning(&[&functions[..], &values].concat()).map(|value| Value::Parts(vec![value]));
        let wanted = wanted
            .map(|value| compiled.tree(&value.text(&ty), &compiled.interface().result.clone()));
        counts[usize::from(wanted.is_some())] += 1;
        let arguments = compiled.inputs(&literals);
        for strategy in [Strategy::Eager, Strategy::Lazy] {
            let found = compiled.on_trees(strategy, &arguments).ok();
            assert_eq!(found, wanted, "{strategy:?}, seed {seed}, on {literals:?}:\n{text}");
        }
        if run == 0 && seed % 8 < 2 {
            let mut plain = Evaluator { jets: false, ..compiled.evaluator(Strategy::Lazy) };
            plain.limits.max_steps = 300_000;
            let found = plain.run(&mut compiled.store, compiled.program.tree(), &arguments);
            let agrees = found.is_err() || found.ok().map(|outcome| outcome.result) == wanted;
            assert!(agrees, "the five rules, seed {seed}, on {literals:?}:\n{text}");
        }
    }
}

#[test]
fn programs_mean_what_call_by_value_gives_them() {
    let programs = std::env::var("PROPTEST_CASES").map_or(PROGRAMS, |count| count.parse().unwrap());
    let mut counts = [0; 2];
    (0..programs).for_each(|seed| check(seed, &mut counts));
    assert!(counts.iter().all(|&count| count > programs / 2), "{counts:?}");
}
