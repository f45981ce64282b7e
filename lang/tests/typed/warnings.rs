//! What a program defines and never uses.

use treeproof_lang::WarningKind::{UnusedDefinition, UnusedInput};

use crate::parse;

#[test]
fn a_check_that_was_left_out_gets_a_warning_at_its_line() {
    for (text, expected) in [
        ("secret b : Nat\na > 1", (UnusedInput, 2)),
        ("a = 10\na == 10", (UnusedInput, 1)),
        ("secret half : Nat = a / 2\nhalf > 1", (UnusedInput, 1)),
        ("ok = a > 10\ntrue", (UnusedDefinition, 2)),
        ("f x =\n  ok = x > 10\n  true\nf a", (UnusedDefinition, 3)),
        (
            "is_big x = x > 10 || is_big (x + 1)\na > 1\ntest \"t\" = is_big 11",
            (UnusedDefinition, 2),
        ),
    ] {
        let warnings = parse(&format!("secret a : Nat\n{text}")).warnings();
        let [warning] = &warnings[..] else { panic!("{text}: {warnings:?}") };
        assert_eq!(warning.kind(), expected.0, "{text}");
        assert!(warning.to_string().starts_with(&format!("line {},", expected.1)), "{warning}");
    }
}

#[test]
fn what_is_used_or_meant_gets_none() {
    for text in [
        "secret a : Nat\nsecret half : Nat = a / 2\nhalf * 2 == a",
        "public _nonce : Nat\nsecret a : Nat\n_left = 10 - a\nassert (a > 1)",
        "secret a : Nat\nroot x = x / 2\nsecret r : Nat = root a\nassert(r * r == a);",
        "double : Nat -> Nat\ndouble x = x + x",
    ] {
        assert_eq!(parse(text).warnings(), [], "{text}");
    }
}
