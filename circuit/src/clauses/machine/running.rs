//! One row for each instruction that is executed.
//!
//! All rows of a frame have its rank, and each rests on one with more cells. What a frame calls has
//! a lower rank. So none rests on itself.

use super::{FormKind, Source};
use crate::clauses::nodes::{match_fork, match_stem};
use crate::{Affine, Bus, Clause, Id};

/// `run(code, d, p, r, rank)`, which the row is to provide.
#[derive(Clone, Copy)]
struct Run {
    code: Affine,
    d: Affine,
    p: Affine,
    r: Affine,
    rank: Affine,
}

impl Run {
    fn new(row: &mut Clause) -> Self {
        let [code, d, p, r, rank] = row.cells(["code", "d", "p", "r", "rank"]);
        Self { code, d, p, r, rank }
    }

    /// How the code names an operand, and its value.
    fn read(
        self,
        row: &mut Clause,
        source: Source,
        [distance, value]: [&'static str; 2],
    ) -> [Affine; 2] {
        if source == Source::Constant {
            return [row.cell(value); 2];
        }
        let [i, value] = row.cells([distance, value]);
        row.look_up(Bus::Cell, [self.p - i, value]);
        [i, value]
    }

    /// A rank below the frame's.
    fn below(self, row: &mut Clause, name: &'static str) -> Affine {
        let gap = row.cell(name);
        row.look_up(Bus::Gap, [gap]);
        self.rank - gap
    }

    /// The code is a `let` of this form, whose value is `v`.
    fn bind(self, row: &mut Clause, [kind, x, y, z]: [Affine; 4], v: Affine) {
        let next = row.cell("next");
        row.look_up(Bus::Let, [self.code, self.d, kind, x, y, z, next]);
        self.go_on(row, next, &[v]);
    }

    /// The frame gains these cells, and `next` gives its result.
    fn go_on(self, row: &mut Clause, next: Affine, values: &[Affine]) {
        for (place, &value) in (0..).zip(values) {
            row.look_up(Bus::Cell, [self.p + place, value]);
        }
        let count = values.len() as u32;
        row.look_up(Bus::Run, [next, self.d + count, self.p + count, self.r, self.rank]);
        self.conclude(row);
    }

    fn conclude(self, row: &mut Clause) {
        row.provide(Bus::Run, [self.code, self.d, self.p, self.r, self.rank]);
    }

    /// A call gives `v`. Returns its form.
    fn call(self, row: &mut Clause, source: Source, v: Affine) -> [Affine; 4] {
        let [x, f] = self.read(row, source, ["i", "f"]);
        let [list, n, q] = row.cells(["list", "n", "q"]);
        row.look_up(Bus::Pass, [list, self.d, self.p, q, n]);
        let rank = self.below(row, "g");
        row.look_up(Bus::Run, [f, n, q, v, rank]);
        [FormKind::Call.number(source).into(), x, list, 0.into()]
    }

    /// The operands of an operation, and its form.
    fn operands(self, row: &mut Clause, source: Source, jet: Affine) -> ([Affine; 2], [Affine; 4]) {
        let [i, a] = self.read(row, Source::Cell, ["i", "a"]);
        let [y, b] = self.read(row, source, ["j", "b"]);
        ([a, b], [FormKind::Op.number(source).into(), jet, i, y])
    }
}

/// `let v = c`
pub(super) fn constant(row: &mut Clause) {
    let (run, v) = (Run::new(row), row.cell("v"));
    run.bind(row, [FormKind::Constant.into(), v, 0.into(), 0.into()], v);
}

/// `let v = a @ b`
pub(super) fn apply(row: &mut Clause) {
    let (run, v) = (Run::new(row), row.cell("v"));
    let [[i, a], [j, b]] = [["i", "a"], ["j", "b"]].map(|names| run.read(row, Source::Cell, names));
    let rank = run.below(row, "g");
    row.look_up(Bus::Call, [a, b, v, rank]);
    run.bind(row, [FormKind::Apply.into(), i, j, 0.into()], v);
}

/// `let v = fork a b`
pub(super) fn fork(row: &mut Clause, source: Source) {
    let (run, [v, s]) = (Run::new(row), row.cells(["v", "s"]));
    let (operands, form) = run.operands(row, source, Id::LEAF.into());
    match_fork(row, v, s, operands);
    run.bind(row, form, v);
}

/// `let v = J a b`, by a jet. Jets rest on no calls, so their ranks are their own affair.
pub(super) fn op(row: &mut Clause, source: Source) {
    let (run, [v, jet, level]) = (Run::new(row), row.cells(["v", "J", "level"]));
    let ([a, b], form) = run.operands(row, source, jet);
    row.look_up(Bus::Op, [jet, a, b, v, level]);
    run.bind(row, form, v);
}

/// `let v = (J @ a) @ b`
pub(super) fn slow_op(row: &mut Clause, source: Source) {
    let (run, [v, jet, t]) = (Run::new(row), row.cells(["v", "J", "t"]));
    let ([a, b], form) = run.operands(row, source, jet);
    let [first, second] = ["g0", "g1"].map(|name| run.below(row, name));
    row.look_up(Bus::Call, [jet, a, t, first]);
    row.look_up(Bus::Call, [t, b, v, second]);
    run.bind(row, form, v);
}

/// `let v = f (a, b, …)`
pub(super) fn call(row: &mut Clause, source: Source) {
    let (run, v) = (Run::new(row), row.cell("v"));
    let form = run.call(row, source, v);
    run.bind(row, form, v);
}

/// `f (a, b, …)`
pub(super) fn tail_call(row: &mut Clause, source: Source) {
    let run = Run::new(row);
    let [kind, x, list, _] = run.call(row, source, run.r);
    row.look_up(Bus::Form, [run.code, run.d, kind, x, list]);
    run.conclude(row);
}

/// `let v = ⊥`, whatever the form.
pub(super) fn skip(row: &mut Clause) {
    let (run, form) = (Run::new(row), row.cells(["kind", "x", "y", "z"]));
    run.bind(row, form, Id::BOTTOM.into());
}

/// The branch for the shape of `a` finds its children in two cells, after leaves if they are fewer.
pub(super) fn case(row: &mut Clause, children: u8) {
    let (run, [i, leaf, stem, fork]) = (Run::new(row), row.cells(["i", "leaf", "stem", "fork"]));
    row.look_up(Bus::Branch, [run.code, run.d, i, leaf, stem, fork]);
    let none = Id::LEAF.into();
    let (a, next, parts) = match children {
        0 => (none, leaf, [none, none]),
        1 => {
            let [a, u] = row.cells(["a", "u"]);
            match_stem(row, a, u);
            (a, stem, [none, u])
        }
        _ => {
            let [a, s, u, v] = row.cells(["a", "s", "u", "v"]);
            match_fork(row, a, s, [u, v]);
            (a, fork, [u, v])
        }
    };
    row.look_up(Bus::Cell, [run.p - i, a]);
    run.go_on(row, next, &parts);
}

/// A case with one branch looks at its cell only when the branch needs a part of it.
pub(super) fn skip_split(row: &mut Clause) {
    let (run, [i, next]) = (Run::new(row), row.cells(["i", "next"]));
    row.look_up(Bus::Form, [run.code, run.d, FormKind::Split.into(), i, next]);
    run.go_on(row, next, &[Id::BOTTOM.into(); 2]);
}

/// The result is in a cell.
pub(super) fn give(row: &mut Clause) {
    let (run, i) = (Run::new(row), row.cell("i"));
    row.look_up(Bus::Operand, [run.code, run.d, (Source::Cell as u32).into(), i]);
    row.look_up(Bus::Cell, [run.p - i, run.r]);
    run.conclude(row);
}
