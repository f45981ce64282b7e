//! Large sources compile, and those past a limit are refused.

use treeproof_lang::{MAX_NESTING, MAX_SOURCE_BYTES, MAX_VARIABLES};

use crate::{LOOP, Machine, assert_eager, assert_same, refusal};

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_works_up_to_the_limit() {
    for (open, close) in [("(", ")"), ("id (", ")"), ("id $ ", ""), ("if x 1 (", ")")] {
        let program = format!(r"\x {}", nested(open, "x", close, MAX_NESTING - 1));
        assert_eager(&program, &["0"], "0");
    }
    let deepest = nested("[", "△", "]", MAX_NESTING);
    assert_same(&deepest, &nested("△ (", "△", ") △", MAX_NESTING));
    for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("id $ ", ""), (r"\x ", "")] {
        assert!(refusal(&nested(open, "1", close, MAX_NESTING + 1)).is_limit());
    }
}

#[test]
fn variables_work_up_to_the_limit() {
    let names = |count| (0..count).map(|index| format!("x{index} ")).collect::<String>();
    let numbers: Vec<_> = (0..MAX_VARIABLES).map(|index| index.to_string()).collect();
    let program = format!("λ{}. [x999, x0, x500]", names(MAX_VARIABLES));
    assert_same(&format!("({program}) {}", numbers.join(" ")), "[999, 0, 500]");
    assert!(refusal(&format!("λ{}. 1", names(MAX_VARIABLES + 1))).is_limit());
    assert!(refusal(&format!("T = T {}", names(MAX_VARIABLES))).is_limit());
}

#[test]
fn length_is_no_nesting() {
    let count = 30_000;
    let length = count.to_string();
    assert_eager("length", &[format!("\"{}\"", "é".repeat(count))], &length);
    assert_eager(&format!(r"\x length [{}x]", "1, ".repeat(count - 1)), &["0"], &length);
    assert_eager(&format!(r"\x x {}", "id ".repeat(count)), &["id"], "id");
    assert_same(&format!("n = 0\n{}n", "n = succ n\n".repeat(count)), &length);
}

#[test]
fn a_long_chain_of_definitions_is_reduced_in_full() {
    let chain = format!("f = id\n{}f", "f = compose succ f\n".repeat(20_000));
    for mut machine in Machine::both() {
        let tree = machine.tree(&chain);
        assert!(machine.store.is_value(tree));
    }
}

#[test]
fn many_loops_do_not_hang_the_compiler() {
    let branches = (0..300).map(|index| format!(r"if x ((\y y y (succ {index})) \y y y) $ "));
    let program = format!(r"\x {} 7", branches.collect::<String>());
    assert_eager(&program, &["false"], "7");
    assert_same(&format!("{}1", format!("a = {LOOP}\n").repeat(1_000)), "1");
}

#[test]
fn a_huge_source_is_refused() {
    assert!(refusal(&" ".repeat(MAX_SOURCE_BYTES + 1)).is_limit());
}

#[test]
fn a_chain_too_deep_for_the_optimiser_compiles_all_the_same() {
    let step = format!(r"let ({}) \x ", nested("tail (", "x", ")", 9_000));
    assert_eager(&format!(r"\x {}x", step.repeat(5)), &["[1, 2]"], "[]");
}
