//! Machine code: trees in a fixed pattern, of which one row proves a whole instruction.
//!
//! With `S f g z = (f z) (g z)`, `K c = △ △ c` and `B f g = S (K f) g`, code is a function of an
//! environment `△ (△ (△ △ c0) c1) c2 …`. No row builds that tree: its cells stand side by side at
//! positions of their own. An instruction is decoded once, however often it runs.

mod decoding;
mod frames;
mod running;

use treeproof_rules::Rules;

pub use frames::{CELLS_PER_ROW, PASSED_AT_ONCE};

use super::nodes::{match_constant, match_fork, match_stem};
use crate::{Affine, Circuit, Clause, Kind};

/// Where an instruction finds an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// In a cell, which it names by the distance from the top. The last cell is at distance 1.
    Cell,
    /// In the code.
    Constant,
}

/// A kind of row of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MachineKind {
    /// Eight cells.
    Cells,
    /// The tree that reads the last cell.
    FirstSelector,
    /// A tree that reads the cell before another.
    Selector,
    /// An operand.
    Operand(Source),
    /// The form that applies one cell to another.
    ApplyForm,
    /// The form of an operation or a fork.
    OpForm,
    /// The form of a call.
    CallForm,
    /// The form of a `let`.
    LetForm,
    /// The form of a case with so many distinct branches.
    CaseForm(u8),
    /// The empty list of arguments.
    NoArguments,
    /// The last link of a list of arguments.
    Argument,
    /// A list of arguments that is not empty.
    Arguments,
    /// All arguments of a call, which are so many, are copied.
    Pass(u8),
    /// One more is copied.
    PassMore,
    /// A closure is applied.
    Enter,
    /// `let` of a constant.
    Constant,
    /// `let` of an application.
    Apply,
    /// `let` of a fork.
    Fork(Source),
    /// `let` of a jet.
    Op(Source),
    /// `let` of an operation that the five rules work out.
    SlowOp(Source),
    /// `let` of a call.
    Call(Source),
    /// `let` of a value that nothing needs.
    Skip,
    /// A case on a tree with so many children.
    Case(u8),
    /// A case with one branch, on a tree that nothing needs.
    SkipSplit,
    /// A frame ends with a cell.
    Return,
    /// A frame ends with a call.
    TailCall(Source),
}

/// The `kind` of `form(t, d, kind, x, y, z)`. The number after that of an operation or a call marks
/// its twin with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormKind {
    /// `K x`
    Constant = 0,
    /// Cell `x` applied to cell `y`.
    Apply = 1,
    /// The tree `x` applied to cell `y` and the operand `z`.
    Op = 2,
    /// The operand `x` applied to the list of arguments `y`.
    Call = 4,
    /// The list of arguments `x`, and then cell `y`.
    Argument = 6,
    /// A case on cell `x`, whose one branch is `y`.
    Split = 7,
}

impl FormKind {
    /// The kind's number, with its operand from this source.
    pub fn number(self, source: Source) -> u32 {
        self as u32 + source as u32
    }
}

impl From<FormKind> for Affine {
    fn from(kind: FormKind) -> Self {
        (kind as u32).into()
    }
}

pub(super) fn add(circuit: &mut Circuit, rules: Rules) {
    use MachineKind::*;
    let mut add = |kind, write: &dyn Fn(&mut Clause)| circuit.add(Kind::Machine(kind), write);
    add(Cells, &frames::cells);
    add(FirstSelector, &decoding::first_selector);
    add(Selector, &|row| decoding::selector(row, rules));
    add(Operand(Source::Cell), &decoding::cell);
    add(Operand(Source::Constant), &decoding::constant);
    add(ApplyForm, &|row| decoding::apply(row, rules));
    add(OpForm, &|row| decoding::op(row, rules));
    add(CallForm, &|row| decoding::call(row, rules));
    add(LetForm, &|row| decoding::binding(row, rules));
    for branches in 1..=3 {
        add(CaseForm(branches), &|row| decoding::case(row, rules, branches));
    }
    add(NoArguments, &decoding::no_arguments);
    add(Argument, &|row| decoding::argument(row, rules));
    add(Arguments, &decoding::arguments);
    for count in 1..=PASSED_AT_ONCE as u8 {
        add(Pass(count), &|row| frames::pass(row, count.into()));
    }
    add(PassMore, &frames::pass_more);
    add(Enter, &|row| frames::enter(row, rules));
    add(Constant, &running::constant);
    add(Apply, &running::apply);
    for source in [Source::Cell, Source::Constant] {
        add(Fork(source), &|row| running::fork(row, source));
        add(Op(source), &|row| running::op(row, source));
        add(SlowOp(source), &|row| running::slow_op(row, source));
        add(Call(source), &|row| running::call(row, source));
        add(TailCall(source), &|row| running::tail_call(row, source));
    }
    add(Skip, &running::skip);
    for children in 0..=2 {
        add(Case(children), &|row| running::case(row, children));
    }
    add(SkipSplit, &running::skip_split);
    add(Return, &running::give);
}

/// `n = S f g`, by way of two more cells.
fn match_shared(row: &mut Clause, rules: Rules, n: Affine, [f, g]: [Affine; 2]) {
    let names = if row.cells.contains(&"s") { ["s'", "u'"] } else { ["s", "u"] };
    let [s, u] = row.cells(names);
    let [x, y] = if rules == Rules::Original { [g, f] } else { [f, g] };
    match_fork(row, n, s, [u, y]);
    match_stem(row, u, x);
}

/// `n = B f g`, by way of three.
fn match_composed(row: &mut Clause, rules: Rules, n: Affine, [f, g]: [Affine; 2]) {
    let k = row.cell("k");
    match_shared(row, rules, n, [k, g]);
    match_constant(row, k, f);
}
