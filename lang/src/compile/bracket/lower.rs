//! Expressions to code.

use std::collections::{BTreeSet, HashMap};

use treeproof_vm::{MAX_INPUT_NODES, Node, NodeId, Rules, Store};

use super::abstraction::{Builder, Code};
use super::reduce::Reducer;
use crate::Error;
use crate::compile::resolve::{Binding, Body, DefinitionId, Level, Module, Unit};
use crate::syntax::{Expr, ExprId};

/// An expression's code, and when eager evaluation would run it.
#[derive(Clone)]
pub(super) struct Term {
    /// If it is closed, it may be unreduced until [`Lowering::settle`] has seen it.
    pub(super) code: Code,
    /// The variables whose arrival sets off a call: each call's innermost one.
    pub(super) triggers: BTreeSet<Level>,
    /// Whether it is `△ x` for an open `x`, which takes an argument without doing anything.
    is_stem: bool,
}

impl From<Code> for Term {
    fn from(code: Code) -> Self {
        Self { code, triggers: BTreeSet::new(), is_stem: false }
    }
}

impl From<NodeId> for Term {
    fn from(tree: NodeId) -> Self {
        Code::Closed(tree).into()
    }
}

pub(super) struct Lowering<'a> {
    pub(super) module: &'a Module<'a>,
    /// The file of the definition at hand.
    pub(super) unit: &'a Unit<'a>,
    /// The number of variables in scope.
    pub(super) depth: Level,
    /// The `self` of the innermost `fix`. The variables outside it stay the same as it recurs.
    pub(super) recursion: Level,
    builder: Builder,
    reducer: Reducer,
    trees: HashMap<DefinitionId, NodeId>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(module: &'a Module<'a>, rules: Rules, source_bytes: usize) -> Self {
        Self {
            module,
            unit: &module.units[0],
            depth: 0,
            recursion: 0,
            builder: Builder::new(rules),
            reducer: Reducer::new(rules, source_bytes),
            trees: HashMap::new(),
        }
    }

    pub(super) fn store(&self) -> &Store {
        &self.builder.store
    }

    /// The tree of a definition that has been through [`Self::define`].
    pub(super) fn tree(&self, id: DefinitionId) -> NodeId {
        self.trees[&id]
    }

    /// Compiles a definition, after all that it uses.
    pub(super) fn define(&mut self, id: DefinitionId, is_program: bool) -> Result<(), Error> {
        let definition = &self.module.definitions[id.0];
        self.unit = &self.module.units[definition.unit];
        let Code::Closed(term) = self.body(definition.body)?.code else {
            unreachable!("a definition has no free variable")
        };
        self.check_size()?;
        let reduce = if is_program { Reducer::program } else { Reducer::part };
        self.trees.insert(id, reduce(&mut self.reducer, &mut self.builder.store, term));
        Ok(())
    }

    fn check_size(&self) -> Result<(), Error> {
        if self.store().ids().len() > MAX_INPUT_NODES {
            let cause = format!("the compiled code is over the limit of {MAX_INPUT_NODES} nodes");
            return Err(Error::limit(cause));
        }
        Ok(())
    }

    fn body(&mut self, body: Body) -> Result<Term, Error> {
        // Each of the generated functions is a row of variables applied to one another.
        let (arity, head, arguments): (_, _, Vec<_>) = match body {
            Body::Expression(id) => return self.expression(id),
            // Cons = \hd \tl \on_nil \on_cons on_cons hd tl
            Body::Constructor(all, index) => {
                let fields = all[index].fields.len();
                let arguments = (0..fields).map(|field| self.variable(field));
                (fields + all.len(), fields + index, arguments.collect())
            }
            // List_match = \on_nil \on_cons \x x on_nil on_cons
            Body::Match(all) => {
                (all.len() + 1, all.len(), (0..all.len()).map(|case| self.variable(case)).collect())
            }
            // Nil_Dispatch = \then \else \x x then (\_ \_ else)
            Body::Dispatch(all, index) => {
                let cases = all.iter().enumerate().map(|(position, constructor)| {
                    if position == index {
                        return self.variable(0);
                    }
                    self.ignoring(constructor.fields.len(), self.variable(1))
                });
                (3, 2, cases.collect())
            }
        };
        let applied = self.call_all(self.variable(head), arguments);
        Ok(self.lambdas(0..arity, applied))
    }

    pub(super) fn expression(&mut self, id: ExprId) -> Result<Term, Error> {
        self.check_size()?;
        Ok(match self.unit.file.expr(id) {
            Expr::Name(_) => self.name(id),
            Expr::Natural(value) => self.builder.store.nat(value).into(),
            Expr::Text(text) => self.builder.store.string(text).into(),
            Expr::Lambda { binders, body } => {
                let outer = self.depth;
                self.depth += binders.len();
                let body = self.expression(*body)?;
                let body = self.settle(body);
                self.depth = outer;
                self.lambdas(outer..outer + binders.len(), body)
            }
            Expr::Apply { head, arguments } => {
                let (function, rest) = match self.special_form(*head, arguments)? {
                    Some(form) => form,
                    None => (self.expression(*head)?, &arguments[..]),
                };
                rest.iter().try_fold(function, |function, &argument| {
                    let argument = self.expression(argument)?;
                    Ok::<_, Error>(self.call(function, argument))
                })?
            }
            Expr::List(items) => items.iter().try_rfold(NodeId::LEAF.into(), |tail, &item| {
                let item = self.expression(item)?;
                Ok::<_, Error>(self.call_all(NodeId::LEAF.into(), [item, tail]))
            })?,
            Expr::Record(entries) => {
                entries.iter().try_rfold(NodeId::LEAF.into(), |rest, &(key, value)| {
                    let key = self.expression(key)?;
                    let value = value.map_or(Ok(NodeId::LEAF.into()), |id| self.expression(id))?;
                    Ok::<_, Error>(self.call_all(self.name(id), [key, value, rest]))
                })?
            }
        })
    }

    fn name(&self, id: ExprId) -> Term {
        match self.unit.bindings[id.index()] {
            Binding::Leaf => NodeId::LEAF.into(),
            Binding::Variable(level) => self.variable(level),
            Binding::Definition(definition) => self.tree(definition).into(),
        }
    }

    pub(super) fn variable(&self, level: Level) -> Term {
        self.builder.variable(level).into()
    }

    /// Binds the innermost variables of a settled term, which are given outermost first.
    pub(super) fn lambdas(
        &mut self,
        levels: impl DoubleEndedIterator<Item = Level>,
        body: Term,
    ) -> Term {
        let Term { mut code, mut triggers, .. } = body;
        for level in levels.rev() {
            code = self.builder.lambda(level, code);
            triggers.remove(&level);
        }
        Term { code, triggers, is_stem: false }
    }

    /// A function that drops `count` arguments and gives a settled term.
    pub(super) fn ignoring(&mut self, count: usize, body: Term) -> Term {
        self.lambdas(std::iter::repeat_n(Level::MAX, count), body)
    }

    /// An application that may take time, or loop.
    pub(super) fn call(&mut self, function: Term, argument: Term) -> Term {
        let (function, argument) = self.settle_pair(function, argument);
        let shape = match function.code {
            Code::Closed(tree) => Some(self.store().node(tree)),
            Code::Open(_) => None,
        };
        let builds = function.is_stem || matches!(shape, Some(Node::Leaf | Node::Stem(_)));
        let mut term = self.build(function, argument);
        term.triggers.extend(term.code.innermost().filter(|_| !builds));
        term.is_stem = shape == Some(Node::Leaf);
        term
    }

    pub(super) fn call_all(&mut self, head: Term, all: impl IntoIterator<Item = Term>) -> Term {
        all.into_iter().fold(head, |function, argument| self.call(function, argument))
    }

    /// An application that is known to be harmless.
    pub(super) fn build(&mut self, function: Term, argument: Term) -> Term {
        let (mut function, argument) = self.settle_pair(function, argument);
        function.triggers.extend(argument.triggers);
        let code = self.builder.apply(function.code, argument.code);
        Term { code, triggers: function.triggers, is_stem: false }
    }

    /// A closed term is reduced only when it is whole, since `K x y` needs no normal form of `y`.
    fn settle_pair(&mut self, first: Term, second: Term) -> (Term, Term) {
        match (&first.code, &second.code) {
            (Code::Closed(_), Code::Closed(_)) => (first, second),
            _ => (self.settle(first), self.settle(second)),
        }
    }

    /// Reduces a closed term under a lambda. One that will not reduce is made to wait for the
    /// innermost variable, so that the lambda has a normal form all the same.
    pub(super) fn settle(&mut self, term: Term) -> Term {
        let (&Code::Closed(closed), Some(innermost)) = (&term.code, self.depth.checked_sub(1))
        else {
            return term;
        };
        let reduced = self.reducer.part(&mut self.builder.store, closed);
        if self.store().is_value(reduced) {
            return reduced.into();
        }
        let thunk = self.builder.thunk(reduced);
        self.call(thunk.into(), self.variable(innermost))
    }
}
