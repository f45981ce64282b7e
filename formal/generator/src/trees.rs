//! The known trees: their ids, and the definitions that they are made of.

use treeproof_circuit::Id;
use treeproof_jets::{Jet, Known, SOURCE};
use treeproof_lang::{Edition, Source};
use treeproof_vm::{Rules, Store};

use crate::RULES;
use crate::numbering::Numbering;
use crate::syntax::list;

fn id(tree: Known) -> u32 {
    Id::of_known(tree).0
}

/// The ids of the trees that are no jets.
pub fn known() -> String {
    let plumbing = Known::ALL.into_iter().filter(|tree| !matches!(tree, Known::Jet(_)));
    let lines =
        plumbing.map(|tree| format!("Notation {tree:?} := {}%Z (only parsing).\n", id(tree)));
    format!("From Coq Require Import ZArith.\n\n{}", lines.collect::<String>())
}

/// The type of jets, with their ids and names.
pub fn jets() -> String {
    let arms =
        |value: &dyn Fn(Jet) -> String| Jet::ALL.map(|j| format!("\n| {j:?}{}", value(j))).concat();
    format!(
        "From Coq Require Import List String ZArith.\nImport ListNotations.\n\n\
         Inductive t :={}.\n\nDefinition all := {}.\n\n\
         Definition id j := match j with{} end%Z.\n\n\
         Definition name j := match j with{} end%string.\n",
        arms(&|_| String::new()),
        list(Jet::ALL.map(|jet| format!("{jet:?}")), " "),
        arms(&|jet| format!(" => {}", id(jet.into()))),
        arms(&|jet| format!(" => {:?}", jet.name())),
    )
}

/// Every definition of the source, so that a proof can name the loops inside a jet. These are hints:
/// Coq checks that the circuit's own nodes spell the same trees.
pub fn definitions() -> String {
    let roots = Known::ALL.map(|tree| format!("({}%Z, {:?})", id(tree), tree.name()));
    let mut text = format!(
        "From Coq Require Import String List ZArith.\nImport ListNotations.\n\
         Open Scope string_scope.\nOpen Scope positive_scope.\n\nDefinition roots := {}.\n",
        list(roots, " ")
    );
    for rules in RULES {
        text += &compiled(rules);
    }
    text
}

fn compiled(rules: Rules) -> String {
    let source =
        Source::parse(SOURCE, None).expect("the source parses").with_edition(Edition::First);
    let (mut store, mut numbering) = (Store::new(), Numbering::default());
    let names = SOURCE.lines().filter_map(|line| Some(line.split_once(" = ")?.0));
    let names = names.filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'));
    let roots = names.map(|name| {
        let program = source.compile_definition(name, &mut store, rules).expect("it compiles");
        format!("({name:?}, {})", numbering.term(&store, program.tree()))
    });
    let roots = list(roots, " ");
    let nodes = numbering.spell();
    format!("\nDefinition {rules}_names := {roots}.\n\nDefinition {rules}_nodes := {nodes}.\n")
}
