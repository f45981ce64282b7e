//! `prove`, `verify` and `inspect` on public statements.

use crate::folder::{FIRST, Folder, IDENTITY};

/// Holds `p`, a proof that `K 7 8 = 7`.
fn with_proof() -> Folder {
    let folder = Folder::new();
    folder.prints(&format!("prove {FIRST} 7 8 -o p --as nat --threads 1"), "7");
    folder
}

#[test]
fn verify_says_what_was_proved_and_what_was_not_compared() {
    let folder = with_proof();
    folder.succeeds("verify p").never_says("Valid").says("argument 2  nat: 8").says("not compared");
    let all = format!("--program {FIRST} --arg 7 --arg 8 --result 7 --rules original");
    folder.succeeds(&format!("verify p {all}")).never_says("not compared");
    folder.prints("verify - --as nat < p", "7");
    assert_eq!(folder.json("verify p")["valid"], true);
}

#[test]
fn another_statement_is_status_1() {
    let folder = with_proof();
    for expectation in [
        "--program secret",
        "--program 'expr:# rules: triage\n△ △'",
        "--arg 7",
        "--arg 8 --arg 7",
        "--arg 7 --arg secret",
        "--arg 7 --arg 8 --arg 9",
        "--result 8",
        "--rules triage",
    ] {
        let outcome = folder.exits(1, &format!("verify p --as nat {expectation}"));
        assert_eq!(outcome.says("another statement").stdout, "");
    }
    let id =
        |program| folder.json(&format!("compile {program}"))["id"].as_str().unwrap().to_owned();
    folder.exits(1, &format!("verify p --program {IDENTITY}")).says(&id(FIRST)).says(&id(IDENTITY));
    folder.exits(1, "verify p --result 8 --json").says(r#"{"valid":false,"#);
    folder.exits(2, "verify p --result ternary:3");
}

#[test]
fn a_damaged_proof_is_status_1_and_a_missing_one_status_2() {
    let folder = with_proof();
    let proof = folder.read("p");
    let flipped = |place: usize| {
        let mut bytes = proof.clone();
        bytes[place] ^= 2;
        bytes
    };
    for bytes in [
        vec![],
        proof[..proof.len() - 1].to_vec(),
        [&proof[..], b"\n"].concat(),
        flipped(proof.len() - 9),
    ] {
        folder.write("q", bytes);
        folder.exits(1, "verify q").says("q: invalid proof");
    }
    folder.succeeds("inspect q").says("Not verified");
    folder.write("q", flipped(8));
    folder.exits(1, "verify q").says("newer");
    folder.exits(2, "verify absent");
}

#[test]
fn a_source_and_its_compiled_tree_are_one_program() {
    let folder = Folder::new();
    folder.write("double.lamb", "\\x add x x\n");
    folder.prints("prove double.lamb 21 --rules triage -o p", "nat: 42");
    folder.succeeds("compile double.lamb --rules triage -o double.ternary");
    folder.succeeds("verify p --program double.ternary --rules triage --result 'expr:mul 6 7'");
    folder.succeeds("verify p --program double.lamb").says("triage");
}

#[test]
fn the_commands_agree_on_a_run() {
    let folder = Folder::new();
    let job = "expr:sort '[3,1,2]'";
    let [run, proved, stats, inspected] = [
        format!("run {job}"),
        format!("prove {job} -o p"),
        format!("stats {job}"),
        "inspect p".into(),
    ]
    .map(|line| folder.json(&line));
    for key in ["rules", "rows", "nodes"] {
        assert!(!run[key].is_null() && run[key] == proved[key] && run[key] == stats[key], "{key}");
    }
    assert_eq!(run["result"]["value"], "[1,2,3]");
    for told in [&proved, &stats, &inspected] {
        assert_eq!(told["proof_bytes"], folder.read("p").len());
    }
    let sum = |parts: &serde_json::Value, key| -> u64 {
        parts.as_array().unwrap().iter().map(|part| part[key].as_u64().unwrap()).sum()
    };
    for key in ["rows", "constraints", "lookups", "committed_cells"] {
        assert_eq!(stats[key], sum(&stats["per_rule"], key));
    }
    assert_eq!(inspected["proof_bytes"], sum(&inspected["breakdown"], "bytes"));
    assert_eq!(
        run["rows"],
        sum(&folder.json(&format!("stats {job} --profile"))["profile"], "rows")
    );
}

#[test]
fn a_lazy_run_and_an_astronomical_tree_prove() {
    let folder = Folder::new();
    let job = format!(r"{FIRST} 5 'expr:(\x x x) (\x x x)'");
    folder.exits(3, &format!("run {job} --eval eager"));
    folder.succeeds(&format!("prove {job} -o p")).says("by need");
    folder.prints("verify p --as nat", "5");
    folder.write_huge_dag();
    folder.succeeds(&format!("prove {IDENTITY} huge.dag -o p"));
    folder.succeeds("verify p --arg huge.dag --result huge.dag");
    folder.exits(3, "verify p --as ternary");
}

#[test]
fn a_run_that_does_not_fit_is_refused_with_what_it_needs() {
    let folder = Folder::new();
    let job = "expr:sort '[3,1,2]'";
    let least = folder.json(&format!("stats {job}"))["least_pad"].to_string();
    folder.exits(3, &format!("prove {job} -o p --pad 8")).says(&least);
    let refusal = folder.exits(3, &format!("prove {job} -o p --max-memory 1MiB")).stderr;
    assert!(folder.names().is_empty());
    let needed = refusal.split_once("needs ").unwrap().1.split_once(" of").unwrap().0;
    let outcome =
        folder.succeeds(&format!("prove {job} -o p --pad {least} --max-memory '{needed}'"));
    assert_eq!(outcome.stderr.lines().count(), 1, "a pipe gets no progress bar");
}

#[test]
fn the_memory_that_a_refusal_names_is_enough_with_a_large_input() {
    let folder = Folder::new();
    folder.write("deep.ternary", "1".repeat(400_000) + "0");
    let job = "stats ternary:10 deep.ternary 0 --max-memory";
    let refusal = folder.exits(3, &format!("{job} 56MiB")).stderr;
    let (_, rest) = refusal.split_once("proving needs ").expect(&refusal);
    folder.succeeds(&format!("{job} {}MiB", rest.split(' ').next().unwrap()));
}
