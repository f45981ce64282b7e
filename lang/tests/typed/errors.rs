//! Each mistake is refused at its place, with what was expected and what was found.

use treeproof_lang::{MAX_TYPED_NESTING, Source};
use treeproof_vm::{Rules, Store};

const INPUTS: &str = "secret a : Nat; secret s : String; secret p : { name : String, age : Nat }\n";

/// The source marks the place with `‸`.
#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (marked, cause) in cases {
        let before = marked.split('‸').next().unwrap();
        let place = (
            before.split('\n').count() + 1,
            before.rsplit('\n').next().unwrap().chars().count() + 1,
        );
        match Source::parse(&(INPUTS.to_owned() + &marked.replace('‸', "")), None) {
            Err(error) if error.position() == Some(place) && error.to_string().contains(cause) => {}
            Err(error) => wrong.push(format!("{marked}\n{error}")),
            Ok(_) => wrong.push(format!("{marked}\nis accepted")),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn slips_that_would_be_unsound() {
    assert_refused(&[
        ("‸ge a && true", "expected `Bool`, found `Nat -> Bool`; it lacks an argument"),
        ("lt ‸(find is_odd [a]) 18", "found `Option Nat`"),
        ("s == ‸a", "expected `String`, found `Nat`"),
        ("‸a > 1\na", "this condition is not used"),
        ("‸for_each [a]\ntrue", "is not used"),
        ("assert (a > 1) \"small\"\nok = a > 5‸", "not with a definition"),
        ("‸add a", "the result must be data"),
        ("‸not == not", "expected data, found `Bool -> Bool`"),
        ("a + ‸-1 > 0", "expected `Nat`, found an Int or a Decimal"),
        ("(1 : Decimal 2) * ‸0.075", "expected `Decimal 2`, found a Decimal 3 or finer"),
        ("(1 : Int) + ‸a", "convert it with `to_int`"),
        ("1 < a ‸< 3", "do not chain"),
        ("a ‸^ 2", "there is no `^`"),
        ("public b : Nat = ‸1", "only a secret"),
        ("secret f : ‸Nat -> Nat", "an input must be data"),
        ("opaque type Odd = Odd Nat\nsecret o : ‸List Odd", "`Odd` is not"),
        ("‸@id a", "cannot start with `@`"),
        ("‸_convert 0 a", "unknown name"),
        ("a\ntest \"t\" = ‸a > 1", "a test cannot see `a`"),
        ("a\ntest \"t\" = ‸main { a: 1, s: \"\" } == 1", "the input `p` is missing"),
    ]);
}

#[test]
fn matches_are_complete() {
    assert_refused(&[
        ("‸match [a] | [] -> 0 | [_] -> 1", "does not cover `_ :: _ :: _`"),
        (
            "‸match (Some a, true) | (None, _) -> 0 | (_, true) -> 1",
            "does not cover `(Some _, false)`",
        ),
        ("‸match a | 0 -> 0 | 1 -> 1", "does not cover `_`"),
        ("type T = A | B Nat\n‸match A | A -> 0", "does not cover `B _`"),
        ("‸match p | { age: 0 } -> 0", "does not cover `{ age: _ }`"),
        ("‸[x] = [a]\nx", "this pattern does not cover"),
        ("match a | _ -> 0 | ‸1 -> 1", "never reached"),
        ("match 1.5 | 1.5 -> 0 | ‸1.50 -> 1 | _ -> 2", "never reached"),
        ("match Some a | ‸Some -> 0 | None -> 1", "expected 1 pattern after `Some`, found 0"),
        ("match (a, a) | (x, ‸x) -> x", "`x` is here twice"),
    ]);
}

#[test]
fn types() {
    assert_refused(&[
        ("sum (map (\\x x.‸agee) [p])", "has no field `agee`; did you mean `age`?"),
        ("a.‸age", "only records have fields"),
        ("f x = x.pay\nf ‸p", "the field `pay` is missing"),
        ("length s ‸1", "one too many"),
        ("[1 ‸2]", "expected an operator or a comma"),
        ("length ‸a", "expected a list, a String or Bytes, found `Nat`"),
        ("if ‸a then 1 else 2", "expected `Bool`, found `Nat`"),
        ("if true then a else ‸s", "expected `Nat`, found `String`"),
        ("f : x -> x\nf y = ‸y + 1\na", "expected a number, found `x`"),
        ("f : x -> y\nf z = ‸z\na", "expected `y`, found `x`"),
        ("f x = x ‸x\na", "cannot hold itself"),
        ("‸p < p", "is not an ordered type"),
        ("secret b : ‸nat", "did you mean `Nat`?"),
        ("secret b : ‸List", "takes 1 type after it"),
        ("secret b : ‸Decimal", "number of places"),
        ("secret ‸a : Nat", "is here twice"),
        ("‸b : Nat\na", "no definition follows"),
        ("type T x = A | B ‸(T (x, x))\na", "the same parameters"),
        ("type Two x = Two x x\ntype T = A | B (Two T)\nsecret t : ‸T", "inside another `type`"),
        ("‸lenght s", "did you mean `length`?"),
        ("x = ‸y\ny = 1\nx", "before it is used"),
    ]);
}

#[test]
fn syntax() {
    assert_refused(&[
        ("if (a > 1) 1 2‸", "expected `then`"),
        ("assert a ‸> 1 \"small\"", "`assert (a == b) \"message\"`"),
        ("assert(a > 1, \"small\")‸", "`assert (a == b) \"message\"`"),
        ("[1,‸000, a]", "a comma parts two numbers"),
        ("[1,‸050.25]", "a comma parts two numbers"),
        ("a\n/‸/ why", "a comment starts with `#`"),
        ("‸// why\na", "a comment starts with `#`"),
        ("‸pub b : Nat", "starts with `public` or `secret`"),
        ("f = ‸(a + 1\ng = 2", "expected `)`"),
        ("{ name ‸= s }", "`name: value`"),
        ("‸2026-02-30", "no such day"),
        ("‸2x", "a space parts it"),
        ("‸hex\"abc\"", "two of the digits"),
        ("f x =\n  y = 1‸\na", "this block has no value"),
        ("f x =\n  y = 1\n    ‸z = 2\n  y\na", "indented further"),
        ("secret b : List‸<Nat>", "no angle brackets"),
        ("‸\"open", "never closed"),
    ]);
}

#[test]
fn what_is_too_large_is_refused() {
    let deep = MAX_TYPED_NESTING + 1;
    let doubling = (1..40).map(|n| format!("f{n} x = f{0} (f{0} x)\n", n - 1)).collect::<String>();
    let chain = (1..20_000).map(|n| format!("g{n} x = g{} x\n", n - 1)).collect::<String>();
    for text in [
        format!("{}a{}", "(".repeat(deep), ")".repeat(deep)),
        format!("a{}", " + 1".repeat(deep)),
        format!("p{}", ".age".repeat(deep)),
        format!("{}true", "!".repeat(deep)),
        format!("secret b : {}Nat{}", "List (".repeat(deep), ")".repeat(deep)),
        format!("match [a] | [{}] -> 1 | _ -> 0", "_,".repeat(deep)),
        format!("f0 x = (x, x)\n{doubling}a"),
        format!("g0 x = x\n{chain}g19999 a"),
        "assert (a > 1) \"small\"\n".repeat(20_000),
    ] {
        let source = Source::parse(&(INPUTS.to_owned() + &text), None);
        let error = source
            .and_then(|source| source.compile(&mut Store::new(), Rules::Original))
            .unwrap_err();
        assert!(error.is_limit(), "{error}");
    }
}
