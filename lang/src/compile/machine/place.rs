//! Where in a function each node is computed: in the innermost branch that holds all its users.
//!
//! If only some branches inside that one need it, and it may fail or loop without their guard, it
//! *floats*: it has a region of its own, which each user sets off.

use std::collections::HashMap;

use super::effort::{Attempt, Fuel};
use super::graph::{Entry, Gate, Graph, Wire};

pub(super) type RegionId = usize;

#[derive(Default)]
struct Region {
    parent: RegionId,
    depth: usize,
    /// Each before its operands.
    members: Vec<Wire>,
}

/// Constants, parameters and parts have no place: they are fetched when they are needed.
pub(super) struct Places {
    regions: Vec<Region>,
    pub(super) branches: HashMap<Wire, [RegionId; 3]>,
    pub(super) floating: HashMap<Wire, RegionId>,
}

impl Places {
    /// The function's body.
    pub(super) const ROOT: RegionId = 0;

    pub(super) fn new(graph: &Graph, body: Wire, fuel: &mut Fuel) -> Attempt<Self> {
        let (branches, floating) = Default::default();
        let mut places = Self { regions: vec![Region::default()], branches, floating };
        // The region around all users so far, and whether one of them stands in that very region.
        let mut homes = HashMap::from([(graph[body].whole, (Self::ROOT, true))]);
        let has_place = |wire: Wire| {
            !matches!(graph[wire].gate, Gate::Parameter(_) | Gate::Constant(_) | Gate::Part(..))
        };
        let wires = graph.reachable(body, |wire| graph[wire].gate.operands());
        for wire in wires.into_iter().rev().filter(|&wire| has_place(wire)) {
            let Entry { gate, is_closed, recurs, is_join, .. } = &graph[wire];
            let (mut region, is_needed) = homes[&wire];
            if !is_needed && (*is_closed || *recurs || *is_join || graph.fails(wire)) {
                region = places.inside(region);
                places.floating.insert(wire, region);
            }
            places.regions[region].members.push(wire);

            let mut uses: Vec<_> = gate.operands().into_iter().map(|used| (used, region)).collect();
            if let Gate::Case(_, ways) = gate {
                for shape in 0..3 {
                    let same = ways[..shape].iter().position(|&way| way == ways[shape]);
                    uses[1 + shape].1 =
                        same.map_or_else(|| places.inside(region), |i| uses[1 + i].1);
                }
                places.branches.insert(wire, [1, 2, 3].map(|index| uses[index].1));
            }
            for (used, at) in uses.into_iter().filter(|&(used, _)| has_place(graph[used].whole)) {
                let home = homes.entry(graph[used].whole).or_insert((at, true));
                let (around, steps) = places.around(home.0, at);
                *home = (around, around == at || (around == home.0 && home.1));
                fuel.spend(1 + steps / 64)?;
            }
        }
        Ok(places)
    }

    /// Each after its operands.
    pub(super) fn members(&self, region: RegionId) -> impl Iterator<Item = Wire> {
        self.regions[region].members.iter().rev().copied()
    }

    fn inside(&mut self, parent: RegionId) -> RegionId {
        let depth = self.regions[parent].depth + 1;
        self.regions.push(Region { parent, depth, members: Vec::new() });
        self.regions.len() - 1
    }

    /// The innermost region that holds two, and the steps that it took to find.
    fn around(&self, mut a: RegionId, mut b: RegionId) -> (RegionId, usize) {
        let mut steps = 0;
        while a != b {
            let is_deeper = self.regions[a].depth > self.regions[b].depth;
            let deeper = if is_deeper { &mut a } else { &mut b };
            *deeper = self.regions[*deeper].parent;
            steps += 1;
        }
        (a, steps)
    }
}
