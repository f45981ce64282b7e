//! A dishonest prover for the machine: with any one lookup gone, something false passes the checker.
//!
//! Each forgery is an honest table with some cells changed. What is false is for the five rules to
//! say.

mod by_hand;
mod search;

use std::collections::{HashMap, HashSet};

use ark_bn254::Fr;
use treeproof_circuit::{
    Assignment, Bus, Circuit, Clause, Fact, Id, Input, Kind, NODES_PER_ROW, Role, Statement,
    balance, check,
};
use treeproof_layout::{Terms, Value};
use treeproof_vm::{Evaluator, Limits, NodeId, Rules, Store, Strategy};

use crate::{assign, machine::lay_out};

/// A lookup, by its clause and its slot.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Lookup {
    kind: Kind,
    slot: usize,
}

/// Tables with a block for each row, and the statement that they were made for.
#[derive(Clone)]
struct Forgery {
    honest: Statement,
    tables: Vec<Assignment>,
}

impl Forgery {
    fn of(store: &mut Store, rules: Rules, strategy: Strategy, inputs: Vec<Value>) -> Self {
        let evaluator = Evaluator { strategy, ..Evaluator::new(rules) };
        let (honest, tables) = assign(lay_out(store, evaluator, inputs, false, true), 0);
        let mut run = Self { honest, tables };
        run.keep_fixed_facts_in_use();
        run
    }

    /// The others only slow the checker down. A few are kept for the ids that forgeries bring in.
    fn keep_fixed_facts_in_use(&mut self) {
        let Assignment { circuit, fixed_uses, .. } = &mut self.tables[0];
        let is_wanted =
            |fact: &Fact<u128>| fact.bus == Bus::Node && fact.tuple[0] < (Id::KNOWN.0 + 64).into();
        let mut uses = fixed_uses.iter();
        circuit.fixed.retain(|fact| uses.next() != Some(&0.into()) || is_wanted(fact));
    }

    fn clause(&self, row: usize) -> Option<&Clause> {
        self.tables[0].clause(row).map(|k| &self.tables[0].circuit.clauses[k])
    }

    fn rows(&self, kind: Kind) -> Vec<usize> {
        (0..self.tables[0].rows.len())
            .filter(|&row| self.clause(row).is_some_and(|c| c.kind == kind))
            .collect()
    }

    fn cell(&mut self, row: usize, name: &str) -> &mut Fr {
        let column = self.clause(row).unwrap().cells.iter().position(|&cell| cell == name).unwrap();
        &mut self.tables[0].rows[row][column]
    }

    /// Turns a row into padding.
    fn drop_row(&mut self, row: usize) {
        self.tables[0].selectors[row].fill(0.into());
    }

    /// The facts of a row, by slot.
    fn facts(&self, row: usize) -> Vec<(Role, Fact<Fr>)> {
        let cells = &self.tables[0].rows[row];
        let interactions = self.clause(row).into_iter().flat_map(|clause| &clause.interactions);
        interactions.map(|i| (i.role, i.fact.map(|form| form.evaluate(row, cells)))).collect()
    }

    /// For each fact that a row provides, the first such row and the slot.
    fn providers(&self) -> HashMap<Fact<Fr>, (usize, usize)> {
        let rows = (0..self.tables[0].rows.len()).rev();
        let facts = rows.flat_map(|row| {
            self.facts(row).into_iter().enumerate().map(move |(slot, fact)| (row, slot, fact))
        });
        facts
            .filter(|(.., (role, _))| *role != Role::LookUp)
            .map(|(row, slot, (_, fact))| (fact, (row, slot)))
            .collect()
    }

    /// Drops the rows that lack a premise other than `gone`, and those that then do.
    fn drop_unsupported(&mut self, gone: Lookup) {
        let fixed: HashSet<_> =
            self.tables[0].circuit.fixed.iter().map(|fact| fact.map(Fr::from)).collect();
        loop {
            let provided = self.providers();
            let lacks = |&row: &usize| {
                self.facts(row).iter().enumerate().any(|(slot, (role, fact))| {
                    let is_gone = gone == Lookup { kind: self.clause(row).unwrap().kind, slot };
                    *role == Role::LookUp
                        && !is_gone
                        && fact.bus != Bus::Entry
                        && !provided.contains_key(fact)
                        && !fixed.contains(fact)
                })
            };
            let lacking: Vec<usize> = (0..self.tables[0].rows.len()).filter(lacks).collect();
            if lacking.is_empty() {
                return;
            }
            lacking.into_iter().for_each(|row| self.drop_row(row));
        }
    }

    /// What the tables now claim: the public nodes, the inputs and the result are read off them.
    fn statement(&self) -> Option<Statement> {
        let (honest, rows) = (&self.honest, &self.tables[0].rows);
        let naturals = honest.naturals().to_vec();
        let id = |cell: Fr| {
            let natural = naturals.iter().position(|natural| Fr::from(natural.id()) == cell);
            natural.map(Id::of_natural).or(treeproof_circuit::integer(cell).try_into().ok().map(Id))
        };
        let node = |position: usize| {
            let cells = &rows[position / NODES_PER_ROW][position % NODES_PER_ROW * 2..];
            Some([id(cells[0])?, id(cells[1])?])
        };
        let nodes: Vec<_> = (0..honest.nodes().len()).map(node).collect::<Option<_>>()?;
        let inputs = match honest.inputs() {
            [Input::Public(_), Input::Public(_)] => node(nodes.len())?.map(Input::Public).to_vec(),
            others => others.to_vec(),
        };
        let result = id(rows[*self.rows(Kind::Result).first()?][2])?;
        Statement::with_jets(honest.rules(), nodes, naturals, inputs, Some(result)).ok()
    }

    /// What the five rules give for a public statement, if they soon give anything, and its claim.
    fn truth(statement: &Statement) -> (Option<NodeId>, NodeId) {
        let store = &mut Store::new();
        let Terms { inputs, result } = Terms::new(store, statement);
        let [Input::Public(program), Input::Public(argument)] = inputs[..] else {
            panic!("it hides something")
        };
        let limits = Limits { max_steps: 30_000, ..Limits::DEFAULT };
        let evaluator = Evaluator { limits, ..Evaluator::new(statement.rules()) };
        (evaluator.run(store, program, &[argument]).ok().map(|outcome| outcome.result), result)
    }

    /// Whether the checker takes the tables without the lookup. It must not with it.
    fn passes_without(mut self, gone: Lookup, statement: &Statement) -> bool {
        self.drop_unsupported(gone);
        let mut whole = self.tables.clone();
        balance(statement, &mut whole);
        assert!(check(statement, &whole).is_err(), "a forgery passes the whole circuit");
        let circuit = &mut self.tables[0].circuit;
        let position = circuit.position(gone.kind).unwrap();
        circuit.clauses[position].interactions.remove(gone.slot);
        balance(statement, &mut self.tables);
        check(statement, &self.tables).is_ok()
    }
}

#[test]
fn every_lookup_of_the_machine_stops_a_forgery() {
    for rules in [Rules::Original, Rules::Triage] {
        let runs = search::Runs::new(rules);
        let [plain, all] = [Circuit::of_run, Circuit::with_jets].map(|of| of(rules).clauses);
        let mut idle = Vec::new();
        for clause in
            all[plain.len()..].iter().filter(|clause| !matches!(clause.kind, Kind::Jet(_)))
        {
            for (slot, i) in
                clause.interactions.iter().enumerate().filter(|(_, i)| i.role == Role::LookUp)
            {
                let (gone, fact) = (Lookup { kind: clause.kind, slot }, clause.spell(i.fact));
                if !by_hand::forges(rules, gone, &fact).unwrap_or_else(|| runs.forges(gone)) {
                    idle.push(format!("{:?}: {fact}", clause.kind));
                }
            }
        }
        assert_eq!(idle, [""; 0], "lookups that guard nothing, {rules} rules");
    }
}
