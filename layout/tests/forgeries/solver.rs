//! Fills a row from its clause alone: by algebra where it can, and by guessing where it cannot.

use ark_bn254::Fr;
use ark_ff::{Field, Zero};
use num_bigint::{BigInt, Sign};
use treeproof_circuit::{Affine, Bus, Circuit, Clause, Fact, Gate, JetKind, Kind, Role, integer};
use treeproof_vm::naive::Generator;

use crate::VALUES;
use crate::world::{World, below, divide, fixed, is_fixed, places};

/// A lookup, by its slot, or a gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    LookUp(usize),
    Gate(usize),
}

/// `constant + Σ coefficient · cell`, over the cells that are still unknown.
#[derive(Clone, Default)]
struct Form {
    constant: Fr,
    terms: Vec<(usize, Fr)>,
}

/// A row in the making.
pub struct Solver<'a> {
    clause: &'a Clause,
    world: &'a mut World,
    random: &'a mut Generator,
    /// The check that the row need not pass.
    waived: Option<Check>,
    cells: [Option<Fr>; Circuit::MAX_COLUMNS],
    /// If not, another try would come to the same.
    pub has_guessed: bool,
}

impl<'a> Solver<'a> {
    pub fn new(
        clause: &'a Clause,
        waived: Option<Check>,
        world: &'a mut World,
        random: &'a mut Generator,
    ) -> Self {
        Self { clause, world, random, waived, cells: [None; _], has_guessed: false }
    }

    /// Sets some cells beforehand.
    pub fn pin(mut self, cells: &[(&str, Fr)]) -> Self {
        for &(name, value) in cells {
            self.cells[self.clause.cells.iter().position(|&cell| cell == name).unwrap()] =
                Some(value);
        }
        self
    }

    /// Cells with which the row provides a fact that starts with these values.
    pub fn provide(&mut self, fact: &Fact<Affine>, values: &[Fr]) -> Option<Vec<Fr>> {
        // A tail's id is that of its natural plus `2^96 k`, and the natural's has a `2^96` too.
        if let Kind::Jet(JetKind::LimbView | JetKind::Tail) = self.clause.kind {
            let k = self.clause.cells.iter().position(|&cell| cell == "k")?;
            self.cells[k] = Some((below(128, values[0])? >> 96).saturating_sub(1).into());
        }
        let equations =
            fact.tuple.iter().zip(values).map(|(form, &value)| self.equation(form, value));
        self.solve_with(equations.collect())
    }

    /// Cells with which every lookup is true and every gate holds. Ranks and gaps are left zero.
    pub fn solve(&mut self) -> Option<Vec<Fr>> {
        self.solve_with(Vec::new())
    }

    fn solve_with(&mut self, mut equations: Vec<Form>) -> Option<Vec<Fr>> {
        let gates = self.clause.gates.iter().enumerate();
        let mut gates = Vec::from_iter(
            gates.filter(|&(k, _)| self.waived != Some(Check::Gate(k))).map(|(_, gate)| gate),
        );
        let mut lookups = Vec::from_iter(self.lookups(false));
        loop {
            let before = self.cells;
            gates.retain(|gate| self.linear(gate).map(|form| equations.push(form)).is_none());
            self.settle(&mut equations)?;
            let mut open = Vec::new();
            for fact in lookups {
                open.extend((!self.look_up(fact, &mut equations)?).then_some(fact));
                self.settle(&mut equations)?;
            }
            lookups = open;
            if self.cells == before && !self.guess(&mut equations, &lookups) {
                let cells = Vec::from_iter(self.cells.map(Option::unwrap_or_default));
                return gates.iter().all(|gate| gate.excess(0, &cells).is_zero()).then_some(cells);
            }
        }
    }

    fn lookups(&self, waived: bool) -> impl Iterator<Item = &'a Fact<Affine>> + use<'a> {
        let (check, slots) = (self.waived, self.clause.interactions.iter().enumerate());
        let slots = slots.filter(move |&(slot, _)| (check == Some(Check::LookUp(slot))) == waived);
        slots
            .filter(|(_, i)| i.role == Role::LookUp && i.fact.bus != Bus::Gap)
            .map(|(_, i)| &i.fact)
    }

    fn reduce(&self, constant: Fr, terms: impl Iterator<Item = (usize, Fr)>) -> Form {
        let mut form = Form { constant, terms: Vec::new() };
        for (column, coefficient) in terms {
            match (self.cells[column], form.terms.iter_mut().find(|term| term.0 == column)) {
                (Some(cell), _) => form.constant += coefficient * cell,
                (None, Some(term)) => term.1 += coefficient,
                (None, None) => form.terms.push((column, coefficient)),
            }
        }
        form.terms.retain(|term| !term.1.is_zero());
        form
    }

    fn equation(&self, form: &Affine, value: Fr) -> Form {
        self.reduce(form.constant - value, form.terms())
    }

    fn value(&self, form: &Affine) -> Option<Fr> {
        form.terms().try_fold(form.constant, |sum, (column, c)| Some(sum + c * self.cells[column]?))
    }

    /// A gate, once each of its products has a known factor.
    fn linear(&self, gate: &Gate) -> Option<Form> {
        let mut scaled = vec![(-Fr::ONE, &gate.value)];
        for [a, b] in &gate.products {
            scaled.push(self.value(a).map(|a| (a, b)).or_else(|| Some((self.value(b)?, a)))?);
        }
        let constant = scaled.iter().map(|(factor, form)| form.constant * factor).sum();
        let terms =
            scaled.iter().flat_map(|&(by, form)| form.terms().map(move |(k, c)| (k, c * by)));
        Some(self.reduce(constant, terms))
    }

    /// Solves the equations that have one unknown, and fails on one that is false.
    fn settle(&mut self, equations: &mut Vec<Form>) -> Option<()> {
        for form in std::mem::take(equations) {
            let form = self.reduce(form.constant, form.terms.into_iter());
            match form.terms[..] {
                [] => form.constant.is_zero().then_some(())?,
                [(column, c)] => self.cells[column] = Some(divide(-form.constant, c)),
                _ => equations.push(form),
            }
        }
        Some(())
    }

    /// Whether the fact is known in full. It must then be true.
    fn look_up(&mut self, fact: &Fact<Affine>, equations: &mut Vec<Form>) -> Option<bool> {
        let given = Vec::from_iter(places(fact).iter().map(|form| self.value(form)));
        if let Some(all) = given.iter().copied().collect::<Option<Vec<_>>>() {
            return self.world.holds(fact.bus, &all).then_some(true);
        }
        let found = if is_fixed(fact.bus) {
            let mut fitting = fitting(fact.bus, &given);
            Some(fitting.next()?.tuple.to_vec()).filter(|_| fitting.next().is_none())
        } else {
            self.world.complete(fact.bus, &given)
        };
        for ((form, given), value) in fact.tuple.iter().zip(given).zip(found.unwrap_or_default()) {
            equations.extend(given.is_none().then(|| self.equation(form, value)));
        }
        Some(false)
    }

    /// Makes one choice, unless there is nothing left to choose.
    fn guess(&mut self, equations: &mut Vec<Form>, lookups: &[&'a Fact<Affine>]) -> bool {
        self.has_guessed = true;
        if !equations.is_empty() && (lookups.is_empty() || self.random.below(8) > 0) {
            let form = equations[self.random.below(equations.len())].clone();
            self.split(&self.reduce(form.constant, form.terms.into_iter()));
            return true;
        }
        let facts = lookups.iter().copied().chain(self.lookups(true));
        let facts = facts.chain(
            self.clause.interactions.iter().filter(|i| i.role != Role::LookUp).map(|i| &i.fact),
        );
        let open = facts.flat_map(|fact| (0..places(fact).len()).map(move |place| (fact, place)));
        let mut open =
            Vec::from_iter(open.filter(|&(fact, place)| self.value(&fact.tuple[place]).is_none()));
        // A byte is seldom worth a guess of its own.
        if self.random.below(16) > 0
            && open.iter().any(|(fact, _)| fact.bus.arity() > 1 || !is_fixed(fact.bus))
        {
            open.retain(|(fact, _)| fact.bus.arity() > 1 || !is_fixed(fact.bus));
        }
        let Some(&(fact, place)) = open.get(self.random.below(open.len().max(1))) else {
            return false;
        };
        let given = Vec::from_iter(places(fact).iter().map(|form| self.value(form)));
        let mut choices = Vec::from_iter(fitting(fact.bus, &given).map(|fact| fact.tuple[place]));
        if !is_fixed(fact.bus)
            || choices.is_empty()
            || self.lookups(true).any(|own| std::ptr::eq(own, fact))
        {
            choices = VALUES.of(fact.bus, place).to_vec();
        }
        // The first and the last are the edges.
        let choice =
            [0, choices.len() - 1, self.random.below(choices.len())][self.random.below(8).min(2)];
        equations.push(self.equation(&fact.tuple[place], choices[choice]));
        true
    }

    /// Reads the unknowns of an equation as the digits of a number, or else gives a value to all
    /// but one.
    fn split(&mut self, form: &Form) {
        let mut terms = Vec::from_iter(form.terms.iter().map(|&(column, c)| (integer(c), column)));
        terms.sort_by_key(|(c, _)| std::cmp::Reverse(c.magnitude().clone()));
        let mut left = integer(-form.constant);
        let is_number =
            terms.iter().all(|(c, _)| left.sign() == Sign::NoSign || c.sign() == left.sign());
        let loose = self.lookups(true).flat_map(|fact| fact.tuple[0].terms()).next();
        let loose =
            loose.map(|term| term.0).filter(|loose| terms.iter().any(|term| term.1 == *loose));
        if is_number && self.random.below(if loose.is_some() { 2 } else { 8 }) > 0 {
            terms.pop();
            for (c, column) in terms {
                let digit: BigInt = &left / &c;
                left -= &digit * c;
                self.cells[column] = Some(digit.magnitude().clone().into());
            }
        } else {
            let loose = loose.unwrap_or_else(|| terms[self.random.below(terms.len())].1);
            let mut filler = || [0u8, 0, 1, 255, 255][self.random.below(5)].into();
            let [above, below] = [filler(), filler()];
            for (side, filler) in terms.split(|term| term.1 == loose).zip([above, below]) {
                side.iter().for_each(|&(_, column)| self.cells[column] = Some(filler));
            }
        }
    }
}

fn fitting(bus: Bus, given: &[Option<Fr>]) -> impl Iterator<Item = &'static Fact<Fr>> {
    let fits =
        |fact: &&Fact<Fr>| given.iter().zip(fact.tuple).all(|(x, y)| x.is_none_or(|x| x == y));
    fixed(bus).take(if is_fixed(bus) { usize::MAX } else { 0 }).filter(fits)
}
