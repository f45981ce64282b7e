//! The relation itself, checked in the clear: no cryptography, and no trust in the tables.

use std::collections::BTreeMap;

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};

use crate::{Circuit, Clause, Fact, Gate, Interaction, Kind, Role, Statement, Table};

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
    /// The multiplicity of each fixed fact of the circuit.
    pub fixed_uses: Vec<Fr>,
}

impl From<&Table> for Assignment {
    fn from(table: &Table) -> Self {
        let Table { circuit, log_block, blocks, fixed_uses } = table;
        let selectors = blocks.iter().map(|block| {
            (0..circuit.clauses.len()).map(|clause| Fr::from(clause == block.clause)).collect()
        });
        let columns = circuit.columns();
        let rows = blocks.iter().flat_map(|block| {
            (0..1 << log_block).map(move |row| {
                let cell = |c: usize| block.columns.get(c).map_or(Fr::ZERO, |c| c.cell(row));
                (0..columns).map(cell).collect()
            })
        });
        let (selectors, rows) = (selectors.collect(), rows.collect());
        let fixed_uses = fixed_uses.iter().copied().map(Fr::from).collect();
        Self { circuit: circuit.clone(), log_block: *log_block, selectors, rows, fixed_uses }
    }
}

impl Assignment {
    /// The clause that a row follows: the first whose selector is not zero.
    pub fn clause(&self, row: usize) -> Option<usize> {
        self.selectors[row >> self.log_block].iter().position(|selector| !selector.is_zero())
    }

    /// The first gate that a row misses: the row, its clause and the gate.
    fn broken_gate(&self) -> Option<(usize, &Clause, &Gate)> {
        self.rows.iter().enumerate().find_map(|(row, cells)| {
            let clause = &self.circuit.clauses[self.clause(row)?];
            let gate = clause.gates.iter().find(|gate| !gate.excess(row, cells).is_zero())?;
            Some((row, clause, gate))
        })
    }

    fn fixed(&self) -> impl Iterator<Item = Fact<Fr>> {
        self.circuit.fixed.iter().map(|fact| fact.map(Fr::from))
    }

    /// Every interaction of every row: the row, its clause, the interaction and its fact.
    fn interactions(&self) -> impl Iterator<Item = (usize, usize, &Interaction, Fact<Fr>)> {
        let rows = (0..self.rows.len()).filter_map(|row| Some((row, self.clause(row)?)));
        rows.flat_map(move |(row, clause)| {
            self.circuit.clauses[clause].interactions.iter().map(move |interaction| {
                let Fact { bus, tuple } = &interaction.fact;
                let fact = Fact::new(*bus, tuple.iter().map(|t| t.evaluate(row, &self.rows[row])));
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
    #[error("table {table}, row {row} ({kind:?}): {gate} does not hold")]
    Gate { table: usize, row: usize, kind: Kind, gate: String },
    #[error("the fixed fact {fact} is out of balance")]
    Fixed { fact: String },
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
        if let Some((row, clause, gate)) = assignment.broken_gate() {
            let (kind, gate) = (clause.kind, clause.spell_gate(gate));
            return Err(Failure::Gate { table, row, kind, gate });
        }
    }
    let balances = balances(statement, tables, true);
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
    match tables.iter().flat_map(Assignment::fixed).find(is_off) {
        Some(fact) => Err(Failure::Fixed { fact: fact.to_string() }),
        None => Ok(()),
    }
}

/// Sets the multiplicities so that every fact that is fixed, or that some row provides, is in balance.
pub fn balance(statement: &Statement, tables: &mut [Assignment]) {
    let mut balances = balances(statement, tables, false);
    for table in tables {
        let mut uses = |fact| -balances.remove(&fact).unwrap_or(Fr::ZERO);
        table.fixed_uses = table.fixed().map(&mut uses).collect();
        let facts = table.interactions().map(|(row, _, i, fact)| (row, i.role, fact));
        for (row, role, fact) in facts.collect::<Vec<_>>() {
            if let Role::Provide(column) = role {
                table.rows[row][column] = uses(fact);
            }
        }
    }
}

/// For each fact, how often it is provided less how often it is looked up. Without `provided`,
/// only the lookups count.
fn balances(
    statement: &Statement,
    tables: &[Assignment],
    provided: bool,
) -> BTreeMap<Fact<Fr>, Fr> {
    let mut balances = BTreeMap::new();
    for fact in demands(statement) {
        *balances.entry(fact).or_insert(Fr::ZERO) -= Fr::ONE;
    }
    for table in tables {
        for (place, fact) in table.fixed().enumerate().filter(|_| provided) {
            let uses = table.fixed_uses.get(place).unwrap_or(&Fr::ZERO);
            *balances.entry(fact).or_insert(Fr::ZERO) += uses;
        }
        let counted = table.interactions().filter(|i| provided || i.2.role == Role::LookUp);
        for (row, _, interaction, fact) in counted {
            let count = interaction.count().evaluate(row, &table.rows[row]);
            *balances.entry(fact).or_insert(Fr::ZERO) += count;
        }
    }
    balances
}

fn demands(statement: &Statement) -> impl Iterator<Item = Fact<Fr>> {
    statement.demands().map(|fact| fact.map(Fr::from))
}
