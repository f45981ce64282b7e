//! Forgeries that are searched for.
//!
//! Lookups tie cells together in classes that must all hold the same id. Without one lookup, some
//! class that holds a part of the statement is tied to nothing else, and can be given any id.

use std::collections::{HashMap, HashSet};

use ark_bn254::Fr;
use treeproof_circuit::{Affine, Circuit, Id, Kind, NODES_PER_ROW, Role};
use treeproof_layout::Value;
use treeproof_vm::machine::{Assembler, Form, Operand};
use treeproof_vm::naive::Generator;
use treeproof_vm::{Jet, Known, Rules, Store, Strategy};

use super::{Forgery, Lookup};

/// A cell by its row and column, or zero for whatever is fixed.
type Place = usize;

fn place(row: usize, column: usize) -> Place {
    1 + row * Circuit::MAX_COLUMNS + column
}

/// One lookup of one row.
struct Tie {
    lookup: Lookup,
    provider: Option<usize>,
    equal: Vec<[Place; 2]>,
}

struct Run {
    honest: Forgery,
    /// By row.
    ties: Vec<Vec<Tie>>,
}

/// Small honest runs of random code.
pub struct Runs(Vec<Run>);

impl Runs {
    pub fn new(rules: Rules) -> Self {
        let mut generator = Generator::new(5);
        let runs = (0..360).map(|case| {
            let store = &mut Store::new();
            let inputs = [generator.closure(store, rules, 1 + case / 45), generator.datum(store)];
            let strategy = [Strategy::Eager, Strategy::Lazy][case % 2];
            Forgery::of(store, rules, strategy, inputs.map(Value::Public).to_vec())
        });
        let runs = runs.filter(|run| run.tables[0].rows.len() < 400);
        Self(Self::single_steps(rules).into_iter().chain(runs).map(Run::new).collect())
    }

    /// One instruction each, whose result depends on the argument in each place that it can have.
    fn single_steps(rules: Rules) -> Vec<Forgery> {
        let store = &mut Store::new();
        let (mut code, [five, nine]) =
            (Assembler::new(store, rules), [5u8, 9].map(|n| store.nat(&n.into())));
        let stems = [five, nine].map(|n| store.stem(n));
        let mut steps = vec![(Form::Apply(0, 1), stems), (Form::Apply(1, 0), stems)];
        for (a, b) in [(1, Operand::Cell(0)), (0, Operand::Cell(1)), (1, Operand::Constant(five))] {
            steps.extend([
                (Form::Op(Jet::Add.into(), a, b), [five, nine]),
                (Form::Op(Known::Identity, a, b), stems),
            ]);
        }
        for (count, place) in (1..=6).flat_map(|count| (0..count).map(move |place| (count, place)))
        {
            let callee = code.finish(store, count, &Form::Value(Operand::Cell(place)));
            let cells = (0..count).map(|cell| u32::from(cell == place)).collect();
            steps.push((Form::Call(Operand::Constant(callee), cells), stems));
        }
        let runs = steps.into_iter().map(|(form, [captured, argument])| {
            let body = code.finish(store, 2, &form);
            let inputs = [code.closure(store, body, captured), argument].map(Value::Public);
            Forgery::of(store, rules, Strategy::Eager, inputs.to_vec())
        });
        runs.collect()
    }

    pub fn forges(&self, gone: Lookup) -> bool {
        let uses = |run: &&Run| run.ties.iter().flatten().any(|tie| tie.lookup == gone);
        self.0.iter().filter(uses).any(|run| run.forges(gone))
    }
}

impl Run {
    fn new(honest: Forgery) -> Self {
        let providers = honest.providers();
        let tuple = |(row, slot): (usize, usize)| {
            let clause = honest.clause(row).unwrap();
            let places = move |form: Affine| {
                let cells: Vec<Place> =
                    form.terms().map(|(column, _)| place(row, column)).collect();
                let is_cell = form.terms().all(|(_, c)| c == 1.into())
                    && [form.constant, form.slope] == [0.into(); 2];
                let is_free = cells.len() == 1 && is_cell && !matches!(clause.kind, Kind::Jet(_));
                if is_free { cells } else { [cells, vec![0]].concat() }
            };
            clause.interactions[slot].fact.tuple.map(places)
        };
        let ties = (0..honest.tables[0].rows.len()).map(|row| {
            let facts = honest.facts(row).into_iter().enumerate();
            let ties =
                facts.filter(|(_, (role, _))| *role == Role::LookUp).map(|(slot, (_, fact))| {
                    let provider = providers.get(&fact).copied();
                    let theirs = provider.map_or_else(|| std::array::from_fn(|_| vec![0]), tuple);
                    let operands =
                        tuple((row, slot)).into_iter().zip(theirs).map(|(a, b)| [a, b].concat());
                    let equal = operands.flat_map(|all| {
                        all.windows(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>()
                    });
                    let lookup = Lookup { kind: honest.clause(row).unwrap().kind, slot };
                    Tie {
                        lookup,
                        provider: provider.map(|(row, _)| row),
                        equal: equal.filter(|[a, b]| a != b).collect(),
                    }
                });
            ties.collect()
        });
        Self { ties: ties.collect(), honest }
    }

    /// The class of each cell, by its least member, in the rows that the result rests on.
    fn classes(&self, gone: Option<Lookup>) -> Vec<Place> {
        let mut classes: Vec<Place> = (0..place(self.ties.len(), 0)).collect();
        let root = |classes: &[Place], mut at: Place| {
            while classes[at] != at {
                at = classes[at];
            }
            at
        };
        let mut pending = self.honest.rows(Kind::Result);
        classes[place(pending[0], 0)] = 0;
        let mut reached: HashSet<usize> = pending.iter().copied().collect();
        while let Some(row) = pending.pop() {
            for tie in self.ties[row].iter().filter(|tie| Some(tie.lookup) != gone) {
                pending.extend(tie.provider.filter(|&provider| reached.insert(provider)));
                for pair in &tie.equal {
                    let [a, b] = pair.map(|at| root(&classes, at));
                    classes[a.max(b)] = a.min(b);
                }
            }
        }
        (0..classes.len()).map(|at| root(&classes, at)).collect()
    }

    fn forges(&self, gone: Lookup) -> bool {
        let [before, after] = [None, Some(gone)].map(|gone| self.classes(gone));
        let members = |classes: &[Place]| {
            let mut members: HashMap<Place, Vec<Place>> = HashMap::new();
            classes
                .iter()
                .enumerate()
                .for_each(|(at, &class)| members.entry(class).or_default().push(at));
            members
        };
        let (old, new) = (members(&before), members(&after));
        let statement = &self.honest.honest;
        let parts = (2..2 * statement.nodes().len() + 2)
            .map(|n| place(n / (2 * NODES_PER_ROW), n % (2 * NODES_PER_ROW)));
        let public = [place(self.honest.rows(Kind::Result)[0], 2)].into_iter().chain(parts.rev());
        let freed =
            public.filter(|&at| after[at] != 0 && new[&after[at]].len() < old[&before[at]].len());
        let others = [Id::K, Id::of_known(Known::Nil), Id::of_known(Known::Right)];
        freed.take(8).any(|at| {
            others.into_iter().any(|other| {
                let mut forgery = self.honest.clone();
                for &at in &new[&after[at]] {
                    let (row, column) =
                        ((at - 1) / Circuit::MAX_COLUMNS, (at - 1) % Circuit::MAX_COLUMNS);
                    forgery.tables[0].rows[row][column] = Fr::from(other.0);
                }
                forgery.statement().is_some_and(|statement| {
                    let (found, claimed) = Forgery::truth(&statement);
                    found.is_some_and(|found| found != claimed)
                        && forgery.passes_without(gone, &statement)
                })
            })
        })
    }
}
