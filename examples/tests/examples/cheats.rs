//! Wrong and malformed secrets fail.

use treeproof::{Error, Run, Tree};

use crate::proofs::{BOTH, example, tree};

/// A run that fails has no proof, and counts as false.
#[track_caller]
fn assert_gives(program: &str, arguments: &[&str], result: bool) {
    for rules in BOTH {
        let run = Run::new(tree(program, rules)).rules(rules);
        let run = arguments.iter().fold(run, |run, text| run.argument(tree(text, rules)));
        let found = match run.evaluate() {
            Err(Error::Failed(_)) => Tree::from(false),
            outcome => outcome.unwrap().result().clone(),
        };
        assert_eq!(found, Tree::from(result), "{arguments:?} {rules}");
    }
}

#[test]
fn sudoku_takes_nothing_but_a_solution() {
    let sudoku = example("sudoku").source;
    let puzzle = include_str!("../../inputs/puzzle.lamb");
    let solution = format!("s = ({})\n", include_str!("../../inputs/solution.lamb"));
    let blank = r"map (\_ map (\_ 0) (range 9)) (range 9)";
    for (puzzle, grid, result) in [
        (puzzle, "s", true),
        (blank, "reverse s", true),
        // A valid grid that ignores the clues.
        (puzzle, "reverse s", false),
        // Grids that break only the boxes, only the columns and only the rows.
        (blank, r"map (\r map (\c succ (mod (add r c) 9)) (range 9)) (range 9)", false),
        (blank, r"map (\r nth (mod r 3) s) (range 9)", false),
        (blank, r"map (\row concat [take 3 row, take 3 row, take 3 row]) s", false),
        // Malformed ones.
        (puzzle, "[]", false),
        (puzzle, "take 8 s", false),
        (blank, "map (map (add 99999999999)) s", false),
        (puzzle, "append s [head s]", false),
        (puzzle, "map (take 8) s", false),
        (puzzle, r"map (map \digit append digit [false]) s", false),
        (puzzle, r"map (\row foldr cons true row) s", false),
        (puzzle, r"\x x", false),
        ("[]", "s", false),
    ] {
        assert_gives(sudoku, &[puzzle, &format!("{solution}{grid}")], result);
    }
}

#[test]
fn a_one_with_a_leading_zero_is_no_factor() {
    let padded_one = "[true, false]";
    let careless = r"\n \p \q and (lt 1 p) $ and (lt 1 q) (eq n (mul p q))";
    assert_gives(careless, &["13", "13", padded_one], true);

    let factors = example("factors").source;
    assert_gives(factors, &["15", "3", "5"], true);
    for [n, p, q] in
        [["13", "13", padded_one], ["13", "1", "13"], ["15", "3", "4"], ["15", r"\x x", "5"]]
    {
        assert_gives(factors, &[n, p, q], false);
    }
}

#[test]
fn a_list_has_one_median_and_other_trees_have_none() {
    let median = example("median").source;
    for (list, middle) in [("[5, 1, 3]", 3), ("[4, 1, 2, 6]", 2), ("[2, 2, 2, 5]", 2), ("[0]", 0)] {
        for m in 0..7 {
            assert_gives(median, &[&m.to_string(), list], m == middle);
        }
    }
    for list in ["[]", "[1, [true, true, false], 5]", "△ 1 (△ 3 (△ 5 true))", "add"] {
        assert_gives(median, &["3", list], false);
    }
}

#[test]
fn a_committed_function_must_answer_with_the_natural() {
    let checker = example("committed-function").source;
    assert_gives(checker, &[r"\x mul x x", "3", "9"], true);
    assert_gives(checker, &[r"\x mul x x", "3", "10"], false);
    // `eq` alone takes any tree but the leaf for a one.
    assert_gives(r"\f \x \y eq y (f x)", &[r"\_ [7]", "3", "1"], true);
    assert_gives(checker, &[r"\_ [7]", "3", "1"], false);
}

#[test]
fn a_program_must_be_small_and_right() {
    let checker = example("small-program").source;
    let tests = include_str!("../../inputs/tests.lamb");
    let answer = include_str!("../../inputs/answer.lamb");
    assert_gives(checker, &["10", tests, answer], true);
    assert_gives(checker, &["9", tests, answer], false);
    assert_gives(checker, &["10", tests, r"\n succ (mul 4 n)"], false);
    assert_gives(checker, &["1000000", tests, r"\n succ (mul 4 n)"], true);
    assert_gives(checker, &["1000000", tests, r"\n append (succ (mul 4 n)) [false]"], false);
    assert_gives(checker, &["10", tests, "△"], false);
}

#[test]
fn sorting_refuses_what_is_no_list_of_naturals() {
    // Its refusal, `△ △`, is the tree of true.
    assert_gives(example("sort").source, &["[2, true, 1]"], true);
}
