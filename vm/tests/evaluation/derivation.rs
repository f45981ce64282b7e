//! A checker of traces, written from the table of rules and the documentation of `Trace`.

use std::collections::{HashMap, HashSet};

use treeproof_vm::Node::{Apply, Bottom, Fork, Leaf, Packed, Stem};
use treeproof_vm::{Call, CallId, NodeId, Outcome, Rule, Rules, Store, Trace};

pub fn check(
    rules: Rules,
    store: &Store,
    program: NodeId,
    arguments: &[NodeId],
    outcome: &Outcome,
    trace: &Trace,
) {
    assert_eq!(outcome.rows, trace.calls.len() as u64);
    assert_eq!(outcome.nodes, store.ids().len() as u64 - 1);
    let mut distinct = HashSet::new();
    for (row, call) in trace.calls.iter().enumerate() {
        assert!(distinct.insert((call.head, call.argument, call.result)), "{call:?} stands twice");
        assert!(call.premises().iter().all(|premise| premise.index() < row));
        assert!(outcome.is_lazy() || call.rule != Rule::Unforced);
        check_call(rules, store, trace, call);
    }
    assert_eq!(result_of_inputs(store, program, arguments, trace), outcome.result);
    assert!(store.is_value(outcome.result) && !holds_bottom(store, outcome.result));
    check_every_row_is_needed(trace);
}

/// The result of a row, which must be the call `head @ argument`.
fn result_of(trace: &Trace, id: CallId, head: NodeId, argument: NodeId) -> NodeId {
    let call = trace.calls[id.index()];
    assert_eq!((call.head, call.argument), (head, argument));
    call.result
}

fn check_call(rules: Rules, store: &Store, trace: &Trace, call: &Call) {
    let (z, result) = (call.argument, call.result);
    assert!([call.head, z, result].iter().all(|&tree| store.is_value(tree)));
    assert_eq!(call.rule == Rule::Unforced, result == NodeId::BOTTOM);
    let mut premises = call.premises().iter();
    let mut at = |head, argument| result_of(trace, *premises.next().unwrap(), head, argument);
    match (call.rule, store.node(call.head)) {
        (Rule::Unforced, _) => {}
        (Rule::Leaf, Leaf) => assert_eq!(store.node(result), Stem(z)),
        (Rule::Stem, Stem(y)) => assert_eq!(store.node(result), Fork(y, z)),
        (rule, Fork(left, y)) => {
            let expected = match (rule, store.node(left), rules, store.node(z)) {
                (Rule::ForkLeaf, Leaf, ..) => y,
                (Rule::ForkStem, Stem(x), Rules::Original, _) => {
                    let (yz, xz) = (at(y, z), at(x, z));
                    at(yz, xz)
                }
                (Rule::ForkStem, Stem(x), Rules::Triage, _) => {
                    let (xz, yz) = (at(x, z), at(y, z));
                    at(xz, yz)
                }
                (Rule::ForkFork, Fork(w, x), Rules::Original, _) => {
                    let zw = at(z, w);
                    at(zw, x)
                }
                (Rule::ForkFork, Fork(w, _), Rules::Triage, Leaf) => w,
                (Rule::ForkFork, Fork(_, x), Rules::Triage, Stem(u)) => at(x, u),
                (Rule::ForkFork, Fork(..), Rules::Triage, Fork(u, v)) => {
                    let yu = at(y, u);
                    at(yu, v)
                }
                _ => panic!("no rule gives {call:?}"),
            };
            assert_eq!(result, expected);
        }
        _ => panic!("no rule gives {call:?}"),
    }
    assert_eq!(premises.next(), None);
}

/// Follows the reductions and the applications to the result that they derive.
fn result_of_inputs(store: &Store, program: NodeId, arguments: &[NodeId], trace: &Trace) -> NodeId {
    let mut values = HashMap::new();
    let value_of = |values: &HashMap<_, _>, term| match store.is_value(term) {
        true => term,
        false => values[&term],
    };
    for reduction in &trace.reductions {
        assert!(!store.is_value(reduction.term));
        let part = |term| value_of(&values, term);
        match (store.node(reduction.term), store.node(reduction.value), reduction.call) {
            (_, Bottom, None) => {}
            (Stem(x), value, None) => assert_eq!(value, Stem(part(x))),
            (Fork(x, y), value, None) => assert_eq!(value, Fork(part(x), part(y))),
            (Apply(head, z), Leaf | Stem(_) | Fork(..), Some(call)) => {
                assert_eq!(reduction.value, result_of(trace, call, part(head), part(z)));
            }
            _ => panic!("nothing gives {reduction:?}"),
        }
        assert_eq!(values.insert(reduction.term, reduction.value), None);
    }
    assert_eq!(trace.applications.len(), arguments.len());
    let applications = trace.applications.iter().zip(arguments);
    applications.fold(value_of(&values, program), |head, (&call, &argument)| {
        result_of(trace, call, head, value_of(&values, argument))
    })
}

fn holds_bottom(store: &Store, tree: NodeId) -> bool {
    let mut holds: Vec<bool> = Vec::new();
    for id in store.ids() {
        holds.push(match store.node(id) {
            Leaf => false,
            Bottom => true,
            Packed => false,
            Stem(x) => holds[x.index()],
            Fork(x, y) | Apply(x, y) => holds[x.index()] || holds[y.index()],
        });
    }
    holds[tree.index()]
}

fn check_every_row_is_needed(trace: &Trace) {
    let mut needed = vec![false; trace.calls.len()];
    let reductions = trace.reductions.iter().filter_map(|reduction| reduction.call);
    for root in reductions.chain(trace.applications.iter().copied()) {
        needed[root.index()] = true;
    }
    for (row, call) in trace.calls.iter().enumerate().rev() {
        assert!(needed[row], "nothing needs {call:?}");
        for premise in call.premises() {
            needed[premise.index()] = true;
        }
    }
}
