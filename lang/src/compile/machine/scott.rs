//! The functions that a type such as `List = Nil | Cons hd tl` defines.

use super::lower::Lowering;
use super::term::{Term, TermId};
use crate::compile::resolve::{Body, Level};

impl Lowering<'_> {
    pub(super) fn generated(&mut self, body: Body) -> TermId {
        match body {
            Body::Expression(_) => unreachable!("an expression is written, not generated"),
            // Cons = \hd \tl \on_nil \on_cons on_cons hd tl
            Body::Constructor(all, index) => {
                let fields = all[index].fields.len();
                let arguments = (0..fields).map(|field| (0, field));
                self.combinator(fields + all.len(), fields + index, arguments)
            }
            // List_match = \on_nil \on_cons \x x on_nil on_cons
            Body::Match(all) => {
                self.combinator(all.len() + 1, all.len(), (0..all.len()).map(|case| (0, case)))
            }
            // Nil_Dispatch = \then \else \x x then (\_ \_ else)
            Body::Dispatch(all, index) => {
                let cases = all.iter().enumerate().map(|(position, constructor)| {
                    if position == index { (0, 0) } else { (constructor.fields.len(), 1) }
                });
                self.combinator(3, 2, cases)
            }
        }
    }

    /// A function that applies one of its variables to others, each under so many idle lambdas.
    fn combinator(
        &mut self,
        arity: usize,
        head: Level,
        arguments: impl Iterator<Item = (usize, Level)>,
    ) -> TermId {
        self.scope.open(arity, arity);
        let head = self.ignoring(0, head);
        let arguments: Vec<_> = arguments.map(|(idle, level)| self.ignoring(idle, level)).collect();
        self.weigh(1);
        let body = self.add(Term::Apply(head, arguments, None));
        self.close_lambda(body)
    }

    fn ignoring(&mut self, count: usize, level: Level) -> TermId {
        if count > 0 {
            self.scope.open(count, count);
        }
        let variable = Term::Variable(self.scope.variable(level));
        let variable = self.add(variable);
        if count > 0 { self.close_lambda(variable) } else { variable }
    }
}
