//! Each cell of a real trace is changed, and the statement with it. What passes is true.

use std::collections::HashSet;

use ark_bn254::Fr;
use ark_ff::{Field as _, PrimeField, Zero};
use rayon::prelude::*;
use treeproof_circuit::{Bus, Input, Kind, Role, Subject, balance, check};
use treeproof_layout::{Terms, Value};
use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{Evaluator, Rules, Store, Strategy};

use crate::honest::{fill, lay_out};
use crate::naive::{Case, Claim, Prover};
use crate::{BOTH_RULES, assert_accepted};

/// The first random run of at most 64 rows that has a row for each rule, and for `⊥`.
fn every_rule(rules: Rules) -> Case {
    let mut random = Generator::new(0);
    let evaluator = Evaluator { strategy: Strategy::Lazy, ..Evaluator::new(rules) };
    let mut runs = std::iter::repeat_with(|| {
        let store = &mut Store::new();
        let [program, argument] = [20, 10].map(|size| random.term(size).to_store(store));
        naive::evaluate(rules, store, program, &[argument], 500)?;
        let layout = lay_out(store, evaluator, [program, argument].map(Value::Public).into())?;
        let used = || layout.census().filter(|&(_, rows)| rows > 0).map(|(clause, _)| clause.kind);
        let subjects: HashSet<Subject> = used().map(Kind::subject).collect();
        let rows: usize = layout.census().map(|(_, rows)| rows).sum();
        let used_rules = subjects.iter().filter(|s| matches!(s, Subject::Rule(_))).count();
        let is_full = used_rules == 6 && subjects.contains(&Subject::Ranks) && rows <= 64;
        is_full.then(|| fill(layout, 0))
    });
    runs.find_map(|run| run).unwrap()
}

fn small(cell: Fr) -> Option<u32> {
    let [low, high @ ..] = cell.into_bigint().0;
    u32::try_from(low).ok().filter(|_| high == [0; 3])
}

/// The statements that changed tables might prove: with the public nodes that they hold, and with
/// each result that they give the root.
fn candidates(case: &Case) -> Vec<Claim> {
    let root = Fr::from(case.claim.demands().last().unwrap().tuple[0]);
    let (mut follower, mut results) = (case.claim.clone(), vec![case.claim.result]);
    for (.., fact) in case.facts().into_iter().filter(|fact| fact.2 != Role::LookUp) {
        match (fact.bus, fact.tuple.map(small)) {
            (Bus::Node, [Some(n), Some(f), Some(x), ..]) => {
                follower.nodes.get_mut(n as usize - 2).into_iter().for_each(|node| *node = [f, x]);
            }
            (Bus::Eval, [_, result, ..]) if fact.tuple[0] == root => results.extend(result),
            _ => {}
        }
    }
    results.dedup();
    results.into_iter().map(|result| Claim { result, ..follower.clone() }).collect()
}

fn is_true(claim: &Claim) -> bool {
    let store = &mut Store::new();
    let terms = Terms::new(store, &claim.statement().unwrap());
    let [Input::Public(program), Input::Public(argument)] = terms.inputs[..] else { panic!() };
    naive::evaluate(claim.rules, store, program, &[argument], 5000) == Some(terms.result)
}

/// Whether a cell counts for anything: it is a multiplicity, or an operand of a fact that counts.
fn is_live(case: &Case, row: usize, column: usize) -> bool {
    let table = &case.tables[0];
    table.circuit.clauses[table.clause(row).unwrap()].interactions.iter().any(|slot| {
        let mut read = slot.fact.tuple.iter().flat_map(|form| form.terms());
        let counts = !slot.count().evaluate(row, &table.rows[row]).is_zero();
        slot.role == Role::Provide(column) || (counts && read.any(|term| term.0 == column))
    })
}

/// Checks one change, and gives the other statements that it proves.
fn change(honest: &Case, row: usize, column: usize, value: Fr, in_earnest: bool) -> usize {
    let mut case = honest.clone();
    case.tables[0].rows[row][column] = value;
    let agree = |case: &Case, passes: bool| {
        assert!(!in_earnest || Prover::default().prove(case).verdict().is_ok() == passes);
    };
    let passes = case.passes();
    assert_eq!(passes, !is_live(honest, row, column), "row {row}, column {column}");
    agree(&case, passes);

    let mut others = 0;
    for claim in candidates(&case) {
        let Ok(statement) = claim.statement() else { continue };
        balance(&statement, &mut case.tables);
        let passes = check(&statement, &case.tables).is_ok();
        assert!(!passes || is_true(&claim), "row {row}, column {column}, value {value}");
        others += usize::from(passes && Ok(statement) != honest.claim.statement());
        case.claim = claim;
        agree(&case, passes);
    }
    others
}

#[test]
fn a_changed_cell_is_rejected_or_proves_something_true() {
    let mut other_statements = 0;
    for rules in BOTH_RULES {
        let honest = every_rule(rules);
        assert_accepted(&honest);
        let mut changes = Vec::new();
        for (row, cells) in honest.tables[0].rows.iter().enumerate() {
            for (column, &cell) in cells.iter().enumerate() {
                let mut values = HashSet::from([cell + Fr::ONE]);
                if is_live(&honest, row, column) {
                    values.extend([cell - Fr::ONE, Fr::zero(), Fr::ONE, Fr::from(2u8)]);
                    values.remove(&cell);
                }
                changes.extend(values.into_iter().map(|value| (row, column, value)));
            }
        }
        changes.sort();
        let sample = changes.len() / 5;
        other_statements += (changes.into_par_iter().enumerate())
            .map(|(i, (row, column, value))| change(&honest, row, column, value, i % sample == 0))
            .sum::<usize>();
    }
    assert!(other_statements > 0, "the naive evaluator was never asked anything new");
}

#[test]
fn a_row_under_another_selector_is_rejected_or_proves_something_true() {
    for rules in BOTH_RULES {
        let honest = every_rule(rules);
        let clauses = honest.tables[0].circuit.clauses.len();
        (0..honest.tables[0].rows.len()).into_par_iter().for_each(|row| {
            let mut case = honest.clone();
            // One more than there are clauses, so that the row is padding once.
            for chosen in 0..=clauses {
                case.tables[0].rows = honest.tables[0].rows.clone();
                case.tables[0].selectors[row] =
                    (0..clauses).map(|k| Fr::from(k == chosen)).collect();
                // Rows that fail their own lookups fail under any statement.
                if !case.answer(&[]).is_empty() {
                    continue;
                }
                for claim in candidates(&case) {
                    let passes = case.answer(&claim.demands()).is_empty();
                    assert!(!passes || claim.statement().is_err() || is_true(&claim), "row {row}");
                }
            }
        });
    }
}
