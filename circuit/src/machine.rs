//! Which circuit a statement is proved in.

use crate::{Circuit, Statement};

/// The clauses that a run may use. A proof shows this, so it is chosen on public information alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Machine {
    /// The five rules.
    #[default]
    Plain,
    /// Those, and the clauses that stand for many of their steps.
    Jets,
}

impl Circuit {
    /// The circuit of the run that proves a statement.
    pub fn of_statement(statement: &Statement) -> Self {
        let mut circuit = match statement.machine() {
            Machine::Plain | Machine::Jets => Self::of_run(statement.rules()),
        };
        if statement.commits_result() {
            circuit.add_outcome();
        }
        circuit
    }
}
