//! Runs the clauses as a logic program, whatever they are. Ranks are left for later.

use treeproof_circuit::{Affine, Bus, Clause, Fact, Kind, Premise, integer};

use super::terms::{BOTTOM, LEAF, Term};
use super::{Forge, Row};

/// A fact, some of whose operands are yet to be found.
pub type Goal = Fact<Option<Term>>;

/// The place of a bus's tuple that holds a rank.
pub fn rank_place(bus: Bus) -> Option<usize> {
    match bus {
        Bus::Call => Some(3),
        Bus::Tree => Some(1),
        _ => None,
    }
}

/// A clause's fact on some cells, with 0 for its rank. Any other operand is a cell or a constant.
pub fn goal(fact: Fact<Affine>, cells: &[Option<Term>]) -> Goal {
    let operand = |place: usize| match &fact.tuple[place] {
        _ if place >= fact.bus.arity() || Some(place) == rank_place(fact.bus) => Some(0),
        form => match form.terms().next() {
            Some((column, _)) => cells[column],
            None => integer(form.constant).try_into().ok(),
        },
    };
    Fact { bus: fact.bus, tuple: std::array::from_fn(operand) }
}

/// Fills in cells so that a clause's fact fits a goal, if they can be.
fn unify(fact: Fact<Affine>, wanted: Goal, cells: &mut [Option<Term>]) -> Option<()> {
    if fact.bus != wanted.bus {
        return None;
    }
    for (place, form) in fact.tuple.iter().enumerate().take(fact.bus.arity()) {
        match (goal(fact, cells).tuple[place], wanted.tuple[place]) {
            (None, value) => cells[form.terms().next()?.0] = value,
            (Some(own), Some(value)) if own != value => return None,
            _ => {}
        }
    }
    Some(())
}

fn fits(goal: Goal, fact: Goal) -> bool {
    let mut operands = goal.tuple.into_iter().zip(fact.tuple);
    goal.bus == fact.bus && operands.all(|(a, b)| a.zip(b).is_none_or(|(a, b)| a == b))
}

/// Whether enough of a goal is known to work out the rest.
fn is_ready(Fact { bus, tuple }: Goal) -> bool {
    let known = tuple.map(|operand| operand.is_some());
    match bus {
        Bus::Node => known[0] || (known[1] && known[2]),
        Bus::Head => known[0] || (known[2] && known[3]),
        Bus::Call | Bus::Entry => known[0] && known[1],
        Bus::Image => known[0] && known[1] && known[2],
        _ => known[0],
    }
}

impl Forge {
    /// Finds a fact that fits a goal, and adds the rows that provide it. A goal that comes up in
    /// its own derivation is taken for granted, with the leaf for whatever is unknown.
    pub(super) fn solve(&mut self, wanted: Goal) -> Option<Fact<Term>> {
        self.fuel = self.fuel.checked_sub(1)?;
        let provided = self.rows.iter().flat_map(|row| &row.provided);
        if let Some(known) = self.granted.iter().chain(provided).find(|&&fact| fits(wanted, fact)) {
            let tuple = std::array::from_fn(|i| wanted.tuple[i].or(known.tuple[i]).unwrap_or(LEAF));
            return Some(Fact { bus: wanted.bus, tuple });
        }
        let tuple = match (wanted.bus, wanted.tuple) {
            (Bus::Node, [Some(n), ..]) => self.terms.node(n).map(|[f, x]| [n, f, x, 0])?,
            (Bus::Node, [_, f, x, ..]) => [self.terms.apply(f?, x?), f?, x?, 0],
            (Bus::Entry, [k, j, ..]) => {
                let [f, x] = *self.committed.get(k? as usize)?.get(j?.checked_sub(2)? as usize)?;
                [k?, j?, f, x]
            }
            _ => return self.solve_by_some_clause(wanted),
        };
        Some(Fact::new(wanted.bus, tuple))
    }

    fn solve_by_some_clause(&mut self, wanted: Goal) -> Option<Fact<Term>> {
        let circuit = self.circuit.clone();
        let mut clauses: Vec<_> = (circuit.clauses.iter().enumerate())
            .filter_map(|(k, clause)| Some((self.preference(clause.kind, wanted)?, k, clause)))
            .collect();
        clauses.sort_by_key(|&(preference, ..)| preference);
        for (_, k, clause) in clauses {
            for fact in clause.facts(false).filter(|fact| fact.bus == wanted.bus) {
                let mut cells = vec![None; clause.cells.len()];
                if unify(fact, wanted, &mut cells).is_some() && self.complete(k, &mut cells) {
                    return Some(goal(fact, &cells).map(Option::unwrap));
                }
            }
        }
        None
    }

    /// Evaluation is eager, and proves each premise by a call. The clauses that fit anything come
    /// last, and the other variants are used only on request.
    fn preference(&self, kind: Kind, wanted: Goal) -> Option<u8> {
        let by_calls = |how: &[Premise]| how.iter().all(|&how| how == Premise::Call).then_some(0);
        let [term, value, ..] = wanted.tuple;
        let stays =
            || value.is_none_or(|v| term == Some(v)) && term.is_some_and(|t| self.terms.is_tree(t));
        match kind {
            _ if self.on_request == Some(kind) => None,
            Kind::ForkStem(how) => by_calls(&how),
            Kind::ForkFork(how) | Kind::TriageFork(how) => by_calls(&how),
            Kind::TriageStem(how) => by_calls(&[how]),
            Kind::EvalApply => (wanted.bus == Bus::Eval && !stays()).then_some(1),
            Kind::Stem | Kind::EvalValue => Some(2),
            Kind::Unforced | Kind::EvalUnused => None,
            _ => Some(0),
        }
    }

    /// Adds a row of a clause that has these cells, and the rows that it rests on.
    pub(super) fn complete(&mut self, k: usize, cells: &mut [Option<Term>]) -> bool {
        let circuit = self.circuit.clone();
        let clause = &circuit.clauses[k];
        let (rows, granted) = (self.rows.len(), self.granted.len());
        let conclusions = clause.facts(false).map(|fact| goal(fact, cells));
        self.granted.extend(conclusions.filter(|&goal| is_ready(goal)));
        let solved = self.solve_lookups(clause, cells).is_some();
        self.granted.truncate(granted);
        if solved {
            let provided = clause.facts(false).map(|fact| goal(fact, cells)).collect();
            self.rows.push(Row { clause: k, cells: cells.to_vec(), provided });
        } else {
            self.rows.truncate(rows);
        }
        solved
    }

    fn solve_lookups(&mut self, clause: &Clause, cells: &mut [Option<Term>]) -> Option<()> {
        let mut open: Vec<_> = clause.facts(true).filter(|fact| fact.bus != Bus::Gap).collect();
        while !open.is_empty() {
            match open.iter().position(|&fact| is_ready(goal(fact, cells))) {
                Some(next) => {
                    let fact = open.remove(next);
                    let found = self.solve(goal(fact, cells))?;
                    unify(fact, found.map(Some), cells)?;
                }
                None => self.guess(open[open.len() - 1], cells),
            }
        }
        for fact in clause.facts(false) {
            while goal(fact, cells).tuple.contains(&None) {
                self.guess(fact, cells);
            }
        }
        Some(())
    }

    /// Makes up a cell that nothing determines.
    fn guess(&mut self, fact: Fact<Affine>, cells: &mut [Option<Term>]) {
        // Parts are made up before the whole, and a call's operands before its result.
        let mut unknown = (0..Bus::WIDTH).filter(|&place| goal(fact, cells).tuple[place].is_none());
        let is_pattern = matches!(fact.bus, Bus::Node | Bus::Head);
        let place = if is_pattern { unknown.next_back() } else { unknown.next() }.unwrap();
        let (column, _) = fact.tuple[place].terms().next().unwrap();
        // The first node of a commitment has `⊥` for its head.
        let bottom = !self.committed.is_empty() && self.random.below(8) == 0;
        cells[column] = Some(if bottom { BOTTOM } else { self.terms.random(&mut self.random, 2) });
    }
}
