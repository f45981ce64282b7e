//! Which definition each row of a trace belongs to.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use treeproof_vm::{NodeId, Rule, Store, Trace};

/// Trees up to this size, such as the identity, turn up everywhere and belong to no definition.
const COMMONPLACE_WHOLE: u8 = 24;
/// The same for a part of a definition, which bracket abstraction may well make elsewhere too.
const COMMONPLACE_PART: u8 = 96;
/// The name of the code that is in no definition.
const PROGRAM: &str = "(program)";

/// The definition that each node of a program first appears in.
#[derive(Debug)]
pub(crate) struct Origins {
    /// The program's own name is first.
    names: Vec<String>,
    owners: HashMap<NodeId, usize>,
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
                        origins.owners.insert(node, origins.names.len() - 1);
                    }
                }
            }
        }
        origins
    }

    /// A call belongs to the owner of its head, or else to its caller's. A closure belongs to the
    /// call that built it, so the walk goes in the order of evaluation.
    pub(crate) fn profile(&self, store: &Store, trace: &Trace) -> Vec<(String, u64)> {
        let sizes = sizes(store);
        let mut owners = vec![None; sizes.len()];
        for (node, &owner) in &self.owners {
            owners[node.index()] = Some(owner as u32);
        }
        let reductions = trace.reductions.iter().filter_map(|reduction| reduction.call);
        let roots = reductions.chain(trace.applications.iter().copied());
        let mut stack: Vec<_> = roots.rev().map(|call| (call, 0)).collect();
        let mut counted = vec![false; trace.calls.len()];
        let mut rows = vec![0; self.names.len()];
        while let Some((id, caller)) = stack.pop() {
            if std::mem::replace(&mut counted[id.index()], true) {
                continue;
            }
            let call = &trace.calls[id.index()];
            let is_code = matches!(call.rule, Rule::ForkStem | Rule::ForkFork);
            let owner = owners[call.head.index()].filter(|_| is_code).unwrap_or(caller);
            rows[owner as usize] += 1;
            if call.rule == Rule::Stem && sizes[call.result.index()] > COMMONPLACE_PART {
                owners[call.result.index()].get_or_insert(owner);
            }
            stack.extend(call.premises().iter().rev().map(|&premise| (premise, owner)));
        }
        let mut by_name = BTreeMap::new();
        for (name, rows) in self.names.iter().zip(rows).filter(|&(_, rows)| rows > 0) {
            *by_name.entry(name.clone()).or_default() += rows;
        }
        let mut profile = Vec::from_iter(by_name);
        profile.sort_by_key(|&(_, rows)| Reverse(rows));
        profile
    }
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
