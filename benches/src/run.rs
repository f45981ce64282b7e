//! From an example to a plan for its proof.

use treeproof_examples::{Instance, Visibility};
use treeproof_prover::{Opening, Options, Plan, Witness};
use treeproof_verifier::Version;
use treeproof_vm::machine::uses_jets;
use treeproof_vm::{Evaluator, NodeId};

use crate::Result;

/// Evaluates and lays out, and calls `evaluated` in between. An evaluator with jets uses them where
/// the command would.
pub(crate) fn plan(
    instance: Instance,
    evaluator: Evaluator<'_>,
    evaluated: impl FnOnce(),
) -> Result<Plan> {
    let Instance { mut store, program, arguments } = instance;
    let terms: Vec<NodeId> =
        [program].into_iter().chain(arguments.iter().map(|&(_, term)| term)).collect();
    let (rules, hides) =
        (evaluator.rules, arguments.iter().any(|&(role, _)| role != Visibility::Public));
    let jets = evaluator.jets && (hides || uses_jets(&store, rules, &terms));
    let (outcome, trace) =
        Evaluator { jets, ..evaluator }.trace(&mut store, program, &terms[1..])?;
    // Only the first version's commitments spell naturals bit by bit.
    let version = if jets { Version::NEWEST } else { Version::One };
    store.free_index();
    evaluated();
    let mut inputs = vec![Witness::Public(program)];
    for (visibility, tree) in arguments {
        inputs.push(match visibility {
            Visibility::Public => Witness::Public(tree),
            Visibility::Secret => Witness::Secret(tree),
            Visibility::Committed => {
                Witness::Committed(tree, Opening::of_version(&store, tree, version)?.into())
            }
        });
    }
    Ok(Plan::new(&store, rules, inputs, outcome.result, trace, &Options::default())?)
}
