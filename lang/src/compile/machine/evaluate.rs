//! Partial evaluation, by need. What cannot be done at compile time goes into the graph.

use std::collections::HashMap;

use super::block::Output;
use super::closed::Budget;
use super::effort::{Attempt, Effort, Fuel};
use super::graph::{Graph, Wire};
use super::specialise::Functions;
use super::term::{LambdaId, Term, TermId, Terms};
use super::value::*;
use crate::compile::resolve::DefinitionId;

pub(super) struct Optimiser<'a> {
    pub(super) terms: &'a Terms,
    pub(super) effort: Effort,
    pub(super) fuel: Fuel,
    pub(super) budget: Budget,
    pub(super) heap: Heap,
    pub(super) graph: Graph<'a>,
    pub(super) functions: Functions,
    pub(super) output: Output,
    pub(super) definitions: HashMap<DefinitionId, ThunkId>,
}

/// The next thing to do.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Evaluate(TermId, ActivationId, Stack),
    Enter(ThunkId, Stack),
    Return(Value, Stack),
}

impl Optimiser<'_> {
    /// Evaluates a definition, after all that it uses.
    pub(super) fn define(&mut self, id: DefinitionId, lambda: LambdaId) -> Attempt<()> {
        let closures = self.heap.closures.len();
        let activation = self.activate(lambda, &[], &[], Context::default());
        let thunk = self.heap.thunk(State::Waiting(self.terms[lambda].body, activation));
        (self.heap[thunk].is_shared, self.heap[thunk].is_definition) = (true, true);
        self.definitions.insert(id, thunk);
        self.force(thunk)?;
        for closure in &mut self.heap.closures[closures..] {
            closure.inlining = Inlining::IfSmall;
        }
        Ok(())
    }

    /// Takes steps until the stack is empty.
    pub(super) fn run(&mut self, mut step: Step) -> Attempt<Value> {
        self.fuel.descend()?;
        loop {
            self.fuel.spend(1)?;
            step = match step {
                Step::Evaluate(term, activation, stack) => {
                    self.evaluate(term, activation, stack)?
                }
                Step::Enter(thunk, stack) => match self.heap[thunk] {
                    Thunk { state: State::Waiting(term, activation), is_shared: false, .. } => {
                        Step::Evaluate(term, activation, stack)
                    }
                    _ => Step::Return(self.force(thunk)?, stack),
                },
                Step::Return(Value::Wire(wire), Some(_)) if self.graph.fails(wire) => {
                    Step::Return(Value::Wire(wire), None)
                }
                Step::Return(value, Some(frame)) => match self.heap[frame].task {
                    Task::Apply(argument) => self.apply(value, argument, frame)?,
                    Task::Choose { .. } => self.choose(value, frame)?,
                },
                Step::Return(value, None) => {
                    let value = self.settle(value)?;
                    self.fuel.ascend();
                    return Ok(value);
                }
            };
        }
    }

    pub(super) fn force(&mut self, thunk: ThunkId) -> Attempt<Value> {
        let value = match self.heap[thunk].state {
            State::Done(value) => value,
            State::Waiting(term, activation) => self.run(Step::Evaluate(term, activation, None))?,
        };
        self.heap[thunk].state = State::Done(value);
        Ok(value)
    }

    #[inline(never)]
    fn evaluate(&mut self, term: TermId, at: ActivationId, stack: Stack) -> Attempt<Step> {
        let (terms, context) = (self.terms, self.heap[at].context);
        let value = match terms[term] {
            Term::Variable(_) | Term::Definition(_) => {
                return Ok(Step::Enter(self.delay(term, at), stack));
            }
            Term::Apply(head, ref arguments, owner) => {
                self.fuel.spend(arguments.len())?;
                let context = Context { owner: owner.unwrap_or(context.owner), ..context };
                let arguments: Vec<_> = arguments.iter().map(|&id| self.delay(id, at)).collect();
                return Ok(Step::Evaluate(head, at, self.heap.push(&arguments, context, stack)));
            }
            Term::Let(slot, value, body) => {
                let value = self.delay(value, at);
                self.bind(at, slot, value);
                return Ok(Step::Evaluate(body, at, stack));
            }
            Term::Constant(tree) => Value::Wire(self.graph.constant(tree)),
            Term::Primitive(primitive) => {
                self.heap.function(Head::Primitive(primitive), Vec::new(), context.owner)
            }
            Term::Lambda(lambda) => {
                let outer = terms[lambda].captured.iter();
                let captured: Vec<_> = outer.map(|&(slot, _)| self.slot(at, slot)).collect();
                self.fuel.spend(captured.len())?;
                let closure =
                    Closure { lambda, captured, depth: context.depth, inlining: Inlining::IfSafe };
                let head = Head::Closure(ClosureId::new(&mut self.heap, closure));
                self.heap.function(head, Vec::new(), context.owner)
            }
            Term::List(ref items) => {
                self.fuel.spend(items.len())?;
                items.iter().rfold(Value::Wire(Graph::LEAF), |rest, &item| {
                    let (item, rest) = (self.delay(item, at), self.heap.done(rest));
                    self.heap.tree(Some(item), rest, context.owner)
                })
            }
        };
        Ok(Step::Return(value, stack))
    }

    fn delay(&mut self, term: TermId, at: ActivationId) -> ThunkId {
        match self.terms[term] {
            Term::Variable(slot) => self.slot(at, slot),
            Term::Definition(id) => self.definitions[&id],
            _ => self.heap.thunk(State::Waiting(term, at)),
        }
    }

    fn slot(&self, at: ActivationId, slot: usize) -> ThunkId {
        self.heap[at].slots[slot].expect("a variable is bound before it is used")
    }

    fn bind(&mut self, at: ActivationId, slot: usize, thunk: ThunkId) {
        self.heap[thunk].is_shared |= self.terms[self.heap[at].lambda].slots[slot].count > 1;
        self.heap[at].slots[slot] = Some(thunk);
    }

    pub(super) fn activate(
        &mut self,
        lambda: LambdaId,
        captured: &[ThunkId],
        arguments: &[ThunkId],
        context: Context,
    ) -> ActivationId {
        let code = &self.terms[lambda];
        let context = Context { owner: code.owner.unwrap_or(context.owner), ..context };
        let slots = vec![None; code.slots.len()];
        let at = ActivationId::new(&mut self.heap, Activation { lambda, slots, context });
        let inner = code.captured.iter().map(|&(_, slot)| slot);
        for (slot, &thunk) in inner.zip(captured).chain((0..).zip(arguments)) {
            self.bind(at, slot, thunk);
        }
        at
    }

    /// The node that gives a thunk's value at run time.
    pub(super) fn wire(&mut self, thunk: ThunkId) -> Attempt<Wire> {
        let value = self.force(thunk)?;
        self.quote(value)
    }

    /// Goes down the right of a tree by a loop, since lists are long.
    pub(super) fn quote(&mut self, mut value: Value) -> Attempt<Wire> {
        self.fuel.descend()?;
        let mut spine = Vec::new();
        let mut wire = loop {
            match value {
                Value::Wire(wire) => break wire,
                Value::Function(partial) => break self.closure(partial)?,
                Value::Tree(tree) => {
                    let Tree { left, right, wire, .. } = self.heap[tree];
                    if let Some(wire) = wire {
                        break wire;
                    }
                    self.fuel.spend(1)?;
                    spine.push((tree, left.map(|left| self.wire(left)).transpose()?));
                    value = self.force(right)?;
                }
            }
        };
        for (tree, left) in spine.into_iter().rev() {
            self.graph.owner = self.heap[tree].owner;
            wire = match left {
                Some(left) => self.graph.fork(left, wire),
                None => self.graph.stem(wire),
            };
            self.heap[tree].wire = Some(wire);
        }
        self.fuel.ascend();
        Ok(wire)
    }
}
