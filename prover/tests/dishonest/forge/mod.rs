//! Derivations of any statement, true or not, in the real circuit or in a weakened one.

mod derive;
pub mod loops;
mod tables;
mod terms;

use std::sync::Arc;

use treeproof_circuit::{Bus, Circuit, Id, Input, Kind};
use treeproof_vm::Rules;
use treeproof_vm::naive::Generator;

use crate::naive::{Case, Claim, fact};
use derive::Goal;
pub use terms::{BOTTOM, IDENTITY, K, LEAF, Term, Terms};

/// How many goals a derivation may try.
const FUEL: usize = 2000;

pub fn public(term: Term) -> Input {
    Input::Public(Id(term))
}

/// A row without its ranks and multiplicities.
#[derive(Clone)]
struct Row {
    clause: usize,
    cells: Vec<Option<Term>>,
    provided: Vec<Goal>,
}

/// A derivation in the making. Write the public terms, state the claim, then derive it.
#[derive(Clone)]
pub struct Forge {
    pub terms: Terms,
    pub random: Generator,
    pub fuel: usize,
    /// A kind of row that only [`Forge::row`] makes.
    pub on_request: Option<Kind>,
    rules: Rules,
    circuit: Arc<Circuit>,
    claim: Option<Claim>,
    committed: Vec<Vec<[Term; 2]>>,
    rows: Vec<Row>,
    /// The facts that need no row: assumptions, and the goals under way.
    granted: Vec<Goal>,
}

impl Forge {
    pub fn new(rules: Rules) -> Self {
        Self::with_circuit(rules, Circuit::of_run(rules))
    }

    pub fn with_circuit(rules: Rules, circuit: Circuit) -> Self {
        Self {
            terms: Terms::new(),
            random: Generator::new(0),
            fuel: FUEL,
            on_request: None,
            rules,
            circuit: circuit.into(),
            claim: None,
            committed: Vec::new(),
            rows: Vec::new(),
            granted: Vec::new(),
        }
    }

    /// A forge that has claimed `term = result`, and both their ids.
    pub fn claiming(rules: Rules, term: &str, result: &str) -> (Self, [Term; 2]) {
        let mut forge = Self::new(rules);
        let [term, result] = [term, result].map(|text| forge.terms.parse(text));
        forge.state(&[public(term)], result);
        (forge, [term, result])
    }

    /// Makes all nodes so far public, and joins the inputs. Gives the holes, which hold the leaf.
    pub fn state(&mut self, inputs: &[Input], result: Term) -> Vec<Term> {
        let nodes = self.terms.nodes.clone();
        let hides_result = self.circuit.position(Kind::Outcome).is_some();
        let claim =
            Claim { rules: self.rules, nodes, inputs: inputs.to_vec(), result, hides_result };
        let mut holes = Vec::new();
        for demand in &claim.demands()[claim.nodes.len()..] {
            match (demand.bus, demand.tuple) {
                (Bus::Secret, _) => holes.push(self.terms.push([BOTTOM, LEAF])),
                (Bus::Node, [_, f, x, ..]) => self.terms.nodes.push([f, x]),
                _ => {}
            }
        }
        self.claim = Some(claim);
        holes
    }

    pub fn fill(&mut self, hole: Term, value: Term) {
        self.terms.set(hole, [BOTTOM, value]);
    }

    /// Adds the table of the next commitment.
    pub fn commit(&mut self, value: &str) {
        let mut table = Terms::new();
        table.set(K, [BOTTOM; 2]);
        let root = table.parse(value);
        table.set(K, [BOTTOM, root]);
        self.committed.push(table.nodes);
    }

    /// Lets the derivation use a fact that no row provides.
    pub fn assume(&mut self, bus: Bus, operands: &[Term]) {
        self.granted.push(fact(bus, operands).map(Some));
    }

    /// Derives a row of a kind from some of its cells, and gives the first fact that it provides.
    pub fn row(&mut self, kind: Kind, given: &[(&str, Term)]) -> Option<[Term; 4]> {
        let k = self.circuit.position(kind)?;
        let cell = |&name: &&str| given.iter().find(|cell| cell.0 == name).map(|cell| cell.1);
        let mut cells: Vec<_> = self.circuit.clauses[k].cells.iter().map(cell).collect();
        let row = self.complete(k, &mut cells).then(|| &self.rows[self.rows.len() - 1])?;
        Some(std::array::from_fn(|place| row.provided[0].tuple[place].unwrap()))
    }

    /// What a term reduces to.
    pub fn evaluate(&mut self, term: Term) -> Option<Term> {
        let mut wanted = fact(Bus::Eval, &[term]).map(Some);
        wanted.tuple[1] = None;
        Some(self.solve(wanted)?.tuple[1])
    }

    /// Derives as many of the verifier's demands as it can, and gives the tables.
    pub fn finish(&mut self) -> Case {
        for demand in self.claim.as_ref().expect("a claim is stated").demands() {
            self.solve(demand.map(Some));
        }
        self.tables()
    }

    /// Whether the naive evaluator finds this result for a public term, or none if it finds none.
    pub fn is_true(&self, term: Term, result: Term) -> Option<bool> {
        let normal = self.terms.naive(term).normal_form(self.rules, 5000)?;
        Some(normal == self.terms.naive(result))
    }
}
