//! Choices. The subject is evaluated with the choice on the stack, so if the subject is a choice
//! too, each of its ways goes straight to the branch that follows from it.

use treeproof_vm::Known;

use super::effort::Attempt;
use super::evaluate::{Optimiser, Step};
use super::graph::{Gate, Graph, Side};
use super::primitive::{Choice, Way};
use super::value::*;

impl Optimiser<'_> {
    pub(super) fn begin(
        &mut self,
        choice: Choice,
        arguments: Vec<ThunkId>,
        context: Context,
        below: Stack,
    ) -> Attempt<Step> {
        // Every branch gets the arguments that follow.
        let mut following = Vec::new();
        self.heap.pop(&mut following, usize::MAX, &mut below.clone());
        self.fuel.spend(following.len())?;
        self.heap.share(&following);

        let subject = arguments[usize::from(choice.subject)];
        let task = Task::Choose { choice, arguments, results: [None; 3] };
        Ok(Step::Enter(subject, Some(FrameId::new(&mut self.heap, Frame { task, context, below }))))
    }

    #[inline(never)]
    pub(super) fn choose(&mut self, subject: Value, frame: FrameId) -> Attempt<Step> {
        let Task::Choose { choice, .. } = self.heap[frame].task else { unreachable!("a choice") };
        let subject = match subject {
            Value::Function(_) if matches!(choice.ways[0], Way::Whole { .. }) => {
                return Ok(Step::Return(self.follow(frame, 0, subject, &[])?, None));
            }
            Value::Function(_) => Value::Wire(self.quote(subject)?),
            _ => self.settle(subject)?,
        };
        // `_force` is for checks. A jet makes none, and those of its operands are forced before it.
        if let (Way::Whole { .. }, Value::Wire(wire)) = (choice.ways[0], subject)
            && matches!(self.graph[wire].gate, Gate::Operate(Known::Jet(_), ..))
        {
            return Ok(Step::Return(self.follow(frame, 0, subject, &[])?, None));
        }
        if let Some((shape, parts)) = self.top(subject) {
            return Ok(Step::Return(self.follow(frame, shape, subject, &parts)?, None));
        }

        let (wire, owner) = (self.quote(subject)?, self.heap[frame].context.owner);
        self.graph.owner = owner;
        let parts = [Side::Left, Side::Right].map(|side| self.graph.part(side, wire));
        let parts = parts.map(|part| self.heap.done(Value::Wire(part)));
        let mut ways = [Graph::LEAF; 3];
        for shape in 0..3 {
            ways[shape] = if shape > 0 && choice.ways[shape] == choice.ways[shape - 1] {
                ways[shape - 1]
            } else {
                let result = self.follow(frame, shape, subject, &parts)?;
                self.quote(result)?
            };
        }
        self.graph.owner = owner;
        Ok(Step::Return(Value::Wire(self.graph.case(wire, ways)), None))
    }

    /// The result of the whole stack, for a subject of this shape.
    fn follow(
        &mut self,
        frame: FrameId,
        shape: usize,
        subject: Value,
        parts: &[ThunkId],
    ) -> Attempt<Value> {
        let Frame { task: Task::Choose { choice, ref arguments, results }, context, below } =
            self.heap[frame]
        else {
            unreachable!("a choice")
        };
        let way = choice.ways[shape];
        let first = choice.ways.iter().position(|&other| other == way).unwrap_or(shape);
        if let Some(result) = results[first] {
            let wire = self.quote(result)?;
            let whole = self.graph[wire].whole;
            self.graph[whole].is_join = true;
            return Ok(Value::Wire(wire));
        }
        let step = match way {
            Way::Bool(value) => Step::Return(Value::Wire(self.graph.bool(value)), below),
            Way::Branch { argument, fields: 0 } => Step::Enter(arguments[argument as usize], below),
            Way::Branch { argument, .. } | Way::Whole { argument } => {
                let branch = arguments[argument as usize];
                let fields = match way {
                    Way::Branch { fields, .. } => &parts[2 - usize::from(fields)..],
                    _ => &[self.heap.done(subject)],
                };
                self.heap.share(&[branch]);
                let stack = self.heap.push(fields, context, below);
                return self.run(Step::Enter(branch, stack));
            }
        };
        let result = self.run(step)?;
        if let Task::Choose { results, .. } = &mut self.heap[frame].task {
            results[first] = Some(result);
        }
        Ok(result)
    }
}
