//! The prelude against num-bigint and the standard library, eagerly and under both rule sets.

use std::fmt::Debug;

use num_bigint::BigUint;
use proptest::prelude::*;
use treeproof_vm::{Node, NodeId, Store, Strategy as Order};

use crate::{Machine, assert_eager, assert_runs, seeded};

/// Checks many expressions over the arguments `a` and `b` in one run.
#[track_caller]
fn assert_all(a: &dyn Debug, b: &dyn Debug, table: &[(&str, &dyn Debug)]) {
    let expressions: Vec<_> = table.iter().map(|&(text, _)| text).collect();
    let program = format!(r"\a \b [{}]", expressions.join(", "));
    for mut machine in Machine::both() {
        let results = machine.run(Order::Eager, &program, &[format!("{a:?}"), format!("{b:?}")]);
        let wanted: Vec<_> = table.iter().map(|&(_, value)| value).collect();
        let wanted = machine.tree(&format!("{wanted:?}"));
        let [results, wanted] = [results, wanted].map(|list| machine.store.as_list(list).unwrap());
        // With constants in place of the arguments, the compiler does the work.
        let closed = machine.tree(&format!("({program}) {a:?} {b:?}"));
        assert_eq!(machine.store.as_list(closed).as_ref(), Some(&results), "{a:?}, {b:?}");
        for (index, text) in expressions.iter().enumerate() {
            assert_eq!(results[index], wanted[index], "{text} on {a:?}, {b:?}, {}", machine.rules);
        }
    }
}

fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    if *b == BigUint::ZERO { a.clone() } else { gcd(b, &(a % b)) }
}

fn assert_arithmetic(a: &BigUint, b: &BigUint) {
    let minus = |a: &BigUint, b: &BigUint| a.max(b) - b;
    let (quotient, remainder) =
        if *b == BigUint::ZERO { (BigUint::ZERO, a.clone()) } else { (a / b, a % b) };
    let exponent = u32::try_from(b % 5u8).unwrap();
    assert_all(
        a,
        b,
        &[
            ("succ a", &(a + 1u8)),
            ("pred a", &minus(a, &1u8.into())),
            ("double a", &(a * 2u8)),
            ("half a", &(a / 2u8)),
            ("[is_zero a, is_odd a, is_nat a]", &[*a == BigUint::ZERO, a.bit(0), true]),
            ("add a b", &(a + b)),
            ("sub a b", &minus(a, b)),
            ("mul a b", &(a * b)),
            ("div a b", &quotient),
            ("mod a b", &remainder),
            ("snd (divmod a b)", &remainder),
            ("pow a (mod b 5)", &a.pow(exponent)),
            ("gcd a b", &gcd(a, b)),
            ("[eq a b, lt a b, le a b, gt a b, ge a b]", &[a == b, a < b, a <= b, a > b, a >= b]),
            ("[eq a a, lt a a, le a a]", &[true, false, true]),
            ("[bit_and a b, bit_or a b, bit_xor a b]", &[a & b, a | b, a ^ b]),
            ("[shift_left a (mod b 5), shift_right a (mod b 5)]", &[a << exponent, a >> exponent]),
            ("mul_mod a a (succ b)", &(a * a % (b + 1u8))),
            ("pow_mod a b (succ b)", &a.modpow(b, &(b + 1u8))),
            ("[min a b, max a b]", &[a.min(b), a.max(b)]),
        ],
    );
}

#[test]
fn arithmetic_is_right_on_the_smallest_numbers() {
    for (a, b) in (0..8u8).flat_map(|a| (0..8u8).map(move |b| (a, b))) {
        assert_arithmetic(&a.into(), &b.into());
    }
    assert_eager("pow", &["3", "200"], &BigUint::from(3u8).pow(200).to_string());
}

#[test]
fn booleans_pairs_and_options() {
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        assert_all(
            &a,
            &b,
            &[
                ("[not a, and a b, or a b, xor a b]", &[!a, a && b, a || b, a != b]),
                ("[foldr and true [a, b], foldr or false [a, b]]", &[a && b, a || b]),
                ("[if a 1 2, id if a 1 2, match_bool 1 2 a]", &[if a { 1 } else { 2 }; 3]),
                ("[fst (pair a b), snd (pair a b), flip const a b]", &[a, b, b]),
                ("match_option true not (if a (some b) none)", &!(a && b)),
            ],
        );
    }
    assert_eager(r"\c if c 1 2", &["12"], "1");
}

#[test]
fn strings_are_lists_of_unicode_scalar_values() {
    assert_eager(r"\s append (reverse s) s", &["\"añ🤡\""], "\"🤡ñaañ🤡\"");
    for point in [0, 0xd7ff, 0xd800, 0xdfff, 0xe000, 0x10ffff, 0x110000] {
        let is_valid = char::from_u32(point).is_some();
        assert_eager("is_string", &[format!("[97, {point}]")], &is_valid.to_string());
    }
}

#[test]
fn bytes_are_naturals_below_256() {
    for (list, is_valid) in [("[0, 255]", true), ("[256]", false), ("[[false]]", false)] {
        assert_eager("is_bytes", &[list], &is_valid.to_string());
    }
}

#[test]
fn size_and_equal_take_programs_eagerly() {
    for mut machine in Machine::both() {
        for program in ["size", "equal", "fix", "sort", "gcd", "div", "is_nat"] {
            let tree = machine.tree(program);
            let size = machine.store.nat(&(machine.store.unshared_size(tree) as u64).into());
            assert_eq!(machine.run(Order::Eager, "size", &[program]), size);
        }
    }
    assert_eager("equal", &["sort", "sort"], "true");
    assert_eager("equal", &["sort", "sort_by lt"], "false");
}

#[test]
fn a_stem_that_hides_a_loop_can_still_be_inspected() {
    let trap = r"△ (fix \self \x self (△ x))";
    assert_runs(
        Order::Auto,
        r"\t [is_stem t, is_nat t, equal t t]",
        &[trap],
        "[true, false, true]",
    );
}

/// Any small tree, and often one that is nearly a list of booleans.
fn tree() -> impl Strategy<Value = String> {
    let data = prop_oneof![Just("△".to_owned()), Just("(△ △)".to_owned())];
    data.prop_recursive(5, 16, 4, |inner| {
        prop_oneof![
            inner.clone().prop_map(|x| format!("(△ {x})")),
            (inner.clone(), inner.clone()).prop_map(|(x, y)| format!("(△ {x} {y})")),
            prop::collection::vec(inner, 0..4).prop_map(|items| format!("[{}]", items.join(", "))),
        ]
    })
}

fn is_nat(store: &mut Store, tree: NodeId) -> bool {
    store.as_nat(tree).is_some_and(|value| store.nat(&value) == tree)
}

fn natural() -> impl Strategy<Value = BigUint> {
    (any::<u128>(), 48..128u32).prop_map(|(bits, shift)| (bits >> shift).into())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn arithmetic_agrees_with_num_bigint(a in natural(), b in natural()) {
        assert_arithmetic(&a, &b);
    }

    #[test]
    fn lists_agree_with_the_standard_library(
        a in prop::collection::vec(0..40u64, 0..14),
        b in prop::collection::vec(0..40u64, 0..6),
    ) {
        let items = || a.iter().copied();
        let (mut sorted, mut by_tens) = (a.clone(), a.clone());
        sorted.sort_unstable();
        by_tens.sort_by_key(|x| x / 10);
        let cut = b.len().min(a.len());
        assert_all(&a, &b, &[
            ("map succ a", &Vec::from_iter(items().map(|x| x + 1))),
            ("filter is_odd a", &Vec::from_iter(items().filter(|x| x % 2 == 1))),
            (r"foldl (\s add (double s)) 1 a", &items().fold(1, |s, x| 2 * s + x)),
            (r"foldr (\x \s add x (double s)) 1 a", &items().rfold(1, |s, x| 2 * s + x)),
            ("[length a, sum a]", &[a.len() as u64, items().sum()]),
            ("[head a, nth (length b) a]", &[0, b.len()].map(|at| a.get(at).unwrap_or(&0))),
            ("tail a", &a.get(1..).unwrap_or_default()),
            ("append a b", &[&a[..], &b].concat()),
            ("concat [b, a, b]", &[&b[..], &a, &b].concat()),
            ("reverse a", &Vec::from_iter(items().rev())),
            ("[map fst (zip a b), map snd (zip a b)]", &[&a[..cut], &b[..cut]]),
            ("zip_with mul a b", &Vec::from_iter(items().zip(&b).map(|(x, y)| x * y))),
            ("sort a", &sorted),
            (r"sort_by (\x \y le (div x 10) (div y 10)) a", &by_tens),
            ("[take (length b) a, drop (length b) a]", &[&a[..cut], &a[cut..]]),
            ("range (length a)", &Vec::from_iter(0..a.len())),
            ("all (lt 4) a", &items().all(|x| x > 4)),
            ("any (lt 34) a", &items().any(|x| x > 34)),
            ("[is_nil a, equal a b, equal a a]", &[a.is_empty(), a == b, true]),
        ]);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_tree_can_be_measured_compared_and_tested(a in tree(), b in tree()) {
        let program = r"\a \b [size a, equal a b, equal a a, is_leaf a, is_stem a, is_fork a,
            is_bool a, is_nat a, is_list a, is_list_of is_nat a, is_option_of is_bool a,
            is_pair_of is_leaf is_bool a]";
        for mut machine in Machine::both() {
            let results = machine.run(Order::Auto, program, &[&a, &b]);
            let (a, b) = (machine.tree(&a), machine.tree(&b));
            let store = &mut machine.store;
            let node = store.node(a);
            let is_bool = |tree| store.as_bool(tree).is_some();
            let answers = [
                a == b,
                true,
                node == Node::Leaf,
                matches!(node, Node::Stem(_)),
                matches!(node, Node::Fork(..)),
                is_bool(a),
                is_nat(&mut store.clone(), a),
                store.as_list(a).is_some(),
                store.as_list(a).is_some_and(|xs| xs.iter().all(|&x| is_nat(&mut store.clone(), x))),
                node == Node::Leaf || matches!(node, Node::Stem(x) if is_bool(x)),
                matches!(node, Node::Fork(NodeId::LEAF, y) if is_bool(y)),
            ];
            let mut wanted = vec![store.nat(&(store.unshared_size(a) as u64).into())];
            wanted.extend(answers.map(|answer| store.bool(answer)));
            prop_assert_eq!(store.as_list(results), Some(wanted));
        }
    }
}
