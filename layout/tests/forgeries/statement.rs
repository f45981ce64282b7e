//! The statement `jet a b = r`, for any `r`, and the machine's rows for it.
//!
//! They are those of one honest run, whose jet, operands and result are then replaced.

use std::collections::HashSet;
use std::sync::LazyLock;

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_circuit::{
    Assignment, Failure, Id, Kind, MachineKind, Natural, Statement, balance, check,
};
use treeproof_layout::{Layout, Run, Terms, Value};
use treeproof_vm::machine::{Assembler, Form, Operand};
use treeproof_vm::{Evaluator, Jet, NodeId, Store};

use crate::solver::Check;
use crate::world::{HIDDEN_ROW, PUBLIC_NODES, World, below, known, word_id};
use crate::{CIRCUIT, RULES};

pub type Row = (Kind, Vec<Fr>);

/// The operands of the honest run, which nothing else in it is equal to.
const MARKS: [u64; 2] = [0x1234_0000, 0x5678];

static HONEST: LazyLock<(Statement, Assignment)> = LazyLock::new(|| {
    let store = &mut Store::new();
    let mut assembler = Assembler::new(store, RULES);
    let code = assembler.finish(store, 4, &Form::Op(Jet::BitOr.into(), 2, Operand::Cell(3)));
    let code = assembler.split(store, 2, 1, code);
    // Nothing looks at what the closure holds, and its nodes are the first.
    let [a, b] = MARKS.map(|mark| store.nat(&mark.into()));
    let spare = (0..PUBLIC_NODES).fold(b, |tree, _| store.stem(tree));
    let terms: [NodeId; 2] = [assembler.closure(store, code, spare), store.fork(a, b)];
    let evaluator = Evaluator { jets: true, ..Evaluator::new(RULES) };
    let (outcome, trace) = evaluator.trace(store, terms[0], &terms[1..]).unwrap();
    let inputs = terms.map(Value::Public).to_vec();
    let run = Run { rules: RULES, inputs, result: outcome.result, commits_result: false, trace };
    let layout = Layout::new(store, run).unwrap();
    (layout.statement().clone(), Assignment::from(&layout.fill(0, &[]).run))
});

/// A statement and its table.
pub struct Case {
    statement: Statement,
    table: Assignment,
}

impl Case {
    /// `claim` is `[jet, a, b, r]`, which one of the rows provides with this rank. There is no case
    /// if a statement cannot name them.
    pub fn new(world: &World, claim: &[Fr], rank: Fr, rows: Vec<Row>) -> Option<Self> {
        let [a, b] = MARKS;
        let marks = [known(Jet::BitOr), word_id(a), word_id(b), word_id(a | b)];
        let replace =
            |x: Fr| marks.iter().position(|&mark| mark == x).map_or(x, |place| claim[place]);
        let (honest, mut table) = HONEST.clone();
        let in_full = |id: Id| replace(id.in_full(honest.naturals()).into());
        let mut nodes = Vec::from_iter(honest.nodes().iter().map(|node| node.map(in_full)));
        nodes[1..=PUBLIC_NODES].copy_from_slice(&world.nodes[..PUBLIC_NODES]);

        let mut naturals = Vec::new();
        let mut shorten = |id: Fr| {
            let id = below(128, id)?;
            let Some(natural) = Natural::of_id(id) else { return Some(Id(id as u32)) };
            naturals.push(natural);
            (natural.id() == id).then(|| Id::of_natural(naturals.len() - 1))
        };
        let short =
            nodes.iter().map(|&[f, x]| Some([shorten(f)?, shorten(x)?])).collect::<Option<_>>()?;
        let (result, inputs) = (Some(shorten(claim[3])?), honest.inputs().to_vec());
        let statement = Statement::with_jets(RULES, short, naturals, inputs, result).ok()?;

        for row in 0..table.rows.len() {
            let (clause, cells) = (&CIRCUIT.clauses[table.clause(row)?], &mut table.rows[row]);
            cells.iter_mut().for_each(|cell| *cell = replace(*cell));
            match clause.kind {
                Kind::Nodes => {
                    let public = nodes.get(4 * row..).unwrap_or_default().iter().take(4).flatten();
                    cells.iter_mut().zip(public).for_each(|(cell, part)| *cell = *part);
                }
                Kind::Machine(MachineKind::Op(_)) => {
                    cells[clause.cells.iter().position(|&name| name == "level")?] = rank;
                }
                Kind::Jet(_) => table.selectors[row].fill(Fr::ZERO),
                _ => {}
            }
        }
        let mut case = Self { statement, table };
        assert!(case.table.rows.len() <= HIDDEN_ROW);
        (case.table.rows.len()..HIDDEN_ROW).for_each(|_| case.push((Kind::FirstGap, Vec::new())));
        for nodes in world.nodes[PUBLIC_NODES..].chunks(4) {
            case.push((Kind::Nodes, nodes.concat()));
        }
        let gaps = [1, 8].map(|gap| (Kind::Gaps, vec![Fr::from(gap)]));
        rows.into_iter().chain(gaps).for_each(|row| case.push(row));
        case.drop_unused_facts();
        Some(case)
    }

    /// The fixed facts that no row looks up would take most of the checker's time.
    fn drop_unused_facts(&mut self) {
        let rows = self.table.rows.iter().enumerate();
        let rows = rows.filter_map(|(row, cells)| Some((self.table.clause(row)?, cells)));
        let facts = rows.flat_map(|(clause, cells)| {
            let facts = CIRCUIT.clauses[clause].facts(true);
            facts.map(|fact| {
                fact.map(|form| below(128, form.evaluate(0, cells)).unwrap_or(u128::MAX))
            })
        });
        let used: HashSet<_> = facts.collect();
        self.table.circuit.fixed.retain(|fact| used.contains(fact));
    }

    fn push(&mut self, (kind, mut cells): Row) {
        let selector = |clause: &treeproof_circuit::Clause| {
            if clause.kind == kind { Fr::ONE } else { Fr::ZERO }
        };
        self.table.selectors.push(CIRCUIT.clauses.iter().map(selector).collect());
        cells.resize(CIRCUIT.columns(), Fr::ZERO);
        self.table.rows.push(cells);
    }

    /// Whether the evaluator finds another result than the statement's.
    pub fn is_false(&self) -> bool {
        let store = &mut Store::new();
        let Terms { inputs, result, .. } = Terms::new(store, &self.statement);
        let terms = Vec::from_iter(inputs.into_iter().map(|input| match input {
            treeproof_circuit::Input::Public(term) => term,
            _ => unreachable!("all is public"),
        }));
        let mut evaluator = Evaluator { jets: true, ..Evaluator::new(RULES) };
        evaluator.limits.max_steps = 100_000;
        evaluator.run(store, terms[0], &terms[1..]).is_ok_and(|outcome| outcome.result != result)
    }

    /// What the checker says, if a clause has lost a check or none has.
    pub fn verdict(&self, without: Option<(Kind, Check)>) -> Result<(), Failure> {
        let mut tables = [self.table.clone()];
        if let Some((kind, check)) = without {
            let clause = &mut tables[0].circuit.clauses[CIRCUIT.position(kind).unwrap()];
            match check {
                Check::LookUp(slot) => _ = clause.interactions.remove(slot),
                Check::Gate(gate) => _ = clause.gates.remove(gate),
            }
        }
        balance(&self.statement, &mut tables);
        check(&self.statement, &tables)
    }
}
