//! The relation itself, checked in the clear: no cryptography, and no trust in the tables.

use std::collections::BTreeMap;

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};

use crate::{Circuit, Fact, Interaction, Kind, Role, Statement, Table};

/// A table as the proof system sees it: any field elements, in the cells and in the selectors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// The clauses.
    pub circuit: Circuit,
    /// Each block has `2^log_block` rows.
    pub log_block: usize,
    /// For each block, the selector of each clause.
    pub selectors: Vec<Vec<Fr>>,
    /// For each row, the cell of each column.
    pub rows: Vec<Vec<Fr>>,
}

impl From<&Table> for Assignment {
    fn from(table: &Table) -> Self {
        let Table { circuit, log_block, blocks } = table;
        let selectors = blocks.iter().map(|block| {
            (0..circuit.clauses.len()).map(|clause| Fr::from(clause == block.clause)).collect()
        });
        let columns = circuit.columns();
        let rows = blocks.iter().flat_map(|block| {
            (0..1 << log_block).map(move |row| {
                let cell = |c: usize| block.columns.get(c).and_then(|column| column.get(row));
                (0..columns).map(|c| Fr::from(cell(c).copied().unwrap_or(0))).collect()
            })
        });
        let (selectors, rows) = (selectors.collect(), rows.collect());
        Self { circuit: circuit.clone(), log_block: *log_block, selectors, rows }
    }
}

impl Assignment {
    /// The clause that a row follows: the first whose selector is not zero.
    pub fn clause(&self, row: usize) -> Option<usize> {
        self.selectors[row >> self.log_block].iter().position(|selector| !selector.is_zero())
    }

    /// Every interaction of every row: the row, its clause, the interaction and its fact.
    fn interactions(&self) -> impl Iterator<Item = (usize, usize, Interaction, Fact<Fr>)> {
        let rows = (0..self.rows.len()).filter_map(|row| Some((row, self.clause(row)?)));
        rows.flat_map(move |(row, clause)| {
            self.circuit.clauses[clause].interactions.iter().map(move |&interaction| {
                let fact = interaction.fact.map(|form| form.evaluate(row, &self.rows[row]));
                (row, clause, interaction, fact)
            })
        })
    }
}

/// The first thing that is wrong with some tables. Table 0 is the run's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages name the fields")]
pub enum Failure {
    #[error("table {table}, block {block}: the selectors are not zeros with at most one 1")]
    Selectors { table: usize, block: usize },
    #[error("table {table}, row {row} ({kind:?}): {constraint} is {fact}, which is out of balance")]
    Row { table: usize, row: usize, kind: Kind, constraint: String, fact: String },
    #[error("the statement needs {fact}, which no row provides")]
    Statement { fact: String },
}

/// Checks that the run's table, and then those of the commitments, prove a statement.
pub fn check(statement: &Statement, tables: &[Assignment]) -> Result<(), Failure> {
    for (table, assignment) in tables.iter().enumerate() {
        for (block, selectors) in assignment.selectors.iter().enumerate() {
            let chosen: Vec<_> = selectors.iter().filter(|selector| !selector.is_zero()).collect();
            if !chosen.is_empty() && chosen != [&Fr::ONE] {
                return Err(Failure::Selectors { table, block });
            }
        }
    }
    let balances = balances(statement, tables, |_| true);
    let is_off = |fact: &Fact<Fr>| !balances[fact].is_zero();
    // A lookup that fails tells more than the multiplicity that it leaves over.
    for looked_up in [true, false] {
        for (table, assignment) in tables.iter().enumerate() {
            let mut interactions = assignment.interactions();
            let found = interactions
                .find(|(.., i, fact)| (i.role == Role::LookUp) == looked_up && is_off(fact));
            if let Some((row, clause, interaction, fact)) = found {
                let clause = &assignment.circuit.clauses[clause];
                let (constraint, fact) = (clause.spell(interaction.fact), fact.to_string());
                return Err(Failure::Row { table, row, kind: clause.kind, constraint, fact });
            }
        }
        if let Some(fact) = demands(statement).find(is_off) {
            return Err(Failure::Statement { fact: fact.to_string() });
        }
    }
    Ok(())
}

/// Sets the multiplicities so that every fact that some row provides is in balance.
pub fn balance(statement: &Statement, tables: &mut [Assignment]) {
    let mut balances = balances(statement, tables, |role| role == Role::LookUp);
    for table in tables {
        for (row, _, interaction, fact) in table.interactions().collect::<Vec<_>>() {
            if let Role::Provide(column) = interaction.role {
                table.rows[row][column] = -balances.remove(&fact).unwrap_or(Fr::ZERO);
            }
        }
    }
}

/// For each fact, how often it is provided less how often it is looked up, in the chosen roles.
fn balances(
    statement: &Statement,
    tables: &[Assignment],
    counts: impl Fn(Role) -> bool,
) -> BTreeMap<Fact<Fr>, Fr> {
    let mut balances = BTreeMap::new();
    for fact in demands(statement) {
        *balances.entry(fact).or_insert(Fr::ZERO) -= Fr::ONE;
    }
    for table in tables {
        for (row, _, interaction, fact) in table.interactions().filter(|i| counts(i.2.role)) {
            let count = interaction.count().evaluate(row, &table.rows[row]);
            *balances.entry(fact).or_insert(Fr::ZERO) += count;
        }
    }
    balances
}

fn demands(statement: &Statement) -> impl Iterator<Item = Fact<Fr>> {
    statement.demands().into_iter().map(|fact| fact.map(Fr::from))
}
