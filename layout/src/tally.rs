//! Counting the lookups of each fact, to fill in the multiplicities.
//!
//! Among the facts of an honest run, one small number tells any two of a bus apart. So the counts
//! are plain arrays, which the rows sweep more or less in order.

use std::ops::{Add, Mul};

use rayon::prelude::*;
use treeproof_circuit::{Affine, Bus, Fact, HEAD_SHAPES, Role, Table, Tables, integer};

/// For each interaction of a block with the call bus, the number of each row's call.
pub(crate) type CallNumbers = Vec<Vec<u32>>;

/// A column of multiplicities: its table, its block, its position and its cells.
type Tallied = (usize, usize, usize, Vec<u32>);

pub(crate) fn tally(tables: &mut Tables, numbers: &[CallNumbers], demands: &[Fact<u32>]) {
    let buses = Bus::ALL.into_par_iter().with_max_len(1);
    let tallied: Vec<Tallied> =
        buses.flat_map_iter(|bus| tally_bus(bus, tables, numbers, demands)).collect();
    for (t, block, column, cells) in tallied {
        let table = if t == 0 { &mut tables.run } else { &mut tables.committed[t - 1] };
        table.blocks[block].columns[column] = cells.into();
    }
}

/// The first row that provides a fact takes all its lookups.
fn tally_bus(
    bus: Bus,
    tables: &Tables,
    numbers: &[CallNumbers],
    demands: &[Fact<u32>],
) -> Vec<Tallied> {
    let commitments = tables.committed.len();
    // Each interaction with the bus, as its table, block and role, and a way to get its keys.
    let interactions = || {
        let blocks = tables.iter().enumerate().flat_map(|(t, table)| {
            table.blocks.iter().enumerate().map(move |(b, block)| (t, table, b, block.clause))
        });
        blocks.flat_map(|(t, table, b, clause)| {
            let interactions = table.circuit.clauses[clause].interactions.iter();
            interactions.filter(|i| i.fact.bus == bus).enumerate().map(move |(place, i)| {
                let keys = move || match key(i.fact, commitments) {
                    Some(form) => values(table, b, &form),
                    None => numbers[b][place].iter().map(|&number| number as usize).collect(),
                };
                (t, b, i.role, keys)
            })
        })
    };

    let mut lookups: Vec<u32> = Vec::new();
    let mut count = |keys: Vec<usize>| {
        lookups.resize(keys.iter().fold(lookups.len(), |length, key| length.max(key + 1)), 0);
        keys.into_iter().for_each(|key| lookups[key] += 1);
    };
    let demanded = demands.iter().filter(|fact| fact.bus == bus);
    let demanded = demanded.filter_map(|fact| key(fact.map(i64::from), commitments));
    count(demanded.map(|key| key as usize).collect());
    interactions().filter(|i| i.2 == Role::LookUp).for_each(|(.., keys)| count(keys()));

    let columns = interactions().filter_map(|(t, block, role, keys)| {
        let Role::Provide(column) = role else { return None };
        let cells = keys().into_iter().map(|key| lookups.get_mut(key).map_or(0, std::mem::take));
        // A vector of its own, as collecting would keep the keys' larger one.
        let mut column_cells = Vec::with_capacity(cells.len());
        column_cells.extend(cells);
        Some((t, block, column, column_cells))
    });
    columns.collect()
}

/// The number that tells a fact from the others on its bus. A call's is not among its operands.
fn key<T>(fact: Fact<T>, commitments: usize) -> Option<T>
where
    T: Add<Output = T> + Mul<i64, Output = T>,
{
    let [first, second, ..] = fact.tuple;
    match fact.bus {
        Bus::Call => None,
        Bus::Head => Some(first * HEAD_SHAPES + second),
        Bus::Entry | Bus::Image => Some(second * commitments as i64 + first),
        Bus::Node | Bus::Gap | Bus::Tree | Bus::Eval | Bus::Secret | Bus::Outcome => Some(first),
    }
}

/// A form's value on each row of a block.
fn values(table: &Table, block: usize, form: &Affine) -> Vec<usize> {
    let rows = (block << table.log_block) as i64..((block + 1) << table.log_block) as i64;
    let small = |number| i64::try_from(integer(number)).expect("keys are small");
    let (constant, slope) = (small(form.constant), small(form.slope));
    let mut values: Vec<i64> = rows.map(|row| constant + slope * row).collect();
    for (column, coefficient) in form.terms() {
        let (coefficient, cells) =
            (small(coefficient), table.blocks[block].columns[column].plane(0));
        values.iter_mut().zip(cells).for_each(|(value, &c)| *value += coefficient * i64::from(c));
    }
    values.into_iter().map(|value| value as usize).collect()
}
