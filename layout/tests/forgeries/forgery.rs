//! From a chain of rows that ends in a check which does not hold, to whole tables for a statement.

use std::collections::HashMap;

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_circuit::{Affine, Bus, Clause, Fact, JetKind, Kind, Role};
use treeproof_vm::naive::Generator;

use crate::solver::{Check, Solver};
use crate::statement::{Case, Row};
use crate::world::{World, divide, fixed, is_ranked, places};
use crate::{VALUES, providers};

/// How deep a proof of a true fact may go: far enough to compare two limbs bit by bit.
const DEPTH: usize = 80;

/// A check of a clause.
pub type Target = (&'static Clause, Check);

/// A fact without its rank.
pub type Goal = (Bus, Vec<Fr>);

/// A row that passes all its checks but one.
#[derive(Clone)]
pub struct Link {
    pub clause: &'static Clause,
    pub cells: Vec<Fr>,
    pub waived: Check,
}

/// A false `jet a b = r`, and the rows for it. Each provides what the one before could not look up.
#[derive(Clone)]
pub struct Forgery {
    pub world: World,
    pub claim: Vec<Fr>,
    pub links: Vec<Link>,
}

pub fn goal(fact: &Fact<Affine>, cells: &[Fr]) -> Goal {
    (fact.bus, places(fact).iter().map(|form| form.evaluate(0, cells)).collect())
}

impl Forgery {
    /// `claim` may leave out the result, for the first row to choose.
    pub fn new(claim: Vec<Fr>) -> Self {
        Self { world: VALUES.world.clone(), claim, links: Vec::new() }
    }

    /// One try for a row that provides what is lacking, as `fact`, and passes all checks but one.
    pub fn extend(
        &self,
        (clause, waived): Target,
        fact: &'static Fact<Affine>,
        pins: &[(&str, Fr)],
        random: &mut Generator,
    ) -> Option<Self> {
        let (mut world, (_, lacking)) = (self.world.clone(), self.lacking()?);
        let mut solver = Solver::new(clause, Some(waived), &mut world, random).pin(pins);
        let cells = solver.provide(fact, &lacking)?;
        let claim = if self.links.is_empty() { goal(fact, &cells).1 } else { self.claim.clone() };
        let links = [&self.links[..], &[Link { clause, cells, waived }]].concat();
        Some(Self { world, claim, links })
    }

    /// Whether it makes a false statement, which the last check alone keeps from passing.
    pub fn succeeds(&self, random: &mut Generator) -> bool {
        let (Some(Link { clause, waived, .. }), Some(case)) =
            (self.links.last(), self.case(random))
        else {
            return false;
        };
        case.is_false() && case.verdict(Some((clause.kind, *waived))).is_ok() && {
            assert!(case.verdict(None).is_err(), "a false statement passes: {:?}", self.claim);
            true
        }
    }

    /// The fact that the rows still lack, unless the last has a gate that does not hold.
    pub fn lacking(&self) -> Option<Goal> {
        match self.links.last() {
            None => Some((Bus::Op, self.claim.clone())),
            Some(Link { clause, cells, waived: Check::LookUp(slot) }) => {
                Some(goal(&clause.interactions[*slot].fact, cells))
            }
            Some(_) => None,
        }
    }

    /// The statement, and tables that have a row for every true fact that these rest on.
    pub fn case(&self, random: &mut Generator) -> Option<Case> {
        let mut prover = Prover::new(self.world.clone(), random);
        let mut rank = Fr::ZERO;
        for Link { clause, cells, waived } in self.links.iter().rev() {
            rank = prover.row(clause, cells.clone(), Some((*waived, rank)))?;
        }
        Case::new(&prover.world, &self.claim, rank, prover.rows)
    }
}

/// A prover of true facts, which knows no more than the clauses and their meaning.
pub struct Prover<'a> {
    pub world: World,
    random: &'a mut Generator,
    pub rows: Vec<Row>,
    pub ranks: HashMap<Goal, Fr>,
    pending: Vec<Goal>,
}

impl<'a> Prover<'a> {
    pub fn new(world: World, random: &'a mut Generator) -> Self {
        let (rows, ranks, pending) = Default::default();
        Self { world, random, rows, ranks, pending }
    }

    /// Proves a fact, and gives its rank.
    pub fn fact(&mut self, wanted: Goal) -> Option<Fr> {
        let (bus, values) = &wanted;
        let is_given = *bus == Bus::Node && self.world.positional(values[0]).is_some();
        if is_given || fixed(*bus).any(|fact| fact.tuple.starts_with(values)) {
            return Some(Fr::ZERO);
        }
        if self.ranks.contains_key(&wanted)
            || self.pending.contains(&wanted)
            || self.pending.len() > DEPTH
        {
            return self.ranks.get(&wanted).copied();
        }
        self.pending.push(wanted.clone());
        // The rows that rest on least come first.
        let mut ways = providers(*bus);
        ways.sort_by_key(|(clause, _)| clause.facts(true).filter(|fact| fact.bus == *bus).count());
        ways.sort_by_key(|(clause, _)| clause.kind == Kind::Jet(JetKind::Repack));
        let rank = ways.into_iter().find_map(|(clause, provided)| {
            for _ in 0..200 {
                let mut world = self.world.clone();
                let mut solver = Solver::new(clause, None, &mut world, self.random);
                if let Some(cells) = solver.provide(provided, values) {
                    self.world = world;
                    return self.row(clause, cells, None);
                }
                solver.has_guessed.then_some(())?;
            }
            None
        });
        self.pending.pop();
        self.ranks.insert(wanted, rank?);
        rank
    }

    /// Adds a row and its premises, and gives its rank. What is waived has the rank that is given.
    pub fn row(
        &mut self,
        clause: &Clause,
        mut cells: Vec<Fr>,
        waived: Option<(Check, Fr)>,
    ) -> Option<Fr> {
        let mut ranked = Vec::new();
        let slots = clause.interactions.iter().enumerate();
        for (slot, i) in slots.filter(|(_, i)| i.role == Role::LookUp && i.fact.bus != Bus::Gap) {
            let rank = match waived {
                Some((check, rank)) if check == Check::LookUp(slot) => rank,
                _ => self.fact(goal(&i.fact, &cells))?,
            };
            ranked.extend(
                is_ranked(i.fact.bus).then(|| (&i.fact.tuple[places(&i.fact).len()], rank)),
            );
        }
        let own = clause.cells.iter().position(|&name| name == "rank");
        if let Some(own) = own {
            let lower = ranked.iter().filter(|(form, _)| form.terms().any(|term| term.0 == own));
            cells[own] = *lower.map(|(_, rank)| rank).max()? + Fr::ONE;
        }
        for (form, rank) in ranked {
            if let Some((column, c)) = form.terms().find(|term| Some(term.0) != own) {
                let step = divide(rank - form.evaluate(0, &cells), c);
                cells[column] += step;
            }
        }
        let rank = own.map_or(Fr::ZERO, |own| cells[own]);
        self.rows.push((clause.kind, cells));
        Some(rank)
    }
}
