//! What a jet costs in steps, memory and rows.

use num_bigint::BigUint;
use treeproof_circuit::Kind;
use treeproof_layout::Value;
use treeproof_vm::machine::{Assembler, Form, Operand};
use treeproof_vm::naive::Generator;
use treeproof_vm::{EvalError, Evaluator, Jet, Limits, NodeId, Rules, Store};

use super::{Operands, call, lay_out, power, random, rows, trees};

#[test]
fn one_operation_is_held_to_the_limits() {
    let run = |jet, operands: Operands, limits| {
        let store = &mut Store::new();
        let pair = trees(jet, &operands, store);
        let [program, argument] = call(store, Rules::Original, jet, &[pair]);
        let evaluator = Evaluator { limits, jets: true, ..Evaluator::new(Rules::Original) };
        evaluator.run(store, program, &[argument]).unwrap_err()
    };
    let too_long = EvalError::StepLimit { max_steps: Limits::DEFAULT.max_steps };
    for (jet, operands) in [
        (Jet::ShiftLeft, [power(0), power(70), BigUint::ZERO]),
        (Jet::PowMod, [power(1), power(40), BigUint::ZERO]),
        (Jet::PowMod, [power(1), power(30_000), power(30_000) + 1u8]),
    ] {
        assert_eq!(run(jet, operands, Limits::DEFAULT), too_long);
    }
    let limits = Limits { max_memory: 64 << 20, ..Limits::DEFAULT };
    let error = run(Jet::ShiftLeft, [power(0), power(30), BigUint::ZERO], limits);
    assert!(matches!(error, EvalError::MemoryLimit { .. }), "{error}");
}

/// The figures of `docs/jets.md`: the rows of the jets that a call adds to those of its operands.
#[test]
fn rows_are_within_their_budgets() {
    let mut generator = Generator::new(5);
    for (jet, sizes, budget) in [
        (Jet::Add, [56, 56, 8], 1),
        (Jet::Add, [64, 64, 8], 7),
        (Jet::Lt, [64, 64, 8], 1),
        (Jet::Mul, [32, 32, 8], 1),
        (Jet::Mod, [64, 32, 8], 3),
        (Jet::BitXor, [32, 32, 8], 4),
        (Jet::BitXor, [64, 64, 8], 9),
        (Jet::Add, [256, 256, 8], 10),
        (Jet::Lt, [256, 256, 8], 9),
        (Jet::BitXor, [256, 256, 8], 44),
        (Jet::Mul, [256, 256, 8], 27),
        (Jet::Mod, [512, 256, 8], 38),
        (Jet::PowMod, [2048, 24, 2048], 37_100),
    ] {
        let store = &mut Store::new();
        let mut operands = sizes.map(|bits| random(&mut generator, bits));
        if jet == Jet::PowMod {
            operands[1] = 65_537u32.into();
        }
        let [a, b] = trees(jet, &operands, store);
        let mut assembler = Assembler::new(store, Rules::Original);
        let code = assembler.finish(store, 4, &Form::Op(jet.into(), 2, Operand::Cell(3)));
        let code = assembler.split(store, 2, 1, code);
        let program = assembler.closure(store, code, NodeId::LEAF);
        let inputs = [program, store.fork(a, b)].map(Value::Public).to_vec();
        let layout = lay_out(store, Evaluator::new(Rules::Original), inputs, false, true);
        let all = rows(&layout, |kind| matches!(kind, Kind::Jet(_)));
        let limbs: u32 = sizes[..2].iter().map(|bits| bits.div_ceil(64)).sum();
        let added = all.saturating_sub(limbs as usize);
        assert!(added <= budget, "{jet:?} on {sizes:?} bits takes {added} rows");
    }
}
