use treeproof_data::{Builder, Reading, Type};
use treeproof_vm::Store;

use crate::{assert_refused, file};

fn account() -> Type {
    let note = Type::option(Type::String);
    Type::record([("id", Type::Nat), ("due", Type::Decimal(2)), ("on", Type::Date), ("note", note)])
}

#[test]
fn json_and_toml_keep_every_digit() {
    let value = "{ id: 18446744073709551617, due: 90071992547409.93, on: 2026-12-21, note: None }";
    let json =
        r#"{"ID": 18446744073709551617, "due": 90071992547409.93, "on": "2026-12-21", "x": 1}"#;
    assert_eq!(file("json", json, &account()), value);
    let toml = "id = 0x1_0000_0000_0000_0001\ndue = 90_071_992_547_409.93\non = 2026-12-21";
    assert_eq!(file("toml", toml, &account()), value);
    assert_eq!(file("toml", "xs = [+1, 0b11]", &Type::list(Type::Nat)), "[1, 3]");
    assert_eq!(file("jsonl", "1\n\n2\n", &Type::list(Type::Nat)), "[1, 2]");
}

#[test]
fn faults_in_json_are_named() {
    for (json, cause) in [
        (r#"{"id": 1, "id": 2, "due": 0, "on": "2026-12-21"}"#, "the field id is given twice"),
        (r#"{"id": 1, "on": "2026-12-21"}"#, "the field due is missing"),
        (r#"{"id": 1, "due": null, "on": "2026-12-21"}"#, "field due: expected Decimal 2"),
        ("{\n  \"id\": 1,\n}", "line 3, column 1: not JSON: it has no comma after"),
        ("// note\n{}", "no comments"),
        ("{} {}", "trailing"),
        ("", "empty"),
    ] {
        assert_refused(&file("json", json, &account()), cause);
    }
}

#[test]
fn text_and_bytes_are_a_file_s_content() {
    assert_eq!(file("jwt", "a.b\r\n", &Type::String), r#""a.b""#);
    assert_eq!(file("bin", b"\xff\r\n", &Type::Bytes), "hex:ff0d0a");
    assert_eq!(file("hex", "00 FF\n", &Type::Bytes), "hex:00ff");
    assert_eq!(file("txt", "ada\nbob, jr\n", &Type::list(Type::String)), r#"["ada", "bob, jr"]"#);
    assert_refused(&file("json", "{}", &Type::String), "text:PATH");
}

#[test]
fn an_error_shows_no_data_unless_it_is_asked_to() {
    let rows = Type::list(Type::record([("pay", Type::Nat)]));
    for (extension, text, place) in [
        ("csv", "who,pay\nAda,1\n\nBob,4711x\n", "row 4, column 2 (pay)"),
        ("csv", "who,pay\nAda,\"4711\n", "line 2, column 5"),
        ("csv", "4711,4711\n", "no row is a header"),
        ("json", r#"[{"pay": 1}, {"pay": -4711}]"#, "item 2, field pay"),
        ("json", r#"[{"pay": 4711x}]"#, "line 1, column 14"),
        ("toml", "a4711 = 1\na4711 = 2", "line 2, column 1"),
        ("toml", "a = x4711", "line 1, column 5"),
        ("txt", "[{ pay: x4711 }]", "item 1, field pay"),
    ] {
        let mut store = Store::new();
        let mut builder = Builder::new(&mut store, Reading::default(), usize::MAX);
        let error = builder.file(extension, text.as_bytes(), &rows).unwrap_err();
        let said = format!("{error} {error:?}");
        assert!(said.contains(place) && !said.contains("4711"), "{said}");
    }
}

#[test]
fn blanks_round_a_token_are_no_part_of_it() {
    assert_eq!(file("jwt", " a.b.c \r\n\r\n", &Type::String), r#""a.b.c""#);
    assert_eq!(file("txt", " a.b.c \n\n", &Type::String), r#"" a.b.c \n""#);
}

#[test]
fn a_text_that_spells_bytes_is_not_taken_for_them() {
    let hash = "0f".repeat(32);
    for text in ["hex:00ff\n", &format!("{hash}\r\n"), &format!("0x{hash}")] {
        assert_refused(&file("txt", text, &Type::Bytes), "bytes:PATH");
    }
    assert_eq!(file("hex", "hex:00ff\n", &Type::Bytes), "hex:00ff");
    assert_eq!(file("txt", "cafe", &Type::Bytes), "hex:63616665");
}
