//! The rules of a source that uses a dag module, and checking a module.

use treeproof::{Rules, Source};

use crate::folder::Folder;

/// `same` is `△ (△ (△ △)) △`: the identity under the triage rules. Under the original ones
/// `same x` is `△ x (△ △ x)`.
fn with_module() -> Folder {
    let folder = Folder::new();
    folder.write("m.dag", "0 △ △\n_k 0\n1 △ _k\n2 △ 1\n3 2 △\nsame 3\n");
    folder.write("main.lamb", "use \"m.dag\"\n\\x same x\n");
    folder
}

#[test]
fn using_a_module_declares_the_triage_rules() {
    let folder = with_module();
    folder.write("outer.lamb", "use \"main.lamb\"\nsame\n");
    folder.write("typed.lamb", "use \"m.dag\"\nsame : Nat -> Nat\npublic n : Nat\nsame n\n");
    for line in ["main.lamb 5", "outer.lamb 5", "expr:id main.lamb 5", "typed.lamb n=5"] {
        folder.prints(&format!("run {line} --as nat"), "5");
        folder.exits(2, &format!("run {line} --rules original")).says("`# rules: original`");
    }
    let source = Source::open(folder.path("main.lamb")).unwrap();
    assert_eq!(source.rules(), Some(Rules::Triage));
    assert!(source.compile(Rules::Original).is_err());

    folder.write("original.lamb", "# rules: original\nuse \"m.dag\"\nsame\n");
    folder.prints("run original.lamb term:△ --as term", "△ △ (△ △ △)");
    // One file's comment does not speak for another file's use of the module.
    folder.write("both.lamb", "use \"original.lamb\"\nuse \"main.lamb\"\nsame\n");
    folder.exits(2, "check both.lamb").says("declares the original rules").says("dag module");
    folder.exits(2, "run 'expr:use \"m.dag\"; _k'").says("private");
}

#[test]
fn the_prover_does_not_choose_the_rules_of_a_module() {
    let folder = with_module();
    folder.write("main.lamb", "use \"m.dag\"\nsame\n");
    folder.succeeds("prove main.lamb 5 -o triage.proof");
    folder.succeeds("verify triage.proof --strict --program main.lamb --arg 5 --result 5");
    folder.succeeds("compile main.lamb -o main.dag");
    folder.succeeds("prove main.dag 5 --rules original -o original.proof");
    for rules in ["", "--rules original"] {
        let line = format!("verify original.proof --program main.lamb --arg 5 {rules}");
        folder.exits(1, &line).says("rule set differs");
    }
}

#[test]
fn a_used_file_that_release_1_took_means_what_it_did() {
    let folder = Folder::new();
    folder.write("main.lamb", "a = 4\nuse \"x.dag\"\na\n");
    for (text, result) in [("a = 5\n", 5), ("# a b\n", 4), ("0 △\n1 △ 0\n1\n", 4)] {
        folder.write("x.dag", text);
        folder.succeeds("run main.lamb").says(&format!("nat: {result}")).says("original rules");
    }
}

#[test]
fn a_module_is_checked_as_a_source_is() {
    let folder = with_module();
    folder.prints("check m.dag", "m.dag: ok");
    folder.shell("mkdir modules");
    folder.write("modules/.twice.dag", "0 same same\ntwice 0\ntwice\n");
    folder.prints("check modules --library m.dag", "modules/.twice.dag: ok");
    folder.exits(2, "check modules").says("line 1, column 3: unknown name `same`");
    for (text, cause) in [("a △\nb\n", "unknown name `b`"), ("a △ △ △\n", "three words")] {
        folder.write("wrong.dag", text);
        folder.exits(2, "check wrong.dag").says(cause);
    }
}
