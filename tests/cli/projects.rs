//! LambAda's projects, modules, tests and compiler.

use crate::folder::Folder;

/// A project in `src` whose files are in no order of need, and are for the triage rules.
fn with_project() -> Folder {
    let folder = Folder::new();
    folder.shell("mkdir -p src/bool src/my-list/deep src/.cache");
    folder.write("src/core.lamb", "_ = △\nchoose = \\a \\b △ (△ a (\\_ b)) _\nsucc = \\x 7\n");
    folder.write("src/a.lamb", "yes = Bool.not Bool.no\n");
    folder.write(
        "src/bool/bool.lamb",
        "no = 5\nno = △\n_yes = △ △\nnot = choose _yes Bool.no\n_to_string = choose \"no\" \"yes\"\n\
         not no\n# = yes\n\nnot (not\n  no\n)\n# = no\n",
    );
    folder.write("src/my-list/deep/shape.lamb", "Shape = Dot | Line a\nlong = Line (succ 1)\n");
    folder.write("src/.cache/old.lamb", "(");
    folder.write("src/program.lamb", "public n : Nat\nn + 1\n");
    folder
}

#[test]
fn a_name_has_its_folders_in_front_and_wins_over_the_prelude() {
    let folder = with_project();
    for (text, result) in [
        ("Bool.not yes", "0"),
        ("Bool.not Bool.no", "10"),
        ("equal (succ 1) 7", "10"),
        ("succ = id; succ 0", "0"),
        ("My_list.Deep.Shape_match 0 (equal 7) My_list.Deep.long", "10"),
    ] {
        folder.prints(&format!("run --library src 'expr:{text}' --as ternary"), result);
    }
    for private in ["Bool._yes", "_yes", "no", "Bool.Bool.not"] {
        folder.exits(2, &format!("run --library src 'expr:{private}'")).says("unknown name");
    }
    folder.succeeds("check --library src src/core.lamb src/a.lamb src/bool/bool.lamb");
    folder.exits(2, "check src/a.lamb").says("--library");
    folder.exits(2, "--library src run 0 --library src").says("one side");
}

#[test]
fn a_proof_about_a_project_is_checked_with_the_same_library() {
    let folder = with_project();
    folder.succeeds("prove --library src expr:Bool.not secret:false -o p").says("triage rules");
    let claim =
        "verify p --strict --library src --program expr:Bool.not --arg secret --result true";
    folder.succeeds(claim);
    folder.exits(2, "compile --library src expr:Bool.not --as term -o src/a.lamb").says("inputs");
    folder.write("src/core.lamb", "choose = \\a \\b \\c a\n");
    folder.exits(1, claim);
}

#[test]
fn a_clash_a_cycle_and_a_mistake_name_their_files() {
    let folder = with_project();
    folder.write("src/b.lamb", "yes = 1\nping = pong\nwrong = absent\n");
    folder.write("src/c.lamb", "pong = ping\n");
    folder.write("src/d.lamb", "\nfaulty = absent\n");
    folder.succeeds("run --library src expr:Bool.no");
    folder.exits(2, "run --library src expr:yes").says("src/a.lamb and src/b.lamb");
    folder.exits(2, "run --library src expr:ping").says("cycle").says("src/b.lamb, src/c.lamb");
    folder.exits(2, "run --library src expr:faulty").says("src/d.lamb: line 2, column 10");
    folder.exits(2, "run --library absent 0").says("absent");
}

#[test]
fn a_module_needs_no_last_line_and_may_use_names_from_elsewhere() {
    let folder = Folder::new();
    folder.shell("mkdir modules");
    folder.write(
        "modules/.one.dag",
        "0 △ △\n:k 0\nNat._bit :k\n1 △ Nat._bit\n2 1 △\nNat.one 2\nhead △ △\n",
    );
    folder.write("modules/.two.dag", "0 △ △\n1 0 Nat.one\nNat.two 1\n");
    for libraries in ["--library modules", "--library modules/.two.dag --library modules/.one.dag"]
    {
        folder.prints(&format!("run {libraries} 'expr:head [add Nat.one Nat.two]' --as nat"), "3");
        folder.exits(2, &format!("run {libraries} expr:Nat._bit"));
    }
    folder
        .exits(2, "run --library modules/.two.dag expr:Nat.two")
        .says(".two.dag: line 2, column 5");
    folder
        .write("main.lamb", "use \"modules/.one.dag\"\nuse \"modules/.two.dag\"\nhead [Nat.two]\n");
    folder.prints("run main.lamb --as nat", "2");

    let steps: String = (0..30_000).map(|line| format!("{} △ {line}\n", line + 1)).collect();
    folder.write("long.dag", format!("0 △\n{steps}chain 30000\n"));
    folder.prints("run --library long.dag 'expr:size chain' --as nat", "30001");
}

#[test]
fn a_comment_below_a_bare_expression_is_its_test() {
    let folder = with_project();
    folder.succeeds("test --library src src/bool/bool.lamb src/core.lamb").says("2 tests passed");
    folder.succeeds("test --library src src").says("2 tests passed");
    folder.shell("mkdir empty");
    folder.exits(2, "test empty").says("empty: the folder holds no .lamb or .dag file");
    // The hash is that of "abc", from FIPS 180.
    let hash = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    let tests = format!(
        "\"a\\nb\\n\"\n# = a\n#   b\n# prose\nadd 1 2\n# = 3\nadd 1 1\n\n# = 5\n\
         △ (△ \"x.txt\" \"text/plain\") \"abc\"\n# = x.txt text/plain 3 bytes sha256:{hash}\n"
    );
    folder.write("t.lamb", &tests);
    folder.succeeds("test t.lamb").says("3 tests passed");
    for (right, wrong) in
        [("#   b", "#   c"), ("= 3", "= 4"), ("\"abc\"", "\"abd\""), ("= x.txt", "= y.txt")]
    {
        folder.write("t.lamb", tests.replace(right, wrong));
        folder.exits(1, "test t.lamb").says("1 of 3 tests failed").says("found");
    }
    folder.write("t.lamb", "1\n# = 2\n3\n# = 4\n");
    assert_eq!(folder.exits(1, "test t.lamb").stderr.matches("--compiler").count(), 1);
    folder.write("t.lamb", "test \"typed\" = 1 == 2\n");
    folder.exits(1, "test t.lamb").never_says("--compiler");
}

#[test]
fn a_compiler_that_is_a_tree_decides_what_a_function_looks_like() {
    let folder = Folder::new();
    folder.shell("mkdir src compiler");
    folder.write("compiler/prelude.dag", "0 △ △\n1 △ 0\n2 △ 1\n3 2 △\n:i 3\n");
    folder.write(
        "compiler.lamb",
        r#"\text if (equal text "same = \\x\n  x") "same :i\n"
            (if (equal text "equal same (△ (△ (△ △)) △)")
              "0 __ENV△ △\n1 △ 0\n2 △ 1\n3 2 △\n4 equal same\n5 4 3\n5\n" "")"#,
    );
    folder.succeeds("compile compiler.lamb --rules triage -o compiler/tree.dag");
    folder.write("src/same.lamb", "same = \\x\n# between\n  x\n");
    folder.write("t.lamb", "equal same (△ (△ (△ △)) △)\n# = true\n");
    folder.prints("run --library src t.lamb --as bool", "false");
    let theirs = "--library src --compiler compiler/tree.dag";
    folder.prints(&format!("run {theirs} t.lamb --as bool"), "true");
    folder.succeeds(&format!("test {theirs} t.lamb")).says("1 test passed");
    folder.exits(2, &format!("run {theirs} 'expr:\nother'")).says("line 2").says("refuses");
}

#[test]
fn a_hint_names_only_a_true_twin() {
    let folder = Folder::new();
    folder.exits(2, "run expr:List.concat").says("`append`").never_says("`concat`");
    folder.exits(2, "run expr:Nat.xor").says("`bit_xor`").never_says("`xor`");
    folder.exits(2, "run expr:List.zip").says("--library").never_says("`zip`");
}

#[test]
fn a_hint_knows_the_libraries_that_are_given() {
    let folder = with_project();
    folder.write("src/late.lamb", "early = _late\n_late = 1\n");
    for (name, hint) in [
        ("long", "did you mean `My_list.Deep.long`?"),
        ("My_list.Deep.lonk", "did you mean `My_list.Deep.long`?"),
        ("Bool._yes", "private"),
        ("_yes", "private"),
        ("List.fold", "the libraries do not offer it"),
        ("List.concat", "`append`"),
        ("early", "further down"),
    ] {
        folder
            .exits(2, &format!("run --library src expr:{name}"))
            .says(hint)
            .never_says("--library");
    }
    folder.write("typed.lamb", "public n : Nat\nBool.no\n");
    folder.exits(2, "check --library src typed.lamb").says("through an untyped file");
    folder.write("bridge.lamb", "seven = succ\n");
    folder
        .write("typed.lamb", "use \"bridge.lamb\"\nseven : Nat -> Nat\npublic n : Nat\nseven n\n");
    folder.prints("run --library src typed.lamb n=1 --as nat", "7");
}

#[test]
fn one_mistake_does_not_stop_the_other_files() {
    let folder = with_project();
    folder.write("src/b.lamb", "broken = (\n");
    folder.write("src/c.lamb", "faulty = absent\n");
    folder.write("src/d.lamb", "sequel = faulty\n");
    let checked = folder.exits(2, "check --library src src");
    checked.says("src/a.lamb: ok").says("src/core.lamb: ok").says("error: src/c.lamb: line 1");
    checked.says("error: src/d.lamb: src/c.lamb: line 1");
    assert_eq!(checked.stderr.matches("src/b.lamb").count(), 1, "{checked}");
    folder.exits(2, "test --library src src/bool").says("2 tests passed").says("src/b.lamb");
    let report = folder.exits(2, "test --library src src --json").stdout;
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!((&report["passed"], report["errors"].as_array().unwrap().len()), (&2.into(), 3));
    folder.exits(2, "check src/core.lamb secret:hunter.dag").never_says("hunter");
    // What the broken file defines could have hidden a name of the prelude.
    folder.exits(2, "run --library src expr:succ 1").says("src/b.lamb");
}

#[test]
fn a_tree_that_leaves_its_rules_behind_gets_a_note() {
    let folder = with_project();
    for command in ["compile", "convert"] {
        let line = format!("{command} --library src expr:Bool.not -o not.dag");
        folder.succeeds(&line).says("needs --rules triage");
        folder.prints("run not.dag false --rules triage --as bool", "true");
        folder.succeeds(&format!("{command} expr:not -o not.dag")).never_says("note");
    }
    folder.succeeds("convert --library src expr:yes --as bool").never_says("needs");
}
