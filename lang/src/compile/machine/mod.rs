//! The optimising compiler, from resolved names to machine code. `docs/compiler.md` says why.
//!
//! ```text
//! expressions --lower--> terms --evaluate, apply, choose, specialise--> a graph for each function
//!             --layout, link--> calls of code --place, emit--> instructions
//! ```

mod apply;
mod block;
mod cells;
mod choose;
mod closed;
mod effort;
mod emit;
mod evaluate;
mod fold;
mod graph;
mod layout;
mod link;
mod lower;
mod place;
mod primitive;
mod scope;
mod scott;
mod shape;
mod specialise;
mod term;
mod value;

use std::collections::HashMap;
use std::sync::Arc;

use block::Output;
use closed::Budget;
use effort::{Attempt, EFFORTS, Fuel};
use evaluate::Optimiser;
use graph::Graph;
use treeproof_vm::machine::Assembler;
use treeproof_vm::{NodeId, Rules, Store};

use super::resolve::{DefinitionId, Module};
use super::transplant::transplant;
use crate::Program;
use crate::profile::Origins;

/// Gives a program for each root, unless even the least effort goes past its bounds. They are built
/// in a scratch store, so that `store` gains their nodes and no others, and has no say in them.
pub(super) fn compile(
    module: &Module,
    roots: &[DefinitionId],
    source_bytes: usize,
    store: &mut Store,
    rules: Rules,
) -> Option<Vec<Program>> {
    let (needed, mut literals) = (module.needed_by(roots), Store::new());
    let terms = lower::lower(module, &needed, &mut literals).ok()?;
    EFFORTS.into_iter().find_map(|effort| {
        let mut scratch = literals.clone();
        let mut optimiser = Optimiser {
            terms: &terms,
            effort,
            fuel: Fuel::new(terms.terms.len()),
            budget: Budget::new(source_bytes),
            output: Output {
                assembler: Assembler::new(&mut scratch, rules),
                owners: HashMap::new(),
            },
            graph: Graph::new(&mut scratch, rules),
            heap: Default::default(),
            functions: Default::default(),
            definitions: HashMap::new(),
        };
        let (mut trees, owners) = (optimiser.programs(roots).ok()?, optimiser.output.owners);
        let mut exported = HashMap::new();
        trees.iter_mut().for_each(|tree| *tree = transplant(&scratch, *tree, store, &mut exported));
        let owners =
            owners.into_iter().filter_map(|(id, owner)| Some((*exported.get(&id)?, owner)));
        let names = (0..module.definitions.len()).map(|id| module.profile_name(DefinitionId(id)));
        let origins = Arc::new(Origins::of_code(names, owners));
        Some(trees.into_iter().map(|tree| Program::new(tree, rules, origins.clone())).collect())
    })
}

impl Optimiser<'_> {
    fn programs(&mut self, roots: &[DefinitionId]) -> Attempt<Vec<NodeId>> {
        for &(id, lambda) in &self.terms.definitions {
            self.define(id, lambda)?;
        }
        let program = |root| {
            let wire = self.wire(self.definitions[root])?;
            self.program(wire)
        };
        roots.iter().map(program).collect()
    }
}
