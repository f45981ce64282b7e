//! Plain code costs what it computes. These count instructions and calls, which rows follow.

use treeproof_lang::{Edition, Source};
use treeproof_vm::{EvalError, Evaluator, Strategy, Subterms};

use crate::{Machine, assert_eager, assert_runs};

impl Machine {
    /// The instructions that an eager run executes, and the arguments that they pass.
    fn work(&mut self, program: &str, arguments: &[&str]) -> (u64, usize) {
        let arguments: Vec<_> = arguments.iter().map(|text| self.tree(text)).collect();
        let tree = self.tree(program);
        let (strategy, jets) = (Strategy::Eager, true);
        let evaluator = Evaluator { strategy, jets, ..Evaluator::new(self.rules) };
        let (outcome, trace) = evaluator.trace(&mut self.store, tree, &arguments).unwrap();
        (outcome.rows, trace.frames.cells.len())
    }

    /// The same for each further turn of a loop, whose count is the last argument.
    fn turn(&mut self, program: &str, arguments: &[&str]) -> (u64, usize) {
        let [few, many] = ["100", "200"].map(|n| self.work(program, &[arguments, &[n]].concat()));
        ((many.0 - few.0) / 100, (many.1 - few.1) / 100)
    }

    fn nodes(&mut self, program: &str) -> usize {
        let tree = self.tree(program);
        Subterms::new(&self.store, &[tree]).ids().len()
    }
}

#[test]
fn a_turn_costs_the_same_with_twelve_variables_as_with_two() {
    let names = "a b c d e f g h i j k l";
    let all = names.replace(' ', ", ");
    for mut machine in Machine::both() {
        let two = machine.turn(r"λa b. fix λself n. if n (self (pred n)) [a, b]", &["1", "2"]);
        assert_eq!(two.0, 3);
        for program in [
            format!("λ{names}. fix λself n. if n (self (pred n)) [{all}]"),
            format!("fix λself {names} n. if n (self {names} (pred n)) [{all}]"),
        ] {
            let twelve = machine.turn(&program, &["1"; 12]);
            assert!(twelve.0 == two.0 && twelve.1 <= two.1, "{twelve:?} and {two:?}");
        }
    }
}

#[test]
fn functions_of_functions_cost_what_the_loop_by_hand_does() {
    let by_hand = r"\n fix (\self \s match_list s \x \xs self (add s (mul x x)) xs) 0 (range n)";
    let own_fold = r"fold = fix \self \f \s match_list s \x self f (f s x);
        \n fold (\s compose (add s) \x mul x x) 0 (range n)";
    for mut machine in Machine::both() {
        let wanted = machine.turn(by_hand, &[]);
        assert_eq!(machine.turn(r"\n foldl (\s \x add s (mul x x)) 0 (range n)", &[]), wanted);
        assert_eq!(machine.turn(own_fold, &[]), wanted);
    }
}

#[test]
fn a_choice_of_the_users_own_costs_what_if_does() {
    let fibonacci = r"fix \f \n when (lt n 2) n (add (f (sub n 1)) (f (sub n 2)))";
    let large = format!(r"\c \a \b if c ({} a) b", "id $ ".repeat(40));
    for mut machine in Machine::both() {
        let wanted = machine.turn(&fibonacci.replace("when", "if"), &[]);
        for when in [r"\c \a \b if c a b", "if", r"\c \a \b match_bool b a (not c)", &large] {
            assert_eq!(machine.turn(&format!("when = {when}; {fibonacci}"), &[]), wanted, "{when}");
        }
    }
}

#[test]
fn a_value_is_computed_once_and_only_where_it_is_needed() {
    for mut machine in Machine::both() {
        for (program, as_cheap) in [
            (r"\x pair (mul x x) (mul x x)", r"\x let (mul x x) \y pair y y"),
            (r"\x let (mul x x) \y if x 1 y", r"\x if x 1 (mul x x)"),
            (r"\x if x (if x (head x) 2) 3", r"\x if x (head x) 3"),
            (r"\x match_option 1 succ (if x (some x) none)", r"\x if x (succ x) 1"),
            (r"\x add (nth 2 x) (pow 2 3)", r"\x add (head (tail (tail x))) 8"),
        ] {
            assert_eq!(machine.work(program, &["7"]), machine.work(as_cheap, &["7"]), "{program}");
        }
    }
}

#[test]
fn nothing_runs_outside_its_guard() {
    for program in [
        r"\c \d pair (if c (_fail 1) 1) (if d (_fail 1) 2)",
        r"bad = add 1 (_fail 1); \c \d pair (if c bad 1) (if d bad 2)",
        r"\c \d if (or c d) (pair (_fail c) d) (pair 1 2)",
        r"\c \d pair (fst (pair 1 (_fail c))) (foldr (\_ \_ _fail d) 2 c)",
    ] {
        assert_eager(program, &["0", "0"], "pair 1 2");
    }
}

#[test]
fn what_is_forced_or_checked_fails_by_need_too() {
    for program in [r"\x _force (if x 1 (_fail 7)) \_ 2", r"\x add 1 (if x 1 (_fail 7))"] {
        assert_runs(Strategy::Lazy, program, &["1"], "2");
        for mut machine in Machine::both() {
            let (tree, zero) = (machine.tree(program), machine.tree("0"));
            let (strategy, jets) = (Strategy::Lazy, true);
            let evaluator = Evaluator { strategy, jets, ..Evaluator::new(machine.rules) };
            let error = evaluator.run(&mut machine.store, tree, &[zero]).unwrap_err();
            assert!(matches!(error, EvalError::Failed { .. }), "{error}");
        }
    }
}

#[test]
fn recursions_that_need_one_another_or_escape_work() {
    let count = r"fix \self \t succ (sum (map self t))";
    assert_eager(count, &["[[], [[], []], [[[]]]]"], "8");
    assert_eager(r"\apply fix \self \n if n (add 2 (apply self (pred n))) 0", &["id", "4"], "8");
    let continued = r"fix (\self \k \n if n (self (\r k (add n r)) (pred n)) (k 0)) id";
    assert_eager(continued, &["4"], "10");
    let z = r"Z = \f (\x f \v x x v) (\x f \v x x v)";
    assert_eager(&format!(r"{z}; \n Z (\s \n if n (add n (s (pred n))) 0) n"), &["4"], "10");
    let y = r"Y = \f (\x f (x (id x))) (\x f (id x x))";
    let fibonacci = r"\f \n if (lt n 2) n (add (f (sub n 1)) (f (sub n 2)))";
    assert_runs(Strategy::Auto, &format!(r"{y}; \n Y ({fibonacci}) n"), &["10"], "55");
    assert_runs(Strategy::Auto, r"\n fix (\self \n if n (self (pred n) id) id) n n", &["9"], "9");
}

#[test]
fn a_partial_application_that_is_data_stays_that_data() {
    assert_eager(r"\xs map (\x \y pair x y) xs", &["[1]"], "[△ 1]");
    assert_eager(r"\xs map const xs", &["[1]"], "[△ △ 1]");
    assert_eager(r"\x if x (\y x y) 0", &["5"], "5");
}

#[test]
fn code_grows_with_the_source_and_no_faster() {
    let doubling = |count| format!("f = succ\n{}\\x f x", "f = \\x f (f x)\n".repeat(count));
    let composing = |count| format!("f = succ\n{}\\x f x", "f = compose f f\n".repeat(count));
    let joining = |count| {
        let step = r"let (if (and (lt x 9) (is_odd x)) (add x 3) (if (or x y) y x)) \x ";
        format!(r"\y \x {}x", step.repeat(count))
    };
    let families: [&dyn Fn(usize) -> String; 3] = [&doubling, &composing, &joining];
    for mut machine in Machine::both() {
        for family in families {
            let [small, large] = [100, 400].map(|count| machine.nodes(&family(count)));
            assert!(large < 5 * small && large < 400 * 250, "{small}, {large}: {}", family(2));
        }
    }
}

#[test]
fn lambdas_and_leaves_alone_keep_their_first_trees() {
    let text =
        r"L = Nil | Cons h t; twice = \f compose f f; \x let (twice (Cons x) Nil) \l pair l 5";
    for Machine { mut store, rules } in Machine::both() {
        let [first, second] = [Edition::First, Edition::Second].map(|edition| {
            let source = Source::parse(text, None).unwrap().with_edition(edition);
            source.compile(&mut store, rules).unwrap().tree()
        });
        assert_eq!(first, second);
    }
}
