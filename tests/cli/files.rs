//! What `-o` writes, and what it leaves alone.

use crate::folder::Folder;

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("part.lamb", "k = \\x \\y x\n");
    folder.write("main.lamb", "use \"part.lamb\"\nk\n");
    folder.write("x.term", "△");
    assert_eq!(folder.shell("ln -s x.term soft && ln x.term hard").status, Some(0));
    for output in ["main.lamb", "part.lamb", "./x.term", "soft", "hard"] {
        folder.exits(2, &format!("prove main.lamb secret:x.term -o {output}")).says("inputs");
    }
    folder.exits(2, "convert lambda:main.lamb --as dag -o part.lamb").says("inputs");
    folder.exits(2, "convert x.term --as dag -o x.term");
    folder.exits(2, "convert - --as dag -o x.term < x.term");
    assert_eq!(folder.read("x.term"), "△".as_bytes());
}

#[test]
fn an_unwritable_output_is_refused_before_the_run() {
    let folder = Folder::new();
    // The run would end with status 3.
    let job = r"'expr:\x x x' 'expr:\x x x'";
    for output in ["absent/p", ".", "new/", &"long".repeat(100)] {
        folder.exits(2, &format!("prove {job} -o {output}")).says("cannot write");
    }
    folder.exits(2, "commit 1 -o absent/data").says("cannot write");
    folder.exits(2, "commit 1 -o ./").says("folder");
    assert!(folder.names().is_empty());
}

#[test]
fn a_failed_write_leaves_the_earlier_file_and_no_other() {
    let folder = Folder::new();
    folder.write("p", "earlier");
    for command in ["prove 0 0 -o p", "commit 1 -o data"] {
        let outcome = folder.shell(&format!("ulimit -f 1; treeproof {command}"));
        assert_eq!(outcome.says("cannot write").status, Some(2));
    }
    assert_eq!((folder.names(), folder.read("p")), (vec!["p".to_owned()], b"earlier".to_vec()));
}

#[test]
fn an_interrupt_leaves_the_earlier_file_and_no_other() {
    let folder = Folder::new();
    folder.write("p", "earlier");
    // The note on the size class comes through the pipe just before proving starts.
    let outcome = folder.shell(
        "mkfifo notes; treeproof prove 'expr:\\n sum (range 0 n)' secret:500 -o p 2> notes & \
         read -r note < notes; kill $!; wait $!; status=$?; rm notes; exit $status",
    );
    assert_eq!(outcome.status, Some(128 + 15), "{outcome}");
    assert_eq!((folder.names(), folder.read("p")), (vec!["p".to_owned()], b"earlier".to_vec()));
}

#[test]
fn links_and_pipes_are_written_through() {
    let folder = Folder::new();
    folder.write("real", "earlier");
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    folder.succeeds("prove 0 0 -o link");
    folder.succeeds("verify real");
    assert!(folder.path("link").is_symlink());
    folder.shell("mkfifo pipe; treeproof prove 0 0 -o pipe & treeproof verify pipe").says("proves");
}

#[test]
fn a_commitment_is_never_overwritten() {
    let folder = Folder::new();
    folder.succeeds("commit 5 -o five");
    let before = folder.read("five.commitment");
    folder.exits(2, "convert 1 --as nat -o five.commitment").says("it is a commitment");
    assert_eq!(folder.read("five.commitment"), before);
}

#[test]
fn an_open_file_keeps_what_it_holds_and_gets_nothing_more() {
    let folder = Folder::new();
    folder.write("log", "earlier\n");
    folder.succeeds("convert 1 --as nat -o /dev/stdout >> log");
    folder.succeeds("convert 2 --as nat -o /dev/fd/3 3>> log");
    folder.succeeds("convert 3 --as nat -o log >> log");
    assert_eq!(folder.read("log"), b"earlier\n1\n2\n3\n");
    let piped = folder.shell("treeproof prove 0 0 -o /dev/stdout | treeproof verify -");
    assert_eq!(piped.status, Some(0), "{piped}");
    folder.exits(2, "prove 0 0 -o /dev/stdout --json").says("--json");
}

#[test]
fn a_link_to_nothing_yet_is_written_through() {
    let folder = Folder::new();
    folder.shell("mkdir far; ln -s real far/near; ln -s far/near link; ln -s loop loop");
    folder.succeeds("convert 5 --as nat -o link");
    assert!(folder.path("link").is_symlink() && folder.path("far/near").is_symlink());
    assert_eq!(folder.read("far/real"), b"5\n");
    folder.exits(2, "convert 5 --as nat -o loop");
}

#[test]
fn what_a_killed_commit_leaves_does_not_block_the_next() {
    let folder = Folder::new();
    folder.write("five.opening", "");
    folder.succeeds("commit 5 -o five");
    let before = ["five.opening", "five.commitment"].map(|name| folder.read(name));
    std::fs::remove_file(folder.path("five.commitment")).unwrap();
    folder.exits(2, "commit 6 -o five").says("five.opening");
    folder.succeeds("commit 5 -o five").says("kept five.opening");
    assert_eq!(["five.opening", "five.commitment"].map(|name| folder.read(name)), before);
}

#[test]
fn an_ignored_hangup_stays_ignored_during_the_write() {
    let folder = Folder::new();
    let outcome = folder.shell(
        "trap '' HUP; treeproof prove 0 0 -o p & command=$!; \
         while kill -HUP $command 2> /dev/null; do :; done & wait $command",
    );
    assert_eq!(outcome.status, Some(0), "{outcome}");
    folder.succeeds("verify p");
}
