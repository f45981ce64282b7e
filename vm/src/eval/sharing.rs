//! From the thunks of a finished lazy run to hash-consed values and shared rows.
//!
//! A thunk's value is what the whole run came to know of it, with `⊥` for each part that was never
//! forced. Whatever a rule looked at was forced, so every forced thunk follows from its rule on
//! those values. One head and argument can have several results, forced to different depths, so
//! the result is a part of a row's key.

use foldhash::HashMap;

use super::EvalError;
use super::activations::Activation;
use super::limits::{Meter, STRIDE, Usage};
use super::rewrite::Rewrite;
use super::thunks::{Kind, Term, Thunks};
use crate::machine::{FrameId, Frames, Link, Move};
use crate::{Call, CallId, Node, NodeId, Rule, Rules, Store, footprint};

type RowKey = [NodeId; 3];

/// Each job leaves one row or frame among the found.
#[derive(Clone, Copy)]
enum Job {
    /// Find the row or the frame of a thunk.
    Find(Term),
    /// Make a row, whose premises are the last so many that were found.
    Row(Call, u8),
    /// Make the frame of an activation, which rests on the last so many.
    Frame(u32, u32),
}

pub(super) struct Sharing<'a> {
    rules: Rules,
    store: &'a mut Store,
    thunks: Thunks,
    activations: Vec<Activation>,
    calls: Vec<Call>,
    rows: HashMap<RowKey, CallId>,
    frames: Frames,
    /// By activation.
    frame_ids: Vec<Option<FrameId>>,
    jobs: Vec<Job>,
    found: Vec<u32>,
    meter: &'a Meter<'a>,
    /// What the run itself used, and still holds.
    run: Usage,
    moves: u64,
}

impl<'a> Sharing<'a> {
    pub(super) fn new(
        rules: Rules,
        store: &'a mut Store,
        (thunks, activations): (Thunks, Vec<Activation>),
        meter: &'a Meter<'a>,
        run: Usage,
    ) -> Self {
        let (calls, rows, frames, jobs, found) = Default::default();
        let frame_ids = vec![None; activations.len()];
        Self {
            rules,
            store,
            thunks,
            activations,
            calls,
            rows,
            frames,
            frame_ids,
            jobs,
            found,
            meter,
            run,
            moves: 0,
        }
    }

    pub(super) fn is_application(&self, term: NodeId) -> bool {
        matches!(self.store.node(term), Node::Apply(..))
    }

    pub(super) fn into_rows(self) -> (Vec<Call>, Frames) {
        (self.calls, self.frames)
    }

    /// The term's value, which is added to the store.
    pub(super) fn value(&mut self, term: Term) -> Result<NodeId, EvalError> {
        loop {
            match self.thunks.approach(self.store, term) {
                Some(value) => return Ok(value),
                None => self.count_move()?,
            }
        }
    }

    /// The thunk's row, after those of its premises. The premises of a row that is already there
    /// are not visited, so no row is made that nothing needs.
    pub(super) fn row(&mut self, thunk: Term) -> Result<CallId, EvalError> {
        self.jobs.push(Job::Find(thunk));
        while let Some(job) = self.jobs.pop() {
            match job {
                Job::Find(thunk) => match self.thunks[thunk].kind() {
                    Kind::Frame(position) => self.find_frame(position),
                    _ => self.find_row(thunk)?,
                },
                Job::Row(call, premises) => self.make_row(call, premises.into()),
                Job::Frame(position, links) => {
                    self.make_frame(position as usize, links as usize)?
                }
            }
            self.count_move()?;
        }
        Ok(CallId(self.found.pop().expect("the first job finds a row")))
    }

    fn find_row(&mut self, thunk: Term) -> Result<(), EvalError> {
        let head = self.value(self.thunks[thunk].head)?;
        let argument = self.value(self.thunks[thunk].argument)?;
        let result = self.value(thunk)?;
        if let Some(known) = self.rows.get(&[head, argument, result]) {
            self.found.push(known.0);
            return Ok(());
        }
        let first = self.thunks[thunk].link;
        let (rule, premises) = match result {
            NodeId::BOTTOM => (Rule::Unforced, 0),
            _ => match Rewrite::of(self.rules, self.store, head, argument).rule_and_premises() {
                (Rule::ForkStem, _) if self.thunks[first].kind() != Kind::Call => (Rule::Enter, 1),
                rule => rule,
            },
        };
        self.jobs.push(Job::Row(Call::new(head, argument, result, rule), premises));
        self.jobs.extend((0..premises).rev().map(|place| Job::Find(first.later(place.into()))));
        Ok(())
    }

    fn make_row(&mut self, mut call: Call, premises: usize) {
        for premise in self.found.drain(self.found.len() - premises..) {
            match call.rule {
                Rule::Enter => {
                    call = Call::entering(call.head, call.argument, call.result, FrameId(premise))
                }
                _ => call.push_premise(CallId(premise)),
            }
        }
        self.found.push(self.calls.len() as u32);
        self.rows.insert([call.head, call.argument, call.result], CallId(self.calls.len() as u32));
        self.calls.push(call);
    }

    fn find_frame(&mut self, position: usize) {
        if let Some(known) = self.frame_ids[position] {
            return self.found.push(known.0);
        }
        let made = self.activations[position].moves.iter().map(|&(_, thunk)| thunk);
        let forced =
            made.filter(|&made| made != Term::NONE && self.thunks.result(made) != Term::NONE);
        let mut needed = Vec::new();
        for thunk in forced {
            match (self.thunks[thunk].kind(), self.thunks[thunk].link) {
                (Kind::Operation(_), Term::NONE) | (Kind::Part(..), _) => {}
                (Kind::Operation(_), first) => needed.extend([first, first.later(1)]),
                _ => needed.push(thunk),
            }
        }
        self.jobs.push(Job::Frame(position as u32, needed.len() as u32));
        self.jobs.extend(needed.into_iter().rev().map(Job::Find));
    }

    fn make_frame(&mut self, position: usize, links: usize) -> Result<(), EvalError> {
        let mut found = self.found.split_off(self.found.len() - links).into_iter();
        let mut next = || found.next().expect("each link has been found");
        let mut link = |thunk| match thunk {
            Term::NONE => Link::None,
            _ => match (self.thunks[thunk].kind(), self.thunks[thunk].link) {
                (Kind::Part(whole, _), _) if self.thunks.result(whole) != Term::NONE => Link::None,
                _ if self.thunks.result(thunk) == Term::NONE => Link::Skipped,
                (Kind::Part(..), _) => Link::None,
                (Kind::Operation(_), Term::NONE) => Link::None,
                (Kind::Operation(_), _) => Link::Calls([next(), next()].map(CallId)),
                (Kind::Frame(_), _) => Link::Frame(FrameId(next())),
                (Kind::Call, _) => Link::Call(CallId(next())),
            },
        };
        let Activation { thunk, cells, moves, .. } = &mut self.activations[position];
        let (thunk, cells, moves) = (*thunk, std::mem::take(cells), std::mem::take(moves));
        let moves =
            moves.into_iter().map(|(instruction, made)| Move { instruction, link: link(made) });
        let moves: Vec<Move> = moves.collect();
        let cells: Vec<_> =
            cells.into_iter().map(|cell| self.value(cell)).collect::<Result<_, _>>()?;
        let result = self.value(thunk)?;
        let frame = self.frames.push(&cells, &moves, result);
        self.frame_ids[position] = Some(frame);
        self.found.push(frame.0);
        Ok(())
    }

    fn count_move(&mut self) -> Result<(), EvalError> {
        self.moves += 1;
        if self.moves % STRIDE != 1 {
            return Ok(());
        }
        self.meter.check(self.store, Usage { bytes: self.bytes(), ..self.run })
    }

    /// The peak until the next measurement, with what the run still holds.
    pub(super) fn bytes(&self) -> u64 {
        self.run.bytes
            + footprint::of_list(&self.calls, 0)
            + footprint::of_hash_table::<(RowKey, CallId)>(self.rows.len(), self.rows.capacity())
            + (2 * self.frames.heap_bytes() + size_of_val(&self.frame_ids[..])) as u64
            + self.thunks.unfinished_footprint()
            + footprint::of_stack(&self.jobs)
            + footprint::of_stack(&self.found)
    }
}
