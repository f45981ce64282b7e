//! A statement that nothing has checked, and tables for it.

use std::collections::{HashMap, HashSet};

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_circuit::{
    Assignment, Bus, Fact, Id, Input, Kind, Role, Statement, StatementError, check,
};
use treeproof_vm::Rules;

use super::curve::spell_number;

/// A fact whose last operands are zero.
pub fn fact(bus: Bus, operands: &[u32]) -> Fact<u32> {
    Fact { bus, tuple: std::array::from_fn(|i| operands.get(i).copied().unwrap_or(0)) }
}

/// The parts of a statement.
#[derive(Clone, Debug)]
pub struct Claim {
    pub rules: Rules,
    pub nodes: Vec<[u32; 2]>,
    pub inputs: Vec<Input>,
    pub result: u32,
    /// Whether the result is in a hole of its own, and `result` is `⊥`.
    pub hides_result: bool,
}

impl Claim {
    pub fn of(statement: &Statement) -> Self {
        Self {
            rules: statement.rules(),
            nodes: statement.nodes().iter().map(|node| node.map(|id| id.0)).collect(),
            inputs: statement.inputs().to_vec(),
            result: statement.result().0,
            hides_result: statement.commits_result(),
        }
    }

    pub fn statement(&self) -> Result<Statement, StatementError> {
        let nodes = self.nodes.iter().map(|node| node.map(Id)).collect();
        Statement::new(
            self.rules,
            nodes,
            self.inputs.clone(),
            (!self.hides_result).then_some(Id(self.result)),
        )
    }

    /// The verifier's own lookups: one for each id from 2 on, then the images, then the root's.
    pub fn demands(&self) -> Vec<Fact<u32>> {
        let public = (2..).zip(&self.nodes).map(|(n, &[f, x])| fact(Bus::Node, &[n, f, x]));
        let (mut demands, mut images) = (public.collect::<Vec<_>>(), Vec::new());
        let mut push = |bus, parts: &[u32]| {
            let id = demands.len() as u32 + 2;
            demands.push(fact(bus, &[&[id], parts].concat()));
            id
        };
        let mut root = None;
        for &input in &self.inputs {
            let term = if let Input::Public(id) = input { id.0 } else { push(Bus::Secret, &[]) };
            if input == Input::Committed {
                images.push(fact(Bus::Image, &[images.len() as u32, 2, term]));
            }
            root = Some(root.map_or(term, |so_far| push(Bus::Node, &[so_far, term])));
        }
        let hole = self.hides_result.then(|| push(Bus::Secret, &[]));
        images.extend(hole.map(|hole| fact(Bus::Image, &[images.len() as u32, 2, hole])));
        demands.extend(images);
        demands.extend(root.map(|root| match hole {
            Some(hole) => fact(Bus::Outcome, &[root, hole]),
            None => fact(Bus::Eval, &[root, self.result]),
        }));
        demands
    }

    /// The statement's bytes in version 1, up to the commitments.
    pub fn spell(&self) -> Vec<u8> {
        let mut numbers = vec![u64::from(self.rules == Rules::Triage), self.nodes.len() as u64];
        for (id, node) in (2..).zip(&self.nodes) {
            let [f, x] = node.map(|part| if part == 0 { 0 } else { id - u64::from(part) });
            numbers.push(3 * x + f.min(2));
            numbers.extend(f.checked_sub(2));
        }
        numbers.push(self.inputs.len() as u64 - 1);
        numbers.extend(self.inputs.iter().map(|input| match input {
            Input::Secret => 0,
            Input::Committed => 1,
            Input::Public(id) => u64::from(id.0) + 2,
        }));
        numbers.push(self.result.into());
        numbers.into_iter().flat_map(spell_number).collect()
    }
}

/// A claim, with the run's table and then each commitment's. Padding may be left off their ends.
#[derive(Clone)]
pub struct Case {
    pub claim: Claim,
    pub tables: Vec<Assignment>,
}

impl Case {
    /// Whether the circuit's own checker accepts it.
    pub fn passes(&self) -> bool {
        self.claim.statement().is_ok_and(|statement| check(&statement, &self.tables).is_ok())
    }

    /// Each fact of each row, with the table, the row and the role.
    pub fn facts(&self) -> Vec<(usize, usize, Role, Fact<Fr>)> {
        let mut facts = Vec::new();
        for (t, table) in self.tables.iter().enumerate() {
            for (row, cells) in table.rows.iter().enumerate() {
                let Some(clause) = table.clause(row) else { continue };
                for slot in &table.circuit.clauses[clause].interactions {
                    facts.push((t, row, slot.role, slot.fact.map(|f| f.evaluate(row, cells))));
                }
            }
        }
        facts
    }

    /// Sets the multiplicities for these demands, and gives the lookups that no row answers.
    pub fn answer(&mut self, demands: &[Fact<u32>]) -> HashSet<Fact<Fr>> {
        let facts = self.facts();
        let looked_up = facts.iter().filter(|f| f.2 == Role::LookUp).map(|f| f.3);
        let mut counts: HashMap<Fact<Fr>, Fr> = HashMap::new();
        for fact in demands.iter().map(|fact| fact.map(Fr::from)).chain(looked_up) {
            *counts.entry(fact).or_default() += Fr::ONE;
        }
        for (table, row, role, fact) in facts {
            if let Role::Provide(column) = role {
                self.tables[table].rows[row][column] = counts.remove(&fact).unwrap_or_default();
            }
        }
        counts.into_keys().collect()
    }

    /// The lookups that no row answers, the verifier's own included.
    pub fn unanswered(&self) -> HashSet<Fact<Fr>> {
        self.clone().answer(&self.claim.demands())
    }

    /// The multiplicity of a fact, in the first row that provides it.
    pub fn multiplicity(&mut self, wanted: Fact<u32>) -> &mut Fr {
        let place = self.facts().into_iter().find_map(|(table, row, role, fact)| match role {
            Role::Provide(column) if fact == wanted.map(Fr::from) => Some((table, row, column)),
            _ => None,
        });
        let (table, row, column) = place.expect("a row provides it");
        &mut self.tables[table].rows[row][column]
    }

    /// Adds a row to a run whose blocks are single rows. Other cells and selectors are zero.
    pub fn push_row(&mut self, selectors: &[(Kind, Fr)], cells: &[Fr]) {
        let table = &mut self.tables[0];
        let selector = |kind| selectors.iter().find(|s| s.0 == kind).map_or(Fr::ZERO, |s| s.1);
        table.selectors.push(table.circuit.clauses.iter().map(|c| selector(c.kind)).collect());
        let cell = |column| cells.get(column).copied().unwrap_or_default();
        table.rows.push((0..table.circuit.columns()).map(cell).collect());
    }

    /// Moves every other row, but for the nodes, to a second half of the run's table.
    pub fn spread(mut self) -> Self {
        let rows = self.tables[0].rows.len();
        let half = rows.next_power_of_two().max(64);
        (rows..2 * half).for_each(|_| self.push_row(&[], &[]));
        let table = &mut self.tables[0];
        for row in (1..rows).step_by(2) {
            if table.clause(row) != table.circuit.position(Kind::Nodes) {
                table.rows.swap(row, half + row);
                table.selectors.swap(row, half + row);
            }
        }
        self
    }
}
