//! Data is read right, or refused with the cause.

use crate::folder::Folder;

#[test]
fn numbers_bytes_and_texts_have_their_spellings() {
    let folder = Folder::new();
    folder.write("raw.dag", [0, 255, 10]);
    folder.write("note.lamb", "é 1\n");
    for (spelling, list) in [
        ("'[0xff,0x0]'", "[255,0]"),
        ("hex:00ff", "[0,255]"),
        ("hex:0xAB", "[171]"),
        ("hex:", "[]"),
        ("bytes:raw.dag", "[0,255,10]"),
        ("bytes:- < raw.dag", "[0,255,10]"),
        ("text:note.lamb", "[233,32,49,10]"),
        ("string:- < note.lamb", "[233,32,49]"),
    ] {
        folder.prints(&format!("convert {spelling} --as list"), list);
    }
    folder.prints("convert 0xFf --as nat", "255");
    folder.exits(2, "convert hex:abc --as list").says("two hexadecimal digits");
    folder.exits(2, "convert 0xfg --as nat").says("column 4");
    folder.exits(2, "convert bytes:absent --as list").says("absent: no such file");
}

#[test]
fn a_piped_string_is_the_value_that_is_committed() {
    let folder = Folder::new();
    assert_eq!(folder.shell("echo hunter2 | treeproof commit string:- -o pw").status, Some(0));
    folder.prints("run pw.opening --as string", "hunter2");
    folder.exits(2, "commit string:- -o empty").says("standard input is empty");
}

#[test]
fn data_is_never_taken_for_source_or_for_one_number() {
    let folder = Folder::new();
    let long = format!("{}\n{}\n", "3".repeat(60), "4".repeat(60));
    for text in [
        "# scores\n30\n10\n20\n",
        "30;10;20",
        "30,10,20",
        "30 10 20",
        "3\n1\n2\n",
        "0\n1\n1\n",
        "[1,2]\n[3,4]\n",
        "true\nfalse\n",
        "\"ann\"\n\"bob\"\n",
        "[1 2 3]",
        "[1,000, 2,000]",
        "[1,250, 2,500]",
        "# amounts\n[1,250, 2,500]",
        "2026-12-21",
        &long,
    ] {
        folder.write("data.txt", text);
        folder.exits(2, "run data.txt").says("data.txt").says("line");
        folder.exits(2, "run - < data.txt");
    }
    folder.write("data.txt", "3\n1\n2\n");
    folder.exits(2, "run data.txt").says("[1,2,3]").never_says(".nat");
    folder.write("data.nat", "3\n1\n2\n");
    folder.succeeds("run data.nat").says("read as one number");
    for (text, value) in
        [("# scores\n[100,200, 7,8]", "[100,200,7,8]"), ("f = succ\nf 1\n[f 2]", "[3]")]
    {
        folder.write("data.txt", text);
        folder.prints("run data.txt --as list", value);
    }
}

#[test]
fn source_that_looks_like_miswritten_data_gets_a_note() {
    let folder = Folder::new();
    for source in ["[1 2 3]", "30;10;20", "[1,000, 2,000]"] {
        folder.succeeds(&format!("run 'expr:{source}'")).says("note: program: line 1");
    }
    folder.succeeds("run 'secret:expr:31337;2'").says("may be misread").never_says("31337");
}

#[test]
fn nothing_is_written_that_will_not_read_back() {
    let folder = Folder::new();
    for line in [
        "'[97,0,98]' -o s.string",
        "'[97,13,98]' -o s.string",
        "'[65279,97]' -o s.string",
        "'[true,false]' -o n.nat",
        "'[[true,false]]' -o l.list",
        "5 --as code -o n.nat",
    ] {
        folder.exits(2, &format!("convert {line}")).says("read back");
    }
    assert!(folder.names().is_empty());
    folder.succeeds("convert '[97,10]' -o s.string");
    folder.prints("convert s.string --as list", "[97,10]");
    folder.succeeds("convert 5 --as code -o five.txt").says("code:-");
    folder.succeeds("convert '[97,0,98]' --as string").says("would not read back");
}

#[test]
fn a_word_that_names_no_file_gets_its_own_cause() {
    let folder = Folder::new();
    for (word, cause) in [
        ("1,000", "without separators"),
        ("1.5", "no sign, point or exponent"),
        ("True", "small letters"),
        ("“hello”", "curly quotes"),
        ("'~/x.nat'", "$HOME"),
        ("'bytes:~/x'", "$HOME"),
        (".", "folder"),
    ] {
        folder.exits(2, &format!("run 0 {word}")).says(cause);
        folder.exits(2, &format!("run 0 secret:{word}")).says(cause).never_says("x.nat");
    }
    for line in ["normalize missing.txt", "normalize terms/missing", "run lambda:missing.txt"] {
        folder.exits(2, line).says("no such file");
    }
    folder.shell("mkdir closed; echo 5 > closed/x.nat; chmod 0 closed");
    // The superuser reads any folder.
    if std::fs::read(folder.path("closed/x.nat")).is_err() {
        folder.exits(2, "run closed/x.nat").says("permission denied");
        folder.exits(2, "run secret:closed/x.nat").says("permission denied").never_says("closed");
    }
    folder.shell("chmod 700 closed");
}

#[test]
fn no_word_can_steer_the_terminal_or_pass_for_a_line() {
    let folder = Folder::new();
    let name = "a\u{1b}[2J\nValid. b";
    folder.write(&format!("{name}.sk"), "(");
    folder.write(&format!("{name}.lamb"), "(");
    for line in [
        format!("run '{name}.dag'"),
        format!("run '{name}.lamb'"),
        format!("normalize '{name}.sk'"),
        format!("verify '{name}.sk'"),
        format!("run 0 --as '{name}'"),
        format!("'{name}'"),
        format!("run '--{name}'"),
        format!("prove 0 0 -o '{name}'"),
        format!("commit 0 -o '{name}'"),
        format!("convert 0 -o '{name}/x.nat'"),
    ] {
        folder
            .shell(&format!("CLICOLOR_FORCE=1 treeproof {line}"))
            .never_says("\u{1b}[2J")
            .never_says("\nValid");
    }
    let printed = folder.succeeds("convert '[8238,155,127]' --as string --json").stdout;
    assert!(printed.is_ascii(), "{printed}");
    let value: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(value["value"], "\u{202e}\u{9b}\u{7f}");
}
