//! Which circuit a statement is proved in.

use crate::{Bus, Circuit, Statement};

/// The clauses that a run may use. A proof shows this, so it is chosen on public information alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Machine {
    /// The five rules.
    #[default]
    Plain,
    /// Those, and the clauses that stand for many of their steps.
    Jets,
}

impl Machine {
    /// The bus that says what the statement reduces to.
    pub(crate) fn reduction(self) -> Bus {
        if self == Self::Jets { Bus::Result } else { Bus::Eval }
    }
}

impl Circuit {
    /// The circuit of the run that proves a statement.
    pub fn of_statement(statement: &Statement) -> Self {
        let mut circuit = match statement.machine() {
            Machine::Plain => Self::of_run(statement.rules()),
            Machine::Jets => Self::with_jets(statement.rules()),
        };
        if statement.commits_result() {
            circuit.add_outcome(statement.machine().reduction());
        }
        circuit
    }
}
