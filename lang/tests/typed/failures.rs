//! A check that is reached fails the run, used or not, and the failure says where.

use std::sync::Mutex;

use treeproof_lang::{Build, Entry};
use treeproof_vm::{Evaluator, Listener, NodeId, Rules, Store, Strategy};

use crate::{BOTH, Compiled, parse};

const START: &str = "secret n : Nat
type Box a = Box a
less x = x - (1 : Nat)
positive x = assert (x > 0) \"zero\"
";

/// Each holds a check whose value the result does not need. It passes on 1 and fails on 0.
const UNUSED: [&str; 30] = [
    "n - 1",
    "1 / n",
    "1 % n",
    "1.5 / to_decimal n",
    "less n",
    "positive n",
    "(range n)[0]",
    "to_nat (to_int n - 1)",
    "0 * less n",
    "less n >= 0",
    "fst (1, less n)",
    "length [less n]",
    "is_some (Some (less n))",
    "Box (less n)",
    "{ a: 1, b: less n }.a",
    "{ { a: 1, b: 1 } with b: less n }.a",
    "const 1 (less n)",
    "const (less n)",
    "map less [1, n]",
    "take 0 (filter (\\x less x > 5) [1, n])",
    "foldl (\\_ x -> less x) 0 [n, 1]",
    "foldr (\\x _ -> less x) 0 [1, n]",
    "sort_by (\\a b -> less a <= less b) [3, 2, 1, n]",
    "sort_on less [n]",
    "zip_with (\\a _ -> less a) [n] [1]",
    "all (\\x less x < 9) [1, n]",
    "for_each [n, 1] positive",
    "map (\\f f n) [id, less]",
    "if n == 0 then fail \"zero\" else \\x x",
    "match Box less | Box f -> compose (const 1) f n",
];

#[test]
fn no_order_of_evaluation_passes_over_a_check() {
    for (at, unused) in UNUSED.into_iter().enumerate() {
        let in_place = format!("unused = {unused}\ntrue");
        let in_function = format!("f n =\n  unused = {unused}\n  true\nconst true (f n)");
        for (text, rules) in
            [in_place, in_function].into_iter().zip([BOTH[at % 2], BOTH[1 - at % 2]])
        {
            let mut compiled = Compiled::new(
                &parse(&(START.to_owned() + &text)),
                Entry::Program,
                Build::Proved,
                rules,
            );
            for strategy in [Strategy::Eager, Strategy::Lazy] {
                assert_eq!(compiled.run(strategy, &["1"]).as_deref(), Ok("true"), "{text}");
                assert!(compiled.run(strategy, &["0"]).is_err(), "{text}");
            }
            // By the five rules alone, the one run ends and the other does not.
            let mut plain = Evaluator { jets: false, ..compiled.evaluator(Strategy::Lazy) };
            for (n, steps) in [(1u8, 20_000_000), (0, 200_000)] {
                plain.limits.max_steps = steps;
                let argument = compiled.store.nat(&n.into());
                let outcome = plain.run(&mut compiled.store, compiled.program.tree(), &[argument]);
                assert_eq!(outcome.is_ok(), n == 1, "{text}");
            }
        }
    }
}

const LEDGER: &str = "secret payments : List Nat
pay balance amount = balance - amount
settle all = foldl (\\left amount -> pay left amount) 450 all
first = payments[0]
settle payments > 0 && first < 100
";

#[test]
fn a_failure_shows_its_line_and_its_callers() {
    let failure = |build, payments| {
        Compiled::program(LEDGER, build).run(Strategy::Eager, &[payments]).unwrap_err()
    };
    let place = "line 2, column 22: this subtraction goes below zero
  2 | pay balance amount = balance - amount
    |                      ^^^^^^^^^^^^^^^^";
    assert_eq!(failure(Build::Proved, "[9999]").to_string(), place);
    let callers = "
  called from line 3, column 37: settle all = foldl (\\left amount -> pay left amount) 450 all
  called from line 5, column 1: settle payments > 0 && first < 100";
    assert_eq!(failure(Build::Traced, "[9999]").to_string(), place.to_owned() + callers);

    let in_library = failure(Build::Traced, "[]");
    assert_eq!(
        (in_library.message(), in_library.position()),
        ("the index is out of range", Some((4, 9)))
    );
    let conjunct = failure(Build::Traced, "[100]");
    assert_eq!((conjunct.message(), conjunct.position()), ("the result is false", Some((5, 24))));
    assert_eq!(
        Compiled::program(LEDGER, Build::Proved).run(Strategy::Eager, &["[100]"]).unwrap(),
        "false"
    );
}

#[test]
fn a_function_that_uses_an_input_has_callers_too() {
    let text = "secret balance : Nat\npay n = balance - n\npay 1 + pay 9";
    let failure = Compiled::program(text, Build::Traced).run(Strategy::Eager, &["5"]).unwrap_err();
    assert!(failure.to_string().ends_with("called from line 3, column 9: pay 1 + pay 9"));
}

#[test]
fn a_default_needs_only_what_it_uses() {
    let source = parse(
        "public n : Nat\nassert (n > 5) \"small\"\nnext = n + 1\nnever = n - 9\nsecret m : Nat = next * 2\nm",
    );
    let mut compiled = Compiled::new(&source, Entry::Default(1), Build::Proved, Rules::Triage);
    assert_eq!(compiled.run(Strategy::Eager, &["3"]).unwrap(), "8");
}

#[derive(Default)]
struct Notes(Mutex<Vec<(u64, String)>>);

impl Listener for Notes {
    fn note(&self, store: &Store, label: u64, value: NodeId) {
        self.0.lock().unwrap().push((label, store.as_nat(value).unwrap().to_string()));
    }

    fn failure(&self, _: &Store, _: &[NodeId]) {}
}

#[test]
fn notes_are_heard_and_leave_the_proved_tree_alone() {
    let noted = "secret n : Nat\nnote \"n\" n\n# a comment\nassert (n > 1) \"other words\"\n(note \"square\" (n * n)) + 1";
    let mut compiled = Compiled::program(noted, Build::Traced);
    let (notes, arguments) = (Notes::default(), compiled.inputs(&["3"]));
    let evaluator = Evaluator { listener: Some(&notes), ..compiled.evaluator(Strategy::Eager) };
    evaluator.run(&mut compiled.store, compiled.program.tree(), &arguments).unwrap();
    let heard = notes.0.into_inner().unwrap().into_iter().map(|(label, value)| {
        let note = compiled.program.note(label).unwrap();
        format!("{} {} : {} = {value}", note.line, note.label, note.ty)
    });
    assert_eq!(Vec::from_iter(heard), ["2 n : Nat = 3", "5 square : Nat = 9"]);

    let mut store = Store::new();
    let bare = "secret n : Nat\nassert (n > 1) \"small\"\nn * n + 1";
    let [noted, bare] =
        [noted, bare].map(|text| parse(text).compile(&mut store, Rules::Original).unwrap().tree());
    assert_eq!(noted, bare);
}
