//! What the library promises beyond its doc tests.

use std::ops::ControlFlow::{Break, Continue};

use treeproof::{
    Claim, Error, Format, Input, Limits, Loader, Natural, Opening, Progress, Proof, Role, Rules,
    Run, Shown, Source, Statement, Term, Tree,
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
    let run = Run::new(square).argument(Tree::from(99)).limits(Limits::new().max_steps(1));
    assert!(matches!(run.evaluate(), Err(Error::Limit(_))));
}

#[test]
fn debugging_a_run_shows_no_secret() {
    let opening = Opening::new(&Tree::from("hunter")).unwrap();
    let run = Run::new(Tree::from("public")).argument(Input::Secret(Tree::from("hunter")));
    let shown = format!("{:?}", run.argument(Input::Committed(opening)));
    assert!(shown.contains("public") && !shown.contains("hunter"), "{shown}");
}

#[test]
fn a_watcher_hears_of_both_stages_and_can_stop_either() {
    let endless = Source::parse(r"fix \self \n if (is_zero n) 0 (self (succ n))").unwrap();
    let run = Run::new(endless.compile(Rules::Original).unwrap()).argument(Tree::from(1));
    let stop = |progress| {
        if matches!(progress, Progress::Evaluating { steps: 1.. }) {
            Break(())
        } else {
            Continue(())
        }
    };
    assert!(matches!(run.evaluate_with(&stop), Err(Error::Cancelled(_))));

    let run = Run::new(Tree::leaf()).argument(Tree::from(5));
    let late = |progress| {
        if matches!(progress, Progress::Proving { done: 0.1.., .. }) {
            Break(())
        } else {
            Continue(())
        }
    };
    assert!(matches!(run.plan(&late).unwrap().prove(&late), Err(Error::Cancelled(_))));
    assert!(run.prove().is_ok());
}

#[test]
fn a_hidden_result_passes_for_no_value() {
    let quiet = |_| Continue(());
    let run = Run::new(Tree::from(true)).argument(Tree::from(true)).argument(Tree::leaf());
    let (plan, opening) = run.context("nonce").plan_committing_result(&quiet).unwrap();
    let proof = plan.prove(&quiet).unwrap();
    assert!(matches!(proof.verify(), Err(Error::Rejected(_))));
    let statement = proof.compare(&Claim::new().context("nonce")).unwrap().statement;
    assert_eq!(opening.tree(), Tree::from(true));
    assert_eq!(statement.outcome(), &Shown::Committed(opening.commitment()));
    assert_eq!(statement.result().to_bool(), None);
    for rules in [Rules::Original, Rules::Triage] {
        assert!(statement.result().normal_form(rules, Limits::new().max_steps(1000)).is_err());
    }
}

#[test]
fn a_loader_without_files_reads_none() {
    let folder = Folder::new();
    folder.write("five.lamb", "five = 5\nfive");
    let path = folder.path("five.lamb").display().to_string();
    for spelling in [
        path.clone(),
        format!("text:{path}"),
        format!("expr:use {path:?}\nfive"),
        format!("lambda:use {path:?}\nfive"),
    ] {
        assert!(Loader::new(Limits::new()).load(Role::Value, &spelling).is_err(), "{spelling}");
        let mut loader = Loader::new(Limits::new()).files(&treeproof::Disk);
        assert!(loader.load(Role::Value, &spelling).is_ok(), "{spelling}");
    }
}
