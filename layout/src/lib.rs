//! From a trace to the rows of the circuit.
//!
//! A layout decides which rows there are, which is enough to count them. Their cells are worked
//! out only when the tables are filled, a block at a time and in parallel.
//!
//! Soundness does not rest on this crate: a mistake here gives a proof that fails. It is a part of
//! `treeproof`, whose interface is the stable one.

#![forbid(unsafe_code)]

mod calls;
mod counts;
mod fill;
mod inputs;
mod numbering;
mod rows;
mod tally;
mod terms;

use treeproof_circuit::{Circuit, Clause, Id, Input, Statement, StatementError};
use treeproof_vm::{Call, NodeId, Rule, Rules, Store, Trace};

use crate::calls::Calls;
pub use crate::counts::{Count, Counts};
pub use crate::numbering::CommittedTable;
use crate::numbering::{Numbering, closure};
use crate::rows::Rows;
pub use crate::terms::{Terms, terms};

/// The program or an argument, as the prover knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// A term that the statement shows.
    Public(NodeId),
    /// A tree in normal form that it does not show.
    Secret(NodeId),
    /// A tree in normal form to which it shows a commitment.
    Committed(NodeId),
}

impl Value {
    /// The term itself.
    pub fn term(self) -> NodeId {
        let (Self::Public(term) | Self::Secret(term) | Self::Committed(term)) = self;
        term
    }
}

/// A finished run.
pub struct Run {
    /// The rules that it followed.
    pub rules: Rules,
    /// The program, then the arguments.
    pub inputs: Vec<Value>,
    /// The normal form.
    pub result: NodeId,
    /// Whether the statement shows a commitment in its place.
    pub commits_result: bool,
    /// The derivation.
    pub trace: Trace,
}

/// The rows that prove a run.
pub struct Layout {
    circuit: Circuit,
    statement: Statement,
    committed: Vec<CommittedTable>,
    numbering: Numbering,
    calls: Calls,
    /// The rank of each call.
    ranks: Vec<u32>,
    rows: Rows,
}

impl Layout {
    /// Lays out a run whose terms are in `store`.
    pub fn new(store: &Store, mut run: Run) -> Result<Self, StatementError> {
        let mut numbering = Numbering::new(store);
        let statement = state(store, &run, &mut numbering)?;
        let spine = statement.spine();
        for node in &spine.nodes {
            numbering.push(node.unwrap_or([Id::BOTTOM; 2]));
        }
        let calls = Calls { rules: run.rules, all: std::mem::take(&mut run.trace.calls) };
        let ((rows, ranks), ()) = rayon::join(
            || calls.place(store),
            || number_the_rest(store, &run, &calls.all, &mut numbering),
        );
        let (circuit, committed) = (Circuit::of_statement(&statement), Vec::new());
        let mut layout = Self { circuit, statement, committed, numbering, calls, ranks, rows };
        layout.place_inputs(store, &run, &spine);
        layout.rows.finish(layout.numbering.nodes.len());
        Ok(layout)
    }

    /// What the run proves.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The tables of the committed inputs, and then that of a committed result.
    pub fn committed(&self) -> &[CommittedTable] {
        &self.committed
    }

    /// The circuit of the run.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Each of its clauses, and how many rows follow it.
    pub fn census(&self) -> impl Iterator<Item = (&Clause, usize)> {
        self.circuit.clauses.iter().map(|clause| (clause, self.rows.of(clause.kind).len()))
    }

    /// The size of the circuit for this run, rule by rule.
    pub fn counts(&self) -> Counts {
        Counts::new(self, &self.calls.all)
    }

    /// The memory that the layout holds, its trace included.
    pub fn heap_bytes(&self) -> usize {
        let calls = size_of_val(&self.calls.all[..]) + size_of_val(&self.ranks[..]);
        calls + self.rows.heap_bytes() + self.numbering.heap_bytes()
    }
}

/// Numbers the public terms first, so that their ids say nothing of the rest.
fn state(store: &Store, run: &Run, numbering: &mut Numbering) -> Result<Statement, StatementError> {
    numbering.stem(Id::LEAF);
    let inputs = run.inputs.iter().map(|&value| match value {
        Value::Public(term) => Input::Public(numbering.add(store, term)),
        Value::Secret(_) => Input::Secret,
        Value::Committed(_) => Input::Committed,
    });
    let inputs = inputs.collect();
    let result = (!run.commits_result).then(|| numbering.add(store, run.result));
    Statement::new(run.rules, numbering.nodes.clone(), inputs, result)
}

/// Every tree of the run is a part of an input, or of something that a rule built.
fn number_the_rest(store: &Store, run: &Run, calls: &[Call], numbering: &mut Numbering) {
    let built = calls.iter().filter(|call| matches!(call.rule, Rule::Leaf | Rule::Stem));
    let roots = (run.inputs.iter().map(|value| value.term()))
        .chain(run.trace.reductions.iter().map(|reduction| reduction.value))
        .chain([run.result])
        .chain(built.map(|call| call.result));
    closure(store, roots).for_each(|term| numbering.add_top(store, term));
}
