//! What is known of a function, with holes for all that is not. Calls that have the same shape
//! share one function, whose parameters are the holes.

use std::collections::HashMap;

use treeproof_vm::NodeId;

use super::effort::Attempt;
use super::evaluate::Optimiser;
use super::graph::Wire;
use super::primitive::Primitive;
use super::term::{LambdaId, SMALL};
use super::value::*;
use crate::profile::Owner;

/// A known function of up to this weight is inlined once into each function that is handed it.
const MODEST: u32 = 4 * SMALL;

/// A shape in prefix order. A function is followed by what it captures, and by so many arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Token {
    Hole,
    /// The same value as in an earlier hole.
    Again(usize),
    Constant(NodeId),
    Definition(ThunkId),
    Lambda(LambdaId, usize),
    Primitive(Primitive, usize),
    Fix(usize),
}

/// The values in the holes of some shapes.
#[derive(Clone, Default)]
pub(super) struct Holes {
    pub(super) wires: Vec<Wire>,
    captured: HashMap<Wire, usize>,
}

/// Reads shapes back, with new values in their holes.
pub(super) struct Filling<'a> {
    pub(super) tokens: std::vec::IntoIter<Token>,
    pub(super) holes: &'a [Wire],
    pub(super) filled: usize,
    pub(super) owner: Owner,
}

impl Optimiser<'_> {
    pub(super) fn describe(
        &mut self,
        head: Head,
        arguments: &[ThunkId],
        tokens: &mut Vec<Token>,
        holes: &mut Holes,
    ) -> Attempt<()> {
        self.fuel.descend()?;
        let (token, mut parts) = match head {
            Head::Closure(id) => {
                let Closure { lambda, captured, .. } = &self.heap[id];
                (Token::Lambda(*lambda, arguments.len()), captured.clone())
            }
            Head::Primitive(primitive) => (Token::Primitive(primitive, arguments.len()), vec![]),
            Head::Fix(step) => {
                // The step is spelled out even if it is a definition: its body is the loop's.
                let step = self.force(step)?;
                (Token::Fix(arguments.len()), vec![self.heap.done(step)])
            }
        };
        tokens.push(token);
        parts.extend(arguments);
        for (position, part) in parts.into_iter().enumerate() {
            let is_step = position == 0 && matches!(head, Head::Fix(_));
            let may_grow = tokens.len() < self.effort.shape + usize::from(is_step);
            if !(may_grow && self.describe_function(part, tokens, holes)?) {
                let wire = self.wire(part)?;
                tokens.push(self.capture(wire, holes));
            }
        }
        self.fuel.spend(arguments.len())?;
        self.fuel.ascend();
        Ok(())
    }

    /// Whether the thunk is a known function. If not, it adds nothing.
    pub(super) fn describe_function(
        &mut self,
        thunk: ThunkId,
        tokens: &mut Vec<Token>,
        holes: &mut Holes,
    ) -> Attempt<bool> {
        let Value::Function(partial) = self.force(thunk)? else { return Ok(false) };
        if self.heap[thunk].is_definition {
            tokens.push(Token::Definition(thunk));
        } else {
            let (head, arguments) = (self.heap[partial].head, self.heap[partial].arguments.clone());
            self.describe(head, &arguments, tokens, holes)?;
        }
        Ok(true)
    }

    fn capture(&self, wire: Wire, holes: &mut Holes) -> Token {
        if let Some(tree) = self.graph.as_constant(wire) {
            return Token::Constant(tree);
        }
        let fresh = holes.wires.len();
        match *holes.captured.entry(wire).or_insert(fresh) {
            earlier if earlier < fresh => Token::Again(earlier),
            _ => {
                holes.wires.push(wire);
                Token::Hole
            }
        }
    }

    /// The value of the next shape.
    pub(super) fn fill(&mut self, filling: &mut Filling) -> ThunkId {
        let wire = |heap: &mut Heap, wire| heap.done(Value::Wire(wire));
        let (head, count) = match filling.tokens.next().expect("a shape is whole") {
            Token::Hole => {
                filling.filled += 1;
                return wire(&mut self.heap, filling.holes[filling.filled - 1]);
            }
            Token::Again(hole) => return wire(&mut self.heap, filling.holes[hole]),
            Token::Constant(tree) => return wire(&mut self.heap, self.graph.constant(tree)),
            Token::Definition(thunk) => return thunk,
            Token::Primitive(primitive, count) => (Head::Primitive(primitive), count),
            Token::Fix(count) => (Head::Fix(self.fill(filling)), count),
            Token::Lambda(lambda, count) => {
                let code = &self.terms[lambda];
                let captured = code.captured.iter().map(|_| self.fill(filling)).collect();
                let is_modest = code.weight <= MODEST;
                let inlining = if is_modest { Inlining::IfSafe } else { Inlining::IfSmall };
                let closure = Closure { lambda, captured, depth: 0, inlining };
                (Head::Closure(ClosureId::new(&mut self.heap, closure)), count)
            }
        };
        let arguments = (0..count).map(|_| self.fill(filling)).collect();
        let function = self.heap.function(head, arguments, filling.owner);
        self.heap.done(function)
    }
}
