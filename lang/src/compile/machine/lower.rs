//! Resolved expressions to terms.

use std::collections::HashMap;

use treeproof_vm::{NodeId, Store};

use super::effort::{Attempt, TooMuch};
use super::primitive::{Choice, Primitive};
use super::scope::Scope;
use super::term::{LambdaId, SMALL, Term, TermId, Terms};
use crate::compile::resolve::{Binding, Body, DefinitionId, Module, Unit};
use crate::profile::Owner;
use crate::syntax::{Expr, ExprId};

/// The weight of a call, or of a choice.
const CALL: u32 = 2;
/// The most free variables of all lambdas together, beyond a few for each term.
const MAX_CAPTURES: usize = 1 << 21;

/// The terms of some definitions, which come each after those that it uses.
pub(super) fn lower(module: &Module, needed: &[DefinitionId], store: &mut Store) -> Attempt<Terms> {
    let mut lowering = Lowering {
        module,
        unit: &module.units[0],
        owner: None,
        store,
        scope: Scope::default(),
        weights: HashMap::new(),
        terms: Terms::default(),
    };
    needed.iter().try_for_each(|&id| lowering.define(id))?;
    Ok(lowering.terms)
}

pub(super) struct Lowering<'a> {
    module: &'a Module<'a>,
    unit: &'a Unit<'a>,
    owner: Option<Owner>,
    store: &'a mut Store,
    pub(super) scope: Scope,
    /// What a mention of each definition weighs.
    weights: HashMap<DefinitionId, u32>,
    terms: Terms,
}

impl Lowering<'_> {
    fn define(&mut self, id: DefinitionId) -> Attempt<()> {
        let definition = &self.module.definitions[id.0];
        self.unit = &self.module.units[definition.unit];
        self.owner = (definition.unit > 0).then(|| Owner::of(id.0));
        self.scope.open(0, 0);
        let body = match (self.module.prelude_name(id).and_then(Primitive::named), definition.body)
        {
            (Some(primitive), _) => {
                self.terms.has_notes |= primitive == Primitive::Note;
                self.add(Term::Primitive(primitive))
            }
            (None, Body::Expression(body)) => self.expression(body)?,
            (None, generated) => self.generated(generated),
        };
        let weight = self.scope.innermost().weight;
        self.weights.insert(id, if weight <= SMALL { weight } else { CALL });
        let lambda = self.close(body);
        self.terms.definitions.push((id, lambda));
        Ok(())
    }

    pub(super) fn add(&mut self, term: Term) -> TermId {
        self.terms.terms.push(term);
        TermId(self.terms.terms.len() as u32 - 1)
    }

    fn close(&mut self, body: TermId) -> LambdaId {
        self.terms.lambdas.push(self.scope.close(body, self.owner));
        LambdaId(self.terms.lambdas.len() as u32 - 1)
    }

    /// Closes the innermost lambda, as a term of the one around it.
    pub(super) fn close_lambda(&mut self, body: TermId) -> TermId {
        let lambda = self.close(body);
        self.weigh(self.terms[lambda].weight);
        self.add(Term::Lambda(lambda))
    }

    pub(super) fn weigh(&mut self, weight: u32) {
        let total = &mut self.scope.innermost().weight;
        *total = total.saturating_add(weight);
    }

    fn expression(&mut self, id: ExprId) -> Attempt<TermId> {
        if self.scope.captures > MAX_CAPTURES + 4 * self.terms.terms.len() {
            return Err(TooMuch);
        }
        let term = match self.unit.file.expr(id) {
            Expr::Name(_) => self.name(id),
            Expr::Natural(value) => Term::Constant(self.store.nat(value)),
            Expr::Text(text) => Term::Constant(self.store.string(text)),
            Expr::Lambda { .. } => return self.function(0, id, 0),
            Expr::Apply { .. } if self.awaits_subject(id) => return self.function(0, id, 0),
            Expr::Apply { .. } => return self.application(id, Vec::new()),
            Expr::List(items) => {
                let items = items.iter().map(|&item| self.expression(item));
                let items = items.collect::<Attempt<Vec<_>>>()?;
                let is_constant = |item: &&TermId| matches!(self.terms[**item], Term::Constant(_));
                self.weigh(
                    (items.len() - items.iter().rev().take_while(is_constant).count()) as u32,
                );
                Term::List(items)
            }
            Expr::Record(entries) => {
                let leaf = self.add(Term::Constant(NodeId::LEAF));
                return entries.iter().try_rfold(leaf, |rest, &(key, value)| {
                    let (set, key) = (self.name(id), self.expression(key)?);
                    let value = value.map_or(Ok(leaf), |value| self.expression(value))?;
                    let set = self.add(set);
                    Ok(self.add(Term::Apply(set, vec![key, value, rest], None)))
                });
            }
        };
        Ok(self.add(term))
    }

    fn name(&mut self, id: ExprId) -> Term {
        match self.unit.bindings[id.index()] {
            Binding::Leaf => Term::Constant(NodeId::LEAF),
            Binding::Variable(level) => Term::Variable(self.scope.variable(level)),
            Binding::Definition(definition) => {
                self.weigh(self.weights[&definition]);
                Term::Definition(definition)
            }
        }
    }

    /// One lambda for `named` variables and those of the lambdas that `body` starts with. It takes
    /// `arity` arguments at least, and the subject of a match, which holds its branches back.
    fn function(&mut self, named: usize, body: ExprId, arity: usize) -> Attempt<TermId> {
        let (more, body) = self.binders(body);
        let named = named + more;
        let arity = arity.max(named + usize::from(self.awaits_subject(body)));
        self.scope.open(named, arity);
        let body = if named == arity {
            self.expression(body)?
        } else {
            let passed = (named..arity).map(|slot| {
                self.scope.innermost().count(slot, 1);
                self.add(Term::Variable(slot))
            });
            let passed = passed.collect();
            self.application(body, passed)?
        };
        Ok(self.close_lambda(body))
    }

    /// An expression, applied to more arguments.
    fn application(&mut self, id: ExprId, more: Vec<TermId>) -> Attempt<TermId> {
        let (head, arguments) = self.spine(id);
        let is_let = self.prelude_name(head) == Some("let");
        let (function, rest) = match &arguments[..] {
            [value, body, rest @ ..] if is_let && self.binders(*body).0 > 0 => {
                (self.bindings(*body, &[*value])?, rest)
            }
            all if self.binders(head).0 > 0 => {
                let (values, rest) = all.split_at(all.len().min(self.binders(head).0));
                (self.bindings(head, values)?, rest)
            }
            all => (self.expression(head)?, all),
        };
        if rest.is_empty() && more.is_empty() {
            return Ok(function);
        }
        let (choice, weight) = (self.choice(head), self.scope.innermost().weight);
        let mut terms = Vec::with_capacity(rest.len() + more.len());
        for (position, &argument) in rest.iter().enumerate() {
            terms.push(match choice.and_then(|choice| choice.fields(position)) {
                Some(fields) => self.branch(argument, fields)?,
                None => self.expression(argument)?,
            });
            // A loop is a function of its own, which its callers share.
            if position == 0 && self.prelude_name(head) == Some("fix") {
                self.scope.innermost().weight = weight + CALL;
            }
        }
        terms.extend(more);
        let owner = match (&self.terms[function], &self.terms[terms[0]]) {
            (&Term::Definition(id), _) => {
                self.module.profile_name(id).and(self.owner).map(|owner| owner.calling(id.0))
            }
            (&Term::Variable(f), &Term::Variable(x)) if f == x => {
                self.scope.innermost().apply_to_itself(f);
                None
            }
            _ => None,
        };
        // An inlined definition has been weighed already.
        let is_weighed =
            matches!(self.terms[function], Term::Definition(id) if self.weights[&id] > 0);
        self.weigh(u32::from(!is_weighed) + u32::from(choice.is_some()));
        Ok(self.add(Term::Apply(function, terms, owner)))
    }

    /// A lambda's body, with values for its first variables.
    fn bindings(&mut self, lambda: ExprId, values: &[ExprId]) -> Attempt<TermId> {
        let values = values.iter().map(|&value| self.expression(value));
        let values = values.collect::<Attempt<Vec<_>>>()?;
        let slots: Vec<_> = values.iter().map(|_| self.scope.bind()).collect();
        let body = match self.binders(lambda) {
            (named, body) if named == values.len() => self.expression(body)?,
            (named, body) => self.function(named - values.len(), body, 0)?,
        };
        self.scope.unbind(values.len());
        let bind = |body, (slot, value)| self.add(Term::Let(slot, value, body));
        Ok(slots.into_iter().zip(values).rfold(body, bind))
    }

    /// A branch that takes fields becomes a lambda, so that none of it runs before they come.
    fn branch(&mut self, id: ExprId, fields: usize) -> Attempt<TermId> {
        self.scope.innermost().guards += 1;
        let term = if fields == 0 { self.expression(id) } else { self.function(0, id, fields) };
        self.scope.innermost().guards -= 1;
        term
    }

    /// How many variables an expression starts by binding, and the body after them.
    fn binders(&self, mut id: ExprId) -> (usize, ExprId) {
        let mut count = 0;
        while let Expr::Lambda { binders, body } = self.unit.file.expr(id) {
            (count, id) = (count + binders.len(), *body);
        }
        (count, id)
    }

    fn spine(&self, mut id: ExprId) -> (ExprId, Vec<ExprId>) {
        let mut all = Vec::new();
        while let Expr::Apply { head, arguments } = self.unit.file.expr(id) {
            all.extend(arguments.iter().rev());
            id = *head;
        }
        all.reverse();
        (id, all)
    }

    fn prelude_name(&self, id: ExprId) -> Option<&str> {
        match (self.unit.file.expr(id), self.unit.bindings[id.index()]) {
            (Expr::Name(_), Binding::Definition(id)) => self.module.prelude_name(id),
            _ => None,
        }
    }

    fn choice(&self, head: ExprId) -> Option<Choice> {
        match Primitive::named(self.prelude_name(head)?)? {
            Primitive::Choice(choice) => Some(choice),
            _ => None,
        }
    }

    fn awaits_subject(&self, id: ExprId) -> bool {
        let (head, arguments) = self.spine(id);
        self.choice(head).is_some_and(|choice| choice.awaits_subject(arguments.len()))
    }
}
