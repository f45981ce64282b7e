//! Evaluation, against published answers, a naive evaluator and a checker of derivations.

mod depth;
mod derivation;
mod limits;
mod machine;
mod random;
mod store;
mod strategies;
mod vectors;

use treeproof_vm::{Evaluator, Format, NodeId, Outcome, Rules, Store, Strategy, Trace};

const RULE_SETS: [Rules; 2] = [Rules::Original, Rules::Triage];
const STRATEGIES: [Strategy; 3] = [Strategy::Auto, Strategy::Eager, Strategy::Lazy];
const LEAF: NodeId = NodeId::LEAF;

fn evaluator(rules: Rules, strategy: Strategy) -> Evaluator<'static> {
    Evaluator { strategy, ..Evaluator::new(rules) }
}

fn ternary(store: &mut Store, text: &str) -> NodeId {
    Format::Ternary.read(store, text).unwrap()
}

/// Traces a run that must succeed, and checks its derivation.
fn checked(
    evaluator: Evaluator,
    store: &mut Store,
    program: NodeId,
    arguments: &[NodeId],
) -> (Outcome, Trace) {
    let (outcome, trace) = evaluator.trace(store, program, arguments).unwrap();
    derivation::check(evaluator.rules, store, program, arguments, &outcome, &trace);
    (outcome, trace)
}

/// `K x`, which gives `x` for any argument.
fn constant(store: &mut Store, x: NodeId) -> NodeId {
    store.fork(LEAF, x)
}

/// `S f g`, which gives `(f @ z) @ (g @ z)` for `z`.
fn s(rules: Rules, store: &mut Store, f: NodeId, g: NodeId) -> NodeId {
    let (x, y) = if rules == Rules::Original { (g, f) } else { (f, g) };
    let stem = store.stem(x);
    store.fork(stem, y)
}

fn identity(rules: Rules, store: &mut Store) -> NodeId {
    let k = store.stem(LEAF);
    s(rules, store, k, k)
}

/// `S I I (S I I)`, which comes back to itself.
fn cycle(rules: Rules, store: &mut Store) -> NodeId {
    let i = identity(rules, store);
    let twice = s(rules, store, i, i);
    store.apply(twice, twice)
}

/// `w w`, where `w x = x (S (K I) x)`. Each round wraps `w` once more in a function that changes
/// nothing, so the run never ends and never comes back to where it was.
fn runaway(rules: Rules, store: &mut Store) -> NodeId {
    let i = identity(rules, store);
    let constant_i = constant(store, i);
    let wrap = match rules {
        // x ↦ △ (△ x) (K I)
        Rules::Original => {
            let constant_leaf = constant(store, LEAF);
            let (two_stems, last) =
                (s(rules, store, constant_leaf, LEAF), constant(store, constant_i));
            s(rules, store, two_stems, last)
        }
        // x ↦ △ (△ (K I)) x
        Rules::Triage => {
            let stem = store.stem(constant_i);
            store.stem(stem)
        }
    };
    let w = s(rules, store, i, wrap);
    store.apply(w, w)
}

/// `K kept dropped`
fn first(store: &mut Store, kept: NodeId, dropped: NodeId) -> NodeId {
    let constant = constant(store, kept);
    store.apply(constant, dropped)
}

/// A function that wraps its argument in `length` stems, one nested call for each.
fn stems(rules: Rules, store: &mut Store, length: usize) -> NodeId {
    let (i, constant_leaf) = (identity(rules, store), constant(store, LEAF));
    (0..length).fold(i, |inner, _| s(rules, store, constant_leaf, inner))
}

/// The leaf under `height` stems.
fn tower(store: &mut Store, height: usize) -> NodeId {
    (0..height).fold(LEAF, |tree, _| store.stem(tree))
}
