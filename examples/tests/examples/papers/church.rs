//! Church encodings, by the calculator and as trees.

use treeproof::{Strategy, Tree};

use super::{Calculator, Program, grid, naturals};

#[test]
fn numerals_and_their_algebra() {
    let church = Calculator::lambda("lambda/church.lamb");
    church.gives("succ c3", "λf x. f (f (f (f x)))");
    church.gives("mul c0", "λb f x. x");
    let program = Program::within(
        "lambda/church.lamb",
        "λm n. map (λop. to_nat (op (from_nat m) (from_nat n))) [add, mul, pow, sub]",
    );
    for (m, n) in grid(5) {
        let expected = [m + n, m * n, m.pow(n as u32), m.saturating_sub(n)];
        for (operation, result) in ["add", "mul", "pow", "sub"].into_iter().zip(expected) {
            church.equal(&format!("{operation} {m} {n}"), result);
        }
        program.gives(&[m.into(), n.into()], naturals(expected));
    }
    church.with_eta().gives("mul c1", "λb. b");
}

#[test]
fn the_curious_equalities() {
    let church = Calculator::lambda("lambda/church.lamb");
    church.equal("c0", "false");
    church.equal("true", "K");
    church.gives("pair a x (pair b y)", "a b y x");
    church.gives("fst (pair x y)", "x");
    assert_eq!(church.term("fst (pair x y)").normalize(&church.options).unwrap().steps, 6);
    assert_ne!(church.normal("c1"), church.normal("id"));
    let program = Program::within(
        "lambda/church.lamb",
        "λn. let (from_nat n) λi.
           [i (λx. false) false 1 2, i id 3, i (λy. 4) 5, pair (λb y x. x) 6 (pair 7 8)]",
    );
    for i in 0..6 {
        church.equal(&format!("{i} (λx. false) false"), "false");
        church.equal(&format!("{i} id"), "id");
        church.gives(&format!("{i} (λy. x) u"), if i == 0 { "u" } else { "x" });
        program.gives(&[i.into()], naturals([2, 3, if i == 0 { 5 } else { 4 }, 6]));
    }
    church.with_eta().equal("c1", "id");
}

#[test]
fn a_numeral_on_two_others_is_a_tower() {
    let church = Calculator::lambda("lambda/church.lamb").with_eta();
    let program = Program::open("lambda/church.lamb");
    for (i, (j, k)) in (0..3).flat_map(|i| grid(3).map(move |jk| (i, jk))) {
        let tower = k.pow(j.pow(i) as u32);
        church.equal(&format!("{i} {j} {k}"), tower);
        program.gives(&[u64::from(i), j, k].map(Tree::from), tower);
    }
    program.proves(&[3, 2, 2].map(Tree::from), 256);
}

#[test]
fn switch_takes_the_first_case_that_holds() {
    let switch = Calculator::lambda("lambda/switch.lamb");
    switch.equal("switch c0", "id");
    switch.gives("switch c2 true x true y z", "x");
    switch.gives("switch c2 false x true y z", "y");
    switch.gives("switch c3 false x false y (is_zero c1) z h", "h");
    // With a fixed point inside, it would have no normal form.
    switch.gives("switch", "λn. n (λr p t c. r (λo. p (t c o))) (λx. x) (λx. x)");
    let program = Program::open("lambda/switch.lamb");
    for (m, n) in grid(4) {
        let word = format!("{:?}", m.cmp(&n)).to_lowercase();
        program.gives(&[m.into(), n.into()], word.as_str());
    }
    program.proves(&[2, 3].map(Tree::from), "less");
}

#[test]
fn the_opposites_round_down() {
    let opposites = Calculator::lambda("lambda/opposites.lamb");
    let program = Program::open("lambda/opposites.lamb");
    let recursive = Program::within(
        "lambda/opposites.lamb",
        "λm n. to_nat (recursive_div (from_nat m) (from_nat n))",
    );
    for (m, n) in (1..=17u64).flat_map(|m| (2..5).map(move |n| (m, n))) {
        let expected = [m.saturating_sub(n), m / n, m.isqrt(), m.ilog(n).into()];
        let terms = ["sub m n", "div m n", "sqrt m", "log n m"];
        for (term, result) in terms.into_iter().zip(expected) {
            opposites.equal(&format!("(λm n. {term}) {m} {n}"), result);
        }
        opposites.equal(&format!("recursive_div {m} {n}"), m / n);
        program.gives(&[m.into(), n.into()], naturals(expected));
    }
    recursive.gives_by(Strategy::Lazy, &[14.into(), 4.into()], 3);
    program.gives(&[0.into(), 1.into()], naturals([0; 4]));
    program.proves(&[10, 3].map(Tree::from), naturals([7, 3, 3, 2]));
}

#[test]
fn integers_have_the_four_operations() {
    let signed = Calculator::lambda("lambda/signed.lamb");
    let program = Program::open("lambda/signed.lamb");
    let term = |a: i64| format!("({} {})", if a < 0 { "minus" } else { "plus" }, a.abs());
    let list =
        |items: &[i64]| naturals(items.iter().flat_map(|&a| [(a < 0).into(), a.unsigned_abs()]));
    for (a, b) in (-5..=5).flat_map(|a| [-3, -2, -1, 1, 2, 3].map(|b| (a, b))) {
        let expected = [a + b, a - b, a * b, a / b];
        for (operation, result) in ["add", "sub", "mul", "div"].into_iter().zip(expected) {
            signed.equal(&format!("int_{operation} {} {}", term(a), term(b)), term(result));
        }
        program.gives(&[list(&[a]), list(&[b])], list(&expected));
    }
    signed.equal("minus 0", "plus 0");
    signed.equal("int_mul (minus 2) (plus 0)", "plus 0");
    program.proves(&[list(&[-7]), list(&[2])], list(&[-5, -9, -14, -3]));
}

#[test]
fn folds_are_faithful_lists() {
    let lists = Calculator::lambda("lambda/lists.lamb");
    lists.equal("cons a (cons b nil)", "[a, b]");
    lists.equal("tail [a, b, c]", "[b, c]");
    lists.equal("tail nil", "nil");
    lists.equal("drop 2 [a, b, c]", "[c]");
    lists.equal("drop 4 [a, b, c]", "nil");
    lists.equal("zip [a, b, c] [x, y]", "[pair a x, pair b y]");
    lists.equal("zip [a] [x, y]", "[pair a x]");
    lists.equal("map f (append [a] [b])", "[f a, f b]");
    lists.equal("p (length [a, b]) (head_or d [a, b]) (head_or d nil)", "p 2 a d");
    lists.equal("p (is_nil nil) (is_nil [a])", "p true false");
    let program = Program::open("lambda/lists.lamb");
    for (k, length) in grid(5) {
        let (xs, ys) = (1..4, 4..4 + length);
        let products = xs.clone().skip(k as usize).zip(ys.clone()).map(|(x, y)| x * y);
        program.gives(&[k.into(), naturals(xs), naturals(ys)], naturals(products));
    }
    program.proves(&[1.into(), naturals(1..4), naturals(4..7)], naturals([8, 15]));
}
