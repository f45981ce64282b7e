//! Nodes, made simpler where their operands allow.

use num_bigint::BigUint;
use treeproof_vm::{Jet, Known, Node, NodeId, Rules};

use super::graph::{Gate, Graph, Side, Wire};

/// Arithmetic on constants longer than this is left to the evaluator, which has limits.
const MAX_BITS: u64 = 4096;

/// The top of a tree: 0 for a leaf, 1 for a stem or 2 for a fork, and its left and right parts.
pub(super) type Top<T> = (usize, [T; 2]);

/// A tuple `△ (△ a b) c`, taken apart.
#[derive(Clone, Default)]
pub(super) struct Unpacked {
    pub(super) items: Vec<Wire>,
    /// The tuple of the first item, that of the first two, and so on.
    prefixes: Vec<Wire>,
}

impl Graph<'_> {
    pub(super) fn top(&mut self, wire: Wire) -> Option<Top<Wire>> {
        Some(match self[wire].gate {
            Gate::Stem(x) => (1, [Self::LEAF, x]),
            Gate::Fork(x, y) => (2, [x, y]),
            Gate::Constant(tree) => match self.store.node(tree) {
                Node::Stem(x) => (1, [Self::LEAF, self.constant(x)]),
                Node::Fork(x, y) => (2, [self.constant(x), self.constant(y)]),
                _ => (0, [Self::LEAF; 2]),
            },
            _ => return None,
        })
    }

    pub(super) fn bool(&mut self, value: bool) -> Wire {
        let tree = self.store.bool(value);
        self.constant(tree)
    }

    pub(super) fn part(&mut self, side: Side, of: Wire) -> Wire {
        match self.top(of) {
            Some((_, parts)) => parts[side as usize],
            None => self.add(Gate::Part(side, of)),
        }
    }

    pub(super) fn stem(&mut self, x: Wire) -> Wire {
        let gate = self.as_constant(x).map(|x| Gate::Constant(self.store.stem(x)));
        self.add(gate.unwrap_or(Gate::Stem(x)))
    }

    pub(super) fn fork(&mut self, x: Wire, y: Wire) -> Wire {
        let trees = self.as_constant(x).zip(self.as_constant(y));
        let gate = trees.map(|(x, y)| Gate::Constant(self.store.fork(x, y)));
        self.add(gate.unwrap_or(Gate::Fork(x, y)))
    }

    /// `B code (△ (K captured))`, as the assembler spells a closure.
    pub(super) fn closure(&mut self, code: Wire, captured: Wire) -> Wire {
        let [f, first] = [code, captured].map(|value| self.fork(Self::LEAF, value));
        let g = self.stem(first);
        let (x, y) = if self.rules == Rules::Original { (g, f) } else { (f, g) };
        let stem = self.stem(x);
        self.fork(stem, y)
    }

    pub(super) fn jet(&mut self, jet: Jet, a: Wire, b: Wire) -> Wire {
        use Jet::*;
        let naturals = self.as_natural(a).and_then(|a| Some((a, self.as_natural(b)?)));
        if let Some(tree) = naturals.and_then(|(a, b)| self.calculate(jet, a, b)) {
            return self.constant(tree);
        }
        // Only the second operand of an instruction can be a constant.
        let commutes = matches!(jet, Add | Mul | Eq | BitAnd | BitOr | BitXor);
        let (a, b) = if commutes && self.as_constant(a).is_some() { (b, a) } else { (a, b) };
        self.add(Gate::Operate(jet.into(), a, b))
    }

    pub(super) fn as_natural(&self, wire: Wire) -> Option<BigUint> {
        let tree = self.as_constant(wire)?;
        let rest = |&list: &NodeId| self.store.node(list).parts().nth(1);
        let is_short = std::iter::successors(Some(tree), rest).nth(MAX_BITS as usize + 1).is_none();
        is_short.then(|| self.store.natural(tree))?
    }

    fn calculate(&mut self, jet: Jet, a: BigUint, b: BigUint) -> Option<NodeId> {
        let shift = u64::try_from(&b).ok().filter(|&bits| bits <= MAX_BITS);
        let value = match jet {
            Jet::Lt => return Some(self.store.bool(a < b)),
            Jet::Le => return Some(self.store.bool(a <= b)),
            Jet::Eq => return Some(self.store.bool(a == b)),
            Jet::IsNat => return Some(self.store.bool(true)),
            Jet::Add => a + b,
            Jet::Sub if a >= b => a - b,
            Jet::Mul => a * b,
            Jet::Div if b.bits() > 0 => a / b,
            Jet::Mod if b.bits() > 0 => a % b,
            Jet::BitAnd => a & b,
            Jet::BitOr => a | b,
            Jet::BitXor => a ^ b,
            Jet::ShiftLeft => a << shift?,
            Jet::ShiftRight => a >> shift?,
            _ => return None,
        };
        Some(self.store.nat(&value))
    }

    pub(super) fn case(&mut self, subject: Wire, ways: [Wire; 3]) -> Wire {
        let [leaf, stem, fork] = ways;
        // The parts of a leaf are leaves.
        if leaf == Self::LEAF && stem == fork && self.is_part_of(fork, subject) {
            return fork;
        }
        // c < x is not x ≤ c, which takes no instruction to load the constant.
        if let Gate::Operate(Known::Jet(jet @ (Jet::Lt | Jet::Le)), a, b) = self[subject].gate
            && self.as_constant(a).is_some()
            && stem == fork
        {
            let owner = self.owner;
            self.owner = self[subject].owner;
            let opposite = self.jet(if jet == Jet::Lt { Jet::Le } else { Jet::Lt }, b, a);
            self.owner = owner;
            return self.add(Gate::Case(opposite, [fork, leaf, leaf]));
        }
        self.add(Gate::Case(subject, ways))
    }

    fn is_part_of(&self, part: Wire, whole: Wire) -> bool {
        let parent = |&wire: &Wire| match self[wire].gate {
            Gate::Part(_, of) => Some(of),
            _ => None,
        };
        std::iter::successors(Some(part), parent).take(64).any(|wire| wire == whole)
    }

    /// The tuple of some items. As far as it starts like one that is at hand, it is not built anew.
    pub(super) fn pack(&mut self, items: &[Wire], at_hand: &Unpacked) -> Wire {
        let shared = items.iter().zip(&at_hand.items).take_while(|(a, b)| a == b).count();
        let (start, rest) = match items {
            [] => return Self::LEAF,
            [first, rest @ ..] if shared == 0 => (*first, rest),
            _ => (at_hand.prefixes[shared - 1], &items[shared..]),
        };
        rest.iter().fold(start, |tuple, &item| self.fork(tuple, item))
    }

    pub(super) fn unpack(&mut self, mut tuple: Wire, length: usize) -> Unpacked {
        let (mut items, mut prefixes) = (vec![tuple; length], vec![tuple; length]);
        for position in (1..length).rev() {
            (prefixes[position], items[position]) = (tuple, self.part(Side::Right, tuple));
            tuple = self.part(Side::Left, tuple);
            (prefixes[0], items[0]) = (tuple, tuple);
        }
        Unpacked { items, prefixes }
    }
}
