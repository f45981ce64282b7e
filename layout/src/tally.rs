//! Counting the lookups of each fact, to fill in the multiplicities.
//!
//! Among the facts of an honest run, one small number tells most facts from the others of their
//! bus. So most counts are in plain arrays, which the rows sweep more or less in order.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use treeproof_circuit::{Block, Bus, Circuit, Column, Role, Statement, Table};

use crate::keys::Key;

/// For each interaction of a block with the call bus, the number of each row's call.
pub(crate) type CallNumbers = Vec<Vec<u32>>;

/// A column of multiplicities, after its block in a [`Part`] and its position in the block.
pub(crate) type Uses = (usize, usize, Column);

/// Consecutive blocks of a table.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub circuit: &'a Circuit,
    pub log_block: usize,
    /// The position of the first in the table.
    pub first: usize,
    pub blocks: &'a [Block],
    pub numbers: &'a [CallNumbers],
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

/// The lookups that no row has answered yet. All are counted before any is answered, and the first
/// row to be asked that provides a fact takes all its lookups.
pub(crate) struct Tally(Vec<(Bus, Key, Lookups)>);

impl Tally {
    /// Starts with the verifier's own.
    pub fn new(statement: &Statement) -> Self {
        let mut buses = Bus::ALL.map(|bus| (bus, Key::of(bus, statement), Lookups::default()));
        for fact in statement.demands() {
            if let Some((_, key, lookups)) = buses.iter_mut().find(|own| own.0 == fact.bus) {
                lookups.add(&[key.of_fact(&fact)], key.is_dense());
            }
        }
        Self(buses.into())
    }

    pub fn count(&mut self, part: Part<'_>) {
        self.0.par_iter_mut().with_max_len(1).for_each(|(bus, key, lookups)| {
            part.visit(*bus, *key, true, |_, _, keys| lookups.add(&keys, key.is_dense()));
        });
    }

    /// The multiplicity of each fixed fact.
    pub fn answer_fixed(&mut self, circuit: &Circuit) -> Vec<u32> {
        let uses = circuit.fixed.iter().map(|fact| {
            let own = self.0.iter_mut().find(|own| own.0 == fact.bus);
            own.map_or(0, |(_, key, lookups)| lookups.take(key.of_fact(fact)))
        });
        uses.collect()
    }

    pub fn answer(&mut self, part: Part<'_>) -> Vec<Uses> {
        let of_buses =
            self.0.par_iter_mut().with_max_len(1).flat_map_iter(|(bus, key, lookups)| {
                let mut columns = Vec::new();
                part.visit(*bus, *key, false, |block, role, keys| {
                    if let Role::Provide(column) = role {
                        let uses: Vec<u32> = keys.iter().map(|&key| lookups.take(key)).collect();
                        columns.push((block, column, uses.into()));
                    }
                });
                columns
            });
        of_buses.collect()
    }
}

impl<'a> Part<'a> {
    pub fn whole(table: &'a Table, numbers: &'a [CallNumbers]) -> Self {
        let Table { circuit, log_block, blocks, .. } = table;
        Self { circuit, log_block: *log_block, first: 0, blocks, numbers }
    }

    /// Hands over the block, the role and the keys of each lookup on a bus, or of each provider.
    fn visit(
        self,
        bus: Bus,
        key: Key,
        looked_up: bool,
        mut visit: impl FnMut(usize, Role, Vec<u128>),
    ) {
        let mut position = 0;
        for alike in self.blocks.chunk_by(|a, b| a.clause == b.clause) {
            let interactions = self.circuit.clauses[alike[0].clause].interactions.iter();
            let on_bus = interactions.filter(|i| i.fact.bus == bus).enumerate();
            let chosen = on_bus.filter(|(_, i)| (i.role == Role::LookUp) == looked_up);
            let chosen: Vec<_> =
                chosen.map(|(place, i)| (place, i.role, key.forms(&i.fact))).collect();
            for (b, block) in (position..).zip(alike) {
                let [start, end] = [b, b + 1].map(|b| ((self.first + b) << self.log_block) as u32);
                for (place, role, forms) in &chosen {
                    let keys = match key {
                        Key::Numbered => {
                            self.numbers[b][*place].iter().map(|&n| n.into()).collect()
                        }
                        _ => key.of_block(forms, block, start..end),
                    };
                    visit(b, *role, keys);
                }
            }
            position += alike.len();
        }
    }
}

/// Puts columns of multiplicities in their blocks.
pub(crate) fn enter(blocks: &mut [Block], uses: impl IntoIterator<Item = Uses>) {
    uses.into_iter().for_each(|(block, column, cells)| blocks[block].columns[column] = cells);
}
