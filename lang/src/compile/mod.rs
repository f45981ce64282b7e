//! Syntax to trees: names are resolved, lambdas are abstracted away, and what is closed is reduced.

mod abstraction;
mod choice;
mod lower;
mod reduce;
mod resolve;

use std::collections::HashMap;
use std::sync::Arc;

use abstraction::Builder;
use lower::Lowering;
use reduce::transplant;
use resolve::Module;
use treeproof_vm::{NodeId, Rules, Store};

use crate::prelude::prelude;
use crate::profile::Origins;
use crate::syntax::File;
use crate::{Error, Program};

/// What to compile.
#[derive(Clone, Copy)]
pub(crate) enum Target<'a> {
    Last,
    All,
    Named(&'a str),
}

/// Gives one program or more. They are built in a scratch store, so that `store` gains their nodes
/// and no others, and its contents have no say in them.
pub(crate) fn compile(
    files: &[File],
    target: Target,
    store: &mut Store,
    rules: Rules,
) -> Result<Vec<Program>, Error> {
    let module = Module::resolve(prelude(rules)?, files)?;
    let roots = module.roots(target)?;
    let needed = module.needed_by(&roots);
    let source_bytes = files.iter().map(|file| file.text().len()).sum();
    let mut lowering = Lowering::new(&module, rules, source_bytes);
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
    Ok(trees.into_iter().map(|tree| Program { tree, rules, origins: origins.clone() }).collect())
}

/// `λz. function z`, which is a value even where the function, such as `Y step`, has no normal form.
pub fn delay(store: &mut Store, rules: Rules, function: NodeId) -> NodeId {
    let mut builder = Builder::new(rules);
    let copy = transplant(store, function, &mut builder.store, &mut HashMap::new());
    let delayed = builder.delay(copy);
    transplant(&builder.store, delayed, store, &mut HashMap::new())
}
