//! Typed and untyped files together.

use treeproof_lang::{Build, Entry, Error, Source, WarningKind, compile};
use treeproof_vm::{Evaluator, Rules, Store, Strategy};

use crate::{Compiled, parse};

const FILES: [(&str, &str); 5] = [
    (
        "odd.lamb",
        "opaque type Odd = Odd Nat\n_twice n = 2 * n\nodd n = Odd (_twice n + 1)\nvalue (Odd n) = n",
    ),
    (
        "more.lamb",
        "use \"odd.lamb\"\ntype Pair = (Odd, Odd)\ntotal ((a, b) : Pair) = value a + value b",
    ),
    (
        "old.lamb",
        "add = mul\nscore = \\xs foldl add 1 xs\npadded = \\_ [true, false]\ndigest = sha256",
    ),
    ("program.lamb", "secret x : Nat\nx"),
    ("asserting.lamb", "limit : Nat = 1\nassert (limit > 1) \"small\""),
];

fn beside_the_files(text: &str) -> Result<Source, Error> {
    let folder = tempfile::tempdir().unwrap();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    Source::parse(text, Some(&folder.path().join("main.lamb")))
}

fn run(text: &str, input: &str) -> Result<String, String> {
    let source = beside_the_files(text).map_err(|error| error.to_string())?;
    let mut compiled = Compiled::new(&source, Entry::Program, Build::Proved, Rules::Original);
    compiled.run(Strategy::Eager, &[input]).map_err(|failure| failure.to_string())
}

#[test]
fn a_typed_file_offers_its_public_names() {
    let using = |rest: &str| run(&format!("use \"more.lamb\"\nsecret n : Nat\n{rest}"), "3");
    assert_eq!(using("total (odd n, odd 0)").unwrap(), "8");
    assert!(using("_twice n").unwrap_err().contains("unknown name `_twice`"));
    assert!(using("value (Odd n)").unwrap_err().contains("opaque"));
    assert!(using("odd n == odd n").unwrap_err().contains("`Odd`"));
    assert!(using("use \"program.lamb\"\nn").unwrap_err().contains("cannot have inputs"));
    assert!(using("use \"asserting.lamb\"\nn").unwrap_err().contains("nothing would check this"));
    assert!(
        beside_the_files("use \"odd.lamb\"\nodd")
            .unwrap_err()
            .to_string()
            .contains("that file is typed")
    );
}

#[test]
fn an_untyped_file_is_called_through_a_type_that_is_tested() {
    let using =
        |rest: &str| run(&format!("use \"old.lamb\"\nsecret xs : List Nat\n{rest}"), "[2, 5]");
    // The file's own `add` is not the operator's.
    assert_eq!(using("score : List Nat -> Nat\nscore xs + 1").unwrap(), "11");
    assert_eq!(using("from_tree (apply score (to_tree xs)) == Some 10").unwrap(), "true");
    assert_eq!(
        using("digest : Bytes -> Bytes\ndigest (to_bytes xs) == sha256 (to_bytes xs)").unwrap(),
        "true"
    );
    assert!(using("score xs").unwrap_err().contains("give its type"));
    assert!(
        using("padded : Nat -> Nat\nunused = padded xs[0]\ntrue")
            .unwrap_err()
            .contains("did not give a Nat")
    );
}

#[test]
fn untyped_source_has_sha256() {
    let mut store = Store::new();
    let program = compile(&mut store, r"\m take 4 (sha256 m)", None, None).unwrap();
    let (message, start) = (store.string("abc"), store.string("\u{ba}\u{78}\u{16}\u{bf}"));
    let evaluator = Evaluator { jets: true, ..Evaluator::new(program.rules()) };
    assert_eq!(evaluator.run(&mut store, program.tree(), &[message]).unwrap().result, start);
}

#[test]
fn the_new_words_are_names_in_untyped_source() {
    for text in [
        "public = 1; secret = 2; type = 3; test = 4; match = 5; assert = 6; then = 7; public",
        "public = \\x x\nx = 1\n{\npublic x : 2,\nx : 3\n}",
        "type = \\x x\nA = 1\ntype A\n  b = 2\nb",
        "test = \\x x\ntest \"a\"; b = 1; b",
        "# secret x : Nat\n\"\nsecret x : Nat\n\"",
        "sha256 = 1; sha256",
    ] {
        assert!(!parse(text).is_typed(), "{text}");
        compile(&mut Store::new(), text, None, None).unwrap();
    }
}

#[test]
fn likely_slips_in_untyped_source_are_warned_of() {
    use WarningKind::{AppliedLiteral, DroppedLiteral, LeadingZero, RawLeafWithoutRules};
    for (text, kinds) in [
        ("[1 2 3]", &[AppliedLiteral][..]),
        ("[[1] [2]]", &[AppliedLiteral]),
        ("30;10;20", &[DroppedLiteral]),
        ("30\n# = 30\n20", &[]),
        ("[1,000, 2,000]", &[LeadingZero]),
        ("[1,0, 2, 007]", &[]),
        (r"\a \b △ (△ a) b", &[RawLeafWithoutRules]),
        (r"\x △ x 1 2", &[RawLeafWithoutRules]),
        ("# rules: triage\n\\x △ x 1 2", &[]),
        (r"\x △ △ x 1", &[]),
        (r"\x \xs △ x xs", &[]),
        ("△ (△ △) (△ 1 △)", &[]),
        ("△ (△ (△ △)) (△ △)", &[RawLeafWithoutRules]),
    ] {
        assert_eq!(
            Vec::from_iter(parse(text).warnings().iter().map(|warning| warning.kind())),
            kinds,
            "{text}"
        );
    }
    let shown = parse("\n[1 2]").warnings()[0].to_string();
    assert_eq!(shown, "line 2, column 2: a literal is applied to a literal; is a comma missing?");
}
