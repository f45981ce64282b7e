//! Each lookup of each clause is needed: without it, something false passes the checker.
//!
//! The forgeries are searched for, so a new clause or lookup is held to this at once.

use treeproof_circuit::{Affine, Bus, Circuit, Fact, Input, Kind, Premise, Role};
use treeproof_vm::Rules;
use treeproof_vm::naive::Generator;

use crate::BOTH_RULES;
use crate::forge::{Forge, LEAF, public};
use crate::naive::Case;
use crate::relation::{bad_values, ignoring_a_secret};

/// How many random tries a search has.
const TRIES: u64 = 10_000;

/// A term, and a normal form that the naive evaluator shows is not its own. The term's last
/// call is by one of `callers`, if there are any.
fn wrong_result(mut forge: Forge, callers: &[Kind]) -> Option<Case> {
    forge.fuel = 100;
    let [a, z] = if callers.is_empty() {
        [(); 2].map(|()| forge.terms.random(&mut forge.random, 2))
    } else {
        let kind = callers[forge.random.below(callers.len())];
        forge.on_request = Some(kind);
        let [a, z, ..] = forge.row(kind, &[])?;
        [a, z]
    };
    let term = forge.terms.apply(a, z);
    let [_, result, ..] =
        forge.row(Kind::EvalApply, &[("n", term)]).filter(|eval| forge.terms.is_tree(eval[1]))?;
    forge.state(&[public(term)], result);
    (forge.is_true(term, result) == Some(false)).then(|| forge.finish())
}

/// A result for a term in which the naive evaluator finds none.
fn result_of_a_loop(mut forge: Forge, kind: Kind, waits: usize) -> Option<Case> {
    let program = forge.claim_loop(kind, waits)?;
    forge.is_true(program, LEAF).is_none().then(|| forge.finish())
}

/// A secret that is no tree.
fn bad_secret(mut forge: Forge) -> Option<Case> {
    let hole = ignoring_a_secret(&mut forge);
    let values = bad_values(&mut forge.terms);
    let value = values[forge.random.below(values.len())];
    forge.fill(hole, value);
    (!forge.terms.is_tree(value)).then(|| forge.finish())
}

/// `committed = result`, for a commitment to another tree.
fn wrong_commitment(mut forge: Forge) -> Option<Case> {
    let [committed, used] = [(); 2].map(|()| ["t", "t t", "t t t"][forge.random.below(3)]);
    let result = forge.terms.parse(used);
    let hole = forge.state(&[Input::Committed], result)[0];
    forge.fill(hole, result);
    forge.commit(committed);
    (committed != used).then(|| forge.finish())
}

/// Searches for something false that passes once a clause has lost the lookup in a slot.
fn forgery(rules: Rules, k: usize, slot: usize) -> Option<Case> {
    let mut circuit = Circuit::of_run(rules);
    let removed = circuit.clauses[k].interactions.remove(slot).fact.bus;
    let (clause, blank) = (&circuit.clauses[k], Forge::with_circuit(rules, circuit.clone()));
    let seeded = |seed| {
        let mut forge = blank.clone();
        forge.random = Generator::new(seed);
        forge
    };
    let search = |attempt: &dyn Fn(Forge) -> Option<Case>| {
        (0..TRIES).filter_map(|seed| attempt(seeded(seed))).find(Case::passes)
    };
    let loops = |kind| {
        (0..3).filter_map(|waits| result_of_a_loop(blank.clone(), kind, waits)).find(Case::passes)
    };
    let provided = clause.facts(false).next()?;
    match provided.bus {
        Bus::Gap => loops(Kind::ForkStem([Premise::Call; 3])),
        Bus::Call if removed == Bus::Gap => loops(clause.kind),
        Bus::Call => search(&|forge| wrong_result(forge, &[clause.kind])),
        Bus::Head => {
            let shapes: Vec<Affine> = clause.facts(false).map(|head| head.tuple[1]).collect();
            let is_own =
                |fact: Fact<Affine>| fact.bus == Bus::Head && shapes.contains(&fact.tuple[1]);
            let callers = circuit.clauses.iter().filter(|c| c.facts(true).any(is_own));
            let callers: Vec<Kind> = callers.map(|caller| caller.kind).collect();
            search(&|forge| wrong_result(forge, &callers))
        }
        Bus::Eval => search(&|forge| wrong_result(forge, &[])),
        Bus::Secret | Bus::Tree => search(&bad_secret),
        Bus::Image => search(&wrong_commitment),
        _ => None,
    }
}

#[test]
fn every_lookup_stops_a_forgery() {
    for rules in BOTH_RULES {
        let circuit = Circuit::of_run(rules);
        let lookups = circuit.clauses.iter().enumerate().flat_map(|(k, clause)| {
            let slots = clause.interactions.iter().enumerate();
            slots.filter(|(_, i)| i.role == Role::LookUp).map(move |(slot, i)| (k, slot, i.fact))
        });
        let idle = lookups.filter_map(|(k, slot, fact)| {
            let clause = &circuit.clauses[k];
            let Some(mut case) = forgery(rules, k, slot) else {
                return Some(format!("{:?}: {}", clause.kind, clause.spell(fact)));
            };
            case.tables[0].circuit = circuit.clone();
            assert!(case.unanswered().iter().any(|lacking| lacking.bus == fact.bus));
            None
        });
        assert_eq!(idle.collect::<Vec<_>>(), [""; 0], "lookups that guard nothing, {rules} rules");
    }
}

#[test]
fn the_table_of_a_commitment_looks_nothing_up() {
    assert!(Circuit::of_commitment(0).clauses.iter().all(|c| c.facts(true).next().is_none()));
}
