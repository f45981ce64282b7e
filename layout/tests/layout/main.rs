//! Honest tables satisfy the relation, and the checker says where others do not.

mod forging;
mod jets;
mod listing;
mod machine;

use std::collections::HashSet;

use ark_bn254::Fr;
use treeproof_circuit::{Assignment, Circuit, Failure, Kind, Statement, check};
use treeproof_layout::{Layout, Run, Value};
use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{Evaluator, Format, NodeId, Rules, Store, Strategy};

fn lay_out(store: &mut Store, evaluator: Evaluator<'_>, inputs: Vec<Value>) -> Layout {
    let terms: Vec<NodeId> = inputs.iter().map(|value| value.term()).collect();
    let (outcome, trace) = evaluator.trace(store, terms[0], &terms[1..]).unwrap();
    Layout::new(
        store,
        Run {
            rules: evaluator.rules,
            inputs,
            result: outcome.result,
            commits_result: false,
            trace,
        },
    )
    .unwrap()
}

fn assign(layout: Layout, log_block: usize) -> (Statement, Vec<Assignment>) {
    let (statement, committed) = (layout.statement().clone(), layout.committed().len());
    let tables = layout.fill(log_block, &vec![2; committed]);
    (statement, tables.iter().map(Assignment::from).collect())
}

/// `I (△ △)`, by one call of rule 4.
fn identity() -> Layout {
    let store = &mut Store::new();
    let inputs = ["t (t (t t)) (t t)", "t t"].map(|text| Format::Term.read(store, text).unwrap());
    lay_out(store, Evaluator::new(Rules::Original), inputs.map(Value::Public).to_vec())
}

#[test]
fn random_runs_satisfy_the_relation_and_use_every_clause_that_can_occur() {
    for rules in [Rules::Original, Rules::Triage] {
        let mut generator = Generator::new(1);
        let mut unused: HashSet<Kind> =
            Circuit::of_run(rules).clauses.iter().map(|c| c.kind).collect();
        for case in 0..3000 {
            let store = &mut Store::new();
            let inputs: Vec<Value> = (0..=generator.below(4))
                .map(|_| match generator.below(8) {
                    0 => Value::Secret(generator.tree(30).to_store(store)),
                    1 => Value::Committed(generator.tree(30).to_store(store)),
                    _ => Value::Public(generator.term(40).to_store(store)),
                })
                .collect();
            let terms: Vec<_> = inputs.iter().map(|value| value.term()).collect();
            if naive::evaluate(rules, store, terms[0], &terms[1..], 1_000).is_none() {
                continue;
            }
            let strategy = [Strategy::Auto, Strategy::Lazy][case % 2];
            let layout = lay_out(store, Evaluator { strategy, ..Evaluator::new(rules) }, inputs);
            let used: Vec<Kind> = layout.census().filter(|c| c.1 > 0).map(|c| c.0.kind).collect();
            // Checking is slow, so most runs are there only to look for new kinds.
            if used.iter().filter(|kind| unused.remove(kind)).count() > 0 || case < 300 {
                let (statement, tables) = assign(layout, case % 3);
                assert_eq!(check(&statement, &tables), Ok(()), "{rules}, case {case}");
            }
        }
        assert_eq!(unused, HashSet::new(), "{rules}");
    }
}

#[test]
fn the_checker_names_the_row_and_the_constraint() {
    let (statement, mut tables) = assign(identity(), 0);
    let table = &mut tables[0];
    let kind = |row| table.circuit.clauses[table.clause(row).unwrap()].kind;
    let row = (0..).find(|&row| matches!(kind(row), Kind::ForkStem(_))).unwrap();
    let kind = kind(row);
    table.rows[row][2] = Fr::from(99u8);
    let (constraint, fact) = ("head(a, 0, x, y)".into(), "head(5, 0, 99, 2)".into());
    assert_eq!(
        check(&statement, &tables),
        Err(Failure::Row { table: 0, row, kind, constraint, fact })
    );

    tables[0].selectors[1][5] = Fr::from(2u8);
    assert_eq!(check(&statement, &tables), Err(Failure::Selectors { table: 0, block: 1 }));
}

#[test]
fn the_counts_are_those_of_the_filled_table() {
    let layout = identity();
    let counts = layout.counts();
    let table = layout.fill(0, &[]).run;
    let clauses = table.blocks.iter().map(|block| &table.circuit.clauses[block.clause]);
    let cells = clauses.clone().map(|clause| clause.filled_cells());
    assert_eq!(counts.total.rows, table.blocks.len() as u64);
    assert_eq!(
        counts.total.lookups,
        clauses.map(|clause| clause.interactions.len() as u64).sum::<u64>()
    );
    assert_eq!(counts.total.committed_cells, cells.sum::<usize>() as u64);
    // `K z` twice, as one call; `K z (K z)`; and the call of rule 4.
    let calls: Vec<u64> = counts.parts.iter().take(5).map(|(_, count)| count.calls).collect();
    assert_eq!((calls, counts.total.calls), (vec![0, 1, 1, 1, 0], 3));
}
