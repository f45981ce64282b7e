//! Counting the lookups of each fact, to fill in the multiplicities.
//!
//! Among the facts of an honest run, one small number tells most facts from the others of their
//! bus. So most counts are in plain arrays, which the rows sweep more or less in order.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use treeproof_circuit::{Bus, Fact, Role, Statement, Table, Tables};

use crate::keys::Key;

/// For each interaction of a block with the call bus, the number of each row's call.
pub(crate) type CallNumbers = Vec<Vec<u32>>;

/// The multiplicities on one bus.
#[derive(Default)]
struct Tallied {
    /// Each with its table, its block and its position.
    columns: Vec<(usize, usize, usize, Vec<u32>)>,
    /// Of the fixed facts, each with its position.
    fixed: Vec<(usize, u32)>,
}

/// How often each key has been looked up.
#[derive(Default)]
struct Lookups {
    small: Vec<u32>,
    large: FxHashMap<u128, u32>,
}

impl Lookups {
    /// The ids of positional nodes are below this, and so are the addresses of cells.
    const SMALL: u128 = 1 << 31;

    fn add(&mut self, keys: &[u128], are_dense: bool) {
        let limit = if are_dense { Self::SMALL } else { 0 };
        let small = keys.iter().filter(|&&key| key < limit).map(|&key| key as usize + 1);
        self.small.resize(small.fold(self.small.len(), usize::max), 0);
        for &key in keys {
            match key < limit {
                true => self.small[key as usize] += 1,
                false => *self.large.entry(key).or_default() += 1,
            }
        }
    }

    fn take(&mut self, key: u128) -> u32 {
        let small = usize::try_from(key).ok().and_then(|key| self.small.get_mut(key));
        small.or_else(|| self.large.get_mut(&key)).map_or(0, std::mem::take)
    }
}

pub(crate) fn tally(tables: &mut Tables, numbers: &[CallNumbers], statement: &Statement) {
    let buses = Bus::ALL.into_par_iter().with_max_len(1);
    let tallied: Vec<_> = buses.map(|bus| tally_bus(bus, tables, numbers, statement)).collect();
    tables.run.fixed_uses = vec![0; tables.run.circuit.fixed.len()];
    for Tallied { columns, fixed } in tallied {
        for (t, block, column, cells) in columns {
            let table = if t == 0 { &mut tables.run } else { &mut tables.committed[t - 1] };
            table.blocks[block].columns[column] = cells.into();
        }
        fixed.into_iter().for_each(|(position, uses)| tables.run.fixed_uses[position] = uses);
    }
}

/// The first row that provides a fact takes all its lookups.
fn tally_bus(bus: Bus, tables: &Tables, numbers: &[CallNumbers], statement: &Statement) -> Tallied {
    let key = Key::of(bus, statement);
    let on_bus = |table: &Table| {
        let clauses = table.circuit.clauses.iter().map(|clause| {
            let interactions = clause.interactions.iter().filter(|i| i.fact.bus == bus);
            interactions.map(|i| (i.role, key.forms(&i.fact))).collect::<Vec<_>>()
        });
        clauses.collect::<Vec<_>>()
    };
    let forms: Vec<_> = tables.iter().map(on_bus).collect();
    // Each interaction with the bus, as its table, block and role, and a way to get its keys.
    let interactions = || {
        let blocks = tables.iter().enumerate().flat_map(|(t, table)| {
            table.blocks.iter().enumerate().map(move |(b, block)| (t, table, b, block.clause))
        });
        blocks.flat_map(|(t, table, b, clause)| {
            forms[t][clause].iter().enumerate().map(move |(place, (role, forms))| {
                let keys = move || match key {
                    Key::Numbered => numbers[b][place].iter().map(|&call| call.into()).collect(),
                    _ => key.of_block(forms, table, b),
                };
                (t, b, *role, keys)
            })
        })
    };

    let mut lookups = Lookups::default();
    let is_here = |fact: &Fact<u128>| fact.bus == bus;
    if matches!(bus, Bus::Node | Bus::Secret | Bus::Image | Bus::Eval | Bus::Result | Bus::Outcome)
    {
        let demanded = statement.demands().filter(is_here);
        demanded.for_each(|fact| lookups.add(&[key.of_fact(&fact)], key.is_dense()));
    }
    let looked_up = interactions().filter(|i| i.2 == Role::LookUp);
    looked_up.for_each(|(.., keys)| lookups.add(&keys(), key.is_dense()));

    let fixed = tables.run.circuit.fixed.iter().enumerate().filter(|(_, fact)| is_here(fact));
    let fixed = fixed.map(|(position, fact)| (position, lookups.take(key.of_fact(fact)))).collect();
    let columns = interactions().filter_map(|(t, block, role, keys)| {
        let Role::Provide(column) = role else { return None };
        Some((t, block, column, keys().iter().map(|&key| lookups.take(key)).collect()))
    });
    Tallied { columns: columns.collect(), fixed }
}
