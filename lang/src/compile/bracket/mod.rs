//! The first edition's compiler: lambdas are abstracted away, and what is closed is reduced.
//!
//! Proofs of format version 1 name their programs by these trees, so nothing here may change a
//! tree, and neither may anything in that edition's prelude.

mod abstraction;
mod choice;
mod lower;
mod reduce;

use std::collections::HashMap;
use std::sync::Arc;

use abstraction::Builder;
use lower::Lowering;
use treeproof_vm::{NodeId, Rules, Store};

use super::resolve::{DefinitionId, Module};
use super::transplant::transplant;
use crate::profile::Origins;
use crate::{Error, Program};

/// Gives a program for each root. They are built in a scratch store, so that `store` gains their
/// nodes and no others, and its contents have no say in them.
pub(super) fn compile(
    module: &Module,
    roots: &[DefinitionId],
    source_bytes: usize,
    store: &mut Store,
    rules: Rules,
) -> Result<Vec<Program>, Error> {
    let needed = module.needed_by(roots);
    let mut lowering = Lowering::new(module, rules, source_bytes);
    for &definition in &needed {
        lowering.define(definition, roots.binary_search(&definition).is_ok())?;
    }

    let mut exported = HashMap::new();
    let trees: Vec<_> = roots
        .iter()
        .map(|&root| transplant(lowering.store(), lowering.tree(root), store, &mut exported))
        .collect();
    let definitions = needed.iter().map(|&id| (module.profile_name(id), lowering.tree(id)));
    let origins = Arc::new(Origins::new(lowering.store(), definitions, &exported));
    Ok(trees.into_iter().map(|tree| Program::new(tree, rules, origins.clone())).collect())
}

/// `λz. function z`, which is a value even where the function, such as `Y step`, has no normal form.
pub fn delay(store: &mut Store, rules: Rules, function: NodeId) -> NodeId {
    let mut builder = Builder::new(rules);
    let copy = transplant(store, function, &mut builder.store, &mut HashMap::new());
    let delayed = builder.delay(copy);
    transplant(&builder.store, delayed, store, &mut HashMap::new())
}
