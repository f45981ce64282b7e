//! Statements that the verifier takes, each with what it looks up and what it shows its user.

use std::collections::BTreeSet;

use treeproof_circuit::{Id, Input, Machine, Natural, Statement};
use treeproof_jets::{Known, table};
use treeproof_layout::Terms;
use treeproof_verifier::Shape;
use treeproof_verifier::protocol::Geometry;
use treeproof_vm::{Rules, Store};

use crate::RULES;
use crate::circuits::choice;
use crate::numbering::Numbering;
use crate::syntax::{self, list, long_list};

/// Those that pass the verifier's checks, among many that are right or only just wrong.
pub fn statements() -> String {
    let (store, mut numbering) = (&mut Store::new(), Numbering::default());
    let good = RULES.into_iter().flat_map(|rules| [Draft::plain(rules), Draft::with_jets(rules)]);
    let drafts = good.flat_map(|draft| draft.variants()).chain(RULES.into_iter().flat_map(known));
    let cases = drafts.filter_map(Draft::checked).map(|statement| {
        let Terms { inputs, result } = Terms::new(store, &statement);
        let result = (!statement.commits_result()).then_some(Input::Public(result));
        let shown = inputs.into_iter().chain(result).filter_map(|input| match input {
            Input::Public(term) => Some(numbering.term(store, term)),
            Input::Secret | Input::Committed => None,
        });
        format!(
            "\n  (circuit_of {}, {},\n   {}, {}%positive)",
            choice(&statement).join(" "),
            syntax::statement(&statement),
            list(statement.demands().map(|fact| syntax::fact(fact, |x| x.to_string())), " "),
            list(shown, " "),
        )
    });
    let cases = long_list(cases.collect::<BTreeSet<_>>());
    format!(
        "From Treeproof Require Import Claim Circuits.\n\n\
         Definition statements : list (circuit * statement * list fact * list positive) := {cases}.\n\n\
         Definition shown := ({})%positive.\n",
        numbering.spell()
    )
}

/// The most rows and lookups that the verifier allows.
pub fn limits() -> String {
    let run = 1 << Shape::MAX_LOG_ROWS;
    let log_committed = (0..64).rfind(|&log_rows| Geometry::of_commitment(log_rows).is_some());
    let rows: usize = run + (Statement::MAX_COMMITMENTS << log_committed.expect("a size class"));
    // Each input has at most a hole and a join. The result has a hole and the reduction.
    let spine = 2 * (Statement::MAX_ARGUMENTS + 1) + 2;
    let lookups = Statement::MAX_NODES + spine + Statement::MAX_COMMITMENTS;
    let limits = [("rows_of_run", run), ("rows", rows), ("lookups", lookups)];
    let lines = limits.map(|(name, most)| format!("Definition {name} := {most}%Z.\n"));
    format!("From Coq Require Import ZArith.\n\n{}", lines.concat())
}

/// Ids in and around the known nodes, each as a program, and as the head of a result if it can be.
fn known(rules: Rules) -> impl Iterator<Item = Draft> {
    let trees = (Id::KNOWN.0 - 1..).take(Known::ALL.len() + 2);
    let inner = (Id::KNOWN.0..).take(2 * table(rules).nodes().len()).step_by(41);
    trees.chain(inner).map(Id).map(move |id| {
        let nodes = vec![[Id::LEAF; 2], [id, Id::LEAF]];
        let (inputs, result) = (vec![Input::Public(id)], Some(Id::of_node(1)));
        let draft =
            Draft { nodes, naturals: Vec::new(), inputs, result, ..Draft::with_jets(rules) };
        if draft.clone().checked().is_some() { draft } else { Draft { result: Some(id), ..draft } }
    })
}

/// The parts of a statement, which may be wrong.
#[derive(Clone)]
struct Draft {
    rules: Rules,
    machine: Machine,
    nodes: Vec<[Id; 2]>,
    naturals: Vec<Natural>,
    inputs: Vec<Input>,
    result: Option<Id>,
}

impl Draft {
    /// A stem, a fork and an application that is not reduced.
    fn plain(rules: Rules) -> Self {
        let [stem, fork, application] = [1, 2, 3].map(Id::of_node);
        Self {
            rules,
            machine: Machine::Plain,
            nodes: vec![[Id::LEAF; 2], [Id::LEAF, Id::K], [stem, Id::K], [fork, stem]],
            naturals: Vec::new(),
            inputs: vec![Input::Public(application), Input::Committed, Input::Secret],
            result: Some(fork),
        }
    }

    /// Naturals of one, two and three limbs, and a known node.
    fn with_jets(rules: Rules) -> Self {
        let [word, two, three] = [0, 1, 2].map(Id::of_natural);
        let big = |position| Natural::Big { node: Id::of_node(position), skipped: 0 };
        Self {
            rules,
            machine: Machine::Jets,
            nodes: vec![
                [Id::LEAF; 2],
                [word; 2],
                [Id::LEAF, two],
                [Id::of_known(Known::One), three],
            ],
            naturals: vec![Natural::Word(6), big(1), big(2)],
            inputs: vec![Input::Committed, Input::Public(three)],
            result: Some(Id::of_node(3)),
        }
    }

    /// This draft with one part changed, in every way.
    fn variants(&self) -> Vec<Self> {
        let others = (0..4).map(Id::of_natural).chain([Id::of_known(Known::One)]);
        let ids: Vec<_> = (0..8).map(Id).chain(others).collect();
        let mut variants = Vec::new();
        let mut vary = |change: &dyn Fn(&mut Self)| {
            let mut variant = self.clone();
            change(&mut variant);
            variants.push(variant);
        };
        for &id in &ids {
            for part in 0..2 * self.nodes.len() {
                vary(&|draft| draft.nodes[part / 2][part % 2] = id);
            }
        }
        for result in ids.iter().copied().map(Some).chain([None]) {
            vary(&|draft| draft.result = result);
        }
        for input in ids.iter().copied().map(Input::Public).chain([Input::Secret, Input::Committed])
        {
            for place in 0..self.inputs.len() {
                vary(&|draft| draft.inputs[place] = input);
            }
        }
        let bigs =
            ids.iter().flat_map(|&node| [0, 1].map(|skipped| Natural::Big { node, skipped }));
        for natural in bigs.chain([0, 1, u64::MAX].map(Natural::Word)) {
            for place in 0..self.naturals.len() {
                vary(&|draft| draft.naturals[place] = natural);
            }
        }
        variants
    }

    fn checked(self) -> Option<Statement> {
        let Self { rules, machine, nodes, naturals, inputs, result } = self;
        match machine {
            Machine::Plain => Statement::new(rules, nodes, inputs, result).ok(),
            Machine::Jets => Statement::with_jets(rules, nodes, naturals, inputs, result).ok(),
        }
    }
}
