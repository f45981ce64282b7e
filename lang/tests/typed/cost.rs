//! A typed program takes no more rows than untyped code with the same checks.

use treeproof_lang::{Build, compile};
use treeproof_vm::Strategy;

use crate::Compiled;

#[test]
fn typed_code_costs_no_more_than_code_written_by_hand() {
    let numbers = format!("{:?}", Vec::from_iter((1..200).map(|n| n * 37 % 211)));
    let staff = Vec::from_iter((0..200).map(|n| format!("{{ age: {n}, pay: {} }}", n * n)));
    let staff = format!("[{}]", staff.join(", "));
    let mut dearer = Vec::new();
    for (typed, by_hand, input) in [
        (
            "secret staff : List { age : Nat, pay : Nat }\nsum (map (\\p p.pay) (filter (\\p p.age >= 18) staff))",
            r"\s if (is_list_of (is_pair_of is_nat is_nat) s) (sum (map snd (filter (\p le 18 (fst p)) s))) (_fail 1)",
            &*staff,
        ),
        (
            "secret xs : List Nat\nsort xs",
            r"\xs if (is_list_of is_nat xs) (sort xs) (_fail 1)",
            &numbers,
        ),
        (
            "secret xs : List Nat\nfoldl (\\left x -> left - x) 99999 xs",
            r"\xs if (is_list_of is_nat xs) (fix (\go \left \xs match_list left (\x \xs if (le x left) (go (sub left x) xs) (_fail 2)) xs) 99999 xs) (_fail 1)",
            &numbers,
        ),
        (
            "secret n : Nat\nsteps n = if n == 1 then 0 else 1 + steps (if n % 2 == 0 then n / 2 else 3 * n + 1)\nsteps n",
            r"\n if (is_nat n) (fix (\steps \n if (eq n 1) 0 (add 1 (steps (if (eq (mod n 2) 0) (div n 2) (add (mul 3 n) 1))))) n) (_fail 1)",
            "27",
        ),
        (
            "secret xs : List Nat\nmap (\\x 1000 / x) xs",
            r"\xs if (is_list_of is_nat xs) (if (any is_zero xs) (_fail 2) (map (div 1000) xs)) (_fail 1)",
            &numbers,
        ),
    ] {
        let mut compiled = Compiled::program(typed, Build::Proved);
        let (inputs, evaluator) = (compiled.inputs(&[input]), compiled.evaluator(Strategy::Eager));
        let by_hand = compile(&mut compiled.store, by_hand, None, None).unwrap().tree();
        let [ours, theirs] = [compiled.program.tree(), by_hand]
            .map(|program| evaluator.trace(&mut compiled.store, program, &inputs).unwrap().0);
        assert_eq!(ours.result, theirs.result, "{typed}");
        println!("{} rows, and {} by hand", ours.rows, theirs.rows);
        dearer.extend((ours.rows > theirs.rows).then_some((typed, ours.rows, theirs.rows)));
    }
    assert_eq!(dearer, []);
}
