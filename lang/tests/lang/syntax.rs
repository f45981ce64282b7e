//! What the parser reads, and how.

use treeproof_lang::Source;
use treeproof_lang::syntax::{Expr, ExprId, File, Statement};
use treeproof_vm::{Format, Rules, Store};

use crate::{Machine, assert_eager, assert_same};

fn bracketed(file: &File, id: ExprId) -> String {
    match file.expr(id) {
        Expr::Name(name) => name.clone(),
        Expr::Lambda { binders, body } => {
            let names: Vec<_> = binders.iter().map(|name| name.text.as_str()).collect();
            format!("<{}: {}>", names.join(" "), bracketed(file, *body))
        }
        Expr::Apply { head, arguments } => {
            let parts = [head].into_iter().chain(arguments).map(|&id| bracketed(file, id));
            format!("({})", parts.collect::<Vec<_>>().join(" "))
        }
        literal => format!("{literal:?}"),
    }
}

#[test]
fn lambdas_read_as_in_textbooks_and_as_in_lambada() {
    for (text, reading) in [
        (r"(\x y. x y) y", "(<x y: (x y)> y)"),
        ("λf.λx.f x", "<f: <x: (f x)>>"),
        (r"\x\y.x y", "<x: <y: (x y)>>"),
        (r"\x y", "<x: y>"),
        (r"\x y z", "<x: (y z)>"),
        (r"\x y.x", "<x y: x>"),
        (r"\x y . x", "<x y: x>"),
        (r"\f x.(f x)", "<f x: (f x)>"),
        (r"\x f \y. y", "<x: (f <y: y>)>"),
        (r"\x f (\y z. y)", "<x: (f <y z: y>)>"),
        (r"\x List.map f x", "<x: (List.map f x)>"),
        (r"\x f Map.Tree.get", "<x: (f Map.Tree.get)>"),
        (r"\x.List.map", "<x: List.map>"),
        ("λM N.N", "<M N: N>"),
        ("my.f = 1\n\\x g my.f", "<x: (g my.f)>"),
        (r"\x x'. x' x''", "<x x': (x' x'')>"),
        ("λx\n  y. x", "<x y: x>"),
        ("\\x y\nλz. z", "<z: z>"),
        (r"f a $ \x g x $ h x", "(f a <x: (g x (h x))>)"),
        ("f$g$x", "(f (g x))"),
        ("△(△△)", "(△ (△ △))"),
        ("f'a'", "(f Natural(97))"),
    ] {
        let source = Source::parse(text, None).unwrap();
        let file = &source.files()[0];
        let Some(&Statement::Expression(id)) = file.statements().last() else { panic!("{text}") };
        assert_eq!(bracketed(file, id), reading, "{text}");
    }
}

#[test]
fn spans_cover_the_users_text() {
    let source = Source::parse("f (λx. x) [a]", None).unwrap();
    let file = &source.files()[0];
    let spelling = |id| &file.text()[file.span(id).start..file.span(id).end];
    let spellings: Vec<_> = file.expr_ids().map(spelling).collect();
    assert_eq!(spellings, ["f", "x", "λx. x", "a", "[a]", "f (λx. x) [a]"]);
}

#[test]
fn literals_follow_the_communitys_conventions() {
    for (text, ternary) in [
        ("0", "0"),
        ("6", "202102100"),
        ("[]", "0"),
        ("{}", "0"),
        (r#""""#, "0"),
        ("[△, △ △]", "202100"),
        ("Δ _", "10"),
    ] {
        let [mut machine, _] = Machine::both();
        let tree = machine.tree(text);
        assert_eq!(Format::Ternary.write(&machine.store, tree).unwrap().trim(), ternary, "{text}");
    }
    assert_same(r#"['a', '🤡', ''', '\', '"', '#']"#, "[97, 129313, 39, 92, 34, 35]");
    assert_same(r##""\"\\\n\t\r#'λ""##, "[34, 92, 10, 9, 13, 35, 39, 955]");
    assert_same("\"a\nb\"", "[97, 10, 98]");
    assert_same("[1; 2, 3,]", "[1, 2, 3]");
    assert_same("007", "7");
}

#[test]
fn statements_end_where_the_indentation_does() {
    for text in [
        "a = 1\na = [a, 2]\na",
        "a = [1,\n  # between\n\n# and more\n\t2]\na",
        "f = \\x\n  \\y\n\u{a0}[x, y]\nf 1\n  2",
        "  a = 1\n  b = 2\n  [a, b]\n",
        "a = [\n1,\n2,\n]\na",
        "# heading\n  a = 1\nb = 2\n[a, b]",
        "a = 1; b = 2; [a, b]",
        "\u{feff}a = 1 \r\n\r\n7\r\n[a,\r\n 2] # last",
        "old = \\x [x, 2]\nnew = old\nold = 0\nnew 1",
    ] {
        assert_same(text, "[1, 2]");
    }
}

#[test]
fn types_are_scott_encoded() {
    let list = "List = Nil\n  | Cons hd tl\n";
    assert_same(&format!("{list}Nil"), r"\n \c n");
    assert_same(&format!("{list}Cons"), r"\h \t \n \c c h t");
    assert_same(r"List \= Nil | Cons hd tl; Cons", r"\h \t \n \c c h t");
    assert_same("Point = Point x y\nPoint", r"\x \y \p p x y");
    let uses = r"\n [Cons_Dispatch add 0 (Cons n 2), Cons_Dispatch add 7 Nil,
        Nil_Dispatch 1 n (Cons 0 0), List_match 0 mul (Cons n 2)]";
    assert_eager(&format!("{list}{uses}"), &["5"], "[7, 7, 5, 10]");
}

#[test]
fn capitals_also_name_a_textbooks_combinators() {
    let basis = "S = λx y z. x z (y z)\nK = λx y. x\nI = S K K\none = 1\nOne = K one\nT = K\n";
    assert_eager(&format!(r"{basis}\x [I x, One x, T x 0]"), &["4"], "[4, 1, 4]");
}

#[test]
fn records_call_the_map_set_in_scope() {
    assert_same("Map.set = \\k \\v \\m [k, v, m]\n{1: 2, 3}", "[1, 2, [3, △, △]]");
    let lookup = r#"\key Map.get key {"a": 1, "b": 2; "a": 3}"#;
    for (key, found) in [(r#""a""#, "some 1"), (r#""b""#, "some 2"), ("7", "none")] {
        assert_eager(lookup, &[key], found);
    }
}

#[test]
fn a_comment_declares_the_rules() {
    for (text, rules) in [
        ("1", None),
        ("# rules: triage\n1", Some(Rules::Triage)),
        ("1 #Rules:\u{a0}Original ", Some(Rules::Original)),
        ("# rules: triage (from the playground)\n1", Some(Rules::Triage)),
        ("# rules: triage. # why\n1", Some(Rules::Triage)),
        ("# rules: there are five\n1", None),
        ("\"\n# rules: triage\n\"", None),
    ] {
        assert_eq!(Source::parse(text, None).unwrap().declared_rules(), rules, "{text}");
        let program = treeproof_lang::compile(&mut Store::new(), text, None, None).unwrap();
        assert_eq!(program.rules(), rules.unwrap_or_default());
    }
}

#[test]
fn every_bare_expression_and_definition_can_be_had() {
    let source = Source::parse("a = 1\na\na = 2\nadd a a\na = 3", None).unwrap();
    let (mut store, rules) = (Store::new(), Rules::Original);
    let mut programs = source.compile_all(&mut store, rules).unwrap();
    programs.push(source.compile(&mut store, rules).unwrap());
    programs.push(source.compile_definition("a", &mut store, rules).unwrap());
    let values: Vec<_> = programs.iter().map(|program| store.as_nat(program.tree())).collect();
    assert_eq!(values, [1u8, 4, 4, 3].map(|value| Some(value.into())));
}
