//! The distinct clauses of all circuits, so that each is proved once.

use std::collections::HashSet;

use treeproof_circuit::{Clause, Kind};
use treeproof_vm::Rules;

use crate::syntax::{self, list};

/// The clauses that share a file, and a way of being proved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Rules,
    Machine,
    Jets,
}

struct Distinct {
    family: Family,
    name: String,
    body: String,
    clause: Clause,
    rules: HashSet<Rules>,
}

/// The clauses that have been named.
#[derive(Default)]
pub struct Clauses(Vec<Distinct>);

impl Clauses {
    /// The name of a clause that a circuit has under these rules. One that differs from an earlier
    /// clause of its kind gets a prime.
    pub fn name(&mut self, rules: Rules, clause: &Clause) -> String {
        let (mut name, body) = (syntax::name(clause.kind), syntax::clause(clause));
        while let Some(earlier) = self.0.iter_mut().find(|earlier| earlier.name == name) {
            if earlier.body == body {
                earlier.rules.insert(rules);
                return name;
            }
            name.push('\'');
        }
        let family = match clause.kind {
            Kind::Machine(_) => Family::Machine,
            Kind::Jet(_) => Family::Jets,
            _ => Family::Rules,
        };
        let (clause, rules) = (clause.clone(), [rules].into());
        self.0.push(Distinct { family, name: name.clone(), body, clause, rules });
        name
    }

    /// Each, with its name.
    pub fn all(&self) -> impl Iterator<Item = (&str, &Clause)> {
        self.0.iter().map(|distinct| (distinct.name.as_str(), &distinct.clause))
    }

    /// A family's clauses, and their lists by the rule sets that have them.
    pub fn family(&self, family: Family) -> String {
        let members = || self.0.iter().filter(|clause| clause.family == family);
        let mut text = String::from("From Treeproof Require Import Claim.\n");
        for Distinct { name, body, .. } in members() {
            text += &format!("\nDefinition {name} : clause := {body}.\n");
        }
        let lists: [(_, &[Rules]); 3] = [
            ("both", &crate::RULES),
            ("original", &[Rules::Original]),
            ("triage", &[Rules::Triage]),
        ];
        for (name, rules) in lists {
            let chosen = members().filter(|clause| clause.rules == rules.iter().copied().collect());
            let names = list(chosen.map(|clause| &clause.name), " ");
            text += &format!("\nDefinition {name} : list clause := {names}.\n");
        }
        text
    }
}
