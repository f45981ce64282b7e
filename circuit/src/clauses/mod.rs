//! Every kind of row, and its clause.
//!
//! Proofs depend on the order of the kinds, of their cells and of their interactions. A change
//! to any of them is a new format version, with a list of its own beside this one.

#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod inputs;
mod jets;
mod machine;
mod nodes;
mod packed;
mod ranks;
mod rules;

use treeproof_rules::{Rule, Rules};

pub use jets::{JetKind, sigma_factors, spread};
pub use machine::{CELLS_PER_ROW, FormKind, MachineKind, PASSED_AT_ONCE, Source};
pub use nodes::NODES_PER_ROW;
pub use ranks::GAPS_PER_ROW;
pub use rules::HEAD_SHAPES;
pub use rules::Premise;

use std::fmt;

use crate::{Bus, Circuit, Clause, KnownNodes};

/// A kind of row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Four nodes.
    Nodes,
    /// Rule 1.
    Leaf,
    /// Rule 2.
    Stem,
    /// Rule 3.
    ForkLeaf,
    /// The head `fork (stem x) y`, and whether `x` and `y` are read as constant functions.
    ForkStemHead([bool; 2]),
    /// Rule 4, and how it proves `x @ z`, `y @ z` and the outer call.
    ForkStem([Premise; 3]),
    /// The head `fork (fork w x) y`.
    ForkForkHead,
    /// Rule 5 of the original rules.
    ForkFork([Premise; 2]),
    /// Rule 5 of the triage rules, on a leaf.
    TriageLeaf,
    /// Rule 5 of the triage rules, on a stem.
    TriageStem(Premise),
    /// Rule 5 of the triage rules, on a fork.
    TriageFork([Premise; 2]),
    /// `a @ z = ⊥`.
    Unforced,
    /// The gap 1.
    FirstGap,
    /// The gaps that follow another.
    Gaps,
    /// A term of the statement is left as it stands.
    EvalValue,
    /// A term of the statement is never needed.
    EvalUnused,
    /// An application in the statement is reduced.
    EvalApply,
    /// A hole of the statement is filled.
    EvalSecret,
    /// The result is the tree in a hole.
    Outcome,
    /// The leaf of a secret.
    TreeLeaf,
    /// A stem of a secret.
    TreeStem,
    /// A fork of a secret.
    TreeFork,
    /// The leaf and `⊥` of a commitment.
    ImageAtoms,
    /// A node of a commitment is found in the run.
    ImageNode,
    /// A node of a commitment, in the commitment's own table.
    Entry,
    /// A word of a commitment.
    ImageWord,
    /// A limb of a commitment is found in the run.
    ImageLimb,
    /// The result is named as the statement names it.
    Result,
    /// Two ids are one.
    SameId,
    /// Two nodes have the same parts.
    SameNode,
    /// A row of the machine.
    Machine(MachineKind),
    /// A row of the jets.
    Jet(JetKind),
}

/// What a kind of row is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Calls by a rule, and their heads.
    Rule(Rule),
    /// The jets, and packed naturals.
    Jets,
    /// The node table.
    Nodes,
    /// The range check that keeps calls well founded.
    Ranks,
    /// Binding the program, the arguments and the result.
    Statement,
}

impl Subject {
    /// Every subject.
    pub const ALL: [Self; 11] = [
        Self::Rule(Rule::Leaf),
        Self::Rule(Rule::Stem),
        Self::Rule(Rule::ForkLeaf),
        Self::Rule(Rule::ForkStem),
        Self::Rule(Rule::ForkFork),
        Self::Rule(Rule::Unforced),
        Self::Rule(Rule::Enter),
        Self::Jets,
        Self::Nodes,
        Self::Ranks,
        Self::Statement,
    ];
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rule(Rule::Leaf) => "rule 1",
            Self::Rule(Rule::Stem) => "rule 2",
            Self::Rule(Rule::ForkLeaf) => "rule 3",
            Self::Rule(Rule::ForkStem) => "rule 4",
            Self::Rule(Rule::ForkFork) => "rule 5",
            Self::Rule(Rule::Unforced) => "unforced",
            Self::Rule(Rule::Enter) => "machine",
            Self::Jets => "jets",
            Self::Nodes => "nodes",
            Self::Ranks => "ranks",
            Self::Statement => "statement",
        })
    }
}

impl Kind {
    /// What rows of this kind are for.
    pub fn subject(self) -> Subject {
        use Kind::*;
        match self {
            Nodes => Subject::Nodes,
            Leaf => Subject::Rule(Rule::Leaf),
            Stem => Subject::Rule(Rule::Stem),
            ForkLeaf => Subject::Rule(Rule::ForkLeaf),
            ForkStemHead(_) | ForkStem(_) => Subject::Rule(Rule::ForkStem),
            ForkForkHead | ForkFork(_) | TriageLeaf | TriageStem(_) | TriageFork(_) => {
                Subject::Rule(Rule::ForkFork)
            }
            Unforced => Subject::Rule(Rule::Unforced),
            FirstGap | Gaps => Subject::Ranks,
            EvalValue | EvalUnused | EvalApply | EvalSecret | TreeLeaf | TreeStem | TreeFork
            | ImageAtoms | ImageNode | Entry | Outcome => Subject::Statement,
            ImageWord | ImageLimb | Result | SameId | SameNode => Subject::Statement,
            Machine(_) => Subject::Rule(Rule::Enter),
            Jet(_) => Subject::Jets,
        }
    }
}

impl Circuit {
    /// The circuit of a run.
    pub fn of_run(rules: Rules) -> Self {
        let mut circuit = Self::default();
        let pairs = || Premise::ALL.into_iter().flat_map(|p| Premise::ALL.map(|q| [p, q]));
        let triples = pairs().flat_map(|[p, q]| Premise::ALL.map(|r| [p, q, r]));

        circuit.add(Kind::Nodes, nodes::nodes);
        circuit.add(Kind::Leaf, rules::leaf);
        circuit.add(Kind::Stem, rules::stem);
        circuit.add(Kind::ForkLeaf, rules::fork_leaf);
        for constant in [[false, false], [false, true], [true, false], [true, true]] {
            circuit.add(Kind::ForkStemHead(constant), |row| rules::fork_stem_head(row, constant));
        }
        for how in triples.map(|how| Premise::drop_unused(rules, how)) {
            if circuit.position(Kind::ForkStem(how)).is_none() {
                circuit.add(Kind::ForkStem(how), |row| rules::fork_stem(row, rules, how));
            }
        }
        circuit.add(Kind::ForkForkHead, |row| rules::fork_fork_head(row, rules));
        if rules == Rules::Original {
            for how in pairs() {
                circuit.add(Kind::ForkFork(how), |row| rules::fork_fork(row, how));
            }
        } else {
            circuit.add(Kind::TriageLeaf, rules::triage_leaf);
            for how in Premise::ALL {
                circuit.add(Kind::TriageStem(how), |row| rules::triage_stem(row, how));
            }
            for how in pairs() {
                circuit.add(Kind::TriageFork(how), |row| rules::triage_fork(row, how));
            }
        }
        circuit.add(Kind::Unforced, rules::unforced);
        circuit.add(Kind::FirstGap, ranks::first_gap);
        circuit.add(Kind::Gaps, ranks::gaps);
        circuit.add(Kind::EvalValue, inputs::eval_value);
        circuit.add(Kind::EvalUnused, inputs::eval_unused);
        circuit.add(Kind::EvalApply, inputs::eval_apply);
        circuit.add(Kind::EvalSecret, inputs::eval_secret);
        circuit.add(Kind::TreeLeaf, inputs::tree_leaf);
        circuit.add(Kind::TreeStem, inputs::tree_stem);
        circuit.add(Kind::TreeFork, inputs::tree_fork);
        circuit.add(Kind::ImageAtoms, inputs::image_atoms);
        circuit.add(Kind::ImageNode, inputs::image_node);
        circuit
    }

    /// The circuit of a run with jets, which starts as that of any run.
    pub fn with_jets(rules: Rules) -> Self {
        let mut circuit = Self::of_run(rules);
        circuit.add(Kind::ImageWord, packed::image_word);
        circuit.add(Kind::ImageLimb, packed::image_limb);
        circuit.add(Kind::Result, packed::result);
        circuit.add(Kind::SameId, packed::same_id);
        circuit.add(Kind::SameNode, packed::same_node);
        circuit.fixed.extend(KnownNodes::of(rules).facts());
        machine::add(&mut circuit, rules);
        jets::add(&mut circuit);
        circuit
    }

    /// The circuit of the table behind a statement's commitment number `k`. Its first two columns
    /// are the commitment's.
    pub fn of_commitment(k: u32) -> Self {
        let mut circuit = Self::default();
        circuit.add(Kind::Entry, |row| inputs::entry(row, k));
        circuit
    }

    /// Adds the clause that a hidden result needs.
    pub(crate) fn add_outcome(&mut self, reduction: Bus) {
        self.add(Kind::Outcome, |row| inputs::outcome(row, reduction));
    }

    /// Adds a clause.
    pub fn add(&mut self, kind: Kind, write: impl FnOnce(&mut Clause)) {
        let mut clause = Clause::new(kind);
        write(&mut clause);
        self.clauses.push(clause);
    }
}
