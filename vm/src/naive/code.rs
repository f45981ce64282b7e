//! Machine code for tests, which always ends.

use num_bigint::BigUint;

use super::Generator;
use crate::machine::{Assembler, Form, Operand};
use crate::{Jet, Known, NodeId, Rules, Store};

/// What a cell is sure to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    Natural,
    Function,
    /// Code for so many arguments.
    Code(usize),
    Anything,
}

struct Writer<'a> {
    random: &'a mut Generator,
    store: &'a mut Store,
    assembler: Assembler,
}

impl Generator {
    /// A closure whose code has about `size` instructions, of every kind.
    pub fn closure(&mut self, store: &mut Store, rules: Rules, size: usize) -> NodeId {
        let assembler = Assembler::new(store, rules);
        Writer { random: self, store, assembler }.closure(size)
    }

    /// A natural, as often as not on the edge of a limb.
    pub fn natural(&mut self) -> BigUint {
        let power = BigUint::from(1u8) << [0, 1, 3, 8, 32, 63, 64, 65, 128][self.below(9)];
        power * (1 + self.below(2) * self.below(5)) + self.below(2) - 1u8
    }

    /// A natural, a tree, or a pair of naturals.
    pub fn datum(&mut self, store: &mut Store) -> NodeId {
        let [a, b] = [(); 2].map(|()| store.nat(&self.natural()));
        match self.below(4) {
            0 => self.tree(6).to_store(store),
            1 => store.fork(a, b),
            _ => a,
        }
    }
}

impl Writer<'_> {
    fn closure(&mut self, size: usize) -> NodeId {
        let (code, captured) =
            (self.code(vec![Holds::Anything; 2], size), self.random.datum(self.store));
        self.assembler.closure(self.store, code, captured)
    }

    fn code(&mut self, mut cells: Vec<Holds>, size: usize) -> NodeId {
        let (depth, any) = (cells.len() as u32, self.any(&cells));
        let choice = if size == 0 { self.random.below(2) } else { 2 + self.random.below(12) };
        match choice {
            0 => self.assembler.finish(self.store, depth, &Form::Value(Operand::Cell(any))),
            1 => {
                let form = match self.random.below(2) {
                    0 => self.call(&cells, 0),
                    _ => Form::Fork(depth - 1, Operand::Cell(any)),
                };
                self.assembler.finish(self.store, depth, &form)
            }
            2..5 => {
                cells.extend([Holds::Anything; 2]);
                let next = self.code(cells.clone(), size - 1);
                if choice == 2 {
                    return self.assembler.split(self.store, depth, any, next);
                }
                let mut ways = [next; 3];
                for _ in 2..choice {
                    ways[self.random.below(3)] = self.code(cells.clone(), size / 3);
                }
                self.assembler.case(self.store, depth, any, ways)
            }
            _ => {
                let (form, holds) = self.form(&cells, size / 3);
                cells.push(holds);
                let next = self.code(cells, size - 1);
                self.assembler.bind(self.store, depth, &form, next)
            }
        }
    }

    fn form(&mut self, cells: &[Holds], size: usize) -> (Form, Holds) {
        let constant = |tree| Form::Value(Operand::Constant(tree));
        let (any, natural) = (self.any(cells), self.store.nat(&self.random.natural()));
        let [first, second] = [(); 2].map(|()| self.find(cells, Holds::Natural));
        let second = second.filter(|_| self.random.below(2) == 0);
        let second = second.map_or(Operand::Constant(natural), Operand::Cell);
        match (self.random.below(10), first, self.find(cells, Holds::Function)) {
            (0, ..) => (Form::Fork(any, second), Holds::Anything),
            (1, ..) => (self.call(cells, size), Holds::Anything),
            (2, ..) => {
                let count = 1 + self.random.below(3);
                (constant(self.code(vec![Holds::Anything; count], size)), Holds::Code(count))
            }
            (3, ..) => {
                let known = [Known::Note, Jet::Eq.into()][self.random.below(2)];
                (Form::Op(known, any, second), Holds::Anything)
            }
            (4 | 5, _, Some(function)) => (Form::Apply(function, any), Holds::Anything),
            (4 | 5, ..) => {
                let (stem, always) =
                    (self.store.stem(natural), self.store.fork(NodeId::LEAF, natural));
                let functions = [NodeId::LEAF, stem, always, self.closure(size)];
                (constant(functions[self.random.below(4)]), Holds::Function)
            }
            (6..9, Some(first), _) => {
                let jet = [Jet::Add, Jet::Sub, Jet::BitXor][self.random.below(3)];
                (Form::Op(jet.into(), first, second), Holds::Natural)
            }
            _ => (constant(natural), Holds::Natural),
        }
    }

    fn call(&mut self, cells: &[Holds], size: usize) -> Form {
        let count = 1 + self.random.below(7);
        let held = (1..=3).find_map(|count| Some((self.find(cells, Holds::Code(count))?, count)));
        let (code, count) = match held.filter(|_| self.random.below(2) == 0) {
            Some((cell, count)) => (Operand::Cell(cell), count),
            None => (Operand::Constant(self.code(vec![Holds::Anything; count], size)), count),
        };
        Form::Call(code, (0..count).map(|_| self.any(cells)).collect())
    }

    /// More often a late cell than an early one.
    fn any(&mut self, cells: &[Holds]) -> u32 {
        self.random.below(cells.len()).max(self.random.below(cells.len())) as u32
    }

    fn find(&mut self, cells: &[Holds], holds: Holds) -> Option<u32> {
        let found: Vec<u32> =
            (0..).zip(cells).filter(|cell| *cell.1 == holds).map(|cell| cell.0).collect();
        found.get(self.random.below(found.len().max(1))).copied()
    }
}

/// A closure that takes a list of `count` pairs, and gives the list of a jet's results on them.
pub fn batch(store: &mut Store, rules: Rules, jet: Jet, count: usize) -> NodeId {
    let mut assembler = Assembler::new(store, rules);
    let (count, nil) = (count as u32, Operand::Constant(NodeId::LEAF));
    // Each pair takes five cells: itself, the pairs after it, its two parts and the result.
    let start = |pair: u32| 2 + 5 * pair;
    let end = start(count) + count;
    let mut code = assembler.finish(store, end, &Form::Value(Operand::Cell(end - 1)));
    for pair in 0..count {
        let depth = end - 1 - pair;
        let others = if pair + 1 == count { nil } else { Operand::Cell(depth - 1) };
        code = assembler.bind(store, depth, &Form::Fork(start(pair) + 4, others), code);
    }
    for (pair, depth) in (0..count).map(|pair| (pair, start(pair))).rev() {
        let operation = Form::Op(jet.into(), depth + 2, Operand::Cell(depth + 3));
        code = assembler.bind(store, depth + 4, &operation, code);
        code = assembler.split(store, depth + 2, depth, code);
        code = assembler.split(store, depth, if pair == 0 { 1 } else { depth - 4 }, code);
    }
    assembler.closure(store, code, NodeId::LEAF)
}
