//! The ways to give a declared program its inputs.

use crate::declared::{STAFF, payroll};
use crate::folder::Folder;

#[test]
fn each_spelling_is_read_by_the_type() {
    let folder = Folder::new();
    folder.write("note.txt", "é\n");
    folder.write("2026-12-21", "2000-01-01");
    folder.write("rows", "[1, 2]");
    for (ty, spelling, value) in [
        ("Nat", "0xff", "255"),
        ("Int", "nat:5", "5"),
        ("Date", "2026-12-21", "2026-12-21"),
        ("String", "string:a=b", "\"a=b\""),
        ("String", "note.txt", "\"é\""),
        ("String", "text:note.txt", "\"é\\n\""),
        ("String", "string:- < note.txt", "\"é\""),
        ("Option String", "None", "None"),
        ("Bytes", "hex:00ff", "hex:00ff"),
        ("Bytes", "string:é", "hex:c3a9"),
        ("Bytes", "note.txt", "hex:c3a90a"),
        ("List Nat", "bytes:note.txt", "[195, 169, 10]"),
        ("List Int", "json:- < rows", "[1, 2]"),
        ("List Nat", "'expr:range 2'", "[0, 1]"),
        ("Tree", "ternary:10", "\"△ △\""),
    ] {
        folder.write("id.lamb", format!("public x : {ty}\nx\n"));
        folder.prints(&format!("run id.lamb x={spelling}"), value);
    }
    for (ty, spelling, cause) in [
        ("Nat", "-1", "never negative"),
        ("Nat", "1,250", "--decimal-mark"),
        ("Nat", "hex:01", "not bytes"),
        ("Nat", "secret:1", "cannot be a secret"),
        ("Nat", "'term:△ △ △'", "shape of Nat"),
        ("String", "Ada", "string:TEXT"),
        ("List Nat", "absent.csv", "absent.csv: no such file"),
    ] {
        folder.write("id.lamb", format!("public x : {ty}\nx\n"));
        folder.exits(2, &format!("run id.lamb x={spelling}")).says("public input x").says(cause);
    }
}

#[test]
fn inputs_come_from_a_file_and_its_paths_from_its_folder() {
    let folder = payroll();
    folder.shell("mkdir in && mv staff.csv in");
    folder.write("in/all.toml", "limit = 6_000\nstaff = \"staff.csv\"\n");
    folder.write("public.json", r#"{"limit": "6000"}"#);
    folder.write("secret.json", r#"{"staff": {"file": "in/staff.csv"}}"#);
    folder.succeeds("prove pay.lamb --inputs in/all.toml -o p");
    folder.succeeds("verify p --program pay.lamb --inputs public.json");
    folder.exits(2, "verify p --program pay.lamb --inputs in/all.toml").says("cannot be compared");
    folder.prints("run pay.lamb --inputs public.json --inputs secret.json", "true");
    folder.exits(2, "run pay.lamb --inputs in/all.toml limit=1").says("twice");
    folder.exits(2, "run pay.lamb --inputs public.json").says("secret input staff");
    folder.exits(2, "prove pay.lamb --inputs in/all.toml -o in/staff.csv");
    assert_eq!(folder.read("in/staff.csv"), STAFF.as_bytes());
    folder.exits(2, "run expr:id --inputs public.json").says("declares its inputs");
}

#[test]
fn no_error_repeats_a_secret() {
    let folder = payroll();
    folder.write("pin.lamb", "secret pin : Nat\npublic n : Nat\npin == n\n");
    folder.write("bad.csv", STAFF.replace("4711", "\"4,711\""));
    folder.write("bad.json", r#"{"n": 1, "pin": "4711x"}"#);
    for (line, place) in [
        ("run pay.lamb limit=1 staff=bad.csv", "row 2, column 2 (salary)"),
        ("run pay.lamb limit=1 staff=4711.csv", "secret input staff"),
        ("run pin.lamb n=1 pin=-4711", "secret input pin"),
        ("run pin.lamb n=1 pin=expr:x4711", "secret input pin"),
        ("run pin.lamb pin=1 4711", "NAME=VALUE"),
        ("run pin.lamb pin=1 x4711=", "no input"),
        ("run pin.lamb --inputs bad.json", "secret input pin"),
        ("inspect p pin=4711", "pin=…"),
        ("commit --type Nat 4711x -o c", "a number"),
    ] {
        folder.exits(2, line).says(place).never_says("711");
    }
    folder.prints("run pay.lamb limit=5711 staff=bad.csv --decimal-mark point", "true");
}

#[test]
fn a_committed_input_must_be_the_one_that_the_verifier_names() {
    let folder = payroll();
    folder.exits(2, "commit staff.csv -o a").says("--type");
    folder.succeeds("commit staff.csv --type 'List { salary : Nat, name : String }' -o a");
    folder.succeeds("commit --program pay.lamb staff=staff.csv -o b");
    folder.exits(2, "commit 5 --type Nta -o c").says("--type: unknown type `Nta`");
    folder.succeeds("commit 5 --type Int -o c");
    folder.succeeds("prove pay.lamb limit=6000 staff=b.opening -o p");
    folder.succeeds("prove pay.lamb limit=6000 staff=a.opening -o p");
    folder.succeeds("prove pay.lamb limit=6000 staff=staff.csv -o open");
    let verify = |status, rest| {
        folder.exits(status, &format!("verify --program pay.lamb --arg limit=6000 {rest}"))
    };
    verify(0, "p --arg staff=a.commitment");
    verify(1, "p --arg staff=b.commitment");
    verify(1, "p").says("commitment");
    verify(1, "open --arg staff=a.commitment");
    folder.exits(2, "run pay.lamb limit=1 staff=a.commitment").says(".opening");
    folder.exits(2, "run pay.lamb limit=1 staff=c.opening").says("shape");

    folder.write("sign.lamb", "public n : Int\nn > 0\n");
    folder.succeeds("prove sign.lamb n=c.opening -o p");
    folder.succeeds("verify p --program sign.lamb --arg n=c.commitment");
    folder.exits(1, "verify p --program sign.lamb --arg n=5");
}
