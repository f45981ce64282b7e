//! What a frame's cells hold, at one point in its code.

use std::collections::{HashMap, HashSet};

use super::graph::{Gate, Graph, Wire};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// The cell of this very node.
    Node(Wire),
    /// The cell of some node with this number.
    Value(Wire),
    /// The first of the two cells with its parts.
    Parts(Wire),
    /// The shapes that it may have, a bit for each.
    Shapes(Wire),
}

#[derive(Default)]
pub(super) struct Cells {
    pub(super) depth: u32,
    facts: HashMap<Fact, u32>,
    /// Each fact that was learnt, with what it replaced.
    log: Vec<(Fact, Option<u32>)>,
}

impl Cells {
    pub(super) fn find(&self, graph: &Graph, wire: Wire) -> Option<u32> {
        self.facts.get(&Fact::Value(graph[wire].number)).copied().or_else(|| {
            let Gate::Part(side, of) = graph[wire].gate else { return None };
            Some(self.facts.get(&Fact::Parts(graph[of].number))? + side as u32)
        })
    }

    pub(super) fn set(&mut self, graph: &Graph, wire: Wire, cell: u32) {
        self.learn(Fact::Node(wire), cell);
        self.learn(Fact::Value(graph[wire].number), cell);
    }

    /// Notes the two cells that a case or a split adds.
    pub(super) fn split(&mut self, graph: &Graph, wire: Wire) {
        self.learn(Fact::Parts(graph[wire].number), self.depth);
        self.depth += 2;
    }

    /// Notes that a case has gone the way of this shape.
    pub(super) fn choose(&mut self, graph: &Graph, subject: Wire, ways: [Wire; 3], shape: usize) {
        let fact = Fact::Shapes(graph[subject].number);
        let same = (0..3).filter(|&other| ways[other] == ways[shape]).map(|other| 1 << other);
        self.learn(fact, same.sum::<u32>() & self.facts.get(&fact).unwrap_or(&u32::MAX));
        self.split(graph, subject);
    }

    /// A shape whose way a case is sure to go, if an earlier case has shown that.
    pub(super) fn chosen(&self, graph: &Graph, subject: Wire, ways: [Wire; 3]) -> Option<usize> {
        let possible = self.facts.get(&Fact::Shapes(graph[subject].number))?;
        let mut shapes = (0..3).filter(|shape| possible >> shape & 1 == 1);
        let first = shapes.next()?;
        shapes.all(|shape| ways[shape] == ways[first]).then_some(first)
    }

    /// The nodes in cells that a node rests on, with their cells, and how many nodes lie between.
    pub(super) fn frontier(&self, graph: &Graph, root: Wire) -> (Vec<(Wire, u32)>, usize) {
        let (mut frontier, mut between) = (Vec::new(), 0);
        let (mut stack, mut seen) = (vec![root], HashSet::new());
        while let Some(wire) = stack.pop() {
            if graph.as_constant(wire).is_some() || !seen.insert(wire) {
                continue;
            }
            let is_here = |wire| self.facts.contains_key(&Fact::Node(wire));
            match self.find(graph, wire).filter(|_| is_here(wire) || is_here(graph[wire].whole)) {
                Some(cell) => frontier.push((wire, cell)),
                None => {
                    between += 1;
                    stack.extend(graph[wire].gate.operands());
                }
            }
        }
        (frontier, between)
    }

    /// A point to come back to.
    pub(super) fn mark(&self) -> (u32, usize) {
        (self.depth, self.log.len())
    }

    pub(super) fn rewind(&mut self, (depth, learnt): (u32, usize)) {
        self.depth = depth;
        for (fact, before) in self.log.drain(learnt..).rev() {
            match before {
                Some(before) => self.facts.insert(fact, before),
                None => self.facts.remove(&fact),
            };
        }
    }

    fn learn(&mut self, fact: Fact, value: u32) {
        self.log.push((fact, self.facts.insert(fact, value)));
    }
}
