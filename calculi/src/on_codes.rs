//! Functions on naturals as single numbers.

use treeproof_vm::{Evaluator, NodeId, Rules, Store};

/// Turns a function on binary naturals into the function on codes: a tree whose code `n` has
/// `n @ x = f(x)` for every natural `x`. A result of true counts as 1.
///
/// The tree is a value if `function` is one.
pub fn on_codes(store: &mut Store, rules: Rules, function: NodeId) -> NodeId {
    let wrapper = treeproof_lang::compile(store, include_str!("on_codes.lamb"), None, Some(rules))
        .expect("the built-in source compiles")
        .tree();
    if !store.is_value(function) {
        return store.apply(wrapper, function);
    }
    let composed = Evaluator::new(rules).run(store, wrapper, &[function]);
    composed.map_or_else(|_| store.apply(wrapper, function), |outcome| outcome.result)
}
