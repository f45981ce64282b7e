//! The mistakes that arithmetic circuits are known for, each tried by hand.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, PrimeField};
use num_bigint::BigUint;
use treeproof_circuit::{Bus, Clause, Failure, JetKind, Kind, Role};
use treeproof_vm::Jet;
use treeproof_vm::naive::Generator;

use crate::forgery::{Forgery, Prover};
use crate::solver::{Check, Solver};
use crate::statement::Case;
use crate::world::{TRUE, big_id, known, power, word_id};
use crate::{CIRCUIT, VALUES, provided};

fn id(value: impl Into<BigUint>) -> Fr {
    VALUES.world.clone().id(value)
}

fn claim(jet: Jet, [a, b, r]: [Fr; 3]) -> Forgery {
    Forgery::new(vec![known(jet), a, b, r])
}

fn clause(kind: Kind) -> &'static Clause {
    &CIRCUIT.clauses[CIRCUIT.position(kind).unwrap()]
}

/// The lookup of a clause that is the `n`th on its bus.
fn lookup(clause: &Clause, (bus, n): (Bus, usize)) -> Check {
    let mut slots = (0..)
        .zip(&clause.interactions)
        .filter(|(_, i)| i.role == Role::LookUp && i.fact.bus == bus);
    Check::LookUp(slots.nth(n).unwrap().0)
}

impl Forgery {
    /// Goes on with a row that has these cells, and lacks this lookup.
    #[track_caller]
    fn by(&self, kind: JetKind, lacks: (Bus, usize), pins: &[(&str, Fr)]) -> Self {
        self.by_any(Kind::Jet(kind), lacks, pins)
    }

    #[track_caller]
    fn by_any(&self, kind: Kind, lacks: (Bus, usize), pins: &[(&str, Fr)]) -> Self {
        let (clause, random, (bus, _)) =
            (clause(kind), &mut Generator::new(1), self.lacking().unwrap());
        let mut facts = provided(clause)
            .filter(|fact| fact.bus == bus)
            .collect::<Vec<_>>()
            .into_iter()
            .cycle()
            .take(2000);
        facts
            .find_map(|fact| self.extend((clause, lookup(clause, lacks)), fact, pins, random))
            .expect("a row fits")
    }
}

/// `2^65 mod 2^64 = 2^64`, as if the divisor were greater than that by `-1 + 1`.
fn long_remainder(minus_one: Fr, [low, high]: [Fr; 2]) -> Forgery {
    claim(Jet::Mod, [65, 64, 64].map(|bits| id(power(bits))))
        .by(JetKind::LongDiv, (Bus::Strip, 0), &[("between", minus_one)])
        .by(JetKind::Strip, (Bus::Limbs, 0), &[("a0", low), ("a1", high), ("a'", Fr::ZERO)])
}

/// Each lacks one fact, which is false.
pub fn mistakes() -> Vec<(&'static str, Forgery)> {
    use {Bus::*, Jet::*};
    let ([as_word, as_limbs], yes) = (VALUES.minus_one, Fr::from(TRUE));
    let wrapped = id(BigUint::from(Fr::MODULUS) + 2u8);
    let (padded, five) = (*VALUES.public.last().unwrap(), word_id(5));
    vec![
        (
            "a remainder is not below its divisor",
            claim(Mod, [7, 2, 3].map(word_id)).by(JetKind::Div, (Word, 3), &[]),
        ),
        ("a long one is not", long_remainder(as_word, [-Fr::ONE, Fr::ZERO])),
        ("a limb is out of range", long_remainder(as_limbs, [-Fr::from(power(64) + 1u8), Fr::ONE])),
        (
            "a quotient is a fraction",
            claim(Mod, [5, 2, 0].map(word_id)).by(JetKind::Div, (Word, 2), &[]),
        ),
        (
            "a shift drops too much",
            claim(ShiftRight, [4, 1, 1].map(word_id)).by(JetKind::ShiftWord, (Word, 1), &[]),
        ),
        ("a divisor is zero", claim(Div, [5, 0, 3].map(word_id)).by(JetKind::Div, (Word, 3), &[])),
        (
            "a long number's is",
            claim(Div, [id(power(64)), Fr::ZERO, five]).by(
                JetKind::LongDiv,
                (Strip, 0),
                &[("between", Fr::ZERO)],
            ),
        ),
        (
            "a carry is out of range, and a sum wraps round the field",
            claim(Add, [word_id(1), word_id(1), wrapped]).by(JetKind::LongAdd, (Strip, 0), &[]).by(
                JetKind::Strip,
                (Carry, 0),
                &[],
            ),
        ),
        (
            "a number has a second spelling, with a leading zero",
            claim(IsNat, [padded, Fr::ZERO, yes])
                .by(JetKind::Repack, (Same, 0), &[("x", Fr::ZERO)])
                .by_any(Kind::SameNode, (Node, 1), &[("g", yes), ("y", Fr::ZERO)]),
        ),
        (
            "a node passes for a number",
            claim(Mul, [yes, word_id(1u32 << 31), word_id(1)]).by(JetKind::Mul, (Word, 0), &[]),
        ),
        (
            "a number passes for a node",
            claim(Div, [word_id(1), word_id(1u32 << 31), yes]).by(
                JetKind::Div,
                (Word, 2),
                &[("b0", Fr::ZERO)],
            ),
        ),
        (
            "a number is less than itself",
            claim(Lt, [five, five, yes]).by(JetKind::Compare, (Byte, 0), &[]),
        ),
    ]
}

/// Forgeries that a search is slow to find, and false facts for it to go on from.
pub fn leads() -> Vec<Forgery> {
    use {Bus::*, Jet::*};
    let ([zero, one, two, three], yes) = ([0, 1, 2, 3].map(word_id), Fr::from(TRUE));
    let [limb, above_limb, digit] = [power(64), power(64) + 1u8, power(128)].map(id);
    let is_equal =
        |other| claim(Eq, [limb, other, yes]).by(JetKind::Repack, (Same, 0), &[("x", other)]);
    let triple = |r| claim(Mul, [three, digit, r]).by(JetKind::LongMul, (Product, 0), &[]);
    let power_of_two = claim(PowMod, [two, VALUES.pairs[1], three]).by(
        JetKind::PowMod,
        (Power, 0),
        &[("x", three)],
    );
    let first_tail = [("x", big_id(limb))];
    vec![
        claim(Mul, [word_id(1u32 << 31), yes, one]).by(JetKind::Mul, (Word, 1), &[]),
        is_equal(above_limb).by_any(Kind::SameNode, (Node, 0), &first_tail),
        is_equal(id(power(63))).by(JetKind::Tail, (Place, 0), &[("power", 2.into())]),
        claim(Add, [one, one, id(power(128) + 2u8)]).by(JetKind::LongAdd, (Strip, 0), &[]),
        triple(zero).by(JetKind::ProductEnd, (Limbs, 0), &[("b0", Fr::ZERO), ("b1", Fr::ZERO)]),
        triple(digit).by(JetKind::Product, (Product, 0), &[]),
        triple(three).by(
            JetKind::Product,
            (Limbs, 0),
            &[("b0", Fr::ONE), ("b1", Fr::ZERO), ("b'", zero)],
        ),
        power_of_two.by(JetKind::Power, (Strip, 0), &[("i", zero), ("j", three), ("q", zero)]),
        power_of_two.by(JetKind::Power, (Product, 0), &[("i", one), ("q", zero)]),
    ]
}

#[test]
fn one_check_stands_in_the_way_of_each_mistake() {
    for (name, forgery) in mistakes() {
        assert!(forgery.succeeds(&mut Generator::new(1)), "{name}");
    }
}

/// Adds a row that has these cells, and all that it looks up but for the lookup `lacks`.
fn add(prover: &mut Prover, kind: JetKind, lacks: Option<(Bus, usize)>, pins: &[(&str, Fr)]) -> Fr {
    let (clause, random) = (clause(Kind::Jet(kind)), &mut Generator::new(1));
    let waived = lacks.map(|lacks| lookup(clause, lacks));
    let cells = (0..100)
        .find_map(|_| Solver::new(clause, waived, &mut prover.world, random).pin(pins).solve());
    prover.row(clause, cells.unwrap(), waived.map(|check| (check, Fr::ZERO))).unwrap()
}

fn set(prover: &mut Prover, pins: &[(&str, Fr)]) {
    let (kind, cells) = prover.rows.last_mut().unwrap();
    for &(name, value) in pins {
        cells[clause(*kind).cells.iter().position(|&cell| cell == name).unwrap()] = value;
    }
}

#[track_caller]
fn assert_lacks(case: &Case, wanted: JetKind, bus: &str) {
    match case.verdict(None) {
        Err(Failure::Row { kind, constraint, .. }) => assert!(
            kind == Kind::Jet(wanted) && constraint.starts_with(bus),
            "{kind:?} {constraint}"
        ),
        verdict => panic!("{verdict:?}"),
    }
}

/// `2^1 ≡ 3` modulo 5, since `2^1 ≡ 3` and `2^0 ≡ 1`.
#[test]
fn a_power_does_not_rest_on_itself() {
    let [zero, one, two, three, five] = [0, 1, 2, 3, 5].map(word_id);
    for (side, [own, other]) in
        [[["i", "x", "g0"], ["j", "y", "g1"]], [["j", "y", "g1"], ["i", "x", "g0"]]]
            .into_iter()
            .enumerate()
    {
        let random = &mut Generator::new(1);
        let prover = &mut Prover::new(VALUES.world.clone(), random);
        let pins = [
            ("a", two),
            ("m", five),
            ("r", three),
            (own[0], one),
            (own[1], three),
            (other[0], zero),
        ];
        add(prover, JetKind::Power, Some((Bus::Power, side)), &pins);
        set(prover, &[(own[2], Fr::ZERO)]);
        let pins = [("a", two), ("b", VALUES.pairs[0]), ("x", three)];
        let rank = add(prover, JetKind::PowMod, Some((Bus::Power, 0)), &pins);
        set(prover, &[("level", Fr::ONE)]);
        let claim = [known(Jet::PowMod), two, VALUES.pairs[0], three];
        let case = Case::new(&prover.world, &claim, rank, prover.rows.clone()).unwrap();
        let kind = Kind::Jet(JetKind::Power);
        assert!(case.is_false());
        assert_eq!(case.verdict(Some((kind, lookup(clause(kind), (Bus::Gap, side))))), Ok(()));
        assert_lacks(&case, JetKind::Power, "gap");
    }
}

/// `1 + 1 = 3`, since that is so of the same operands.
#[test]
fn an_operation_does_not_rest_on_itself() {
    let (random, claim) =
        (&mut Generator::new(1), [known(Jet::Add), word_id(1), word_id(1), word_id(3)]);
    let prover = &mut Prover::new(VALUES.world.clone(), random);
    let pins = Vec::from_iter(["jet", "a", "b", "r"].into_iter().zip(claim));
    let rank = add(prover, JetKind::Repack, Some((Bus::Op, 0)), &pins);
    assert_lacks(
        &Case::new(&prover.world, &claim, rank, prover.rows.clone()).unwrap(),
        JetKind::Repack,
        "op",
    );
}

/// Beside the rows of a true statement, a limb that is its own rest, and one whose rest is zero.
#[test]
fn a_natural_is_finite_and_ends_in_no_zero_limb() {
    let claim = [known(Jet::Add), word_id(1), word_id(1), word_id(2)];
    for is_cyclic in [true, false] {
        let random = &mut Generator::new(1);
        let prover = &mut Prover::new(VALUES.world.clone(), random);
        let rank = prover.fact((Bus::Op, claim.to_vec())).unwrap();
        let case =
            |prover: &Prover| Case::new(&prover.world, &claim, rank, prover.rows.clone()).unwrap();
        assert!(!case(prover).is_false());
        assert_eq!(case(prover).verdict(None), Ok(()));

        let n = crate::world::World::node_id(prover.world.nodes.len());
        let rest = if is_cyclic { big_id(n) } else { Fr::ZERO };
        prover.world.apply([word_id(1), rest]);
        let pins = [("n", n), ("length", 2.into()), ("next", is_cyclic.into()), ("beyond", rest)];
        add(prover, JetKind::Limb, Some((Bus::Limb, 0)), &pins);
        assert_lacks(&case(prover), JetKind::Limb, "limb");
        if !is_cyclic {
            prover.rows.push((Kind::Jet(JetKind::TopLimb), Vec::new()));
            assert_lacks(&case(prover), JetKind::TopLimb, "byte");
        }
    }
}
