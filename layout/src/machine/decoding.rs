//! The rows that decode the instructions which a run reaches.

use rustc_hash::FxHashSet;
use treeproof_circuit::{FormKind, Id, Kind, MachineKind, PASSED_AT_ONCE, Source};
use treeproof_vm::machine::{Action, Form, Instruction, Operand};
use treeproof_vm::{Known, Rules};

use crate::numbering::Numbering;
use crate::rows::Rows;

/// `n = S f g`, with the two nodes on the way.
pub(super) fn shared(numbering: &Numbering, rules: Rules, n: Id) -> ([Id; 2], [u32; 2]) {
    let [s, y] = numbering.node(n);
    let [_, u] = numbering.node(s);
    let [_, x] = numbering.node(u);
    (if rules == Rules::Original { [y, x] } else { [x, y] }, [s.0, u.0])
}

/// `n = B f g`, with the three.
pub(super) fn composed(numbering: &Numbering, rules: Rules, n: Id) -> ([Id; 2], [u32; 3]) {
    let ([k, g], [s, u]) = shared(numbering, rules, n);
    ([numbering.node(k)[1], g], [k.0, s, u])
}

pub(super) fn source(operand: Operand) -> Source {
    match operand {
        Operand::Cell(_) => Source::Cell,
        Operand::Constant(_) => Source::Constant,
    }
}

pub(super) struct Decoding<'a> {
    rules: Rules,
    numbering: &'a Numbering,
    rows: &'a mut Rows,
    /// Of the instruction at hand.
    depth: u32,
    /// Each row by its kind and its first two cells, which tell it from the others.
    placed: FxHashSet<(MachineKind, u32, u32)>,
}

impl<'a> Decoding<'a> {
    pub fn new(rules: Rules, numbering: &'a Numbering, rows: &'a mut Rows) -> Self {
        Self { rules, numbering, rows, depth: 0, placed: FxHashSet::default() }
    }

    /// Gives what the rows that execute it look up: the `kind`, `x`, `y` and `z` of its form, or the
    /// cell and the branches of a case.
    pub fn instruction(&mut self, instruction: &Instruction) -> [u32; 4] {
        let (t, d) = (self.numbering.id(instruction.code), instruction.depth);
        self.depth = d;
        match instruction.action {
            Action::Finish(ref form) => self.form(t, form),
            Action::Bind(ref form, _) => {
                let ([next, push], outer) = composed(self.numbering, self.rules, t);
                let ([_, tree], inner) = shared(self.numbering, self.rules, push);
                let decoded = self.form(tree, form);
                let parts = [t.0, d, next.0, push.0, tree.0];
                self.place(MachineKind::LetForm, &[&parts, &decoded, &outer, &inner]);
                decoded
            }
            Action::Case(case, cell, ways) => {
                let ([choice, _], nodes) = shared(self.numbering, self.rules, t);
                let [.., i, branches] = self.op(choice, cell, None);
                let split = |fork: u32| {
                    let [s, y] = self.numbering.node(Id(fork));
                    [s.0, self.numbering.node(s)[1].0, y.0]
                };
                let (distinct, forks) = match case {
                    Known::Case1 => (1, Vec::new()),
                    Known::Case2 => (2, split(branches).to_vec()),
                    _ => (3, [split(branches), split(split(branches)[2])].concat()),
                };
                let parts = [t.0, d, choice.0, i, branches];
                self.place(MachineKind::CaseForm(distinct), &[&parts, &nodes, &forks]);
                let [leaf, stem, fork] = ways.map(|way| self.numbering.id(way).0);
                [i, leaf, stem, fork]
            }
        }
    }

    fn form(&mut self, t: Id, form: &Form) -> [u32; 4] {
        let d = self.depth;
        match *form {
            Form::Value(operand) => {
                [FormKind::Constant as u32, self.operand(t, cell_of(operand)), 0, 0]
            }
            Form::Fork(a, b) | Form::Op(_, a, b) => self.op(t, a, cell_of(b)),
            Form::Apply(f, x) => {
                let ([a, b], nodes) = shared(self.numbering, self.rules, t);
                let [i, j] = [self.operand(a, Some(f)), self.operand(b, Some(x))];
                self.place(MachineKind::ApplyForm, &[&[t.0, d, a.0, b.0, i, j], &nodes]);
                [FormKind::Apply as u32, i, j, 0]
            }
            Form::Call(code, ref cells) => {
                let ([f, list], nodes) = shared(self.numbering, self.rules, t);
                let (x, from) = (self.operand(f, cell_of(code)), source(code));
                self.place(
                    MachineKind::CallForm,
                    &[&[t.0, d, f.0, list.0, from as u32, x], &nodes],
                );
                self.arguments(list, cells);
                [FormKind::Call.number(from), x, list.0, 0]
            }
        }
    }

    /// The second operand is a cell, or else a constant.
    fn op(&mut self, t: Id, first: u32, second: Option<u32>) -> [u32; 4] {
        let ([f, b], outer) = shared(self.numbering, self.rules, t);
        let ([jet, a], inner) = composed(self.numbering, self.rules, f);
        let (i, y) = (self.operand(a, Some(first)), self.operand(b, second));
        let from = second.map_or(Source::Constant, |_| Source::Cell);
        let parts = [t.0, self.depth, f.0, jet.0, a.0, b.0, i, from as u32, y];
        self.place(MachineKind::OpForm, &[&parts, &outer, &inner]);
        [FormKind::Op.number(from), jet.0, i, y]
    }

    fn arguments(&mut self, mut t: Id, cells: &[u32]) {
        let d = self.depth;
        for (n, &cell) in cells.iter().enumerate().rev() {
            let ([f, a], outer) = shared(self.numbering, self.rules, t);
            let ([_, rest], inner) = composed(self.numbering, self.rules, f);
            let i = self.operand(a, Some(cell));
            self.place(MachineKind::Argument, &[&[t.0, d, f.0, rest.0, a.0, i], &outer, &inner]);
            if n < PASSED_AT_ONCE {
                let distances: Vec<u32> = cells[..=n].iter().rev().map(|cell| d - cell).collect();
                self.place(MachineKind::Arguments, &[&[t.0, d, rest.0, n as u32], &distances]);
            }
            t = rest;
        }
        self.place(MachineKind::NoArguments, &[&[d, 0]]);
    }

    /// The distance of a cell, or else the id of a constant.
    fn operand(&mut self, t: Id, cell: Option<u32>) -> u32 {
        let d = self.depth;
        let Some(cell) = cell else {
            let [_, c] = self.numbering.node(t);
            self.place(MachineKind::Operand(Source::Constant), &[&[t.0, d, c.0]]);
            return c.0;
        };
        self.place(MachineKind::Operand(Source::Cell), &[&[t.0, d, d - cell]]);
        self.rows.allow_gap(cell + 1);
        let mut selector = t;
        for i in (1..d - cell).rev() {
            let ([a, _], nodes) = composed(self.numbering, self.rules, selector);
            if !self.place(MachineKind::Selector, &[&[selector.0, a.0, i], &nodes]) {
                break;
            }
            selector = a;
        }
        self.place(MachineKind::FirstSelector, &[&[0, 0]]);
        d - cell
    }

    /// Whether the row is new.
    fn place(&mut self, kind: MachineKind, cells: &[&[u32]]) -> bool {
        let is_new = self.placed.insert((kind, cells[0][0], cells[0][1]));
        if is_new {
            self.rows.spell(Kind::Machine(kind), cells.iter().copied().flatten().copied());
        }
        is_new
    }
}

fn cell_of(operand: Operand) -> Option<u32> {
    match operand {
        Operand::Cell(cell) => Some(cell),
        Operand::Constant(_) => None,
    }
}
