//! Functions on naturals as single numbers.

use treeproof_lang::{Edition, Source, delay};
use treeproof_vm::{NodeId, Rules, Store};

/// Turns a function on binary naturals into the function on codes: a term with a normal form, whose
/// code `n` has `n @ x = f(x)` for every natural `x`. A result of true counts as 1.
pub fn on_codes(store: &mut Store, rules: Rules, function: NodeId) -> NodeId {
    let function = if store.is_value(function) { function } else { delay(store, rules, function) };
    // The first edition's trees are the smaller, and a code is as long as its tree.
    let wrapper = Source::parse(include_str!("on_codes.lamb"), None)
        .and_then(|source| source.with_edition(Edition::First).compile(store, rules));
    store.apply(wrapper.expect("the built-in source compiles").tree(), function)
}
