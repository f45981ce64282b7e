//! Functions on naturals as single numbers.

use treeproof_vm::{Node, NodeId, Rules, Store, Subterms};

/// Turns a function on binary naturals into the function on codes: a term with a normal form, whose
/// code `n` has `n @ x = f(x)` for every natural `x`. A result of true counts as 1.
pub fn on_codes(store: &mut Store, rules: Rules, function: NodeId) -> NodeId {
    let function =
        if store.is_value(function) { function } else { delayed(store, rules, function) };
    let wrapper = built_in(store, rules, include_str!("on_codes.lamb"));
    store.apply(wrapper, function)
}

/// `λz. function z`, which has a normal form even where the function, such as `Y step`, has none.
fn delayed(store: &mut Store, rules: Rules, function: NodeId) -> NodeId {
    let [both, call] = [r"\f \a \z f z (a z)", r"\f \z f z z"].map(|s| built_in(store, rules, s));
    let subterms = Subterms::new(store, &[function]);
    // For each subterm `t`, the function `λz. t`.
    let mut thunks = Vec::new();
    for &term in subterms.ids() {
        let node = store.node(term);
        let thunk = if store.is_value(term) {
            store.fork(NodeId::LEAF, term)
        } else {
            let leaf =
                (!matches!(node, Node::Apply(..))).then(|| store.fork(NodeId::LEAF, NodeId::LEAF));
            let spine =
                leaf.into_iter().chain(node.parts().map(|part| thunks[subterms.place(part)]));
            let applied = spine.reduce(|head, argument| {
                let head = store.apply(both, head);
                store.apply(head, argument)
            });
            applied.expect("a term that is no value has parts")
        };
        thunks.push(thunk);
    }
    store.apply(call, thunks[subterms.place(function)])
}

fn built_in(store: &mut Store, rules: Rules, source: &str) -> NodeId {
    let program = treeproof_lang::compile(store, source, None, Some(rules));
    program.expect("the built-in source compiles").tree()
}
