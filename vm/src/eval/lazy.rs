//! Evaluation by need. Without jets, it adds nothing to the store until it has finished.

use foldhash::HashSet;

use super::activations::Activations;
use super::inputs::Inputs;
use super::jets::Halt;
use super::limits::{Machine, Meter, STRIDE, Usage};
use super::rewrite::{Rewrite, Shape};
use super::sharing::Sharing;
use super::thunks::{Kind, Term, Thunks};
use super::{EvalError, Outcome};
use crate::machine::Frames;
use crate::{Node, NodeId, Reduction, Store, Trace, footprint};

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Force the term and everything under it.
    Normalise(Term),
    /// Find the top level of the thunk's result.
    Force(Term),
    /// The thunk's result is a term that has just been forced: take that one's result.
    Forward(Term),
    /// The operands of this thunk's operation have just been normalised.
    Operate(Term),
    /// The activation at this position has its result.
    Finish(u32),
}

/// The thunks, and what is left to do with them.
pub(super) struct Graph {
    pub(super) thunks: Thunks,
    pub(super) tasks: Vec<Task>,
    pub(super) steps: u64,
}

impl Graph {
    /// A term's top level, if it is forced.
    pub(super) fn peek(&self, store: &mut Store, term: Term) -> Option<Shape<Term>> {
        if let Err(packed) = self.thunks.shape(store, term) {
            store.open(packed.as_value()?);
        }
        self.thunks.shape(store, term).ok()
    }

    /// One of the two cells that a case on a term adds, if that is forced.
    pub(super) fn part(&self, store: &mut Store, whole: Term, side: usize) -> Option<Term> {
        self.peek(store, whole).map(|shape| shape.way(NodeId::LEAF.into()).1[side])
    }

    /// Gives a thunk the result of another term, as soon as that is forced.
    #[inline]
    pub(super) fn settle(&mut self, thunk: Term, link: Term, result: Term) {
        // The graph has no cycles, so nothing looks at this thunk until its result is forced.
        (self.thunks[thunk].link, self.thunks[thunk].result) = (link, result);
        match self.thunks.result(result) {
            Term::NONE => self.tasks.extend([Task::Forward(thunk), Task::Force(result)]),
            forced => self.thunks[thunk].result = forced,
        }
    }
}

pub(super) struct Lazy<'a> {
    inputs: &'a Inputs<'a>,
    graph: Graph,
    machine: Option<Activations<'a>>,
    /// The thunk of each unreduced subterm of the inputs.
    subterms: Vec<Term>,
    /// The thunk that applies each argument.
    applications: Vec<Term>,
    /// The parts of the result that have been visited, since the result may share them.
    normalised: HashSet<Term>,
}

impl<'a> Lazy<'a> {
    pub(super) fn new(inputs: &'a Inputs<'a>, store: &Store) -> Self {
        let mut lazy = Self {
            inputs,
            graph: Graph {
                thunks: Thunks::new(inputs.jets.is_some()),
                tasks: Vec::new(),
                steps: 0,
            },
            machine: inputs.machine().map(|jets| Activations::new(inputs.rules, jets)),
            subterms: Vec::with_capacity(inputs.unreduced.len()),
            applications: Vec::with_capacity(inputs.arguments.len()),
            normalised: HashSet::default(),
        };
        let leaf = Term::from(NodeId::LEAF);
        for &subterm in &inputs.unreduced {
            let (head, argument) = match store.node(subterm) {
                Node::Stem(x) => (leaf, x),
                Node::Fork(x, y) => (lazy.graph.thunks.delay(leaf, lazy.term_of(x)), y),
                Node::Apply(head, argument) => (lazy.term_of(head), argument),
                Node::Leaf | Node::Bottom | Node::Packed => unreachable!("an atom is a value"),
            };
            lazy.subterms.push(lazy.graph.thunks.delay(head, lazy.term_of(argument)));
        }
        for &argument in inputs.arguments {
            lazy.applications.push(lazy.graph.thunks.delay(lazy.root(), lazy.term_of(argument)));
        }
        lazy.graph.tasks.push(Task::Normalise(lazy.root()));
        lazy
    }

    /// Turns a finished run into its trace.
    pub(super) fn finish(
        self,
        store: &mut Store,
        meter: &Meter,
    ) -> Result<(Outcome, Trace), EvalError> {
        let (root, usage) = (self.root(), self.usage());
        let Self { inputs, mut graph, machine, subterms, applications, .. } = self;
        let machine = machine.map(|mut machine| {
            machine.settle_parts(&mut graph, store);
            (machine.decoder.instructions, machine.all)
        });
        let (instructions, activations) = machine.unwrap_or_default();
        let mut sharing =
            Sharing::new(inputs.rules, store, (graph.thunks, activations), meter, usage);
        let mut reductions = Vec::with_capacity(subterms.len());
        for (&term, &thunk) in inputs.unreduced.iter().zip(&subterms) {
            let value = sharing.value(thunk)?;
            let is_call = value != NodeId::BOTTOM && sharing.is_application(term);
            let call = is_call.then(|| sharing.row(thunk)).transpose()?;
            reductions.push(Reduction { term, value, call });
        }
        let applications = applications.iter().map(|&thunk| sharing.row(thunk));
        let applications = applications.collect::<Result<_, _>>()?;
        let result = sharing.value(root)?;
        let (bytes, (calls, frames)) = (sharing.bytes(), sharing.into_rows());
        let rows = (calls.len() + frames.moves.len()) as u64;
        let frames = Frames { instructions, ..frames };
        let trace = Trace { calls, reductions, applications, frames, packed: None };
        Ok((Outcome::new(store, result, rows, Some(bytes)), trace))
    }

    fn term_of(&self, subterm: NodeId) -> Term {
        self.inputs.position(subterm).map_or(subterm.into(), |position| self.subterms[position])
    }

    fn root(&self) -> Term {
        self.applications.last().copied().unwrap_or_else(|| self.term_of(self.inputs.program))
    }

    fn normalise(&mut self, term: Term) {
        let Graph { thunks, tasks, .. } = &mut self.graph;
        let result = thunks.result(term);
        if result == Term::NONE {
            tasks.extend([Task::Normalise(term), Task::Force(term)]);
        } else if thunks.whole(result).is_none() && self.normalised.insert(result) {
            match thunks[result].built() {
                Shape::Leaf => {}
                Shape::Stem(x) => tasks.push(Task::Normalise(x)),
                Shape::Fork(x, y) => tasks.extend([y, x].map(Task::Normalise)),
            }
        }
    }

    #[inline]
    fn call(&mut self, store: &mut Store, thunk: Term) {
        let graph = &mut self.graph;
        let (head, z) = (graph.thunks[thunk].head, graph.thunks[thunk].argument);
        let shape = |term| graph.thunks.shape(store, term);
        let rewrite = match Rewrite::select(self.inputs.rules, head, z, shape) {
            Ok(rewrite) => rewrite,
            Err(needed) => {
                graph.tasks.push(Task::Force(thunk));
                return match needed.as_value() {
                    Some(packed) => store.open(packed),
                    None => graph.tasks.push(Task::Force(needed)),
                };
            }
        };
        graph.steps += 1;
        if let (Rewrite::Distribute { f, g }, Some(machine)) = (rewrite, &mut self.machine)
            && let Some(frame) = machine.enter(graph, store, [f, g, z])
        {
            return graph.settle(thunk, frame, frame);
        }
        let thunks = &mut graph.thunks;
        let (link, result) = match rewrite {
            Rewrite::Stem => return thunks.construct(store, thunk, Term::NONE),
            Rewrite::Fork { y } => return thunks.construct(store, thunk, y),
            Rewrite::Part(_, part) => (Term::NONE, part),
            Rewrite::Distribute { f, g } => {
                let (function, argument) = (thunks.delay(f, z), thunks.delay(g, z));
                (function, thunks.delay(function, argument))
            }
            Rewrite::Call { f, u } => {
                let only = thunks.delay(f, u);
                (only, only)
            }
            Rewrite::CallTwice { f, u, v } => {
                let inner = thunks.delay(f, u);
                (inner, thunks.delay(inner, v))
            }
        };
        graph.settle(thunk, link, result);
    }

    #[inline]
    fn perform(&mut self, store: &mut Store, task: Task) -> Result<(), Halt> {
        let graph = &mut self.graph;
        match (task, &mut self.machine) {
            (Task::Normalise(term), _) => self.normalise(term),
            (Task::Forward(thunk), _) => {
                graph.thunks[thunk].result = graph.thunks.result(graph.thunks[thunk].result);
            }
            (Task::Force(thunk), None) => self.call(store, thunk),
            (Task::Force(thunk), Some(machine)) => match graph.thunks[thunk].kind() {
                Kind::Call => self.call(store, thunk),
                Kind::Frame(position) => machine.step(graph, store, position)?,
                Kind::Part(whole, side) => match graph.part(store, whole, side) {
                    Some(part) => graph.settle(thunk, Term::NONE, part),
                    None => graph.tasks.extend([thunk, whole].map(Task::Force)),
                },
                Kind::Operation(position) => machine.prepare(graph, thunk, position),
            },
            (Task::Operate(thunk), Some(machine)) => machine.operate(graph, store, thunk)?,
            (Task::Finish(position), Some(machine)) => machine.finish(position as usize),
            (Task::Operate(_) | Task::Finish(_), None) => unreachable!("the machine sets these"),
        }
        Ok(())
    }
}

impl Machine for Lazy<'_> {
    fn advance(&mut self, store: &mut Store) -> Result<bool, Halt> {
        // One jet can make many limbs.
        let room = store.len() + STRIDE as usize;
        for _ in 0..STRIDE {
            let Some(task) = self.graph.tasks.pop() else { return Ok(true) };
            self.perform(store, task)?;
            if store.len() > room {
                break;
            }
        }
        Ok(false)
    }

    fn usage(&self) -> Usage {
        let Graph { thunks, tasks, steps } = &self.graph;
        let bytes = thunks.footprint()
            + self.machine.as_ref().map_or(0, Activations::footprint)
            + footprint::of_list(&self.subterms, 0)
            + footprint::of_stack(tasks)
            + footprint::of_hash_table::<Term>(self.normalised.len(), self.normalised.capacity());
        Usage { steps: *steps, calls: thunks.len() as u64, bytes }
    }
}
