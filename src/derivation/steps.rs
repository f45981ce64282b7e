//! A trace's calls, frames and jets as one numbered list of steps.

use treeproof_circuit::Subject;
use treeproof_vm::machine::{Action, Form, Link, Move, Operand};
use treeproof_vm::{CallId, Derivation, Jet, Known, NodeId, Trace};

/// One call: `head` applied to `arguments` gives `result`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its place in the derivation, from 1.
    pub number: usize,
    /// What gives the result: one of the five rules, a jet, `machine` for the call of a closure, or
    /// `code` for what the machine runs.
    pub rule: String,
    /// The function, or the code. A jet has only its name.
    pub head: Option<Node>,
    /// What it is applied to, which for the five rules is one tree.
    pub arguments: Vec<Node>,
    /// What that gives.
    pub result: Node,
    /// The numbers of the steps that it rests on.
    pub premises: Vec<usize>,
}

/// A tree of one [`Derivation`](crate::Derivation), which means nothing in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub(super) NodeId);

impl Node {
    /// Its place in the node table.
    pub fn number(self) -> usize {
        self.0.index()
    }
}

/// The step numbers of a trace's frames and calls. A frame's jets come just before it.
pub(super) struct Numbers {
    pub(super) count: usize,
    frames: Vec<u32>,
    /// Empty if there are no frames, and a call's number follows from its place.
    calls: Vec<u32>,
}

impl Numbers {
    pub(super) fn new(trace: &Trace) -> Self {
        let (mut count, mut frames, mut calls) = (0, Vec::new(), Vec::new());
        for part in trace.in_order() {
            count += 1;
            match part {
                Derivation::Call(_) if trace.frames.frames.is_empty() => {}
                Derivation::Call(_) => calls.push(count as u32),
                Derivation::Frame(frame) => {
                    count += moves(trace, frame).filter_map(|step| jet(trace, step)).count();
                    frames.push(count as u32);
                }
            }
        }
        Self { count, frames, calls }
    }

    pub(super) fn of_call(&self, call: CallId) -> usize {
        self.calls.get(call.index()).map_or(call.index() + 1, |&number| number as usize)
    }

    pub(super) fn step(&self, trace: &Trace, number: usize) -> Step {
        let call = self.calls.binary_search(&(number as u32)).ok();
        let Some(call) = call.or(self.calls.is_empty().then(|| number - 1)) else {
            return self.machine_step(trace, number);
        };
        let call = &trace.calls[call];
        let frame = call.frame().map(|frame| self.frames[frame.index()] as usize);
        Step {
            number,
            rule: Subject::Rule(call.rule).to_string(),
            head: Some(Node(call.head)),
            arguments: vec![Node(call.argument)],
            result: Node(call.result),
            premises: call.premises().iter().map(|&call| self.of_call(call)).chain(frame).collect(),
        }
    }

    fn machine_step(&self, trace: &Trace, number: usize) -> Step {
        let index = self.frames.partition_point(|&frame| (frame as usize) < number);
        let frame = trace.frames.frames[index];
        let cells = &trace.frames.cells[frame.cells as usize..];
        let jets: Vec<_> = moves(trace, index).filter_map(|step| jet(trace, step)).collect();
        let first = self.frames[index] as usize - jets.len();
        if let Some(&(jet, [a, b, result])) = jets.get(number - first) {
            let arguments = vec![Node(a.read(cells)), Node(b.read(cells))];
            let (rule, result) = (jet.name().to_owned(), Node(result.read(cells)));
            return Step { number, rule, head: None, arguments, result, premises: Vec::new() };
        }
        let below = moves(trace, index).flat_map(|step| {
            let calls = Vec::from_iter(step.link.calls().iter().map(|&call| self.of_call(call)));
            calls
                .into_iter()
                .chain(step.link.frame().map(|frame| self.frames[frame.index()] as usize))
        });
        let start = moves(trace, index).next().map(|step| trace.frames.instruction(step));
        let arguments = &cells[..start.map_or(0, |start| start.depth as usize)];
        Step {
            number,
            rule: "code".to_owned(),
            head: start.map(|start| Node(start.code)),
            arguments: arguments.iter().copied().map(Node).collect(),
            result: Node(frame.result),
            premises: below.chain(first..number).collect(),
        }
    }
}

fn moves(trace: &Trace, frame: usize) -> impl Iterator<Item = Move> {
    trace.frames.moves[trace.frames.moves_of(frame)].iter().copied()
}

/// The jet that did a move, with its operands and the cell of its result.
fn jet(trace: &Trace, step: Move) -> Option<(Jet, [Operand; 3])> {
    let instruction = trace.frames.instruction(step);
    match (&instruction.action, step.link) {
        (&Action::Bind(Form::Op(Known::Jet(jet), a, b), _), Link::None) => {
            Some((jet, [Operand::Cell(a), b, Operand::Cell(instruction.depth)]))
        }
        _ => None,
    }
}
