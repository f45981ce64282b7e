//! What the library promises beyond its doc tests.

use treeproof::{
    Error, Format, Input, Limits, Natural, Opening, Proof, Rules, Run, Shown, Source, Statement,
    Term, Tree,
};

use crate::folder::Folder;

/// Losing one of these traits would break a user's build.
const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Error, Tree, Source, Run, Proof, Statement, Opening, Natural, Term)>();
};

#[test]
fn the_library_and_the_command_read_each_others_files() {
    let folder = Folder::new();
    folder.write("second.lamb", "# rules: triage\n\\x \\y y");
    folder.succeeds("commit 5 -o five");
    let source = Source::open(folder.path("second.lamb")).unwrap();
    assert_eq!(source.rules(), Some(Rules::Triage));
    let opening = Opening::from_bytes(&folder.read("five.opening")).unwrap();
    let run = Run::new(source.compile(Rules::Triage).unwrap()).rules(Rules::Triage).pad(1000);
    let run = run.argument(Input::Committed(opening.clone())).argument(Tree::from("hi"));
    folder.write("p", run.prove().unwrap().as_bytes());
    folder
        .succeeds("verify p --program second.lamb --arg five.commitment --arg string:hi")
        .says("1,024");

    folder.succeeds("prove second.lamb secret:1 five.opening -o p");
    let statement = Proof::from_bytes(folder.read("p")).verify().unwrap();
    assert_eq!(statement.arguments(), [Shown::Secret, Shown::Committed(opening.commitment())]);
    assert_eq!(statement.result().to_natural(), Some(Natural::from(5)));
}

#[test]
fn each_format_is_the_one_that_it_is_named_after() {
    use Format::{Bool, Code, Dag, Dot, List, Minbin, Nat, String, Svg, Term, Ternary};
    for format in [Ternary, Dag, Minbin, Term, Code, Nat, Bool, String, List, Dot, Svg] {
        assert_eq!(format.to_string(), format!("{format:?}").to_lowercase());
    }
}

#[test]
fn errors_come_in_kinds() {
    assert!(matches!(Tree::parse(Format::Ternary, "3"), Err(Error::Input(_))));
    assert!(matches!(Source::open("absent.lamb"), Err(Error::System(_))));
    assert!(matches!(Proof::from_bytes([0; 99]).verify(), Err(Error::Rejected(_))));
    let square = Source::parse("\\x mul x x").unwrap().compile(Rules::Original).unwrap();
    let run = Run::new(square).argument(Tree::from(99)).limits(Limits::new().max_steps(10));
    assert!(matches!(run.evaluate(), Err(Error::Limit(_))));
}

#[test]
fn debugging_a_run_shows_no_secret() {
    let opening = Opening::new(&Tree::from("hunter")).unwrap();
    let run = Run::new(Tree::from("public")).argument(Input::Secret(Tree::from("hunter")));
    let shown = format!("{:?}", run.argument(Input::Committed(opening)));
    assert!(shown.contains("public") && !shown.contains("hunter"), "{shown}");
}
