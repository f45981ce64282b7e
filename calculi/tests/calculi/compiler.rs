//! The calculator as a check on the compiler, with which it shares only the parser.
//!
//! A closed term is applied to leaves. The calculator takes `△` for a free variable, so if its
//! normal form is built from `△` alone, that is a term of tree calculus. The compiled program must
//! have the same value as that term.

use treeproof_calculi::Term;
use treeproof_vm::naive::Generator;
use treeproof_vm::{Evaluator, Format, Rules, Store};

use crate::{lambda, options};

const LOOP: &str = "((λw. w w) (λw. w w))";

/// A closed term of about `size` nodes, in which names hide one another.
fn random_term(random: &mut Generator, scope: &mut Vec<char>, size: usize) -> String {
    let mut below = |bound: usize| random.below(bound);
    if size <= 1 {
        return match below(16) {
            0 => LOOP.into(),
            1 => "(λf x. f (f x))".into(),
            choice if choice < 5 || scope.is_empty() => "△".into(),
            _ => scope[below(scope.len())].into(),
        };
    }
    let (kind, name, left) = (below(8), char::from(b'a' + below(5) as u8), 1 + below(size - 1));
    let mut abstraction = |random: &mut Generator, size| {
        scope.push(name);
        let body = random_term(random, scope, size);
        scope.pop();
        format!("(λ{name}. {body})")
    };
    let head = match kind {
        0 | 1 => return abstraction(random, size - 1),
        2..=4 => abstraction(random, left),
        _ => random_term(random, scope, left),
    };
    format!("({head} {})", random_term(random, scope, size - left))
}

/// The normal form, if there is one within reach and no abstraction is left in it.
fn as_tree_term(term: &Term) -> Option<String> {
    let normal = term.normalize(&options(|o| o.max_steps = 200)).ok()?.term;
    (normal.size() < 500).then(|| normal.to_string()).filter(|text| !text.contains('λ'))
}

#[test]
fn compiled_terms_mean_what_normal_order_says() {
    let mut random = Generator::new(7);
    let (mut compared, mut with_loops) = (0, 0);
    for round in 0..1500 {
        let function = random_term(&mut random, &mut Vec::new(), 3 + round % 22);
        let applied = |count| lambda(&format!("{function}{}", " △".repeat(count)));
        let found = (0..4).find_map(|count| Some((count, as_tree_term(&applied(count))?)));
        let Some((count, normal)) = found else { continue };
        for rules in [Rules::Original, Rules::Triage] {
            let (mut store, mut evaluator) = (Store::new(), Evaluator::new(rules));
            evaluator.limits.max_steps = 100_000;
            let term = Format::Term.read(&mut store, &normal).unwrap();
            let Ok(expected) = evaluator.run(&mut store, term, &[]) else { continue };
            let program =
                treeproof_lang::compile(&mut store, &function, None, Some(rules)).unwrap();
            let leaves = vec![store.bool(false); count];
            let found = evaluator.run(&mut store, program.tree(), &leaves).map(|run| run.result);
            assert_eq!(found, Ok(expected.result), "{function} on {count} leaves, under {rules}");
            compared += 1;
            with_loops += usize::from(function.contains(LOOP));
        }
    }
    assert!(compared > 1000 && with_loops > 100, "{compared} compared, {with_loops} with loops");
}
