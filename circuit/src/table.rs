//! Filled tables, whose cells are all small integers.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{Affine, Bus, Circuit, CommittedTable, Fact, Interaction, Role};

/// Consecutive rows that follow one clause.
#[derive(Clone, PartialEq, Eq)]
pub struct Block {
    /// The position of the clause in the circuit.
    pub clause: usize,
    /// The cells, by column. A column that the clause does not use is empty, and counts as zero.
    pub columns: Vec<Vec<u32>>,
}

/// The blocks of a table that are in use. Padding, which follows no clause, comes after them.
#[derive(Clone, PartialEq, Eq)]
pub struct Table {
    /// The clauses that the blocks follow.
    pub circuit: Circuit,
    /// Each block has `2^log_block` rows.
    pub log_block: usize,
    /// The blocks, in order.
    pub blocks: Vec<Block>,
}

/// Everything that the prover commits to.
#[derive(Clone, PartialEq, Eq)]
pub struct Tables {
    /// The run.
    pub run: Table,
    /// The table of each committed input.
    pub committed: Vec<Table>,
}

/// A column of multiplicities: its table, its block, its position and its cells.
type Tallied = (usize, usize, usize, Vec<u32>);

impl Table {
    pub(crate) fn of_commitment(k: u32, table: &CommittedTable, log_block: usize) -> Self {
        let [f, x] = table.columns();
        let blocks = (f.chunks(1 << log_block).zip(x.chunks(1 << log_block)))
            .take(table.nodes().len().div_ceil(1 << log_block))
            .map(|(f, x)| Block { clause: 0, columns: vec![f.to_vec(), x.to_vec(), Vec::new()] });
        Self { circuit: Circuit::of_commitment(k), log_block, blocks: blocks.collect() }
    }

    /// Each interaction of each block with a bus.
    fn interactions(&self, bus: Bus) -> impl Iterator<Item = (usize, &Interaction)> {
        self.blocks.iter().enumerate().flat_map(move |(b, block)| {
            let interactions = &self.circuit.clauses[block.clause].interactions;
            interactions.iter().filter(move |i| i.fact.bus == bus).map(move |i| (b, i))
        })
    }

    /// The tuple of a fact on each row of a block.
    fn tuples(&self, block: usize, fact: &Fact<Affine>) -> impl Iterator<Item = [u32; Bus::WIDTH]> {
        let [a, b, c, d] = fact.tuple.map(|form| self.values(block, &form));
        (0..1 << self.log_block).map(move |row| [a[row], b[row], c[row], d[row]])
    }

    /// On an honest table every operand is a `u32`, so wrapping arithmetic is exact.
    fn values(&self, block: usize, form: &Affine) -> Vec<u32> {
        let rows = (block << self.log_block) as i64..((block + 1) << self.log_block) as i64;
        let mut values: Vec<u32> =
            rows.map(|row| (form.constant + form.slope * row) as u32).collect();
        for (column, coefficient) in form.terms() {
            for (value, cell) in values.iter_mut().zip(&self.blocks[block].columns[column]) {
                *value = value.wrapping_add(cell.wrapping_mul(coefficient as u32));
            }
        }
        values
    }
}

impl Tables {
    /// The run's table, then the commitments'.
    pub fn iter(&self) -> impl Iterator<Item = &Table> {
        [&self.run].into_iter().chain(&self.committed)
    }

    /// Fills in the multiplicities.
    pub(crate) fn tally(&mut self, demands: &[Fact<u32>]) {
        let buses = Bus::ALL.into_par_iter().with_max_len(1);
        let tallied: Vec<Tallied> = buses.flat_map_iter(|b| self.tally_bus(b, demands)).collect();
        for (t, block, column, cells) in tallied {
            let table = if t == 0 { &mut self.run } else { &mut self.committed[t - 1] };
            table.blocks[block].columns[column] = cells;
        }
    }

    /// The first row that provides a fact takes all its lookups.
    fn tally_bus(&self, bus: Bus, demands: &[Fact<u32>]) -> Vec<Tallied> {
        let interactions = || {
            let tables = self.iter().enumerate();
            tables.flat_map(|(t, table)| table.interactions(bus).map(move |i| (t, table, i)))
        };
        let provided = interactions().filter(|(.., (_, i))| i.role != Role::LookUp);
        let mut lookups: FxHashMap<[u32; Bus::WIDTH], u32> = FxHashMap::default();
        lookups.reserve(provided.map(|(_, table, _)| 1 << table.log_block).sum());

        let mut count = |tuple| *lookups.entry(tuple).or_default() += 1;
        demands.iter().filter(|fact| fact.bus == bus).for_each(|fact| count(fact.tuple));
        for (_, table, (block, interaction)) in interactions() {
            if interaction.role == Role::LookUp {
                table.tuples(block, &interaction.fact).for_each(&mut count);
            }
        }
        let columns = interactions().filter_map(|(t, table, (block, interaction))| {
            let Role::Provide(column) = interaction.role else { return None };
            let tuples = table.tuples(block, &interaction.fact);
            let cells = tuples.map(|tuple| lookups.get_mut(&tuple).map_or(0, std::mem::take));
            Some((t, block, column, cells.collect()))
        });
        columns.collect()
    }
}
