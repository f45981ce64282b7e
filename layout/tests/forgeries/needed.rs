//! Each lookup and each gate is needed: without it, something false passes.
//!
//! The forgeries are searched for, so a new clause is held to this at once. The search starts from
//! a false `jet a b = r`. A row that provides it with one check waived is a forgery for that check,
//! and if the check is a lookup, its false fact is the next thing to provide.

use std::collections::{BTreeMap, HashSet};

use treeproof_circuit::{Affine, Bus, Clause, Fact, JetKind, Kind, Role};
use treeproof_vm::Jet;
use treeproof_vm::naive::Generator;

use crate::forgery::{Forgery, Goal, Link, Target, goal};
use crate::mistakes::{leads, mistakes};
use crate::solver::{Check, Solver};
use crate::world::{is_fixed, known};
use crate::{VALUES, clauses, provided};

/// How many tries the search has for one check.
const TRIES: usize = 20_000;
/// How many forgeries are kept that lack a fact for one lookup.
const KEPT: usize = 6;

/// All but the gaps, which only a cycle can get past.
fn checks() -> impl Iterator<Item = Target> {
    clauses().flat_map(|clause: &'static Clause| {
        let slots = clause.interactions.iter().enumerate();
        let slots = slots.filter(|(_, i)| i.role == Role::LookUp && i.fact.bus != Bus::Gap);
        let checks = slots.map(|(slot, _)| Check::LookUp(slot));
        checks.chain((0..clause.gates.len()).map(Check::Gate)).map(move |check| (clause, check))
    })
}

fn name((clause, check): Target) -> String {
    let spelled = match check {
        Check::LookUp(slot) => clause.spell(clause.interactions[slot].fact),
        Check::Gate(gate) => clause.spell_gate(&clause.gates[gate]),
    };
    format!("{:?}: {spelled}", clause.kind)
}

fn pick<T: Copy>(random: &mut Generator, all: impl IntoIterator<Item = T>) -> Option<T> {
    let all = Vec::from_iter(all);
    all.get(random.below(all.len().max(1))).copied()
}

/// The forgeries that lack one false fact, by its bus.
#[derive(Default)]
struct Search {
    by_hand: BTreeMap<Bus, Vec<Forgery>>,
    found: BTreeMap<Bus, Vec<Forgery>>,
    seen: HashSet<Goal>,
}

impl Search {
    /// One try for a row that passes every check but the target, and provides a false fact.
    fn attempt(&self, target: Target, random: &mut Generator) -> Option<Forgery> {
        let fact = pick(random, provided(target.0))?;
        if fact.bus == Bus::Op && random.below(4) > 0 {
            let mut forgery = claim(fact, random)?.extend(target, fact, &[], random)?;
            let r = forgery.claim[3];
            let is_named = VALUES.public.contains(&r) || forgery.world.value(r)?.bits() <= 64;
            return (is_named && !forgery.world.holds(Bus::Op, &forgery.claim)).then_some(forgery);
        }
        let open = pick(
            random,
            [&self.by_hand, &self.found].into_iter().filter_map(|all| all.get(&fact.bus)),
        )?;
        pick(random, open)?.extend(target, fact, &[], random)
    }

    /// Whether it found a new false fact for a lookup to lack.
    fn widen(&mut self, target: Target, random: &mut Generator) -> bool {
        let Some(forgery) = self.attempt(target, random) else { return false };
        let Some(lacking) = forgery.lacking().filter(|lacking| self.seen.insert(lacking.clone()))
        else {
            return false;
        };
        self.found.entry(lacking.0).or_default().push(forgery);
        true
    }
}

/// A jet and its operands, and as often as not a result.
fn claim(fact: &Fact<Affine>, random: &mut Generator) -> Option<Forgery> {
    let [jet, a, b, ..] =
        fact.tuple.map(|form| form.terms().next().is_none().then_some(form.constant));
    let jet = jet.or(pick(random, Jet::ALL).map(known))?;
    let seconds = if jet == known(Jet::PowMod) { &VALUES.pairs } else { &VALUES.public };
    let (a, b) =
        (a.or(pick(random, &VALUES.public).copied())?, b.or(pick(random, seconds).copied())?);
    let r = pick(random, &VALUES.public).filter(|_| random.below(2) == 0);
    Some(Forgery::new([jet, a, b].into_iter().chain(r.copied()).collect()))
}

/// The checks without which the search finds a false fact, but no false statement about public
/// operands. Each lets in an id that no such statement can name.
fn guards_ids_alone((clause, check): Target) -> bool {
    let slots: &[usize] = match clause.kind {
        // Operands that are negative, or words past `2^64`.
        Kind::Jet(JetKind::Add | JetKind::Div | JetKind::Compare) => &[8, 9],
        Kind::Jet(JetKind::WordView) => &[8],
        // A last limb that is `2^64`, or zero.
        Kind::Jet(JetKind::TopLimb) => &[0, 8, 9],
        // The tails of a word, and a head that is no bit's.
        Kind::Jet(JetKind::Tail) => &[0, 1],
        Kind::Jet(JetKind::LimbView) => return matches!(check, Check::LookUp(1) | Check::Gate(0)),
        _ => &[],
    };
    matches!(check, Check::LookUp(slot) if slots.contains(&slot))
}

fn own_checks() -> impl Iterator<Item = Target> {
    checks().filter(|(clause, _)| matches!(clause.kind, Kind::Jet(_)))
}

#[test]
fn every_check_stops_a_false_statement() {
    let (mut search, random) = (Search::default(), &mut Generator::new(1));
    let mut idle = Vec::from_iter(own_checks().filter(|&target| !guards_ids_alone(target)));
    for mut forgery in mistakes().into_iter().map(|(_, forgery)| forgery).chain(leads()) {
        while let Some(&Link { clause, waived, .. }) = forgery.links.last() {
            idle.retain(|target| {
                (target.0.kind, target.1) != (clause.kind, waived) || !forgery.succeeds(random)
            });
            search.by_hand.entry(forgery.lacking().unwrap().0).or_default().push(forgery.clone());
            forgery.links.pop();
        }
    }
    let leads_on = |&(clause, check): &Target| matches!(check, Check::LookUp(slot) if !is_fixed(clause.interactions[slot].fact.bus));
    let mut narrow = Vec::from_iter(checks().filter(leads_on).map(|target| (target, 0)));
    for round in 0..TRIES {
        if round < TRIES / 100 {
            narrow.retain_mut(|(target, kept)| {
                *kept += usize::from(search.widen(*target, random));
                *kept < KEPT
            });
        }
        idle.retain(|&target| {
            !search.attempt(target, random).is_some_and(|forgery| forgery.succeeds(random))
        });
    }
    assert_eq!(Vec::from_iter(idle.into_iter().map(name)), [""; 0], "checks that guard nothing");
}

#[test]
fn the_other_checks_each_stop_a_false_fact() {
    let random = &mut Generator::new(2);
    for (clause, waived) in own_checks().filter(|&target| guards_ids_alone(target)) {
        let is_needed = (0..TRIES).any(|_| {
            let world = &mut VALUES.world.clone();
            let Some(cells) = Solver::new(clause, Some(waived), world, random).solve() else {
                return false;
            };
            provided(clause)
                .map(|fact| goal(fact, &cells))
                .any(|(bus, places)| !world.holds(bus, &places))
        });
        assert!(is_needed, "{} guards nothing", name((clause, waived)));
    }
}
