//! The five `@` rules, in both rule sets.
//!
//! Few distinct heads make many calls, so rules 4 and 5 come in two parts: a row that takes a
//! head apart once, and a row for each call of it.

use treeproof_rules::Rules;

use super::nodes::{match_constant, match_fork, match_stem};
use super::ranks::descend;
use crate::{Affine, Bus, Clause, Id};

/// How a row proves a call `f @ x = r` that it rests on.
///
/// Rules 1 to 3 say only what the node table says already. A row that reads the table itself
/// saves the premise its row, its rank and its range check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    /// Another row provides the call.
    Call,
    /// Rule 1 or 2: `r` is the node `f x`.
    Build,
    /// Rule 3: `f` is the node `△ △ r`.
    Constant,
    /// Not at all: `r` goes only to a constant function, which drops it.
    Dropped,
}

impl Premise {
    pub(super) const ALL: [Self; 3] = [Self::Call, Self::Build, Self::Constant];

    /// The premises of rule 4, without the outer call's argument if that call is by rule 3.
    pub fn drop_unused(rules: Rules, how: [Self; 3]) -> [Self; 3] {
        match (rules, how) {
            (Rules::Original, [_, right, Self::Constant]) => [Self::Dropped, right, Self::Constant],
            (Rules::Triage, [left, _, Self::Constant]) => [left, Self::Dropped, Self::Constant],
            _ => how,
        }
    }
}

/// What the parts `x` and `y` of `head(a, shape, x, y)` are.
#[derive(Clone, Copy)]
enum Shape {
    /// `a = fork (stem x) y`, but a part marked `true` is the `c` of `fork leaf c` in that place.
    ForkStem([bool; 2]),
    /// `a = fork (fork x y) _`
    ForkFork,
    /// `a = fork (fork x _) _`
    OnLeaf,
    /// `a = fork (fork _ x) _`
    OnStem,
    /// `a = fork (fork _ _) x`
    OnFork,
}

/// Every shape is a number below this.
pub const HEAD_SHAPES: i64 = 8;

impl From<Shape> for Affine {
    fn from(shape: Shape) -> Self {
        Self::from(match shape {
            Shape::ForkStem([x, y]) => 2 * u32::from(x) + u32::from(y),
            Shape::ForkFork => 4,
            Shape::OnLeaf => 5,
            Shape::OnStem => 6,
            Shape::OnFork => 7,
        })
    }
}

/// `leaf @ z = stem z`
pub(super) fn leaf(row: &mut Clause) {
    let [z, r] = row.cells(["z", "r"]);
    match_stem(row, r, z);
    conclude(row, [Id::LEAF.into(), z, r], &[]);
}

/// `stem y @ z = fork y z`
///
/// `fork y z` is the node `(stem y) z`. Were `a` no stem, `r` would name the unreduced `a z`,
/// which is as true, and which matches no pattern and is no result.
pub(super) fn stem(row: &mut Clause) {
    let [a, z, r] = row.cells(["a", "z", "r"]);
    row.look_up(Bus::Node, [r, a, z]);
    conclude(row, [a, z, r], &[]);
}

/// `fork leaf y @ z = y`
pub(super) fn fork_leaf(row: &mut Clause) {
    let [a, z, y] = row.cells(["a", "z", "y"]);
    match_constant(row, a, y);
    conclude(row, [a, z, y], &[]);
}

/// `a = fork (stem x) y`
pub(super) fn fork_stem_head(row: &mut Clause, constant: [bool; 2]) {
    let [a, s, p, x, y, cx, cy] = row.cells(["a", "s", "p", "x", "y", "cx", "cy"]);
    match_fork(row, a, s, [p, y]);
    match_stem(row, p, x);
    let [x_is_constant, y_is_constant] = constant;
    let [x, y] = [(x_is_constant, x, cx), (y_is_constant, y, cy)].map(|(is_constant, part, c)| {
        if !is_constant {
            return part;
        }
        match_constant(row, part, c);
        c
    });
    row.provide(Bus::Head, [a, Shape::ForkStem(constant).into(), x, y]);
}

/// `fork (stem x) y @ z = (y @ z) @ (x @ z)`, or `(x @ z) @ (y @ z)` under the triage rules.
pub(super) fn fork_stem(row: &mut Clause, rules: Rules, [left, right, outer]: [Premise; 3]) {
    let [a, z, x, y, u, v, r] = row.cells(["a", "z", "x", "y", "u", "v", "r"]);
    let constant = [left, right].map(|how| how == Premise::Constant);
    row.look_up(Bus::Head, [a, Shape::ForkStem(constant).into(), x, y]);
    let mut premises = Vec::new();
    // The head has opened a constant function already, and gives its value in its place.
    let [u, v] = [(left, x, u), (right, y, v)].map(|(how, part, value)| {
        if how == Premise::Constant {
            return part;
        }
        premises.push((how, [part, z, value]));
        value
    });
    premises.push((outer, if rules == Rules::Original { [v, u, r] } else { [u, v, r] }));
    conclude(row, [a, z, r], &premises);
}

/// `a = fork (fork w x) y`
pub(super) fn fork_fork_head(row: &mut Clause, rules: Rules) {
    let [a, s, p, t, w, x, y] = row.cells(["a", "s", "p", "t", "w", "x", "y"]);
    match_fork(row, a, s, [p, y]);
    match_fork(row, p, t, [w, x]);
    if rules == Rules::Original {
        row.provide(Bus::Head, [a, Shape::ForkFork.into(), w, x]);
    } else {
        row.provide(Bus::Head, [a, Shape::OnLeaf.into(), w]);
        row.provide(Bus::Head, [a, Shape::OnStem.into(), x]);
        row.provide(Bus::Head, [a, Shape::OnFork.into(), y]);
    }
}

/// `fork (fork w x) y @ z = (z @ w) @ x`
pub(super) fn fork_fork(row: &mut Clause, [inner, outer]: [Premise; 2]) {
    let [a, z, w, x, q, r] = row.cells(["a", "z", "w", "x", "q", "r"]);
    row.look_up(Bus::Head, [a, Shape::ForkFork.into(), w, x]);
    conclude(row, [a, z, r], &[(inner, [z, w, q]), (outer, [q, x, r])]);
}

/// `fork (fork w x) y @ leaf = w`
pub(super) fn triage_leaf(row: &mut Clause) {
    let [a, w] = row.cells(["a", "w"]);
    row.look_up(Bus::Head, [a, Shape::OnLeaf.into(), w]);
    conclude(row, [a, Id::LEAF.into(), w], &[]);
}

/// `fork (fork w x) y @ stem u = x @ u`
pub(super) fn triage_stem(row: &mut Clause, how: Premise) {
    let [a, z, x, u, r] = row.cells(["a", "z", "x", "u", "r"]);
    row.look_up(Bus::Head, [a, Shape::OnStem.into(), x]);
    match_stem(row, z, u);
    conclude(row, [a, z, r], &[(how, [x, u, r])]);
}

/// `fork (fork w x) y @ fork u v = (y @ u) @ v`
pub(super) fn triage_fork(row: &mut Clause, [inner, outer]: [Premise; 2]) {
    let [a, z, y, s, u, v, q, r] = row.cells(["a", "z", "y", "s", "u", "v", "q", "r"]);
    row.look_up(Bus::Head, [a, Shape::OnFork.into(), y]);
    match_fork(row, z, s, [u, v]);
    conclude(row, [a, z, r], &[(inner, [y, u, q]), (outer, [q, v, r])]);
}

/// `a @ z = ⊥`: a call that evaluation by need never made.
pub(super) fn unforced(row: &mut Clause) {
    let [a, z] = row.cells(["a", "z"]);
    conclude(row, [a, z, Id::BOTTOM.into()], &[]);
}

/// Provides the call `a @ z = r`, given these premises.
fn conclude(row: &mut Clause, [a, z, r]: [Affine; 3], premises: &[(Premise, [Affine; 3])]) {
    let mut calls = Vec::new();
    for &(how, [f, x, value]) in premises {
        match how {
            Premise::Call => calls.push([f, x, value]),
            Premise::Build => row.look_up(Bus::Node, [value, f, x]),
            Premise::Constant => match_constant(row, f, value),
            Premise::Dropped => {}
        }
    }
    let (rank, lower) = descend(row, calls.len());
    for ([f, x, value], lower) in calls.into_iter().zip(lower) {
        row.look_up(Bus::Call, [f, x, value, lower]);
    }
    row.provide(Bus::Call, [a, z, r, rank]);
}
