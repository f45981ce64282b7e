//! Small runs, as the prover lays them out.

use num_bigint::BigUint;
use treeproof_circuit::{Assignment, Table};
use treeproof_jets::Jet;
use treeproof_layout::{CommittedTable, Layout, Run, Value};
use treeproof_vm::machine::{Assembler, Form, Operand};
use treeproof_vm::{Evaluator, Format, NodeId, Rules, Store};

use crate::circuits::choice;
use crate::syntax::{self, list, long_list};

/// Statements, each with its circuit and its tables.
pub fn samples() -> String {
    let layouts = [
        plain(Rules::Original, false),
        plain(Rules::Triage, true),
        arithmetic(Rules::Original, true),
        arithmetic(Rules::Triage, false),
    ];
    let samples = list(layouts.map(sample), "\n\n");
    format!("From Treeproof Require Import Claim Circuits.\n\nDefinition samples := {samples}.\n")
}

/// A program that uses rules 4 and 5, on a secret and a committed tree.
fn plain(rules: Rules, commits_result: bool) -> Layout {
    let store = &mut Store::new();
    let terms = ["t (t (t t)) (t (t t t) t)", "t (t t t) (t t)", "t t (t t)"];
    let [program, secret, committed] =
        terms.map(|text| Format::Term.read(store, text).expect("a term"));
    let inputs = vec![Value::Public(program), Value::Secret(secret), Value::Committed(committed)];
    lay_out(store, Evaluator::new(rules), inputs, commits_result)
}

/// `(secret xor 77) * c`, for a public `c` of two limbs.
fn arithmetic(rules: Rules, commits_result: bool) -> Layout {
    let store = &mut Store::new();
    let [c, mask, secret] =
        [(1 << 70) + 5, 77, 1_000_003u128].map(|n| store.nat(&BigUint::from(n)));
    let mut assembler = Assembler::new(store, rules);
    let product = assembler.finish(store, 3, &Form::Op(Jet::Mul.into(), 2, Operand::Cell(0)));
    let xor = Form::Op(Jet::BitXor.into(), 1, Operand::Constant(mask));
    let code = assembler.bind(store, 2, &xor, product);
    let inputs = vec![Value::Public(assembler.closure(store, code, c)), Value::Secret(secret)];
    let evaluator = Evaluator { jets: true, ..Evaluator::new(rules) };
    let layout = lay_out(store, evaluator, inputs, commits_result);
    let is_long_product = |kind| syntax::name(kind) == "Jet_LongMul";
    assert!(layout.census().any(|(clause, rows)| is_long_product(clause.kind) && rows > 0));
    layout
}

fn lay_out(
    store: &mut Store,
    evaluator: Evaluator<'_>,
    inputs: Vec<Value>,
    commits_result: bool,
) -> Layout {
    let terms: Vec<NodeId> = inputs.iter().map(|value| value.term()).collect();
    let (outcome, trace) = evaluator.trace(store, terms[0], &terms[1..]).expect("the run ends");
    let committed = inputs.iter().filter(|value| matches!(value, Value::Committed(_)));
    let trees = committed.map(|value| value.term()).chain(commits_result.then_some(outcome.result));
    let tables = trees.map(|tree| CommittedTable::new(store, tree));
    let tables = tables.map(|table| if evaluator.jets { table.packed() } else { table }).collect();
    let run = Run { rules: evaluator.rules, inputs, result: outcome.result, commits_result, trace };
    Layout::with_tables(store, run, tables).expect("the run has a layout")
}

fn sample(layout: Layout) -> String {
    let (statement, log_blocks) = (layout.statement().clone(), vec![0; layout.committed().len()]);
    let tables = layout.fill(0, &log_blocks);
    format!(
        "(circuit_of {},\n {},\n {{| of_run := {};\n fixed_uses := {};\n committed := {} |}})",
        choice(&statement).join(" "),
        syntax::statement(&statement),
        rows(&tables.run),
        long_list(tables.run.fixed_uses.iter().map(u32::to_string)),
        list(tables.committed.iter().map(rows), "\n "),
    )
}

fn rows(table: &Table) -> String {
    let table = Assignment::from(table);
    let rows = table.rows.iter().enumerate().map(|(row, cells)| {
        let selector = table.clause(row).unwrap_or(table.circuit.clauses.len());
        format!("Build_row {selector} {}", list(cells, " "))
    });
    list(rows, "\n  ")
}
