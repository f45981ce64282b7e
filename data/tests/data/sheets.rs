use treeproof_data::Type;

use crate::{assert_refused, file, file_with};

const CLEAN: &str = "full_name,pay,hired\nZoë Ash,1250.50,2021-11-02\nBo,-3.25,2019-01-25\n";
const VALUE: &str = r#"[{ full_name: "Zoë Ash", pay: 1250.50, hired: 2021-11-02 }, { full_name: "Bo", pay: -3.25, hired: 2019-01-25 }]"#;

fn staff() -> Type {
    let fields = [("full_name", Type::String), ("pay", Type::Decimal(2)), ("hired", Type::Date)];
    Type::list(Type::record(fields))
}

fn column(ty: Type) -> Type {
    Type::list(Type::record([("x", ty)]))
}

#[test]
fn a_sheet_is_the_same_however_it_was_saved() {
    let semicolons = CLEAN.replace(',', ";");
    for sheet in [
        CLEAN.into(),
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " | "),
        CLEAN.replace("Zoë Ash", "Zoe\u{308}\u{a0}Ash"),
        CLEAN.replace(",1250.50", ", \"1,250.50\" ").replace("-3.25", "(3.25)"),
        CLEAN.replace("full_name,pay", "Full Name , PAY"),
        CLEAN.replace('\n', ",\n\n,,,\n  \n"),
        CLEAN.replace("2021-11-02", "02/11/2021").replace("2019-01-25", "25/01/2019"),
        CLEAN.replace("2021-11-02", "11/2/2021").replace("2019-01-25", "1/25/2019"),
        format!("Pay of staff, 2026\nExported;today\n\n{CLEAN}"),
        format!("sep=;\n{semicolons}"),
        semicolons.replace("1250.50", "1.250,50 €").replace("3.25", "3,25"),
        ",hired,\"a\nb\",pay,full_name\n0,2021-11-02,,1250.5,Zoë Ash\n1,2019-01-25,\"\"\"\",-3.25,Bo"
            .into(),
    ] {
        assert_eq!(file("csv", &sheet, &staff()), VALUE, "{sheet}");
    }
    let utf16: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(file("txt", utf16, &staff()), VALUE);
}

#[test]
fn what_is_ambiguous_names_the_option_that_settles_it() {
    let latin: Vec<u8> = CLEAN.chars().map(|letter| letter as u8).collect();
    let dates = "x\n03/04/2026\n".as_bytes();
    let totals = format!("{CLEAN}Total:,1247.25,\n");
    let names = Type::list(Type::String);
    for (sheet, ty, place, option, value) in [
        (&latin[..], staff(), "row 2, column 1", ("encoding", "cp1252"), VALUE),
        (totals.as_bytes(), staff(), "row 4", ("totals", "skip"), VALUE),
        (dates, column(Type::Date), "row 2", ("date-order", "mdy"), "[{ x: 2026-03-04 }]"),
        (b"x\n1,250\n", column(Type::Nat), "row 2", ("decimal-mark", "point"), "[{ x: 1250 }]"),
        (
            b"x;y\n1.250;\n",
            column(Type::Decimal(3)),
            "row 2",
            ("decimal-mark", "comma"),
            "[{ x: 1250.000 }]",
        ),
        (b"x:y\n1:2\n", column(Type::Nat), "", ("separator", ":"), "[{ x: 1 }]"),
        (b"name\nAda\n", names, "first row", ("header", "yes"), r#"["Ada"]"#),
    ] {
        assert_refused(&file("csv", sheet, &ty), place);
        assert_refused(&file("csv", sheet, &ty), &format!("--{}", option.0));
        assert_eq!(file_with(&[option], "csv", sheet, &ty), value);
    }
    let pay = Type::list(Type::record([("pay", Type::Decimal(2))]));
    assert_eq!(file("csv", latin, &pay), "[{ pay: 1250.50 }, { pay: -3.25 }]");
}

#[test]
fn nothing_is_lost_or_shifted_in_silence() {
    for (sheet, cause) in [
        ("x,note\n1,250,\n", "row 2: it has 3 cells"),
        ("x,note\n1\n", "row 2: it has 1 cell,"),
        ("x,note\n1,\"5 inch\n2,\n3,\"6 inch\n", "line 2, column 3: this quote"),
        ("x,X ,x\n1,2,3\n", "the column x twice"),
        ("x,note\n,a\n", "the cell is empty"),
        ("x,note\nEUR,\n1,\n", "row 2, column 1"),
        (
            "x;note\n1.0;\n2,0;\n",
            "row 3, column 1 (x): \"2,0\": expected a number with a decimal point",
        ),
        ("who,x\nAda,1\nBo,2\n,3\n", "row 4: this may be a row of totals"),
        ("x,note\n1,a\0\n", "zero byte"),
        ("x,note\n1,ab\0\n", "zero byte"),
        ("x\n$1\n€1\n", "another currency"),
        ("x\n1.23457E+11\n", "rounds"),
        ("\n", "empty"),
    ] {
        assert_refused(&file("csv", sheet, &column(Type::Nat)), cause);
    }
    assert_refused(
        &file("csv", "full_name,hired\n", &staff()),
        "row 1: the header has no column pay",
    );
    assert_refused(&file("csv", "n/a\n1\n", &Type::list(Type::Nat)), "row 1, column 1");
}

#[test]
fn rows_need_not_be_records() {
    let grid = Type::list(Type::list(Type::Nat));
    assert_eq!(file("csv", "1,2\n3,400\n", &grid), "[[1, 2], [3, 400]]");
    assert_eq!(file("csv", "pay\n1\n2\n", &Type::list(Type::Nat)), "[1, 2]");
    let pairs = Type::list(Type::Tuple(vec![Type::String, Type::option(Type::Int)]));
    assert_eq!(file("tsv", "a, b\t-1\nc\t\n", &pairs), r#"[("a, b", -1), ("c", None)]"#);
    assert_eq!(file("csv", "x\n", &column(Type::Nat)), "[]");
}

#[test]
fn numbers_on_one_line_are_not_taken_for_one() {
    let ty = Type::list(Type::Nat);
    for text in ["100,200,300\n", "100 200 300", "1,2,3", "5 250", "100,200,300\n400,500\n"] {
        for extension in ["csv", "txt"] {
            assert_refused(&file(extension, text, &ty), "one number or several");
        }
    }
    assert_eq!(file_with(&[("decimal-mark", "point")], "txt", "100,200,300", &ty), "[100200300]");
    assert_eq!(file("txt", "1,250,000\n300,000\n", &ty), "[1250000, 300000]");
    assert_eq!(file("txt", "100\n200\n", &ty), "[100, 200]");
}
