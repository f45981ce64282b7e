use treeproof_data::{Builder, Reading, Type, decode};
use treeproof_vm::{Format, Store};

use crate::{assert_refused, literal, shown};

#[test]
fn numbers_are_read_exactly() {
    for (text, value) in [
        ("0", "0"),
        ("007", "7"),
        ("0xff", "255"),
        ("0x1E5", "485"),
        ("1_000", "1000"),
        ("1,250,000", "1250000"),
        ("1.250.000", "1250000"),
        ("12,34,567", "1234567"),
        ("1\u{202f}250", "1250"),
        ("1’250", "1250"),
        ("12.0", "12"),
        ("5.2e4", "52000"),
        ("１２", "12"),
        ("-0", "0"),
        ("340282366920938463463374607431768211457", "340282366920938463463374607431768211457"),
    ] {
        assert_eq!(literal(text, &Type::Nat), value, "{text}");
    }
    for text in ["-1250.5", "−1,250.50", "-1.250,5", "1 250,50-", "-$1,250.50", "-1.2505e3"] {
        assert_eq!(literal(text, &Type::Decimal(2)), "-1250.50", "{text}");
    }
    assert_eq!(literal(".05", &Type::Decimal(2)), "0.05");
    assert_eq!(literal("0,125", &Type::Decimal(3)), "0.125");
    assert_eq!(literal("1.250", &Type::Decimal(3)), "1.250");
}

#[test]
fn a_number_is_never_guessed_or_rounded() {
    for text in ["1,250", "52.000"] {
        assert_refused(&literal(text, &Type::Nat), "--decimal-mark");
        assert_refused(&literal(text, &Type::Decimal(2)), "--decimal-mark");
    }
    let ty = Type::Decimal(2);
    let with = |mark| shown(&ty, &[("decimal-mark", mark)], |it| it.literal("1,250", &ty));
    assert_eq!([with("point"), with("comma")], ["1250.00", "1.25"]);
    assert_refused(&literal("0.125", &ty), "at most 2 decimal places");
    assert_refused(&literal("1.5", &Type::Int), "whole number");
    assert_refused(&literal("1e-2000000000", &Type::Int), "whole number");
    assert_refused(&literal("1e2000000000", &Type::Int), "digits");
    assert_refused(&literal("-1", &Type::Nat), "never negative");
    for text in
        ["", "NaN", "inf", "12 kg", "5%", "1 2", "1,2,3", "--1", "(1)", "1.", "0x", "$", "-"]
    {
        assert_refused(&literal(text, &Type::Int), "expected a number");
    }
}

#[test]
fn dates_are_read_in_every_spelling_that_has_one_meaning() {
    for text in [
        "2024-01-31",
        "2024/1/31",
        "20240131",
        "31/01/2024",
        "1/31/2024",
        "31.01.2024",
        "31 Jan 2024",
        "31-JAN-2024",
        "January 31st, 2024",
        "2024年1月31日",
        "2024-01-31T00:00:00Z",
        "1/31/2024 0:00",
    ] {
        assert_eq!(literal(text, &Type::Date), "2024-01-31", "{text}");
    }
    assert_eq!(literal("03/03/2026", &Type::Date), "2026-03-03");
    let with = |order| {
        shown(&Type::Date, &[("date-order", order)], |it| it.literal("03/04/2026", &Type::Date))
    };
    assert_eq!([with("dmy"), with("mdy")], ["2026-04-03", "2026-03-04"]);
    for (text, cause) in [
        ("03/04/2026", "--date-order"),
        ("2023-02-29", "no such day"),
        ("2024-31-01", "no such day"),
        ("31/01/24", "two digits"),
        ("45322", "count of days"),
        ("2024-01-31T23:00:00-05:00", "time of day"),
        ("soon", "YYYY-MM-DD"),
    ] {
        assert_refused(&literal(text, &Type::Date), cause);
    }
}

#[test]
fn each_value_has_the_tree_that_the_manual_gives() {
    let record = Type::record([("b", Type::Nat), ("a", Type::Bool)]);
    for (ty, text, term) in [
        (Type::Int, "-1", "△ (△ (△ △) △) (△ △)"),
        (Type::Decimal(1), "0.1", "△ (△ (△ △) △) △"),
        (Type::Date, "0001-01-02", "△ (△ △) △"),
        (Type::Bytes, "hex:00", "△ △ △"),
        (Type::option(Type::Nat), "0", "△ △"),
        (record, "{ b: 0, a: true }", "△ (△ △) △"),
    ] {
        let mut store = Store::new();
        let tree = Builder::new(&mut store, Reading::default(), 100).literal(text, &ty).unwrap();
        assert_eq!(Format::Term.write(&store, tree).unwrap(), term, "{text}");
    }
}

#[test]
fn a_second_tree_of_a_value_is_no_value() {
    for (ty, term) in [
        (Type::Nat, "△ △ △"),
        (Type::Int, "△ △ (△ △)"),
        (Type::String, "△ (△ △ △) △"),
        (Type::Bool, "△ (△ △)"),
        (Type::Tuple(vec![]), "△ △"),
    ] {
        let mut store = Store::new();
        let tree = Format::Term.read(&mut store, term).unwrap();
        assert!(decode(&store, tree, &ty).is_err(), "{ty}");
    }
}

#[test]
fn depth_and_size_are_limited() {
    let ty = Type::list(Type::Tree);
    assert_refused(&literal(&"[".repeat(100_000), &ty), "nested");
    assert_refused(&crate::file("json", "[".repeat(50_000) + &"]".repeat(50_000), &ty), "nested");

    let mut store = Store::new();
    let error = Builder::new(&mut store, Reading::default(), 100).file("", &[7; 200], &Type::Bytes);
    assert!(error.unwrap_err().is_limit());

    let (mut tree, mut ty) = (store.string(&"a".repeat(1000)), Type::String);
    for _ in 0..60 {
        (tree, ty) = (store.list(&[tree, tree]), Type::list(ty));
    }
    assert!(decode(&store, tree, &ty).unwrap_err().is_limit());
}

#[test]
fn printed_text_cannot_steer_a_terminal() {
    let text = r#""a\u001b[2J\u009b\u202e\n\"é""#;
    assert_eq!(literal(text, &Type::String), text);
}

#[test]
fn a_comma_that_may_set_off_thousands_parts_no_items() {
    let numbers = Type::list(Type::Decimal(2));
    for text in ["[1,000]", "[1,250, 2,500]", "[1,050.25]"] {
        assert_refused(&literal(text, &numbers), "column 3: this comma may separate thousands");
    }
    assert_eq!(literal("[1,250,3]", &numbers), "[1.00, 250.00, 3.00]");
    assert_eq!(literal(r#"["é 1,000"]"#, &Type::list(Type::String)), r#"["é 1,000"]"#);
}
