//! The prover does not choose what a proof means, and is told when it is not what it looks like.

use crate::folder::{FIRST, Folder};

/// `K 4450` under one rule set's reading of rule 4, and `K 9999` under the other's.
const TWO_FACED: &str = "'expr:△ (△ (△ △ (△ △ 9999))) (△ △ (△ △ 4450))'";

#[test]
fn a_bare_tree_is_under_the_original_rules() {
    let folder = Folder::new();
    folder.succeeds(&format!("compile {TWO_FACED} -o f.dag"));
    folder.prints("prove f.dag 120 -o original --as nat", "4450");
    folder.prints("prove f.dag 120 -o triage --as nat --rules triage", "9999");
    let built = "'expr:pair (some (const 9999)) (const 4450)'";
    folder.succeeds(&format!("prove {built} 120 -o built --rules triage"));
    folder.exits(1, &format!("verify built --program {built} --arg 120")).says("--rules triage");
    for program in ["f.dag", TWO_FACED] {
        let claim = format!("--program {program} --arg 120 --result");
        folder.succeeds(&format!("verify original {claim} 4450")).says("Valid.");
        folder.exits(1, &format!("verify triage {claim} 9999")).says("--rules triage");
        folder.succeeds(&format!("verify triage {claim} 9999 --rules triage")).says("Valid.");
    }
    folder.succeeds("prove expr:id f.dag --rules triage -o p");
    folder.exits(1, "verify p --program expr:id --arg f.dag").says("--rules");
    folder.exits(1, "verify p --result f.dag").says("--rules");
}

#[test]
fn a_commitment_to_a_function_has_one_meaning() {
    let folder = Folder::new();
    folder.succeeds(&format!("commit {TWO_FACED} -o f"));
    folder.exits(2, "prove f.opening 120 --rules triage -o p").says("records the original rules");
    folder.write("at.lamb", "committed f : Tree\napply f (to_tree 120)");
    let refusal = folder.exits(2, "prove at.lamb f.opening --rules triage -o p");
    refusal.says("records the original rules").never_says("give --rules triage");
    folder.succeeds(&format!("commit {TWO_FACED} --rules triage -o g"));
    folder.prints("prove g.opening 120 -o p --as nat", "9999");
    folder.succeeds("verify p --strict --program g.commitment --arg 120 --result 9999");
    folder.exits(1, "verify p --program g.commitment --rules original");

    // The rules of an argument's commitment may be the prover's word.
    folder.succeeds(&format!("prove {FIRST} 7 g.opening -o p"));
    folder.exits(1, &format!("verify p --program {FIRST} --arg 7 --arg g.commitment"));
}

#[test]
fn a_commitment_to_data_serves_under_both_rule_sets() {
    let folder = Folder::new();
    for (name, value) in [("a", "'[1,2]'"), ("b", "'expr:some (some [1,2])'")] {
        assert_eq!(folder.json(&format!("commit {value} -o {name}"))["records_rules"], false);
        folder.succeeds(&format!("prove expr:id {name}.opening --rules triage -o p"));
        folder.exits(1, &format!("verify p --arg {name}.commitment")).says("--rules");
        folder.succeeds(&format!("verify p --arg {name}.commitment --rules triage"));
    }
}

#[test]
fn strict_leaves_nothing_open_and_a_partial_check_says_what_it_left() {
    let folder = Folder::new();
    let claim = "--program 'expr:eq (add 2 2) 5' --result true";
    folder.succeeds("prove 'expr:eq (add 2 2) 5' secret:0 -o p");
    let partial = folder.succeeds(&format!("verify p {claim}")).stdout;
    assert!(partial.starts_with("Chosen by the prover, and not compared: arguments."), "{partial}");
    folder.exits(1, &format!("verify p --strict {claim}")).says("number of arguments");
    folder.exits(2, "verify p --strict --result true").says("--program");
    folder.exits(2, "verify p --strict --program 0").says("--result");

    folder.succeeds("prove expr:succ 4 --rules triage -o p");
    let claim = "--program expr:succ --arg 4 --result 5";
    assert_eq!(folder.json(&format!("verify p {claim}"))["not_compared"][0], "rules");
    folder.exits(1, &format!("verify p --strict {claim}")).says("--rules");
    folder.succeeds(&format!("verify p --strict {claim} --rules triage")).says("Valid.");
}

#[test]
fn shortened_values_that_differ_look_different() {
    let folder = Folder::new();
    let shown = ["1", "2"].map(|last| {
        let long = format!("'[{}{last}]'", "7,".repeat(1100));
        let result = folder.succeeds(&format!("prove {FIRST} {long} 0 -o p")).stdout;
        let table = folder.succeeds("inspect p").stdout;
        let row = |name| table.lines().find(|line| line.starts_with(name)).unwrap().to_owned();
        let number = folder.succeeds(&format!("run {last}{}", "0".repeat(9000))).stdout;
        [result, row("  argument 1"), row("  result"), number]
    });
    shown[0].iter().zip(&shown[1]).for_each(|(first, second)| assert_ne!(first, second));
}

#[test]
fn a_proof_that_is_not_what_it_looks_like_gets_a_note() {
    let folder = Folder::new();
    folder.write("named.lamb", "check = \\s \\t s\ncheck\n");
    folder.succeeds(r"compile 'expr:\s \t equal [t] [s]' -o bare.dag");
    for program in [r"'expr:\s \t equal [t] [s]'", "named.lamb", "bare.dag"] {
        folder.succeeds(&format!("prove {program} secret:31337 -o p")).says("too few arguments");
        folder.succeeds(&format!("prove {program} secret:31337 5 -o p")).never_says("too few");
    }
    folder.succeeds("prove 'expr:eq (add 2 2) 4' -o p").says("covers no computation");
    folder.succeeds("verify p").says("covers no computation");
    folder.succeeds(&format!("run {TWO_FACED} 0")).says("raw △").says("--rules triage");
    folder.succeeds(&format!("run {TWO_FACED} 0 --rules original")).never_says("raw △");
    folder.succeeds("prove expr:length secret:[1] -o p").says("hidden input's size");
}

#[test]
fn a_context_must_be_the_same_on_both_sides() {
    let folder = Folder::new();
    let contexts = ["", "--context ''", "--context nonce-1", "--context -nonce"];
    for proved in contexts {
        folder.succeeds(&format!("prove {FIRST} 7 8 -o p {proved}"));
        folder.succeeds("inspect p");
        for given in contexts {
            folder.exits((given != proved).into(), &format!("verify p {given}"));
        }
    }
}

#[test]
fn a_hidden_result_is_the_input_of_the_next_proof() {
    let folder = Folder::new();
    let first = "prove expr:succ secret:987653 -o first --commit-result next";
    folder.succeeds(first).never_says("987654").says("next.commitment");
    folder.exits(2, first).says("next.opening");
    let claim = "verify first --strict --program expr:succ --arg secret --result";
    folder.succeeds(&format!("{claim} next.commitment")).never_says("987654");
    folder.succeeds("commit 987654 -o other");
    for result in ["987654", "other.commitment", "0"] {
        folder.exits(1, &format!("{claim} {result}"));
    }
    folder.exits(2, "verify first --as nat").says("hidden");
    assert_eq!(folder.json("inspect first")["result"]["format"], "commitment");

    folder.prints("prove expr:succ next.opening -o second --as nat", "987655");
    folder.succeeds(
        "verify second --strict --program expr:succ --arg next.commitment --result 987655",
    );
    folder.exits(1, "verify second --result next.commitment");
    folder.succeeds("prove expr:succ 4 --plain -o p --commit-result five");
    folder.prints("prove expr:succ five.opening --plain -o p --as nat", "6");
    folder.exits(2, "prove 0 0 -o x.opening --commit-result x");
}

#[test]
fn the_verifier_can_settle_the_format_version() {
    let folder = Folder::new();
    folder.write("old", include_bytes!("../fixtures/v1/public-original.proof"));
    folder.succeeds("prove expr:id '[1,2]' -o new");
    let claim = "--strict --program expr:id --arg '[1,2]' --result '[1,2]'";
    folder.succeeds(&format!("verify old {claim}")).says("compiled as release 1 did");
    folder.succeeds(&format!("verify old {claim} --for-version 1")).never_says("note");
    folder.exits(1, &format!("verify old {claim} --for-version 2")).says("format version differs");
    folder.succeeds(&format!("verify new {claim} --for-version 2"));
    folder.exits(1, &format!("verify new {claim} --for-version 1"));
}

#[test]
fn a_committed_input_is_neither_shown_nor_left_to_the_prover() {
    let folder = Folder::new();
    folder.write("pay.lamb", "committed balance : Nat\nbalance - 120");
    folder.write("any.lamb", "secret balance : Nat\nbalance - 120");
    folder.succeeds("commit balance=450 --program pay.lamb -o b");
    folder.prints("run pay.lamb balance=450", "330");
    folder.exits(2, "prove pay.lamb balance=450 -o p").says("treeproof commit").never_says("450");
    folder.succeeds("prove pay.lamb balance=b.opening -o p");
    folder.succeeds("verify p --program pay.lamb --arg balance=b.commitment");

    folder.succeeds("prove any.lamb balance=9999 -o invented");
    for arguments in ["", "--arg balance=secret"] {
        let line = format!("verify invented --program pay.lamb {arguments}");
        folder.exits(2, &line).says("the committed input balance");
    }
    folder.exits(1, "verify invented --program pay.lamb --arg balance=b.commitment");
}
