//! From an example to a plan for its proof.

use treeproof_examples::{Instance, Visibility};
use treeproof_prover::{Opening, Options, Plan, Witness};
use treeproof_vm::{Evaluator, NodeId, Rules};

use crate::Result;

/// Evaluates and lays out, and calls `evaluated` in between.
pub(crate) fn plan(instance: Instance, rules: Rules, evaluated: impl FnOnce()) -> Result<Plan> {
    let Instance { mut store, program, arguments } = instance;
    let terms: Vec<NodeId> = arguments.iter().map(|&(_, term)| term).collect();
    let (outcome, trace) = Evaluator::new(rules).trace(&mut store, program, &terms)?;
    store.free_index();
    evaluated();
    let mut inputs = vec![Witness::Public(program)];
    for (visibility, tree) in arguments {
        inputs.push(match visibility {
            Visibility::Public => Witness::Public(tree),
            Visibility::Secret => Witness::Secret(tree),
            Visibility::Committed => Witness::Committed(tree, Opening::new(&store, tree)?.into()),
        });
    }
    Ok(Plan::new(&store, rules, inputs, outcome.result, trace, &Options::default())?)
}
