//! Runs of every sort prove what a naive evaluator computes.

use treeproof_prover::{Options, Witness};
use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{Evaluator, Format, NodeId, Rules, Store, Strategy};

use crate::{BOTH_RULES, prove, term};

fn proved(store: &mut Store, evaluator: Evaluator<'_>, terms: &[NodeId]) -> NodeId {
    let inputs = terms.iter().copied().map(Witness::Public).collect();
    prove(store, evaluator, inputs, &Options::default()).0
}

#[test]
fn the_smallest_runs() {
    let cases: [(&[&str], &str); 6] = [
        (&["t"], "t"),
        (&["t", "t"], "t t"),
        (&["t t t"], "t t t"),
        (&["t t (t t) t"], "t t"),
        (&["t", "t", "t t", "t t t"], "t t"),
        (&["t (t t (t t) t) (t t t t)"], "t (t t) t"),
    ];
    for (rules, (inputs, result)) in BOTH_RULES.into_iter().flat_map(|r| cases.map(|c| (r, c))) {
        let store = &mut Store::new();
        let terms: Vec<_> = inputs.iter().map(|text| term(store, text)).collect();
        assert_eq!(proved(store, Evaluator::new(rules), &terms), term(store, result));
    }
}

#[test]
fn random_runs() {
    let mut generator = Generator::new(2);
    let mut count = 0;
    while count < 40 {
        let (store, rules) = (&mut Store::new(), BOTH_RULES[count % 2]);
        let terms: Vec<_> =
            (0..=generator.below(4)).map(|_| generator.term(24).to_store(store)).collect();
        let Some(expected) = naive::evaluate(rules, store, terms[0], &terms[1..], 2_000) else {
            continue;
        };
        let strategy = [Strategy::Auto, Strategy::Lazy][count / 2 % 2];
        assert_eq!(
            proved(store, Evaluator { strategy, ..Evaluator::new(rules) }, &terms),
            expected
        );
        count += 1;
    }
}

#[test]
fn runs_that_need_laziness() {
    let vectors = include_str!("../../../vm/tests/vectors/needs-laziness.tsv");
    let lines: Vec<Vec<&str>> = vectors.lines().skip(1).map(|l| l.split('\t').collect()).collect();
    assert_eq!(lines.len(), 20);
    for line in lines {
        let store = &mut Store::new();
        let rules = if line[0] == "triage" { Rules::Triage } else { Rules::Original };
        let [a, z, result] = [1, 2, 3].map(|i| Format::Ternary.read(store, line[i]).unwrap());
        assert_eq!(proved(store, Evaluator::new(rules), &[a, z]), result);
    }
}
