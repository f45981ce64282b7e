//! What an earlier release wrote still opens, and means the same.

use treeproof::{Commitment, Error, Format, Input, Opening, Proof, Rules, Run, Shown, Tree};

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/v1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn ternary(text: &str) -> Tree {
    Tree::parse(Format::Ternary, text).unwrap()
}

fn list<const N: usize>(items: [u64; N]) -> Tree {
    Tree::list(items.map(Tree::from))
}

fn sum() -> Tree {
    Tree::parse(Format::Dag, &String::from_utf8(file("sum.dag")).unwrap()).unwrap()
}

fn commitment(name: &str) -> Commitment {
    Commitment::from_bytes(&file(&format!("{name}.commitment"))).unwrap()
}

#[track_caller]
fn proves(kind: &str, rules: Rules, inputs: &[Shown], result: impl Into<Tree>, size_class: u64) {
    let statement = Proof::from_bytes(file(&format!("{kind}-{rules}.proof"))).verify().unwrap();
    assert_eq!(statement.rules(), rules);
    assert_eq!((statement.program(), statement.arguments()), (&inputs[0], &inputs[1..]));
    assert_eq!((statement.result(), statement.size_class()), (&result.into(), size_class));
}

#[test]
fn proofs_under_the_original_rules_verify() {
    use Shown::{Committed, Public, Secret};
    let rules = Rules::Original;
    proves("public", rules, &[ternary("211010"), list([1, 2])].map(Public), list([1, 2]), 64);
    proves("secret", rules, &[Public(sum()), Secret], 7, 1024);
    proves("committed", rules, &[Public(sum()), Committed(commitment("list"))], 60, 1024);
    let lazy = ["210212222001002000", "122210211111200210021001110"].map(ternary);
    proves("lazy", rules, &lazy.map(Public), list([0]), 64);
    proves("segments", rules, &[Public(sum()), Secret], 11_175, 1 << 15);
}

#[test]
fn proofs_under_the_triage_rules_verify() {
    use Shown::{Committed, Public, Secret};
    let (rules, number) = (Rules::Triage, |n: u64| Public(n.into()));
    let unreduced = Tree::parse(Format::Term, "△ (△ (△ △)) △ (△ △ △)").unwrap();
    proves("public", rules, &[Public(unreduced), number(5)], Tree::leaf(), 64);
    proves("secret", rules, &[Secret, number(12)], 144, 1024);
    proves("committed", rules, &[Committed(commitment("function")), number(5)], 122, 1024);
    let lazy = ["212102210100210200", "210211220120020102102010"].map(ternary);
    proves("lazy", rules, &lazy.map(Public), true, 64);
    let inputs = [Secret, Committed(commitment("list")), number(250)];
    proves("segments", rules, &inputs, 31_185, 1 << 15);
}

#[test]
fn openings_make_new_proofs_about_their_commitments() {
    let [items, function] = ["list", "function"].map(|name| {
        let opening = Opening::from_bytes(&file(&format!("{name}.opening"))).unwrap();
        assert_eq!(opening.commitment(), commitment(name));
        opening
    });
    assert_eq!(items.tree(), list([30, 10, 20]));
    let run = Run::new(Input::Committed(function)).rules(Rules::Triage).argument(Tree::from(83));
    let statement = run.prove().unwrap().verify().unwrap();
    assert_eq!(statement.program().commitment(), Some(&commitment("function")));
    assert_eq!(statement.result(), &Tree::from(200));
}

#[test]
fn ids_stay_the_same() {
    let program = "f3d0a3222c38a86defc7ade1f29d3fc74386ba3f8bf0c929b1fb834bb840485c";
    assert_eq!(sum().id(Rules::Original).to_string(), program);
    let list = "d04f41d1e5ba0bace06ac7a06a6faa9dd0cc3d9995a808fde03db83f07660a00";
    assert_eq!(commitment("list").id().to_string(), list);
}

#[test]
fn a_file_of_a_newer_version_is_called_that() {
    let newer = |name| {
        let mut bytes = file(name);
        bytes[8..10].copy_from_slice(&999u16.to_le_bytes());
        bytes
    };
    let errors: [Error; 3] = [
        Proof::from_bytes(newer("public-original.proof")).verify().unwrap_err(),
        Commitment::from_bytes(&newer("list.commitment")).unwrap_err(),
        Opening::from_bytes(&newer("list.opening")).unwrap_err(),
    ];
    for message in errors.map(|error| error.to_string()) {
        assert!(message.contains("version 999") && message.contains("newer"), "{message}");
    }
}
