//! The prelude's `if`, `and`, `or` and matches, compiled so that only the chosen branch runs.
//!
//! Eager evaluation makes a call as soon as its variables have arrived, wherever it stands. So a
//! branch with calls in it becomes a function of those variables, and gets them after the choice:
//!
//! ```text
//! if c (f x) (g x y)  =  if c (\x \y f x) (\x \y g x y) x y
//! ```

use std::collections::BTreeSet;

use treeproof_vm::NodeId;

use super::lower::{Lowering, Term};
use crate::Error;
use crate::compile::resolve::{Binding, Level};
use crate::syntax::ExprId;

impl Lowering<'_> {
    /// Compiles a call of one of the prelude's control structures, and gives the arguments that
    /// are left over. For any other call it gives nothing.
    pub(super) fn special_form<'e>(
        &mut self,
        head: ExprId,
        arguments: &'e [ExprId],
    ) -> Result<Option<(Term, &'e [ExprId])>, Error> {
        let Binding::Definition(definition) = self.unit.bindings[head.index()] else {
            return Ok(None);
        };
        let Some(name) = self.module.prelude_name(definition) else { return Ok(None) };
        let arity = match name {
            "fix" => 1,
            "let" | "and" | "or" | "match_bool" | "match_list" | "match_option" => 2,
            "if" | "triage" => 3,
            _ => return Ok(None),
        };
        let Some((taken, rest)) = arguments.split_at_checked(arity) else { return Ok(None) };
        let recursion = self.recursion;
        if name == "fix" {
            self.recursion = self.depth;
        }
        let terms = taken.iter().map(|&id| self.expression(id)).collect::<Result<Vec<_>, _>>()?;
        self.recursion = recursion;

        let function = self.tree(definition);
        let term = match (name, &terms[..]) {
            ("fix", _) => self.call_all(function.into(), terms),
            ("let", [value, body]) => self.call(body.clone(), value.clone()),
            ("if", [c, yes, no]) => self.conditional(c.clone(), [yes.clone(), no.clone()]),
            ("and", [a, b]) => self.conditional(a.clone(), [b.clone(), NodeId::LEAF.into()]),
            ("or", [a, b]) => self.conditional(a.clone(), [self.prelude("true"), b.clone()]),
            ("match_bool", _) => self.matching(function, &[0, 0], terms),
            ("match_list", _) => self.matching(function, &[0, 2], terms),
            ("match_option", _) => self.matching(function, &[0, 1], terms),
            _ => self.matching(function, &[0, 1, 2], terms),
        };
        Ok(Some((term, rest)))
    }

    /// A definition that the control structure at hand uses, and that has thus been compiled.
    fn prelude(&self, name: &str) -> Term {
        self.tree(self.module.in_prelude(name).expect("the prelude defines it")).into()
    }

    fn conditional(&mut self, condition: Term, branches: [Term; 2]) -> Term {
        let branches = branches.map(|branch| self.settle(branch));
        let withheld = self.withheld(&branches);
        let [yes, no] = branches.map(|branch| self.lambdas(withheld.iter().copied(), branch));
        // What changes most often goes last, so that the calls before it repeat.
        let spine = if condition.code.innermost() > yes.code.innermost().max(no.code.innermost()) {
            [self.prelude("match_bool"), yes, no, condition]
        } else {
            [self.prelude("_if"), condition, yes, no]
        };
        let chosen = self.build_all(spine);
        self.supply(chosen, &withheld)
    }

    /// A match whose branches take so many `fields` each. If variables are withheld, it looks at
    /// its subject twice: to choose a branch, and after those variables, to hand it its fields.
    fn matching(&mut self, matcher: NodeId, fields: &[usize], branches: Vec<Term>) -> Term {
        let branches: Vec<_> = branches.into_iter().map(|branch| self.settle(branch)).collect();
        let withheld = self.withheld(&branches);
        if withheld.is_empty() {
            return self.build_all(std::iter::once(matcher.into()).chain(branches));
        }
        let mut spine = vec![matcher.into()];
        for (index, branch) in branches.into_iter().enumerate() {
            let case = if fields[index] == 0 {
                self.ignoring(1, branch)
            } else {
                let mut alone = vec![NodeId::LEAF.into(); fields.len()];
                alone[index] = branch;
                let case = self.build_all(std::iter::once(matcher.into()).chain(alone));
                self.settle(case)
            };
            let case = self.lambdas(withheld.iter().copied(), case);
            spine.push(self.ignoring(fields[index], case));
        }
        let subject = self.depth;
        spine.push(self.variable(subject));
        let chosen = self.build_all(spine);
        let matched = self.supply(chosen, &[&withheld[..], &[subject]].concat());
        self.lambdas(subject..subject + 1, matched)
    }

    /// The variables that the branches must not get before the choice, outermost first: the first
    /// that sets off a call, and all inside it. Calls on nothing but what a recursion leaves
    /// unchanged are let through, since they are made once and not at every turn.
    fn withheld(&self, branches: &[Term]) -> Vec<Level> {
        let triggers = branches.iter().flat_map(|branch| branch.triggers.range(self.recursion..));
        let Some(first) = triggers.min() else { return Vec::new() };
        let variables = branches.iter().flat_map(|branch| branch.code.variables());
        let variables = BTreeSet::from_iter(variables.filter(|&level| level >= first).copied());
        variables.into_iter().collect()
    }

    fn build_all(&mut self, spine: impl IntoIterator<Item = Term>) -> Term {
        let built = spine.into_iter().reduce(|function, argument| self.build(function, argument));
        built.expect("a spine has a head")
    }

    fn supply(&mut self, function: Term, variables: &[Level]) -> Term {
        variables
            .iter()
            .fold(function, |function, &level| self.call(function, self.variable(level)))
    }
}
