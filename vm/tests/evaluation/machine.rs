//! Machine code means what the five rules say.

use std::sync::Mutex;

use num_bigint::BigUint;
use treeproof_vm::machine::Operand::{Cell, Constant};
use treeproof_vm::machine::{Assembler, Form, uses_jets};
use treeproof_vm::naive::Generator;
use treeproof_vm::{EvalError, Evaluator, Jet, Known, Listener, NodeId, Rules, Store, Strategy};

use super::{LEAF, RULE_SETS, STRATEGIES, cycle, evaluator, identity};

fn with_jets(rules: Rules, strategy: Strategy) -> Evaluator<'static> {
    Evaluator { jets: true, ..evaluator(rules, strategy) }
}

fn nat(store: &mut Store, value: u64) -> NodeId {
    store.nat(&value.into())
}

/// Code for a frame of `depth` cells: each form but the last is a `let`.
fn block(store: &mut Store, rules: Rules, depth: u32, forms: &[Form]) -> NodeId {
    let (last, lets) = forms.split_last().unwrap();
    let end = Assembler::new(store, rules).finish(store, depth + lets.len() as u32, last);
    lets_before(store, rules, depth, lets, end)
}

fn lets_before(store: &mut Store, rules: Rules, depth: u32, lets: &[Form], end: NodeId) -> NodeId {
    let mut assembler = Assembler::new(store, rules);
    let lets = lets.iter().enumerate().rev();
    lets.fold(end, |next, (place, form)| assembler.bind(store, depth + place as u32, form, next))
}

/// `λz. code (code, z)`
fn recursive(store: &mut Store, rules: Rules, code: NodeId) -> NodeId {
    Assembler::new(store, rules).closure(store, code, code)
}

#[test]
fn random_code_gives_what_the_five_rules_give() {
    for rules in RULE_SETS {
        let mut generator = Generator::new(7);
        for case in 0..300 {
            let store = &mut Store::new();
            let (program, argument) = (generator.closure(store, rules, 14), generator.datum(store));
            let strategy = [Strategy::Eager, Strategy::Lazy][usize::from(case % 8 == 0)];
            let expected = evaluator(rules, strategy).run(store, program, &[argument]).unwrap();
            for strategy in STRATEGIES {
                let (found, trace) =
                    with_jets(rules, strategy).trace(store, program, &[argument]).unwrap();
                assert_eq!(found.result, expected.result, "{rules}, {strategy:?}, case {case}");
                assert!(!trace.frames.moves.is_empty());
            }
        }
    }
}

#[test]
fn packed_naturals_are_the_trees_of_their_bits() {
    for rules in RULE_SETS {
        let mut generator = Generator::new(8);
        for case in 0..2000 {
            let store = &mut Store::new();
            let program = generator.term(30).to_store(store);
            let arguments = [(); 2].map(|()| generator.datum(store));
            let Some(expected) =
                treeproof_vm::naive::evaluate(rules, store, program, &arguments, 1000)
            else {
                continue;
            };
            let found = with_jets(rules, STRATEGIES[case % 2 * 2]).run(store, program, &arguments);
            assert_eq!(found.unwrap().result, expected, "{rules}, case {case}");
        }
    }
}

#[test]
fn equal_calls_are_made_once_under_every_strategy() {
    for rules in RULE_SETS {
        let store = &mut Store::new();
        let [one, two] = [1, 2].map(|n| Constant(nat(store, n)));
        // The cells: the code, n, n < 2, and the two of the case.
        let small = block(store, rules, 5, &[Form::Value(Cell(1))]);
        let large = [
            Form::Op(Jet::Sub.into(), 1, one),
            Form::Op(Jet::Sub.into(), 1, two),
            Form::Call(Cell(0), vec![0, 5]),
            Form::Call(Cell(0), vec![0, 6]),
            Form::Op(Jet::Add.into(), 7, Cell(8)),
        ];
        let large = block(store, rules, 5, &large);
        let choice = Assembler::new(store, rules).case(store, 3, 2, [large, small, small]);
        let code = lets_before(store, rules, 2, &[Form::Op(Jet::Lt.into(), 1, two)], choice);
        let (fibonacci, n) = (recursive(store, rules, code), nat(store, 100));
        assert!(uses_jets(store, rules, &[n, fibonacci]) && !uses_jets(store, rules, &[n]));
        for strategy in STRATEGIES {
            let outcome = with_jets(rules, strategy).run(store, fibonacci, &[n]).unwrap();
            assert_eq!(
                store.as_nat(outcome.result),
                Some(BigUint::from(354224848179261915075u128))
            );
            assert!(outcome.rows < 1000, "{strategy:?}: {}", outcome.rows);
        }
    }
}

#[test]
fn what_is_not_needed_need_not_end() {
    for rules in RULE_SETS {
        let store = &mut Store::new();
        let one = Constant(nat(store, 1));
        let from = [
            Form::Op(Jet::Add.into(), 1, one),
            Form::Call(Cell(0), vec![0, 2]),
            Form::Fork(1, Cell(3)),
        ];
        let from = block(store, rules, 2, &from);
        let mut assembler = Assembler::new(store, rules);
        let mut code = block(store, rules, 7, &[Form::Value(Cell(5))]);
        code = assembler.split(store, 5, 4, code);
        code = assembler.split(store, 3, 2, code);
        code = assembler.bind(store, 2, &Form::Call(Cell(0), vec![0, 1]), code);
        let (second, n) = (assembler.closure(store, code, from), nat(store, 41));
        for strategy in [Strategy::Auto, Strategy::Lazy] {
            let outcome = with_jets(rules, strategy).run(store, second, &[n]).unwrap();
            assert_eq!(outcome.result, nat(store, 42));
        }

        let again = block(store, rules, 2, &[Form::Call(Cell(0), vec![0, 1])]);
        let again = recursive(store, rules, again);
        assert_eq!(with_jets(rules, Strategy::Auto).run(store, again, &[n]), Err(EvalError::Loop));
        let (first, endless) =
            (block(store, rules, 2, &[Form::Value(Cell(0))]), cycle(rules, store));
        let first = assembler.closure(store, first, n);
        assert_eq!(
            with_jets(rules, Strategy::Auto).run(store, first, &[endless]).unwrap().result,
            n
        );
    }
}

#[test]
fn code_that_turns_into_another_tree_is_left_to_the_five_rules() {
    for rules in RULE_SETS {
        let store = &mut Store::new();
        let other = identity(rules, store);
        let programs = [
            block(store, rules, 2, &[Form::Call(Constant(other), vec![1, 0])]),
            lets_before(store, rules, 2, &[Form::Fork(1, Cell(0))], other),
            // A cell below the frame.
            Assembler::new(store, rules).finish(store, 3, &Form::Call(Cell(0), vec![2])),
        ];
        for code in programs {
            let (program, n) =
                (Assembler::new(store, rules).closure(store, code, LEAF), nat(store, 5));
            let expected = evaluator(rules, Strategy::Eager).run(store, program, &[n]).unwrap();
            for strategy in STRATEGIES {
                let found = with_jets(rules, strategy).run(store, program, &[n]).unwrap();
                assert_eq!(found.result, expected.result);
            }
        }
    }
}

#[test]
fn a_result_whose_bits_would_not_fit_is_refused() {
    let (rules, store) = (Rules::Original, &mut Store::new());
    let code = block(store, rules, 2, &[Form::Op(Jet::ShiftLeft.into(), 0, Cell(1))]);
    let [one, small, large] = [1, 1000, 1_000_000].map(|n| nat(store, n));
    let program = Assembler::new(store, rules).closure(store, code, one);
    let limits = treeproof_vm::Limits { max_memory: 32 << 20, ..Default::default() };
    let evaluator = Evaluator { limits, ..with_jets(rules, Strategy::Auto) };
    assert!(evaluator.run(store, program, &[small]).is_ok());
    assert!(matches!(evaluator.run(store, program, &[large]), Err(EvalError::MemoryLimit { .. })));
}

#[derive(Default)]
struct Heard {
    notes: Mutex<Vec<(u64, Option<BigUint>)>>,
    callers: Mutex<Vec<NodeId>>,
}

impl Listener for Heard {
    fn note(&self, store: &Store, label: u64, value: NodeId) {
        self.notes.lock().unwrap().push((label, store.as_nat(value)));
    }

    fn failure(&self, _: &Store, callers: &[NodeId]) {
        self.callers.lock().unwrap().extend(callers);
    }
}

#[test]
fn a_failure_gives_its_reason_and_its_callers_and_leaves_nothing() {
    let (rules, store) = (Rules::Original, &mut Store::new());
    let failing = block(store, rules, 1, &[Form::Op(Known::Fail, 0, Constant(LEAF))]);
    let calling = block(store, rules, 3, &[Form::Call(Constant(failing), vec![2])]);
    let code = lets_before(store, rules, 2, &[Form::Op(Known::Note, 0, Cell(1))], calling);
    let [label, n] = [3, 77].map(|n| nat(store, n));
    let (program, nodes) =
        (Assembler::new(store, rules).closure(store, code, label), store.ids().len());
    let heard = Heard::default();
    let evaluator = Evaluator { listener: Some(&heard), ..with_jets(rules, Strategy::Auto) };
    assert_eq!(evaluator.run(store, program, &[n]), Err(EvalError::Failed { reason: 77 }));
    assert_eq!(*heard.notes.lock().unwrap(), [(3, Some(77u8.into()))]);
    assert_eq!(*heard.callers.lock().unwrap(), [failing, calling]);
    assert_eq!(store.ids().len(), nodes);
}
