//! Declared programs: proving, verifying, failing and testing.

use serde_json::json;

use crate::folder::Folder;

pub const PAYROLL: &str = r#"public limit : Nat
secret staff : List { name : String, salary : Nat }

total = sum (map (\person person.salary) staff)
assert (length staff >= 2) "too few people"
total <= limit
"#;
pub const STAFF: &str = "Name,Salary\nAda,4711\nBo,1000\n";

pub fn payroll() -> Folder {
    let folder = Folder::new();
    folder.write("pay.lamb", PAYROLL);
    folder.write("staff.csv", STAFF);
    folder
}

#[test]
fn verify_is_strict_without_being_asked() {
    let folder = payroll();
    let proved = folder.succeeds("prove pay.lamb staff=staff.csv limit=6000 -o p");
    assert_eq!(proved.never_says("4711").stdout, "true\n");
    let verify =
        |status, rest| folder.exits(status, &format!("verify p --program pay.lamb {rest}"));
    verify(0, "--arg limit=6000").says("Valid").says("limit       6000").never_says("not compared");
    verify(0, "--arg 6000 --arg secret --result true --strict");
    verify(1, "--arg limit=6001").says("input limit differs").says("expected  6001");
    verify(1, "--arg limit=6000 --result false");
    verify(1, "--arg limit=6000 --rules triage");
    verify(2, "").says("public input limit : Nat");
    verify(2, "--arg limit=secret").says("public input limit");
    verify(2, "--arg limit=6000 --arg limit=1").says("twice");
    verify(2, "--arg limit=6000 --arg staff=staff.csv").says("cannot be compared");
    verify(2, "--arg limt=6000").says("it has limit, staff");

    let report = folder.json("verify p --program pay.lamb --arg limit=6000");
    assert_eq!(report["arguments"][0]["name"], "limit");
    assert_eq!(report["arguments"][0]["value"], 6000);
    assert_eq!(report["arguments"][1]["kind"], "secret");
    assert_eq!(report["result"]["value"], true);
}

#[test]
fn a_valid_proof_of_something_less_is_rejected() {
    let folder = Folder::new();
    folder.write("below.lamb", "public limit : Nat\nsecret n : Nat\nn < limit\n");
    folder.succeeds("compile below.lamb -o below.dag");
    // The compiled tree knows no declarations, so it proves what the source would not.
    for arguments in ["5 secret:9", "secret:9 secret:1", "5"] {
        folder.succeeds(&format!("prove below.dag {arguments} -o p"));
        folder.succeeds("verify p");
        folder.exits(1, "verify p --program below.lamb --arg limit=5");
    }
    folder.succeeds("prove below.dag 5 secret:9 -o p");
    folder.exits(1, "verify p --program below.lamb --arg limit=5 --result false");
    folder.succeeds("prove below.lamb limit=5 n=1 --rules triage -o p");
    folder.exits(1, "verify p --program below.lamb --arg limit=5");
}

#[test]
fn a_failure_names_its_line_and_leaves_no_proof() {
    let folder = payroll();
    folder.write("one.csv", "name,salary\nAda,4711\n");
    folder.write("pay.proof", "earlier");
    let prove = |inputs| folder.exits(1, &format!("prove pay.lamb {inputs} -o pay.proof"));
    prove("limit=9000 staff=one.csv").says("too few people").says("line 5").never_says("4711");
    prove("limit=10 staff=staff.csv").says("line 6").says("total <= limit").never_says("5711");
    prove("limit=9000 staff=one.csv --plain").says("too few people");
    assert_eq!(folder.read("pay.proof"), b"earlier");

    folder.exits(1, "run pay.lamb limit=9000 staff=one.csv").says("too few people");
    assert_eq!(
        folder.succeeds("run pay.lamb limit=10 staff=staff.csv").says("line 6").stdout,
        "false\n"
    );

    folder.write("ledger.lamb", "secret cost : Nat\npay n =\n  450 - n\n\npay cost\n");
    folder
        .exits(1, "prove ledger.lamb cost=9999 -o p")
        .says("line 3")
        .says("line 5")
        .never_says("9999");
}

#[test]
fn advice_is_worked_out_unless_it_is_given() {
    let folder = Folder::new();
    let source =
        "public n : Nat\nsecret half : Nat = n / 2\nassert (half + half == n) \"odd\"\nhalf\n";
    folder.write("half.lamb", source);
    folder.prints("prove half.lamb n=10 -o p", "5");
    folder.succeeds("verify p --program half.lamb --arg n=10 --result 5").says("secret");
    folder.exits(1, "verify p --program half.lamb --arg n=10 --result 4");
    folder.exits(1, "prove half.lamb n=10 half=4 -o p").says("odd");
    folder.write("less.lamb", "public n : Nat\nsecret less : Nat = n - 1\nless < n\n");
    folder.exits(1, "run less.lamb n=0").says("default of less").says("line 2");
}

#[test]
fn results_print_by_their_type() {
    let folder = Folder::new();
    let source = "public a : Decimal 2\npublic on : Date\n(-a, on, [0, 104], \"hi\", false)\n";
    folder.write("all.lamb", source);
    let (line, inputs) = (r#"(-1.50, 2026-12-21, [0, 104], "hi", false)"#, "a=1.5 on=21.12.2026");
    folder.prints(&format!("prove all.lamb {inputs} -o p"), line);
    let value = json!(["-1.50", "2026-12-21", [0, 104], "hi", false]);
    folder.prints(&format!("run all.lamb {inputs} --as json"), &value.to_string());
    assert_eq!(folder.json(&format!("run all.lamb {inputs}"))["result"]["value"], value);
    let verify = "verify p --program all.lamb --arg a=1.50 --arg on=2026-12-21";
    folder.succeeds(verify).says(line);
    folder.succeeds(&format!("{verify} --result '{line}'"));
    folder.exits(1, &format!("{verify} --result '{}'", line.replace("(-", "(")));
}

#[test]
fn run_shows_notes_and_prove_does_not() {
    let folder = Folder::new();
    folder.write(
        "note.lamb",
        "secret n : Int\nnote \"twice\" (n + n)\nassert (n < 0) \"positive\"\n",
    );
    assert_eq!(folder.succeeds("run note.lamb n=-21").says("line 2: twice: -42").stdout, "true\n");
    folder.exits(1, "run note.lamb n=21").says("twice: 42").says("positive");
    folder.succeeds("prove note.lamb n=-21 -o p").never_says("twice");
}

#[test]
fn check_finds_mistakes_and_runs_nothing() {
    let folder = payroll();
    folder.succeeds("check pay.lamb").says("secret staff : List {").says("result : Bool");
    assert_eq!(folder.json("check pay.lamb")["sources"][0]["inputs"][0]["name"], "limit");
    folder.write("never.lamb", "public n : Nat\nassert (false) \"never\"\n");
    folder.succeeds("check never.lamb");
    folder.write("wrong.lamb", "public n : Nat\nn == \"a\"\n");
    folder.exits(2, "check wrong.lamb").says("line 2").says("String");
    folder.exits(2, "check expr:nothing").says("nothing");
    folder.exits(2, "check 5").says("not source");
}

#[test]
fn test_runs_every_test_and_reports_those_that_fail() {
    let folder = Folder::new();
    let program = "public n : Nat\nn - 1\ntest \"less\" = main { n: 3 } == 2\n\
                   test \"zero\" fails = main { n: 0 } == 0\n";
    folder.write("good.lamb", program);
    folder.succeeds("test good.lamb").says("2 tests passed");
    let bad = "test \"false\" = 1 == 2\ntest \"fails\" = 1 - 2 == 0\ntest \"true\" fails = true\n\
               test \"last\" = true\n";
    folder.write("bad.lamb", bad);
    let outcome = folder.exits(1, "test bad.lamb good.lamb");
    outcome.says("FAILED  bad.lamb:1: false").says("ok      bad.lamb:4: last").says("3 of 6 tests");
    folder.exits(1, "test bad.lamb --json").says(r#""passed":1,"failed":3"#);
}
