//! Evaluation by need. It adds nothing to the store until it has finished.

use foldhash::HashSet;

use super::inputs::Inputs;
use super::limits::{Machine, Meter, STRIDE, Usage};
use super::rewrite::{Rewrite, Shape};
use super::sharing::Sharing;
use super::thunks::{Term, Thunks};
use super::{EvalError, Outcome};
use crate::{Node, NodeId, Reduction, Store, Trace, footprint};

#[derive(Clone, Copy)]
enum Task {
    /// Force the term and everything under it.
    Normalise(Term),
    /// Find the top level of the thunk's result.
    Force(Term),
    /// The thunk's result is a term that has just been forced: take that one's result.
    Forward(Term),
}

pub(super) struct Lazy<'a> {
    inputs: &'a Inputs<'a>,
    thunks: Thunks,
    /// The thunk of each unreduced subterm of the inputs.
    subterms: Vec<Term>,
    /// The thunk that applies each argument.
    applications: Vec<Term>,
    tasks: Vec<Task>,
    /// The parts of the result that have been visited, since the result may share them.
    normalised: HashSet<Term>,
    steps: u64,
}

impl<'a> Lazy<'a> {
    pub(super) fn new(inputs: &'a Inputs<'a>, store: &Store) -> Self {
        let mut lazy = Self {
            inputs,
            thunks: Thunks::default(),
            subterms: Vec::with_capacity(inputs.unreduced.len()),
            applications: Vec::with_capacity(inputs.arguments.len()),
            tasks: Vec::new(),
            normalised: HashSet::default(),
            steps: 0,
        };
        let leaf = Term::from(NodeId::LEAF);
        for &subterm in &inputs.unreduced {
            let (head, argument) = match store.node(subterm) {
                Node::Stem(x) => (leaf, x),
                Node::Fork(x, y) => (lazy.thunks.delay(leaf, lazy.term_of(x)), y),
                Node::Apply(head, argument) => (lazy.term_of(head), argument),
                Node::Leaf | Node::Bottom => unreachable!("an atom is a value"),
            };
            lazy.subterms.push(lazy.thunks.delay(head, lazy.term_of(argument)));
        }
        for &argument in inputs.arguments {
            lazy.applications.push(lazy.thunks.delay(lazy.root(), lazy.term_of(argument)));
        }
        lazy.tasks.push(Task::Normalise(lazy.root()));
        lazy
    }

    /// Turns a finished run into its trace.
    pub(super) fn finish(
        self,
        store: &mut Store,
        meter: &Meter,
    ) -> Result<(Outcome, Trace), EvalError> {
        let (root, usage) = (self.root(), self.usage());
        let Self { inputs, thunks, subterms, applications, .. } = self;
        let mut sharing = Sharing::new(inputs.rules, store, thunks, meter, usage);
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
        let (bytes, calls) = (sharing.bytes(), sharing.into_calls());
        let outcome = Outcome::new(store, result, calls.len() as u64, Some(bytes));
        Ok((outcome, Trace { calls, reductions, applications }))
    }

    fn term_of(&self, subterm: NodeId) -> Term {
        self.inputs.position(subterm).map_or(subterm.into(), |position| self.subterms[position])
    }

    fn root(&self) -> Term {
        self.applications.last().copied().unwrap_or_else(|| self.term_of(self.inputs.program))
    }

    fn normalise(&mut self, term: Term) {
        let result = self.thunks.result(term);
        if result == Term::NONE {
            self.tasks.extend([Task::Normalise(term), Task::Force(term)]);
        } else if result.as_value().is_none() && self.normalised.insert(result) {
            match self.thunks[result].built() {
                Shape::Leaf => {}
                Shape::Stem(x) => self.tasks.push(Task::Normalise(x)),
                Shape::Fork(x, y) => self.tasks.extend([y, x].map(Task::Normalise)),
            }
        }
    }

    #[inline]
    fn force(&mut self, store: &Store, thunk: Term) {
        let thunks = &mut self.thunks;
        let (head, z) = (thunks[thunk].head, thunks[thunk].argument);
        let shape = |term| thunks.shape(store, term);
        let (link, result) = match Rewrite::select(self.inputs.rules, head, z, shape) {
            Err(needed) => return self.tasks.extend([thunk, needed].map(Task::Force)),
            Ok(Rewrite::Stem) => (Term::NONE, thunk),
            Ok(Rewrite::Fork { y }) => (y, thunk),
            Ok(Rewrite::Part(_, part)) => (Term::NONE, part),
            Ok(Rewrite::Distribute { f, g }) => {
                let (function, argument) = (thunks.delay(f, z), thunks.delay(g, z));
                (function, thunks.delay(function, argument))
            }
            Ok(Rewrite::Call { f, u }) => {
                let only = thunks.delay(f, u);
                (only, only)
            }
            Ok(Rewrite::CallTwice { f, u, v }) => {
                let inner = thunks.delay(f, u);
                (inner, thunks.delay(inner, v))
            }
        };
        self.steps += 1;
        // The graph has no cycles, so nothing looks at this thunk until its result is forced.
        (thunks[thunk].link, thunks[thunk].result) = (link, result);
        match thunks.result(result) {
            Term::NONE => self.tasks.extend([Task::Forward(thunk), Task::Force(result)]),
            forced => thunks[thunk].result = forced,
        }
    }
}

impl Machine for Lazy<'_> {
    fn advance(&mut self, store: &mut Store) -> Result<bool, EvalError> {
        for _ in 0..STRIDE {
            match self.tasks.pop() {
                Some(Task::Normalise(term)) => self.normalise(term),
                Some(Task::Force(thunk)) => self.force(store, thunk),
                Some(Task::Forward(thunk)) => {
                    self.thunks[thunk].result = self.thunks.result(self.thunks[thunk].result);
                }
                None => return Ok(true),
            }
        }
        Ok(false)
    }

    fn usage(&self) -> Usage {
        let bytes = self.thunks.footprint()
            + footprint::of_list(&self.subterms, 0)
            + footprint::of_stack(&self.tasks)
            + footprint::of_hash_table::<Term>(self.normalised.len(), self.normalised.capacity());
        Usage { steps: self.steps, calls: self.thunks.len() as u64, bytes }
    }
}
