//! `normalize`, and terms handed to tree programs.

use crate::folder::{Folder, IDENTITY};

#[test]
fn a_file_gives_definitions_to_both_sides() {
    let folder = Folder::new();
    folder.write("pairs.lamb", "pair = λa b f. f a b\nfst = λp. p (λa b. a)\nfst (pair x y)\n");
    let normal = folder.json("normalize pairs.lamb --trace --equals 'fst (pair x z)'");
    assert_eq!((&normal["normal_form"], &normal["steps"]), (&"x".into(), &6.into()));
    assert_eq!(normal["trace"].as_array().unwrap().len(), 6);
    folder.prints("normalize --with pairs.lamb 'fst (pair y x)'", "y");
    folder.exits(1, "normalize pairs.lamb --equals y").says("not equal");
}

#[test]
fn eta_depth_and_the_step_limit() {
    let folder = Folder::new();
    folder.prints(r"normalize '\x. f x' --eta", "f");
    let endless = r"normalize '(\x. f (x x)) (\x. f (x x))'";
    folder.exits(3, &format!("{endless} --max-steps 100")).says("--depth");
    assert_eq!(folder.json(&format!("{endless} --depth 3"))["whole"], false);
    folder.exits(2, "normalize '(x'");
}

#[test]
fn the_option_or_the_extension_picks_the_calculus() {
    let folder = Folder::new();
    folder.prints("normalize 'S K K x' --calculus sk", "x");
    folder.prints("normalize 'sk:S K K x' --equals sk:x", "x");
    folder.write("term.SF", "F F x y");
    folder.prints("normalize term.SF", "x");
    folder.prints(r"normalize '\f x. f (f x)' --as nat", "2");
}

#[test]
fn a_term_passes_through_a_program_as_data() {
    Folder::new().prints(&format!("run {IDENTITY} 'sk:S (K S) K' --as sk"), "S (K S) K");
}

#[test]
fn ski_has_an_identity_and_the_others_point_to_it() {
    let folder = Folder::new();
    folder.prints("normalize 'S I I x' --calculus ski", "x x");
    folder.write("twice.ski", "-- self-application\nSII y");
    assert_eq!(folder.json("normalize twice.ski")["steps"], 3);
    folder.succeeds("normalize 'sk:S I I x'").says("I x (I x)").says("--calculus ski");
    folder.succeeds("normalize 'S I I x'").says("--calculus ski");
    folder.exits(2, "normalize sk:SII").says(".ski");
    folder.prints(&format!("run {IDENTITY} ski:I --as sk"), "S K K");
}

#[test]
fn lam_files_have_comments_and_let() {
    let folder = Folder::new();
    let four = r"let twice = \f.\x.f (f x); four = twice twice in four";
    folder.prints(&format!("normalize '{four}' --as nat"), "4");
    for (text, normal) in [
        (
            "-- it's four\nlet\n2 = \\f\\x f (f x);\n4 = 2 2; -- \"so\"\nin 4 g y\n",
            "g (g (g (g y)))",
        ),
        (r"\f Xs.f Xs", "λf Xs. f Xs"),
        (r"\a.let b = a a in let a = b in \c -> a c", "λa c. a a c"),
        ("k = \\x y.x\n(let a = k in a) p\n  q", "p"),
    ] {
        folder.write("term.lam", text);
        assert_eq!(
            folder.succeeds("normalize term.lam").never_says("note").stdout,
            format!("{normal}\n")
        );
    }
    for (text, cause) in [
        ("let a = b", "expected `in`"),
        ("let a = b\nc = d in c", "line 2"),
        ("(a", "never closed"),
    ] {
        folder.write("term.lam", text);
        folder.exits(2, "normalize term.lam").says("term.lam").says(cause);
    }
    folder.write("deep.lam", format!("{}x{}", "(\\x.".repeat(100_000), ")".repeat(100_000)));
    folder.succeeds("normalize deep.lam");
    folder.prints(r"normalize 'let = \x \f f x; let a in'", "in a");
}

#[test]
fn let_is_recursive_only_when_asked() {
    let folder = Folder::new();
    folder.write("last.lam", "let nil = \\n c.n; cons = \\h t n c.c h t;\nlast = \\d l.l d (\\h t.last h t)\nin last z (cons a (cons b nil))");
    folder.succeeds("normalize last.lam").says("last a").says("line 2").says("--recursive-let");
    folder.prints("normalize last.lam --recursive-let", "b");
}

#[test]
fn a_dot_that_is_read_as_part_of_a_name_gets_a_note() {
    Folder::new().succeeds(r"normalize '\f Xs.f Xs'").says("`Xs. f`");
}

#[test]
fn with_takes_the_names_of_an_outermost_let() {
    let folder = Folder::new();
    folder.write(
        "a.lam",
        "let a = p; b = a q; 2 = b b in let a = a r in \\x.let c = x in c\nd = a\n",
    );
    folder.prints(
        "normalize --with a.lam 'f a b c d (2) 1'",
        "f (p r) (p q) c a (p q (p q)) (λf x. f x)",
    );
    folder.write("last.lam", "let last = \\d l.l d (\\h t.last h t) in last");
    let list = r"(\n \c c a (\n \c n))";
    folder.prints(&format!("normalize --with last.lam --recursive-let 'last z {list}'"), "a");
    for (name, text) in [("b.lam", r"\x.let a = x in a"), ("b.lamb", "x"), ("b.sk", "S K")] {
        folder.write(name, text);
        let note = format!("{name}: it adds no definition");
        folder.succeeds(&format!("normalize --with {name} a")).says(&note);
    }
    folder.succeeds("normalize --with a.lam a").never_says("no definition");
}

#[test]
fn a_term_that_is_taken_for_source_points_to_its_commands() {
    let folder = Folder::new();
    for (name, text, prefix) in [
        ("a.lam", "-- the identity\n\\x.x", "lambda:FILE"),
        ("b.lam", "let a = \\x.x in a", "lambda:FILE"),
        ("c.ski", "S I I", "ski:FILE"),
    ] {
        folder.write(name, text);
        for command in ["run", "check"] {
            let refusal = folder.exits(2, &format!("{command} {name}"));
            refusal.says("normalize FILE").says(prefix).never_says("operators");
        }
    }
    folder.write("source.lam", "\\x add x 1");
    folder.prints("run source.lam 2 --as nat", "3");
}
