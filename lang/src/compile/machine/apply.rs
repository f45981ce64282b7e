//! Applications: which are done at compile time, and which become calls.

use treeproof_vm::Known;

use super::effort::Attempt;
use super::evaluate::{Optimiser, Step};
use super::fold::Top;
use super::graph::{Gate, Graph, Side};
use super::primitive::Primitive;
use super::term::SMALL;
use super::value::*;

/// The most `tail`s that stand for a `drop`.
const MAX_UNROLLED: u8 = 64;

impl Optimiser<'_> {
    #[inline(never)]
    pub(super) fn apply(&mut self, value: Value, z: ThunkId, frame: FrameId) -> Attempt<Step> {
        let Value::Function(partial) = value else { return self.apply_tree(value, z, frame) };
        let (head, mut arguments) = (self.heap[partial].head, self.heap[partial].arguments.clone());
        let (arity, mut stack) = (self.arity(head)?, Some(frame));
        let context = self.heap.pop(&mut arguments, arity, &mut stack);
        self.fuel.spend(arguments.len())?;
        if arguments.len() < arity {
            return Ok(Step::Return(self.heap.function(head, arguments, context.owner), stack));
        }
        match head {
            Head::Primitive(primitive) => self.primitive(primitive, arguments, context, stack),
            Head::Closure(id) if let Some(depth) = self.inlined(id, &arguments, context)? => {
                let (lambda, captured) = (self.heap[id].lambda, self.heap[id].captured.clone());
                self.fuel.spend(self.terms[lambda].slots.len())?;
                let at = self.activate(lambda, &captured, &arguments, Context { depth, ..context });
                Ok(Step::Evaluate(self.terms[lambda].body, at, stack))
            }
            _ => self.call(head, arguments, context, stack),
        }
    }

    /// Rules 1 to 3, or else an application at run time.
    fn apply_tree(&mut self, value: Value, z: ThunkId, frame: FrameId) -> Attempt<Step> {
        let Frame { context: Context { owner, .. }, below, .. } = self.heap[frame];
        let value = self.settle(value)?;
        let result = match self.top(value) {
            Some((0, _)) => self.heap.tree(None, z, owner),
            Some((1, [_, x])) => self.heap.tree(Some(x), z, owner),
            Some((_, [left, y])) if matches!(self.force(left)?, Value::Wire(Graph::LEAF)) => {
                return Ok(Step::Enter(y, below));
            }
            _ => {
                let gate = Gate::Apply(self.quote(value)?, self.wire(z)?);
                self.graph.owner = owner;
                Value::Wire(self.graph.add(gate))
            }
        };
        Ok(Step::Return(result, below))
    }

    /// The top of data, if it is known.
    pub(super) fn top(&mut self, value: Value) -> Option<Top<ThunkId>> {
        match value {
            Value::Function(_) => None,
            Value::Wire(wire) => {
                let (shape, parts) = self.graph.top(wire)?;
                Some((shape, parts.map(|part| self.heap.done(Value::Wire(part)))))
            }
            Value::Tree(tree) => Some(match self.heap[tree] {
                Tree { left: Some(left), right, .. } => (2, [left, right]),
                Tree { right, .. } => (1, [self.heap.done(Value::Wire(Graph::LEAF)), right]),
            }),
        }
    }

    fn arity(&mut self, head: Head) -> Attempt<usize> {
        Ok(match head {
            Head::Closure(closure) => self.terms[self.heap[closure].lambda].arity,
            Head::Primitive(primitive) => primitive.arity(),
            // `fix f` waits for one argument, and for all that `f` is known to take after `self`.
            Head::Fix(step) => {
                let Value::Function(step) = self.force(step)? else { return Ok(1) };
                let Head::Closure(closure) = self.heap[step].head else { return Ok(1) };
                let arity = self.terms[self.heap[closure].lambda].arity;
                (arity - self.heap[step].arguments.len() - 1).max(1)
            }
        })
    }

    /// The depth at which a call is inlined, if it is.
    fn inlined(
        &mut self,
        id: ClosureId,
        arguments: &[ThunkId],
        context: Context,
    ) -> Attempt<Option<u32>> {
        let inlining = std::mem::replace(&mut self.heap[id].inlining, Inlining::IfSmall);
        let lambda = &self.terms[self.heap[id].lambda];
        match inlining {
            Inlining::Always => return Ok(Some(0)),
            _ if lambda.applies_itself => return Ok(None),
            Inlining::IfSafe => return Ok(Some(self.heap[id].depth)),
            _ if context.depth >= self.effort.inlining => return Ok(None),
            _ if lambda.weight <= SMALL => return Ok(Some(context.depth + 1)),
            _ => {}
        }
        // A choice of the user's own must hold a recursion or a failure back, however large it is.
        for (usage, &argument) in lambda.slots.iter().zip(arguments) {
            if !usage.is_unconditional
                && matches!(self.heap[argument].state, State::Waiting(..))
                && !matches!(self.force(argument)?, Value::Function(_))
            {
                let wire = self.wire(argument)?;
                if self.graph[wire].recurs || self.graph.fails(wire) {
                    return Ok(Some(context.depth + 1));
                }
            }
        }
        Ok(None)
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        arguments: Vec<ThunkId>,
        context: Context,
        stack: Stack,
    ) -> Attempt<Step> {
        let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
        let known = match primitive {
            Primitive::Choice(choice) => return self.begin(choice, arguments, context, stack),
            Primitive::Part(side) => {
                return Ok(Step::Enter(self.part(side, first, context)?, stack));
            }
            Primitive::Fix => {
                self.heap.share(&arguments);
                let function = self.heap.function(Head::Fix(first), Vec::new(), context.owner);
                return Ok(Step::Return(function, stack));
            }
            Primitive::Drop => {
                let count = self.wire(arguments[1])?;
                let count = self.graph.as_natural(count).and_then(|count| u8::try_from(count).ok());
                let Some(count) = count.filter(|&count| count <= MAX_UNROLLED) else {
                    return Ok(Step::Enter(first, self.heap.push(&arguments[1..], context, stack)));
                };
                let rest =
                    (0..count).try_fold(last, |xs, _| self.part(Side::Right, xs, context))?;
                return Ok(Step::Enter(rest, stack));
            }
            Primitive::Jet(jet) => Known::Jet(jet),
            Primitive::Fail => Known::Fail,
            Primitive::Note => Known::Note,
        };
        let a = self.wire(first)?;
        let b = if known == Known::Fail { Graph::LEAF } else { self.wire(last)? };
        self.graph.owner = context.owner;
        let wire = match known {
            Known::Jet(jet) => self.graph.jet(jet, a, b),
            _ => self.graph.add(Gate::Operate(known, a, b)),
        };
        Ok(Step::Return(Value::Wire(wire), stack))
    }

    fn part(&mut self, side: Side, of: ThunkId, context: Context) -> Attempt<ThunkId> {
        let value = self.force(of)?;
        if let Some((_, parts)) = self.top(value) {
            return Ok(parts[side as usize]);
        }
        let whole = self.quote(value)?;
        self.graph.owner = context.owner;
        let part = Value::Wire(self.graph.part(side, whole));
        let part = self.settle(part)?;
        Ok(self.heap.done(part))
    }
}
