//! Each jet against num-bigint and against its own tree, with its rows through the checker.

mod costs;

use std::collections::HashSet;

use num_bigint::BigUint;
use treeproof_circuit::{Circuit, JetKind, Kind, check};
use treeproof_layout::{Layout, Terms, Value};
use treeproof_vm::machine::{Assembler, Form, Operand};
use treeproof_vm::naive::{Generator, batch};
use treeproof_vm::{Evaluator, Jet, Limits, NodeId, Rules, Store, Strategy};

use super::assign;
use super::machine::lay_out;

const BOTH_RULES: [Rules; 2] = [Rules::Original, Rules::Triage];

/// Two operands, and a modulus for powers.
type Operands = [BigUint; 3];

fn power(bits: u32) -> BigUint {
    BigUint::from(1u8) << bits
}

fn random(generator: &mut Generator, bits: u32) -> BigUint {
    let bytes: Vec<u8> = (0..bits / 8).map(|_| generator.below(256) as u8).collect();
    BigUint::from_bytes_le(&bytes) | power(bits - 1)
}

fn expected(jet: Jet, [a, b, m]: &Operands, store: &mut Store) -> NodeId {
    let zero = BigUint::ZERO;
    let (x, n) = (u32::try_from(a).unwrap_or(0), u32::try_from(b).unwrap_or(u32::MAX));
    let value = match jet {
        Jet::Lt => return store.bool(a < b),
        Jet::Le => return store.bool(a <= b),
        Jet::Eq => return store.bool(a == b),
        Jet::IsNat => return store.bool(true),
        Jet::Add => a + b,
        Jet::Sub => a - a.min(b),
        Jet::Mul => a * b,
        Jet::Div if *b == zero => zero,
        Jet::Div => a / b,
        Jet::Mod if *b == zero => a.clone(),
        Jet::Mod => a % b,
        Jet::BitAnd => a & b,
        Jet::BitOr => a | b,
        Jet::BitXor => a ^ b,
        Jet::ShiftLeft => a << n,
        Jet::ShiftRight => a >> n,
        Jet::PowMod if *m == zero => a.pow(n),
        Jet::PowMod => a.modpow(b, m),
        Jet::BigSigma0 => (x.rotate_right(2) ^ x.rotate_right(13) ^ x.rotate_right(22)).into(),
        Jet::BigSigma1 => (x.rotate_right(6) ^ x.rotate_right(11) ^ x.rotate_right(25)).into(),
        Jet::SmallSigma0 => (x.rotate_right(7) ^ x.rotate_right(18) ^ x >> 3).into(),
        Jet::SmallSigma1 => (x.rotate_right(17) ^ x.rotate_right(19) ^ x >> 10).into(),
    };
    store.nat(&value)
}

fn trees(jet: Jet, operands: &Operands, store: &mut Store) -> [NodeId; 2] {
    let [a, b, m] = operands.each_ref().map(|value| store.nat(value));
    [a, if jet == Jet::PowMod { store.fork(b, m) } else { b }]
}

/// All that the jet can be given of these values, with a result of moderate size.
fn cases(jet: Jet, values: &[BigUint], amounts: &[u32]) -> Vec<Operands> {
    let (zero, amounts) = ([BigUint::ZERO], Vec::from_iter(amounts.iter().map(|&n| n.into())));
    let (seconds, moduli) = match jet {
        Jet::ShiftLeft | Jet::ShiftRight => (&amounts[..], &zero[..]),
        Jet::PowMod => (&amounts[..4], values),
        _ if jet == Jet::IsNat || jet.rotations().is_some() => (&zero[..], &zero[..]),
        _ => (values, &zero[..]),
    };
    let firsts = values.iter().filter(|a| jet.rotations().is_none() || a.bits() <= 32);
    let pairs = firsts.flat_map(|a| seconds.iter().map(move |b| (a, b)));
    pairs.flat_map(|(a, b)| moduli.iter().map(move |m| [a, b, m].map(BigUint::clone))).collect()
}

/// A program, and the argument on which it gives the jet's results.
fn call(store: &mut Store, rules: Rules, jet: Jet, pairs: &[[NodeId; 2]]) -> [NodeId; 2] {
    let pairs = Vec::from_iter(pairs.iter().map(|&[a, b]| store.fork(a, b)));
    [batch(store, rules, jet, pairs.len()), store.list(&pairs)]
}

fn layout(store: &mut Store, evaluator: Evaluator<'_>, jet: Jet, pairs: &[[NodeId; 2]]) -> Layout {
    let inputs = call(store, evaluator.rules, jet, pairs).map(Value::Public);
    lay_out(store, evaluator, inputs.to_vec(), false, true)
}

/// Checks the results and the rows, and gives the kinds of row that there were.
fn prove(rules: Rules, jet: Jet, cases: &[Operands]) -> Vec<Kind> {
    let store = &mut Store::new();
    let pairs: Vec<_> = cases.iter().map(|operands| trees(jet, operands, store)).collect();
    let layout = layout(store, Evaluator::new(rules), jet, &pairs);
    assert_eq!(rows(&layout, |kind| matches!(kind, Kind::ForkFork(_) | Kind::TriageFork(_))), 0);
    let results = Terms::new(store, layout.statement()).result;
    let results = store.as_list(results).unwrap();
    assert_eq!(results.len(), cases.len());
    for (operands, result) in cases.iter().zip(results) {
        assert!(result == expected(jet, operands, store), "{jet:?} on {operands:?}");
    }
    let used =
        layout.census().filter(|(_, rows)| *rows > 0).map(|(clause, _)| clause.kind).collect();
    let (statement, tables) = assign(layout, 0);
    assert_eq!(check(&statement, &tables), Ok(()), "{jet:?}, {rules} rules");
    used
}

fn rows(layout: &Layout, counts: impl Fn(Kind) -> bool) -> usize {
    layout.census().filter(|(clause, _)| counts(clause.kind)).map(|(_, rows)| rows).sum()
}

#[test]
fn all_small_operands() {
    for jet in Jet::ALL {
        let values =
            Vec::from_iter((0..if jet == Jet::PowMod { 6u8 } else { 17 }).map(BigUint::from));
        prove(Rules::Original, jet, &cases(jet, &values, &[0, 1, 2, 3, 4, 5, 6, 7, 8]));
    }
}

#[test]
fn the_edges_of_each_limb_size_use_every_clause() {
    let mut generator = Generator::new(1);
    let mut values = vec![BigUint::ZERO, 1u8.into(), power(64) + 1u8, power(63)];
    values.extend(
        [32, 64, 128, 192, 256].into_iter().flat_map(|bits| [power(bits) - 1u8, power(bits)]),
    );
    values.extend([32, 64, 392].map(|bits| random(&mut generator, bits)));
    let kinds = Circuit::with_jets(Rules::Triage).clauses.into_iter().map(|clause| clause.kind);
    let mut unused: HashSet<Kind> = kinds.filter(|kind| matches!(kind, Kind::Jet(_))).collect();
    for jet in Jet::ALL {
        let mut cases = cases(jet, &values, &[0, 1, 2, 5, 31, 32, 63, 64, 65, 127, 128, 129, 500]);
        match jet {
            Jet::PowMod => cases = cases.into_iter().step_by(7).collect(),
            Jet::ShiftRight => cases.push([power(200), power(64), BigUint::ZERO]),
            Jet::ShiftLeft => cases.push([BigUint::ZERO, power(64), BigUint::ZERO]),
            _ => {}
        }
        let used = prove(Rules::Triage, jet, &cases);
        unused.retain(|kind| !used.contains(kind));
    }
    // The pair `△ 0 n` is the natural `2 n`, so views and tails are among them.
    assert_eq!(unused, HashSet::new());
}

#[test]
fn powers_with_long_exponents() {
    let mut generator = Generator::new(2);
    let [a, e, m] = [136, 72, 128].map(|bits| random(&mut generator, bits));
    prove(Rules::Original, Jet::PowMod, &[[a, e, m]]);
}

#[test]
fn the_trees_give_the_same_by_the_five_rules() {
    let mut generator = Generator::new(3);
    let mut values = Vec::from_iter((0..6u8).map(BigUint::from));
    values.extend([
        power(32) - 1u8,
        random(&mut generator, 32),
        power(64),
        random(&mut generator, 72),
    ]);
    for (rules, jet) in BOTH_RULES.into_iter().flat_map(|rules| Jet::ALL.map(|jet| (rules, jet))) {
        let is_slow = matches!(jet, Jet::Mul | Jet::Div | Jet::Mod | Jet::PowMod);
        let all = cases(jet, &values[..if jet == Jet::PowMod { 7 } else { 10 }], &[0, 1, 2, 5, 65]);
        for (strategy, step) in
            [(Strategy::Eager, 1), (Strategy::Lazy, if is_slow { 13 } else { 3 })]
        {
            let (store, cases) = (&mut Store::new(), Vec::from_iter(all.iter().step_by(step)));
            let pairs: Vec<_> = cases.iter().map(|operands| trees(jet, operands, store)).collect();
            let wanted: Vec<_> =
                cases.iter().map(|operands| expected(jet, operands, store)).collect();
            let [program, argument] = call(store, rules, jet, &pairs);
            let plain = Evaluator { strategy, jets: false, ..Evaluator::new(rules) };
            let results = plain.run(store, program, &[argument]).unwrap().result;
            assert_eq!(
                store.as_list(results).unwrap(),
                wanted,
                "{jet:?}, {rules} rules, {strategy:?}"
            );
        }
    }
}

#[test]
fn junk_gives_what_the_five_rules_give() {
    let mut generator = Generator::new(4);
    let limits = Limits { max_steps: 100_000, ..Limits::DEFAULT };
    for (rules, jet) in BOTH_RULES.into_iter().flat_map(|rules| Jet::ALL.map(|jet| (rules, jet))) {
        let (store, mut compared) = (&mut Store::new(), 0);
        let [no, yes, three, wide] =
            [store.bool(false), store.bool(true), store.nat(&3u8.into()), store.nat(&power(32))];
        let [padded, zeros] = [[yes, no], [no, no]].map(|bits| store.list(&bits));
        let mut junk =
            vec![no, yes, three, padded, zeros, store.fork(three, padded), store.list(&[three])];
        junk.push(generator.tree(6).to_store(store));
        junk.extend(jet.rotations().map(|_| wide));
        for case in 0..16 {
            let pair = [junk[case % junk.len()], junk[generator.below(junk.len())]];
            let plain = Evaluator { limits, jets: false, ..Evaluator::new(rules) };
            let [program, argument] = call(store, rules, jet, &[pair]);
            let Ok(wanted) = plain.run(store, program, &[argument]) else { continue };
            let native = Evaluator { jets: true, ..Evaluator::new(rules) };
            assert_eq!(
                native.run(store, program, &[argument]).unwrap().result,
                wanted.result,
                "{jet:?}"
            );
            compared += 1;
            if case == 3 && jet.rotations().is_none() {
                let (statement, tables) = assign(layout(store, native, jet, &[pair]), 0);
                assert_eq!(check(&statement, &tables), Ok(()), "{jet:?}, {rules} rules");
            }
        }
        assert!(compared >= 8, "{jet:?} ends on only {compared} under the {rules} rules");
    }
}

/// `half n + △ bit n`, where ordinary code takes the one apart and puts the other together.
#[test]
fn naturals_that_code_has_looked_into_or_built_are_packed_again() {
    let mut generator = Generator::new(6);
    for (rules, bits, bit) in
        [(Rules::Original, 64, true), (Rules::Triage, 72, false), (Rules::Original, 200, true)]
    {
        let (store, n) = (&mut Store::new(), random(&mut generator, bits));
        let mut assembler = Assembler::new(store, rules);
        let code = assembler.finish(store, 5, &Form::Op(Jet::Add.into(), 3, Operand::Cell(4)));
        let code = assembler.bind(store, 4, &Form::Fork(0, Operand::Cell(1)), code);
        let (code, captured) = (assembler.split(store, 2, 1, code), store.bool(bit));
        let inputs = vec![
            Value::Public(assembler.closure(store, code, captured)),
            Value::Secret(store.nat(&n)),
        ];
        let layout = lay_out(store, Evaluator::new(rules), inputs, false, true);
        assert_eq!(rows(&layout, |kind| kind == Kind::Jet(JetKind::Repack)), 1);
        let result = Terms::new(store, layout.statement()).result;
        assert_eq!(store.as_nat(result), Some(&n / 2u8 + &n * 2u8 + u8::from(bit)));
        let (statement, tables) = assign(layout, 0);
        assert_eq!(check(&statement, &tables), Ok(()));
    }
}
