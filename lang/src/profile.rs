//! Which definition each row of a trace belongs to.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use treeproof_vm::machine::{Action, Form, Link};
use treeproof_vm::{CallId, NodeId, Rule, Store, Trace};

/// Trees up to this size, such as the identity, turn up everywhere and belong to no definition.
const COMMONPLACE_WHOLE: u8 = 24;
/// The same for a part of a definition, which bracket abstraction may well make elsewhere too.
const COMMONPLACE_PART: u8 = 96;
/// The name of the code that is in no definition.
const PROGRAM: &str = "(program)";

/// Whom some code works for, as positions among the names of its [`Origins`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Owner {
    /// The definition that pays.
    charged: u32,
    /// That one, or if it is the prelude's, the user's definition that called it.
    caller: u32,
}

impl Owner {
    pub(crate) fn of(definition: usize) -> Self {
        Self { charged: definition as u32 + 1, caller: definition as u32 + 1 }
    }

    pub(crate) fn calling(self, definition: usize) -> Self {
        Self { caller: self.caller, ..Self::of(definition) }
    }
}

/// The definition that each node of a program first appears in.
#[derive(Debug)]
pub(crate) struct Origins {
    /// The program's own name is first.
    names: Vec<String>,
    owners: HashMap<NodeId, Owner>,
}

impl Origins {
    /// Takes the definitions' trees in order, and where their nodes were `exported` to. The nodes
    /// of a definition with no name count for its caller.
    pub(crate) fn new<'a>(
        scratch: &Store,
        definitions: impl Iterator<Item = (Option<&'a str>, NodeId)>,
        exported: &HashMap<NodeId, NodeId>,
    ) -> Self {
        let mut sizes = sizes(scratch);
        let mut origins = Self { names: vec![PROGRAM.to_owned()], owners: HashMap::new() };
        for (name, tree) in definitions {
            let mut stack = vec![tree];
            origins.names.extend(name.map(str::to_owned));
            while let Some(id) = stack.pop() {
                if sizes[id.index()] > if id == tree { COMMONPLACE_WHOLE } else { COMMONPLACE_PART }
                {
                    // Once claimed, it counts as too small to claim.
                    sizes[id.index()] = 0;
                    stack.extend(scratch.node(id).parts());
                    if let (Some(_), Some(&node)) = (name, exported.get(&id)) {
                        origins.owners.insert(node, Owner::of(origins.names.len() - 2));
                    }
                }
            }
        }
        origins
    }

    /// Takes the name of every definition, and the owner of each instruction.
    pub(crate) fn of_code<'a>(
        names: impl Iterator<Item = Option<&'a str>>,
        owners: impl Iterator<Item = (NodeId, Owner)>,
    ) -> Self {
        let names = std::iter::once(None).chain(names).map(|name| name.unwrap_or(PROGRAM).into());
        Self { names: names.collect(), owners: owners.collect() }
    }

    pub(crate) fn profile(&self, store: &mut Store, trace: &Trace) -> Vec<(String, u64)> {
        let mut rows = vec![0; self.names.len()];
        self.walk(store, trace, |owner, _| rows[owner.charged as usize] += 1);
        self.ranked(rows)
    }

    /// Like a profile, of the operations alone that no jet could do.
    pub(crate) fn fallbacks(&self, store: &mut Store, trace: &Trace) -> Vec<(String, u64)> {
        self.callers(store, trace, |link| matches!(link, Link::Calls(_)))
    }

    /// Likewise of the calls that evaluation by need left out.
    pub(crate) fn skipped(&self, store: &mut Store, trace: &Trace) -> Vec<(String, u64)> {
        self.callers(store, trace, |link| link == Link::Skipped)
    }

    fn callers(
        &self,
        store: &mut Store,
        trace: &Trace,
        counts: impl Fn(Link) -> bool,
    ) -> Vec<(String, u64)> {
        let mut all = vec![0; self.names.len()];
        self.walk(store, trace, |owner, link| {
            all[owner.caller as usize] += u64::from(counts(link))
        });
        self.ranked(all)
    }

    fn ranked(&self, counts: Vec<u64>) -> Vec<(String, u64)> {
        let mut by_name = BTreeMap::new();
        for (name, count) in self.names.iter().zip(counts).filter(|&(_, count)| count > 0) {
            *by_name.entry(name.clone()).or_default() += count;
        }
        let mut ranked = Vec::from_iter(by_name);
        ranked.sort_by_key(|&(_, count)| Reverse(count));
        ranked
    }

    /// Visits each row once. It belongs to the owner of its head or its instruction, or else to its
    /// caller's. A closure belongs to the call that built it, so this goes in the order of evaluation.
    fn walk(&self, store: &mut Store, trace: &Trace, mut visit: impl FnMut(Owner, Link)) {
        let (nodes, known): (Vec<_>, Vec<_>) = self.owners.iter().map(|(&a, &b)| (a, b)).unzip();
        let nodes = if trace.packed.is_some() { store.pack_terms(&nodes) } else { nodes };
        let sizes = sizes(store);
        let mut owners = vec![None; sizes.len()];
        nodes.into_iter().zip(known).for_each(|(node, owner)| owners[node.index()] = Some(owner));

        let reductions = trace.reductions.iter().filter_map(|reduction| reduction.call);
        let roots = reductions.chain(trace.applications.iter().copied());
        let mut stack: Vec<_> = roots.rev().map(|id| (Row::Call(id), Owner::default())).collect();
        let frames = &trace.frames;
        let (mut calls, mut runs) =
            (vec![false; trace.calls.len()], vec![false; frames.frames.len()]);
        while let Some((row, mut owner)) = stack.pop() {
            let first = stack.len();
            match row {
                Row::Call(id) if !std::mem::replace(&mut calls[id.index()], true) => {
                    let call = &trace.calls[id.index()];
                    let is_code = matches!(call.rule, Rule::ForkStem | Rule::ForkFork);
                    owner = owners[call.head.index()].filter(|_| is_code).unwrap_or(owner);
                    // Beside machine code, such a call is one inside a jet's own tree.
                    let is_skipped = call.rule == Rule::Unforced && frames.moves.is_empty();
                    visit(owner, if is_skipped { Link::Skipped } else { Link::None });
                    if call.rule == Rule::Stem && sizes[call.result.index()] > COMMONPLACE_PART {
                        owners[call.result.index()].get_or_insert(owner);
                    }
                    stack.extend(call.premises().iter().map(|&id| (Row::Call(id), owner)));
                    stack.extend(call.frame().map(|frame| (Row::Frame(frame.index()), owner)));
                }
                Row::Frame(index) if !std::mem::replace(&mut runs[index], true) => {
                    for &step in &frames.moves[frames.moves_of(index)] {
                        let instruction = frames.instruction(step);
                        // All functions share the code that returns a cell.
                        if !matches!(instruction.action, Action::Finish(Form::Value(_))) {
                            owner = owners[instruction.code.index()].unwrap_or(owner);
                        }
                        // Only a call can go on without end, so no other is of note if left out.
                        let is_call = matches!(
                            instruction.action,
                            Action::Bind(Form::Call(..) | Form::Apply(..), _)
                        );
                        let is_idle = step.link == Link::Skipped && !is_call;
                        visit(owner, if is_idle { Link::None } else { step.link });
                        stack.extend(step.link.calls().iter().map(|&id| (Row::Call(id), owner)));
                        stack.extend(step.link.frame().map(|id| (Row::Frame(id.index()), owner)));
                    }
                }
                _ => {}
            }
            stack[first..].reverse();
        }
    }
}

enum Row {
    Call(CallId),
    /// The moves of a frame.
    Frame(usize),
}

/// The size of each node's tree, as far as a byte can tell.
fn sizes(store: &Store) -> Vec<u8> {
    let mut sizes: Vec<u8> = Vec::with_capacity(store.ids().len());
    for id in store.ids() {
        let parts = store.node(id).parts().map(|part| sizes[part.index()]);
        sizes.push(parts.fold(1, u8::saturating_add));
    }
    sizes
}
