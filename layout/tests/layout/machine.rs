//! Runs with jets.

use std::collections::HashSet;

use treeproof_circuit::{Circuit, Kind, Statement, check};
use treeproof_layout::{CommittedTable, Error, Layout, Run, Terms, Value};
use treeproof_vm::naive::{self, Generator};
use treeproof_vm::{Evaluator, NodeId, Rules, Store, Strategy};

use super::assign;

const STRATEGIES: [Strategy; 2] = [Strategy::Eager, Strategy::Lazy];

/// Commitments are packed or not, as `packs` says.
pub fn lay_out(
    store: &mut Store,
    evaluator: Evaluator<'_>,
    inputs: Vec<Value>,
    commits_result: bool,
    packs: bool,
) -> Layout {
    let terms: Vec<NodeId> = inputs.iter().map(|value| value.term()).collect();
    let evaluator = Evaluator { jets: true, ..evaluator };
    let (outcome, trace) = evaluator.trace(store, terms[0], &terms[1..]).unwrap();
    let committed = inputs.iter().filter(|value| matches!(value, Value::Committed(_)));
    let trees = committed.map(|value| value.term()).chain(commits_result.then_some(outcome.result));
    let tables = trees.map(|tree| CommittedTable::new(store, tree));
    let tables = tables.map(|table| if packs { table.packed() } else { table }).collect();
    let run = Run {
        rules: evaluator.rules,
        inputs: inputs.clone(),
        result: outcome.result,
        commits_result,
        trace,
    };
    let layout = Layout::with_tables(store, run, tables).unwrap();

    let shown = Terms::new(store, layout.statement());
    assert_eq!(shown.result, if commits_result { NodeId::BOTTOM } else { outcome.result });
    for (value, shown) in inputs.into_iter().zip(shown.inputs) {
        if let Value::Public(term) = value {
            assert_eq!(shown, treeproof_circuit::Input::Public(term));
        }
    }
    layout
}

fn any_role(generator: &mut Generator, tree: NodeId) -> Value {
    [Value::Public, Value::Secret, Value::Committed][generator.below(3)](tree)
}

#[test]
fn random_code_satisfies_the_relation_and_uses_every_clause_of_the_machine() {
    for rules in [Rules::Original, Rules::Triage] {
        let mut generator = Generator::new(2);
        let [plain, all] = [Circuit::of_run, Circuit::with_jets].map(|of| of(rules).clauses);
        let kinds = all[plain.len()..].iter().map(|clause| clause.kind);
        let mut unused: HashSet<Kind> =
            kinds.filter(|kind| !matches!(kind, Kind::Jet(_))).collect();
        for case in 0..400 {
            let store = &mut Store::new();
            let trees = [generator.closure(store, rules, 12), generator.datum(store)];
            let inputs = trees.map(|tree| any_role(&mut generator, tree)).to_vec();
            let evaluator = Evaluator { strategy: STRATEGIES[case % 2], ..Evaluator::new(rules) };
            let layout = lay_out(store, evaluator, inputs, case % 5 == 0, case % 7 > 0);
            let used: Vec<Kind> = layout.census().filter(|c| c.1 > 0).map(|c| c.0.kind).collect();
            if used.iter().filter(|kind| unused.remove(kind)).count() > 0 || case < 40 {
                let (statement, tables) = assign(layout, case % 3);
                assert_eq!(check(&statement, &tables), Ok(()), "{rules}, case {case}");
            }
        }
        assert_eq!(unused, HashSet::new(), "{rules}");
    }
}

#[test]
fn the_five_rules_look_into_packed_naturals() {
    for rules in [Rules::Original, Rules::Triage] {
        let mut generator = Generator::new(3);
        for case in 0..60 {
            let store = &mut Store::new();
            let [a, b] = [(); 2].map(|()| generator.datum(store));
            let program = generator.term(30).to_store(store);
            if naive::evaluate(rules, store, program, &[a, b], 1_000).is_none() {
                continue;
            }
            let inputs =
                vec![Value::Public(program), any_role(&mut generator, a), Value::Public(b)];
            let evaluator = Evaluator { strategy: STRATEGIES[case % 2], ..Evaluator::new(rules) };
            let (statement, tables) =
                assign(lay_out(store, evaluator, inputs, case % 5 == 0, true), 1);
            assert_eq!(check(&statement, &tables), Ok(()), "{rules}, case {case}");
        }
    }
}

/// `K (△ bit half) secret`, with the long natural put together by rule 2 or taken from the secret.
#[test]
fn the_statement_does_not_show_how_a_long_result_was_made() {
    let statement = |is_built: bool| -> Statement {
        let store = &mut Store::new();
        let half = num_bigint::BigUint::from(u128::MAX);
        let [whole, half, k] =
            [store.nat(&(&half * 2u8)), store.nat(&half), store.stem(NodeId::LEAF)];
        let inputs = if is_built { [k, half] } else { [store.fork(NodeId::LEAF, whole), half] };
        let inputs = inputs.map(Value::Secret).to_vec();
        let (statement, tables) =
            assign(lay_out(store, Evaluator::new(Rules::Original), inputs, false, true), 0);
        assert_eq!(check(&statement, &tables), Ok(()));
        statement
    };
    assert_eq!(statement(true), statement(false));
}

#[test]
fn a_table_of_another_value_is_refused() {
    let mut generator = Generator::new(4);
    for _ in 0..200 {
        let store = &mut Store::new();
        let [own, other] = [(); 2].map(|()| generator.datum(store));
        let evaluator = Evaluator { jets: true, ..Evaluator::new(Rules::Original) };
        let (_, trace) = evaluator.trace(store, own, &[]).unwrap();
        let inputs = vec![Value::Committed(own)];
        let run = Run { rules: Rules::Original, inputs, result: own, commits_result: false, trace };
        let layout =
            Layout::with_tables(store, run, vec![CommittedTable::new(store, other).packed()]);
        assert_eq!(layout.err(), (own != other).then_some(Error::Opening));
    }
}
