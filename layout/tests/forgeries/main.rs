//! A dishonest prover for the clauses of the jets. They are the same under both rule sets, but for
//! the ids of the known trees.

mod forgery;
mod mistakes;
mod needed;
mod solver;
mod statement;
mod values;
mod world;

use std::sync::LazyLock;

use treeproof_circuit::{Affine, Bus, Circuit, Clause, Fact, Kind, Role};
use treeproof_vm::Rules;

use values::Values;

const RULES: Rules = Rules::Original;

static CIRCUIT: LazyLock<Circuit> = LazyLock::new(|| Circuit::with_jets(RULES));
static VALUES: LazyLock<Values> = LazyLock::new(Values::new);

/// The clauses of the jets, and those that they rest on.
fn clauses() -> impl Iterator<Item = &'static Clause> {
    let is_needed = |kind| matches!(kind, Kind::Jet(_) | Kind::SameId | Kind::SameNode);
    CIRCUIT.clauses.iter().filter(move |clause| is_needed(clause.kind))
}

fn provided(clause: &Clause) -> impl Iterator<Item = &Fact<Affine>> {
    clause.interactions.iter().filter(|i| i.role != Role::LookUp).map(|i| &i.fact)
}

/// Each way for a row to provide a fact on a bus.
fn providers(bus: Bus) -> Vec<(&'static Clause, &'static Fact<Affine>)> {
    let all = clauses().flat_map(|clause| provided(clause).map(move |fact| (clause, fact)));
    all.filter(|(_, fact)| fact.bus == bus).collect()
}
