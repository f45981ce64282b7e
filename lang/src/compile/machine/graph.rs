//! What is left to do at run time, as a graph of values with no order among them.
//!
//! Two users share a node only where the source shares it, by a variable. So whatever encloses
//! both may compute it. Nodes that merely spell the same have one *number*, and the later is left
//! out where the earlier is at hand.

use std::collections::{HashMap, HashSet};
use std::ops::{Index, IndexMut};

use treeproof_vm::{Known, NodeId, Rules, Store};

use crate::profile::Owner;

/// A node of the graph, which comes after its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Wire(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FunctionId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Parameter(usize),
    Constant(NodeId),
    /// A child, or the leaf if there is none. That of a stem is on the right.
    Part(Side, Wire),
    Stem(Wire),
    Fork(Wire, Wire),
    Apply(Wire, Wire),
    Operate(Known, Wire, Wire),
    /// Code and its arguments.
    Call(Wire, Vec<Wire>),
    /// The subject, and the values for a leaf, a stem and a fork, of which one is computed.
    Case(Wire, [Wire; 3]),
    /// A call of a function that has no code yet.
    Recur(FunctionId, Vec<Wire>),
    /// A closure of such a function.
    Enclose(FunctionId, Wire),
}

impl Gate {
    pub(super) fn map(&self, mut f: impl FnMut(Wire) -> Wire) -> Self {
        match *self {
            Self::Parameter(_) | Self::Constant(_) => self.clone(),
            Self::Part(side, x) => Self::Part(side, f(x)),
            Self::Stem(x) => Self::Stem(f(x)),
            Self::Fork(a, b) => Self::Fork(f(a), f(b)),
            Self::Apply(a, b) => Self::Apply(f(a), f(b)),
            Self::Operate(known, a, b) => Self::Operate(known, f(a), f(b)),
            Self::Call(code, ref all) => Self::Call(f(code), all.iter().copied().map(f).collect()),
            Self::Case(subject, ways) => Self::Case(f(subject), ways.map(f)),
            Self::Recur(id, ref all) => Self::Recur(id, all.iter().copied().map(f).collect()),
            Self::Enclose(id, captured) => Self::Enclose(id, f(captured)),
        }
    }

    pub(super) fn operands(&self) -> Vec<Wire> {
        let mut operands = Vec::new();
        self.map(|wire| {
            operands.push(wire);
            wire
        });
        operands
    }
}

pub(super) struct Entry {
    pub(super) gate: Gate,
    /// The first node that spells the same.
    pub(super) number: Wire,
    /// The node of which this is a part of a part…, or itself.
    pub(super) whole: Wire,
    pub(super) owner: Owner,
    /// Whether the compiler could run it.
    pub(super) is_closed: bool,
    /// Whether it rests on a recursive call, and so may not end unless its guard is heeded.
    pub(super) recurs: bool,
    /// Whether it is one branch of the source that several ways lead to.
    pub(super) is_join: bool,
}

pub(super) struct Graph<'a> {
    pub(super) store: &'a mut Store,
    pub(super) rules: Rules,
    /// Whom new nodes are for.
    pub(super) owner: Owner,
    entries: Vec<Entry>,
    numbers: HashMap<Gate, Wire>,
    parts: HashMap<Gate, Wire>,
}

impl<'a> Graph<'a> {
    pub(super) const LEAF: Wire = Wire(0);

    pub(super) fn new(store: &'a mut Store, rules: Rules) -> Self {
        let (owner, entries, numbers, parts) = Default::default();
        let mut graph = Self { store, rules, owner, entries, numbers, parts };
        graph.constant(NodeId::LEAF);
        graph
    }

    pub(super) fn constant(&mut self, tree: NodeId) -> Wire {
        self.add(Gate::Constant(tree))
    }

    pub(super) fn as_constant(&self, wire: Wire) -> Option<NodeId> {
        if let Gate::Constant(tree) = self[wire].gate { Some(tree) } else { None }
    }

    pub(super) fn fails(&self, wire: Wire) -> bool {
        matches!(self[wire].gate, Gate::Operate(Known::Fail, ..))
    }

    /// A node, just as it is given.
    pub(super) fn add(&mut self, gate: Gate) -> Wire {
        let fresh = Wire(self.entries.len() as u32);
        let (mut is_closed, mut recurs) = match gate {
            Gate::Parameter(_) => (false, false),
            Gate::Recur(..) | Gate::Enclose(..) => (false, true),
            _ => (true, false),
        };
        let spelling = gate.map(|operand| {
            is_closed &= self[operand].is_closed;
            recurs |= self[operand].recurs;
            self[operand].number
        });
        let number = *self.numbers.entry(spelling).or_insert(fresh);
        let (wire, whole) = match gate {
            Gate::Parameter(_) | Gate::Constant(_) => (number, number),
            Gate::Part(_, of) => (*self.parts.entry(gate.clone()).or_insert(fresh), self[of].whole),
            _ => (fresh, fresh),
        };
        if wire == fresh {
            let (owner, is_join) = (self.owner, false);
            self.entries.push(Entry { gate, number, whole, owner, is_closed, recurs, is_join });
        }
        wire
    }

    /// The nodes that `edges` leads to from a root, each after its operands.
    pub(super) fn reachable(&self, root: Wire, edges: impl Fn(Wire) -> Vec<Wire>) -> Vec<Wire> {
        let (mut seen, mut all) = (HashSet::from([root]), vec![root]);
        let mut next = 0;
        while let Some(&wire) = all.get(next) {
            all.extend(edges(wire).into_iter().filter(|&operand| seen.insert(operand)));
            next += 1;
        }
        all.sort_unstable();
        all
    }
}

impl Index<Wire> for Graph<'_> {
    type Output = Entry;

    fn index(&self, wire: Wire) -> &Entry {
        &self.entries[wire.0 as usize]
    }
}

impl IndexMut<Wire> for Graph<'_> {
    fn index_mut(&mut self, wire: Wire) -> &mut Entry {
        &mut self.entries[wire.0 as usize]
    }
}
