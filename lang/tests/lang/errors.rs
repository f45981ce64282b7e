//! Errors name the place and the cause.

use proptest::prelude::*;
use treeproof_lang::compile;
use treeproof_vm::{Rules, Store};

use crate::{refusal, seeded};

#[test]
fn an_error_shows_the_line_with_the_place_marked() {
    let shown = "line 2, column 7: unknown name `lenght`; did you mean `length`?\n  \
                 2 | λx.   lenght x\n    |       ^^^^^^";
    assert_eq!(refusal("a = 1\nλx.\t\u{a0} lenght x\n").to_string(), shown);
}

#[test]
fn each_mistake_has_its_place_and_cause() {
    for (text, position, cause) in [
        ("f = (add 1\ng = 2\ng", (1, 5), "never closed"),
        ("length “hi”", (1, 8), "quotes must be straight"),
        (r"\f Xs.f Xs", (1, 4), "put a space after it"),
        (r"\f List.map f", (1, 4), "--library"),
        ("[1, 2", (1, 1), "never closed"),
        ("(1]", (1, 3), "expected `)`"),
        ("1)", (1, 2), "closes nothing"),
        ("()", (1, 2), "expected an expression"),
        ("a =\n1", (1, 4), "expected an expression"),
        ("add 1 $", (1, 8), "expected an expression"),
        (r"\x", (1, 3), "expected an expression"),
        (r"\1 1", (1, 2), "name of a variable"),
        ("\"open\n1", (1, 1), "never closed"),
        (r#""a\qb""#, (1, 3), "unknown escape"),
        ("'ab'", (1, 1), "one character"),
        ("succ 0x10", (1, 6), "decimal digits alone"),
        (r"\x add 2x", (1, 8), "decimal digits alone"),
        ("List.map succ", (1, 1), "`map`"),
        ("1 + 2", (1, 3), "no operators"),
        ("f x = x", (1, 5), "only a name"),
        ("1, 2", (1, 2), "end of the statement"),
        ("List = Nil | cons", (1, 14), "capital"),
        ("f = \\x f x\nf", (1, 8), "fix"),
        ("a = b\nb = 1\na", (1, 5), "further down"),
        ("unused = nowhere\n1", (1, 10), "unknown name"),
        (r"\count cuont", (1, 8), "`count`"),
        ("_add", (1, 1), "unknown name"),
        ("import \"a.lamb\"", (1, 1), "use \""),
        ("a = 1\n", (1, 6), "no program"),
        ("", (1, 1), "no program"),
        ("# rules: triag\n1", (1, 1), "`original` or `triage`"),
        ("# rules: triage\n# rules: original\n1", (2, 1), "also declares"),
    ] {
        let error = refusal(text);
        assert_eq!((error.position(), error.is_limit()), (Some(position), false), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_source_compiles_for_no_rules_but_those_it_declares() {
    let refused = compile(&mut Store::new(), "# rules: triage\n1", None, Some(Rules::Original));
    assert!(refused.unwrap_err().to_string().contains("declares the triage rules"));
}

#[test]
fn an_error_is_short_and_cannot_steer_a_terminal() {
    let filler = "1 ".repeat(10_000);
    let shown = refusal(&format!("{filler}{} {filler}", "x".repeat(10_000))).to_string();
    assert!(shown.len() < 500, "{shown}");
    let shown = refusal("\"\u{1b}[2J\u{9b}\u{202e}\" \u{1b}").to_string();
    assert!(!shown.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{shown}");
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn no_text_makes_the_compiler_panic(
        text in r#"(x|A|if|\\x|[ \n\\λ△()\[\]{}.,;:=|$'"\#1é]| |use|and){0,16}"#,
    ) {
        if let Err(error) = compile(&mut Store::new(), &text, None, None) {
            prop_assert!(error.position().is_some(), "{error}");
        }
    }
}
