//! From trees to instructions, one at a time as a run reaches them.

use foldhash::HashMap;
use treeproof_jets::Known;

use super::{Action, Form, Instruction, KnownTrees, Operand, in_order};
use crate::{Node, NodeId, Rules, Store};

/// A run that had begun as machine code reached a tree that is none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NotCode;

const UNKNOWN: u32 = u32::MAX;

pub(crate) struct Decoder<'a> {
    rules: Rules,
    pub(crate) known: &'a KnownTrees,
    pub(crate) instructions: Vec<Instruction>,
    /// For each instruction, the one that follows each of its ways out, once that has been taken.
    successors: Vec<[u32; 3]>,
    /// By code and depth.
    positions: HashMap<(NodeId, u32), Option<u32>>,
    /// How far below the top cell each selector reads.
    distances: HashMap<NodeId, u32>,
}

impl<'a> Decoder<'a> {
    pub(crate) fn new(rules: Rules, known: &'a KnownTrees) -> Self {
        let (instructions, successors, positions) = Default::default();
        let distances = [(known.tree(Known::Right), 0)].into_iter().collect();
        Self { rules, known, instructions, successors, positions, distances }
    }

    pub(crate) fn footprint(&self) -> u64 {
        // With the tables' spare room, and the arguments of calls.
        (4 * size_of::<Instruction>() * self.instructions.len() + 64 * self.positions.len()) as u64
    }

    /// The first instruction of some code, for a frame of `depth` cells.
    pub(crate) fn start(&mut self, store: &mut Store, code: NodeId, depth: u32) -> Option<u32> {
        if let Some(&position) = self.positions.get(&(code, depth)) {
            return position;
        }
        let position = self.action(store, code, depth).map(|action| {
            self.instructions.push(Instruction { code, depth, action });
            self.successors.push([UNKNOWN; 3]);
            self.instructions.len() as u32 - 1
        });
        self.positions.insert((code, depth), position);
        position
    }

    /// What follows a `let`, or way number `way` of a case.
    #[inline]
    pub(crate) fn after(&mut self, store: &mut Store, at: u32, way: usize) -> Result<u32, NotCode> {
        let at = at as usize;
        if self.successors[at][way] == UNKNOWN {
            let (code, depth) = match self.instructions[at] {
                Instruction { action: Action::Bind(_, next), depth, .. } => (next, depth + 1),
                Instruction { action: Action::Case(.., ways), depth, .. } => (ways[way], depth + 2),
                Instruction { action: Action::Finish(_), .. } => return Err(NotCode),
            };
            self.successors[at][way] = self.start(store, code, depth).ok_or(NotCode)?;
        }
        Ok(self.successors[at][way])
    }

    /// If `S f g` is a closure, its first instruction and what it has captured.
    #[inline]
    pub(crate) fn closure(
        &mut self,
        store: &mut Store,
        f: NodeId,
        g: NodeId,
    ) -> Option<(u32, NodeId)> {
        let Node::Stem(first) = store.node(g) else { return None };
        let captured = constant(store, first)?;
        Some((self.entry(store, f)?, captured))
    }

    /// If `f` is `K code`, the first instruction of that as the code of a closure.
    pub(crate) fn entry(&mut self, store: &mut Store, f: NodeId) -> Option<u32> {
        constant(store, f).and_then(|code| self.start(store, code, 2))
    }

    fn action(&mut self, store: &mut Store, code: NodeId, depth: u32) -> Option<Action> {
        if let Some(cell) = self.cell(store, code, depth) {
            return Some(Action::Finish(Form::Value(Operand::Cell(cell))));
        }
        let [f, g] = self.shared(store, code)?;
        if let Some([NodeId::LEAF, form]) = self.shared(store, g) {
            return Some(Action::Bind(self.form(store, form, depth)?, constant(store, f)?));
        }
        if g != self.known.tree(Known::Identity) {
            return self.call(store, [f, g], depth).map(Action::Finish);
        }
        let Form::Op(case, cell, Operand::Constant(branches)) = self.form(store, f, depth)? else {
            return None;
        };
        let ways = match case {
            Known::Case1 => [branches; 3],
            Known::Case2 => fork(store, branches).map(|[leaf, other]| [leaf, other, other])?,
            Known::Case3 => {
                let [leaf, others] = fork(store, branches)?;
                fork(store, others).map(|[stem, fork]| [leaf, stem, fork])?
            }
            _ => return None,
        };
        Some(Action::Case(case, cell, ways))
    }

    fn form(&mut self, store: &mut Store, tree: NodeId, depth: u32) -> Option<Form> {
        if let Some(value) = constant(store, tree) {
            return Some(Form::Value(Operand::Constant(value)));
        }
        let [f, g] = self.shared(store, tree)?;
        let Some(b) = self.operand(store, g, depth) else { return self.call(store, [f, g], depth) };
        if let (Some(a), Operand::Cell(b)) = (self.cell(store, f, depth), b) {
            return Some(Form::Apply(a, b));
        }
        let [head, a] = self.composed(store, f)?;
        let a = self.cell(store, a, depth)?;
        if head == NodeId::LEAF {
            return Some(Form::Fork(a, b));
        }
        Some(Form::Op(self.known.name(head)?, a, b))
    }

    fn call(
        &mut self,
        store: &mut Store,
        [code, mut rest]: [NodeId; 2],
        depth: u32,
    ) -> Option<Form> {
        let mut cells = Vec::new();
        while cells.is_empty() || rest != self.known.tree(Known::Nil) {
            let [before, last] = self.shared(store, rest)?;
            let [NodeId::LEAF, before] = self.composed(store, before)? else { return None };
            cells.push(self.cell(store, last, depth)?);
            rest = before;
        }
        cells.reverse();
        Some(Form::Call(self.operand(store, code, depth)?, cells))
    }

    fn operand(&mut self, store: &mut Store, tree: NodeId, depth: u32) -> Option<Operand> {
        let cell = self.cell(store, tree, depth).map(Operand::Cell);
        cell.or_else(|| constant(store, tree).map(Operand::Constant))
    }

    fn cell(&mut self, store: &mut Store, selector: NodeId, depth: u32) -> Option<u32> {
        let (mut above, mut steps) = (selector, 0);
        let distance = loop {
            if let Some(distance) = self.distances.get(&above) {
                break distance + steps;
            }
            let [inner, left] = self.composed(store, above).filter(|_| steps < depth)?;
            (above, steps) = (inner, (left == self.known.tree(Known::Left)).then_some(steps + 1)?);
        };
        self.distances.insert(selector, distance);
        depth.checked_sub(distance + 1)
    }

    /// The `f` and `g` of `B f g`.
    fn composed(&self, store: &mut Store, tree: NodeId) -> Option<[NodeId; 2]> {
        let [f, g] = self.shared(store, tree)?;
        Some([constant(store, f)?, g])
    }

    /// The `f` and `g` of `S f g`.
    fn shared(&self, store: &mut Store, tree: NodeId) -> Option<[NodeId; 2]> {
        let [stem, y] = fork(store, tree)?;
        let Node::Stem(x) = store.node(stem) else { return None };
        Some(in_order(self.rules, [x, y]))
    }
}

/// The `c` of `K c`.
fn constant(store: &mut Store, tree: NodeId) -> Option<NodeId> {
    fork(store, tree).and_then(|[x, c]| (x == NodeId::LEAF).then_some(c))
}

fn fork(store: &mut Store, tree: NodeId) -> Option<[NodeId; 2]> {
    match store.node(tree) {
        Node::Fork(x, y) => Some([x, y]),
        Node::Packed => {
            store.open(tree);
            store.opened(tree)
        }
        _ => None,
    }
}
