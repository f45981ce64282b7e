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
