//! The size of the circuit for a run, counted from its clauses.

use treeproof_circuit::{Circuit, Clause, Subject};
use treeproof_vm::machine::{Action, Form, Link};
use treeproof_vm::{Known, Rule, Trace};

use crate::Layout;

/// The size of a part of the circuit, before padding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    /// Rows of the trace: distinct calls, and executed instructions.
    pub calls: u64,
    /// Rows of the tables. Most calls by rules 1 to 3 need none of their own.
    pub rows: u64,
    /// Field equations: each lookup has one for its numerator and one for its denominator, and
    /// each gate is one.
    pub constraints: u64,
    /// Their highest degree.
    pub degree: u32,
    /// Terms of the permutation check: facts looked up and facts provided.
    pub lookups: u64,
    /// Cells that the rows fill.
    pub committed_cells: u64,
}

impl Count {
    /// The size of so many rows of one clause.
    pub fn of_rows(clause: &Clause, rows: usize) -> Self {
        let lookups = (rows * clause.interactions.len()) as u64;
        Self {
            calls: 0,
            rows: rows as u64,
            constraints: 2 * lookups + (rows * clause.gates.len()) as u64,
            degree: Circuit::DEGREE + u32::from(rows * clause.products() > 0),
            lookups,
            committed_cells: (rows * clause.filled_cells()) as u64,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            calls: self.calls + other.calls,
            rows: self.rows + other.rows,
            constraints: self.constraints + other.constraints,
            degree: self.degree.max(other.degree),
            lookups: self.lookups + other.lookups,
            committed_cells: self.committed_cells + other.committed_cells,
        }
    }
}

/// How often machine code used a jet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operation {
    /// Its name.
    pub name: &'static str,
    /// The times that its own clauses proved it.
    pub native: u64,
    /// The times that it was left to the five rules, as an operand was no natural.
    pub by_rules: u64,
}

/// The size of the circuit for a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    /// The five rules and `⊥`, the machine and the jets if the circuit has them, then the nodes,
    /// the ranks and the statement.
    pub parts: Vec<(Subject, Count)>,
    /// Their sum.
    pub total: Count,
    /// The jets that were used.
    pub operations: Vec<Operation>,
}

impl Counts {
    pub(crate) fn new(layout: &Layout, trace: &Trace) -> Self {
        let operations = operations(trace);
        let native: u64 = operations.iter().map(|operation| operation.native).sum();
        let entries = Circuit::of_commitment(0);
        let committed = layout.committed().iter().map(|table| table.nodes().len()).sum();
        let census = || layout.census().chain([(&entries.clauses[0], committed)]);
        let is_there =
            |subject: &Subject| census().any(|(clause, _)| clause.kind.subject() == *subject);
        let parts = Subject::ALL.into_iter().filter(is_there).map(|subject| {
            let calls =
                trace.calls.iter().filter(|call| Subject::Rule(call.rule) == subject).count()
                    as u64;
            let calls = match subject {
                Subject::Rule(Rule::Enter) => calls + trace.frames.moves.len() as u64 - native,
                Subject::Jets => native,
                _ => calls,
            };
            let clauses = census().filter(|(clause, _)| clause.kind.subject() == subject);
            let counts = clauses.map(|(clause, rows)| Count::of_rows(clause, rows));
            (subject, counts.fold(Count { calls, ..Count::default() }, Count::plus))
        });
        let parts: Vec<_> = parts.collect();
        let total = parts.iter().map(|&(_, count)| count).fold(Count::default(), Count::plus);
        Self { parts, total, operations }
    }
}

fn operations(trace: &Trace) -> Vec<Operation> {
    let mut all = Known::ALL.map(|known| Operation { name: known.name(), native: 0, by_rules: 0 });
    for &step in &trace.frames.moves {
        if let Action::Bind(Form::Op(known @ Known::Jet(_), ..), _) =
            trace.frames.instruction(step).action
        {
            all[known.index()].native += u64::from(step.link == Link::None);
            all[known.index()].by_rules += u64::from(matches!(step.link, Link::Calls(_)));
        }
    }
    all.into_iter().filter(|operation| operation.native + operation.by_rules > 0).collect()
}
