//! Spellings, formats and rule sets, through `run`, `convert` and `compile`.

use crate::folder::{FIRST, Folder, IDENTITY};

#[test]
fn every_spelling_gives_its_tree() {
    let folder = Folder::new();
    for (spelling, ternary) in [
        ("2", "202100"),
        ("nat:2", "202100"),
        ("true", "10"),
        ("bool:false", "0"),
        ("'[1,0]'", "22100200"),
        ("'list:[]'", "0"),
        ("string:", "0"),
        ("minbin:001010111", "21100"),
        ("code:4", "2010"),
        ("'term:t t (Δ (* @ ⋆) △)'", "202100"),
        ("'expr:add 1 1'", "202100"),
    ] {
        folder.prints(&format!("convert {spelling} --as ternary"), ternary);
    }
    folder.prints("convert string:a:- --as list", "[97,58,45]");
}

#[test]
fn files_go_by_extension_and_then_by_content() {
    let folder = Folder::new();
    let utf16 = "\u{feff}21\r\n100\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    folder.write("ID.TERNARY", utf16.collect::<Vec<_>>());
    folder.write("id.txt", "k △ △\ns △ k\nf △ s\ni f △\ni\n");
    folder.write("id", "k = △ △\n△ (△ k) △\n");
    for file in ["ID.TERNARY", "id.txt", "id", "- < id.txt", "ternary:- < ID.TERNARY"] {
        folder.prints(&format!("convert {file} --as minbin"), "001010111");
    }
    folder.write("ten", "10\n");
    folder.exits(2, "convert ten --as term").says("ten: line 1").says("ternary and a number");
    folder.write("broken.term", "△\n△ x");
    folder.exits(2, "run broken.term").says("broken.term: line 2, column 3");
    folder.exits(2, "run absent.lamb").says("absent.lamb: no such file");
    folder.exits(2, "run - - < id.txt").says("only one value");
}

#[test]
fn a_result_is_named_unless_a_format_is_asked_for() {
    let folder = Folder::new();
    for (value, line) in [
        ("24", "nat: 24"),
        ("true", "bool: true"),
        ("'[3,1,2]'", "list: [3,1,2]"),
        ("string:hello", "string: \"hello\""),
        ("false", "leaf: △ (false, 0 or [])"),
        ("ternary:110", "term: △ (△ △)"),
    ] {
        folder.prints(&format!("run {IDENTITY} {value}"), line);
    }
    folder.prints(&format!("run --as nat {FIRST} 7 8"), "7");
    folder.exits(2, "run ternary:110 --as nat").says("not a nat");
}

#[test]
fn the_rules_come_from_the_option_or_the_source() {
    let folder = Folder::new();
    folder.write("id.ternary", "21100");
    folder.prints("--rules triage run id.ternary 5 --as nat", "5");
    folder.succeeds("run id.ternary 5").says("--rules triage").says("original rules,");
    folder.succeeds("run id.ternary 5 --rules original").never_says("treecalcul.us");
    folder.write("id.lamb", "# rules: triage\n△ (△ (△ △)) △\n");
    folder
        .succeeds("run id.lamb 5")
        .says("nat: 5")
        .says("triage rules")
        .never_says("treecalcul.us");
    folder.exits(2, "run id.lamb 5 --rules original").says("declares the triage rules");
}

#[test]
fn limits_end_with_status_3() {
    let folder = Folder::new();
    let endless = r"'expr:fix \self \n if (is_zero n) 0 (self (succ n))' 1";
    folder.exits(3, &format!("run {endless} --max-steps 10000")).says("10000 steps; --max-steps");
    folder.exits(3, &format!("run {endless} --max-memory 20MiB")).says("memory");
    folder.write_huge_dag();
    for format in ["ternary", "minbin", "term", "code"] {
        assert_eq!(
            folder.exits(3, &format!("convert huge.dag --as {format}")).says("x 10^").stdout,
            ""
        );
    }
    folder.succeeds("run huge.dag").says("…").says("--as dag");
    std::fs::File::create(folder.path("long.ternary")).unwrap().set_len(300 << 20).unwrap();
    folder.exits(3, "run long.ternary").says("256 MiB");
}

#[test]
fn a_term_is_reduced_only_for_a_format_that_needs_it() {
    let folder = Folder::new();
    folder.prints("convert 'term:△ △ (△ △) △' --as minbin", "000110111");
    folder.prints("convert 'term:△ △ (△ △) △' --as ternary", "10");
}

#[test]
fn compile_prints_the_last_expression_or_all() {
    let folder = Folder::new();
    folder.write("two.lamb", "add 1 2\nmul 2 3\n");
    folder.prints("compile two.lamb --as nat", "6");
    folder.prints("compile two.lamb --all --as nat", "3\n6");
    folder.prints("compile - --as nat < two.lamb", "6");
    assert_eq!(folder.json("compile two.lamb --all")["expressions"][0]["value"], "3");
    folder.exits(2, "compile 'expr:lenght'").says("length");
}

#[test]
fn a_function_compiled_on_codes_works_on_numbers() {
    let folder = Folder::new();
    folder.succeeds(r"compile 'expr:\x mul x x' --on-codes -o square.code");
    folder.prints("run square.code code:12 --as code", "144");
}

#[test]
fn a_closed_pipe_is_not_an_error_and_a_full_one_is() {
    let folder = Folder::new();
    folder.write("deep.ternary", "1".repeat(1_000_000) + "0");
    let outcome =
        folder.shell("(treeproof convert deep.ternary --as term; echo status $? >&2) | true");
    assert_eq!(outcome.stderr, "status 0\n");
    if std::path::Path::new("/dev/full").exists() {
        folder.exits(2, "convert 1 --as term > /dev/full").says("standard output");
    }
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    Folder::new().exits(2, "run '\u{1b}]0;x.dag'").never_says("\u{1b}").says("\\u{1b}");
}

#[test]
fn an_input_that_does_not_fit_in_memory_is_refused() {
    let folder = Folder::new();
    folder.write("deep.ternary", "1".repeat(1_000_000) + "0");
    folder.write("long.term", " ".repeat(9 << 20) + "t");
    for command in ["run deep.ternary", "convert deep.ternary --as dag", "run long.term"] {
        folder.exits(3, &format!("{command} --max-memory 32MiB")).says("32 MiB of memory");
        folder.succeeds(&format!("{command} --max-memory 256MiB"));
    }
    if cfg!(target_os = "linux") {
        let outcome = folder.shell("ulimit -v 100000; treeproof convert deep.ternary --as dag");
        assert_eq!(outcome.status, Some(3), "{outcome}");
    }
}

#[test]
fn the_rules_are_never_guessed_in_silence() {
    let folder = Folder::new();
    folder.exits(2, "--rules triage run 0 0 --rules=original").says("both");
    folder.succeeds("--rules triage run 0 0 --rules triage");
    folder.succeeds("commit expr:succ --rules triage -o f");
    folder.succeeds("run f.opening 5").says("nat: 6").says("triage rules").never_says("note");
}

#[test]
fn a_second_way_to_a_file_does_not_undo_a_definition() {
    let folder = Folder::new();
    folder.write("base.lamb", "limit = 100");
    folder.write("part.lamb", "use \"base.lamb\"\nother = limit");
    folder.write("main.lamb", "use \"base.lamb\"\nlimit = 5\nuse \"part.lamb\"\nlimit");
    folder.prints("run main.lamb --as nat", "5");
    folder.prints("normalize main.lamb --as nat", "5");
}

#[test]
fn a_function_with_no_normal_form_has_a_code() {
    let folder = Folder::new();
    let step = r"\self \n if (is_zero n) 1 (mul n (self (pred n)))";
    folder.write("f.lamb", format!("Y = \\f (\\x f (x x)) (\\x f (x x))\nY ({step})"));
    for rules in ["original", "triage"] {
        folder.succeeds(&format!("compile f.lamb --on-codes --rules {rules} -o f.code"));
        folder.prints(&format!("run f.code code:4 --rules {rules} --as code"), "24");
    }
}

#[test]
fn the_help_gives_the_true_limit_on_steps() {
    let steps = treeproof_vm::Limits::DEFAULT.max_steps;
    Folder::new().succeeds("run --help").says(&format!("[default: {steps},"));
}
