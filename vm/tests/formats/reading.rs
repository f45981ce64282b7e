//! Text as people and other tools save it, and what is said about broken text.

use proptest::prelude::*;
use treeproof_vm::Format::{self, Bool, Code, Dag, List, Minbin, Nat, Term, Ternary};
use treeproof_vm::{Store, decode_text};

use crate::{convert, seeded};

/// One tree in each format, with a space wherever blanks may stand.
const IDENTITY: [(Format, &str); 4] = [
    (Ternary, "21 1\n00\n"),
    (Minbin, "0010 10\n111\n"),
    (Term, "△ (△\n(△ △)) △\n"),
    (Dag, "k △ △\n△k △ k\nsk △ △k\ni sk △\ni\n"),
];

fn complaint(format: Format, text: &str) -> String {
    format.read(&mut Store::new(), text).unwrap_err().to_string()
}

#[test]
fn every_way_to_save_a_file_gives_the_same_tree() {
    for (format, clean) in IDENTITY {
        let marked = format!("\u{feff}{clean}");
        let files: [Vec<u8>; 11] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|symbol| u32::from(symbol).to_le_bytes()).collect(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.replace('\n', " \u{a0}\n\n").into(),
            clean.replace(' ', "\t\u{a0}\u{200b}").into(),
            clean.trim_end().into(),
        ];
        for file in files {
            assert_eq!(convert(format, &decode_text(&file).unwrap(), Ternary), "21100");
        }
    }
}

#[test]
fn bytes_that_are_not_text_are_located() {
    let error = decode_text(b"one\r\ncaf\xe9").unwrap_err();
    assert_eq!((error.line, error.column), (2, 4));
    assert!(error.cause.contains("code page"));
    assert!(decode_text(b"\xff\xfe1\x00\x00\xd8").unwrap_err().cause.contains("UTF-16"));
    assert!(decode_text(b"\x7fELF\0\0\0\0").unwrap_err().cause.contains("binary"));
}

#[test]
fn a_term_has_many_spellings() {
    for term in ["Δ(Δ(ΔΔ))Δ", "t (t (t t)) t", "(* @ (* @ (*@*))) @ *", "⋆ (⋆ ((⋆) ⋆)) ⋆"]
    {
        assert_eq!(convert(Term, term, Ternary), "21100");
    }
}

#[test]
fn a_dag_takes_aliases_labels_and_names_defined_again() {
    let dag = ":k △ △\n0 :k\n0 △ 0\nBool.x:1 △ 0\nleaf △\n0 Bool.x:1 leaf\nid 0\nid";
    assert_eq!(convert(Dag, dag, Ternary), "21100");
}

#[test]
fn data_follows_the_conventions() {
    assert_eq!(convert(Nat, "6", Ternary), "202102100");
    assert_eq!(convert(Bool, "true", Ternary), "10");
    assert_eq!(convert(List, "[ 1, 0,\n2, ]", Ternary), "221002022021000");
    assert_eq!(convert(List, "[[true],[],[false,true]]", List), "[1,0,2]");
    assert_eq!(convert(Format::String, "h😀", List), "[104,128512]");
    assert_eq!(convert(Ternary, "210200", Nat), "1");
}

#[test]
fn broken_text_gets_its_place_and_cause() {
    for (format, text, expected) in [
        (Ternary, "", "line 1, column 1: expected 0, 1 or 2, but the text is empty"),
        (Ternary, "21\n13", "line 2, column 2: expected 0, 1 or 2, not '3'"),
        (Ternary, "210\n", "line 1, column 4: expected 0, 1 or 2, but the text ends here"),
        (Ternary, "100", "line 1, column 3: expected nothing after a complete tree"),
        (Minbin, "012", "line 1, column 3: expected 0 or 1, not '2'"),
        (Term, "△ (△ (△)", "line 1, column 3: this '(' is never closed"),
        (Term, "△ △)", "line 1, column 4: this ')' closes nothing"),
        (Term, "△ ()", "line 1, column 4: expected △ or '(', not ')'"),
        (Term, "△ @", "line 1, column 4: expected △ or '(', but the text ends here"),
        (Term, "? ?", "line 1, column 1: expected △ or '(', not '?' (a legacy code page"),
        (Dag, "a △ △\nb a c\nb", "line 2, column 5: \"c\" is not defined above"),
        (Dag, "a △ △ △\na", "line 1, column 7: a line of a dag has three words at most"),
        (Dag, "a △ △\n", "line 1, column 6: expected a last line"),
        (Dag, "a △ △\na\na", "line 3, column 1: expected nothing after"),
        (Code, "12x", "line 1, column 3: expected a digit, not 'x'"),
        (Nat, "-1", "line 1, column 1: expected a digit, not '-'"),
        (List, "[1 2]", "line 1, column 4: expected ',' or ']', not '2'"),
        (List, "[1,,2]", "line 1, column 4: expected a digit, not ','"),
        (List, "[1]]", "line 1, column 4: expected nothing after the list"),
    ] {
        let found = complaint(format, text);
        assert!(found.starts_with(expected), "{text:?}: {found}");
    }
}

#[test]
fn content_tells_the_format_or_is_refused() {
    let long = "20".repeat(20) + "0";
    let others = [(Ternary, &*long), (Nat, "24\n"), (Nat, "100"), (Bool, "true"), (List, "[1, 2]")];
    for (format, text) in IDENTITY[1..].iter().copied().chain(others) {
        assert_eq!(Format::recognize(text), Ok(Some(format)), "{text}");
    }
    for source in ["id = \\x x\nid", "size △", "# △\n△"] {
        assert_eq!(Format::recognize(source), Ok(None));
    }
    for ambiguous in ["10", "21100\n", "1", "3\n1\n4", "t △ △\nt"] {
        assert!(Format::recognize(ambiguous).unwrap_err().to_string().contains("ambiguous"));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_is_read_can_be_written_and_read_again(text in "[012△t()@\\[\\], \n]{0,12}") {
        for format in [Ternary, Dag, Minbin, Term, Code, Nat, List] {
            let mut store = Store::new();
            if let Ok(root) = format.read(&mut store, &text) {
                let dag = Dag.write(&store, root).unwrap();
                prop_assert_eq!(Dag.read(&mut store, &dag), Ok(root));
            }
        }
    }
}
