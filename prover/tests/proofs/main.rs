//! Honest proofs verify, whatever their shape.

mod bound;
mod cluster;
mod hidden;
mod runs;
mod shapes;

use treeproof_circuit::Input;
use treeproof_layout::Terms;
use treeproof_prover::{Error, Options, Plan, Witness};
use treeproof_verifier::{Header, verify_in};
use treeproof_vm::{Evaluator, Format, NodeId, Rules, Store};

const BOTH_RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

fn term(store: &mut Store, text: &str) -> NodeId {
    Format::Term.read(store, text).unwrap()
}

fn plan(
    store: &mut Store,
    evaluator: Evaluator<'_>,
    inputs: Vec<Witness>,
    options: &Options,
) -> Result<Plan, Error> {
    let terms: Vec<NodeId> = inputs.iter().map(Witness::term).collect();
    let packs =
        options.result.is_some() || inputs.iter().any(|i| matches!(i, Witness::Committed(..)));
    let (outcome, trace) =
        Evaluator { packs, ..evaluator }.trace(store, terms[0], &terms[1..]).unwrap();
    Plan::new(store, evaluator.rules, inputs, outcome.result, trace, options)
}

/// Proves and verifies, holds the statement to the inputs, and gives the result that was proved.
fn prove(
    store: &mut Store,
    evaluator: Evaluator<'_>,
    inputs: Vec<Witness>,
    options: &Options,
) -> (NodeId, Header) {
    let shown: Vec<Input<NodeId>> = (inputs.iter())
        .map(|input| match input {
            Witness::Public(term) => Input::Public(*term),
            Witness::Secret(_) => Input::Secret,
            Witness::Committed(..) => Input::Committed,
        })
        .collect();
    let plan = plan(store, evaluator, inputs, options).unwrap();
    let planned = plan.header().clone();
    let proof = plan.prove(&|_| {}).unwrap();
    assert_eq!(proof.len(), planned.proof_bytes());
    let header = verify_in(&proof, options.context).unwrap();
    assert_eq!(header, planned);
    assert_eq!(header.statement.rules(), evaluator.rules);
    let terms = Terms::new(store, &header.statement);
    assert_eq!(terms.inputs, shown);
    (terms.result, header)
}

/// The identity under either rule set, applied `n` times over to the natural `n`: one term that
/// takes a number of rows that grows with `n`.
fn busy_work(store: &mut Store, n: u32) -> NodeId {
    let identity = term(store, "t (t (t t)) (t t)");
    let items: Vec<NodeId> = (0..n)
        .map(|i| {
            let number = store.nat(&i.into());
            store.apply(identity, number)
        })
        .collect();
    store.list(&items)
}
