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

/// A closure that gives the list of a jet's results on these pairs of operands.
pub fn batch(store: &mut Store, rules: Rules, jet: Jet, pairs: &[[NodeId; 2]]) -> NodeId {
    let mut assembler = Assembler::new(store, rules);
    // Three cells for each pair, last pair first: an operand, the result, and the list so far.
    let mut forms = vec![Form::Value(Operand::Constant(NodeId::LEAF))];
    for &[a, b] in pairs.iter().rev() {
        let list = forms.len() as u32 + 1;
        forms.push(Form::Value(Operand::Constant(a)));
        forms.push(Form::Op(jet.into(), list + 1, Operand::Constant(b)));
        forms.push(Form::Fork(list + 2, Operand::Cell(list)));
    }
    let depth = forms.len() as u32 + 2;
    let last = assembler.finish(store, depth, &Form::Value(Operand::Cell(depth - 1)));
    let forms = (2..depth).zip(&forms).rev();
    let code = forms.fold(last, |next, (depth, form)| assembler.bind(store, depth, form, next));
    assembler.closure(store, code, NodeId::LEAF)
}
