//! Rows of patterns to a tree of tests, which shows too whether they cover every value.

use std::collections::{BTreeSet, HashMap};

use super::Checker;
use crate::syntax::Span;
use crate::typed::syntax::Constant;
use crate::typed::term::{Case, Decision, LocalId, Maker};
use crate::typed::types::TypeId;
use crate::{Error, MAX_TYPED_NESTING};

/// How many tests a match may have.
const MAX_TESTS: usize = 10_000;

/// A checked pattern.
pub(super) enum Fit {
    Any(Option<LocalId>),
    Made(Maker, TypeId, Vec<Fit>),
}

/// An arm that may still fit.
#[derive(Clone)]
struct Row<'f> {
    arm: usize,
    /// What is left to test, the next last.
    tests: Vec<(LocalId, &'f Maker, TypeId, &'f [Fit])>,
    bindings: Vec<(LocalId, LocalId)>,
}

struct Builder<'c, 'a> {
    checker: &'c mut Checker<'a>,
    is_used: Vec<bool>,
    /// What the tests so far have found in each slot: a maker, and the slots of its fields.
    found: HashMap<LocalId, (Maker, Vec<LocalId>)>,
    tests: usize,
    root: LocalId,
    what: &'c str,
    span: Span,
}

impl<'f> Row<'f> {
    fn add(&mut self, slot: LocalId, fit: &'f Fit) {
        match fit {
            Fit::Any(variable) => self.bindings.extend(variable.map(|variable| (variable, slot))),
            Fit::Made(maker, ty, parts) => self.tests.push((slot, maker, *ty, parts)),
        }
    }

    /// What is left of the row if the slot holds what `found` makes, or something no row names.
    fn given(&self, slot: LocalId, found: Option<&Maker>, slots: &[LocalId]) -> Option<Self> {
        let Some(at) = self.tests.iter().position(|test| test.0 == slot) else {
            return Some(self.clone());
        };
        let (_, maker, _, parts) = self.tests[at];
        let slots: Vec<LocalId> = match (maker, found?) {
            (Maker::Record(names), Maker::Record(all)) => {
                names.iter().filter_map(|name| Some(slots[all.binary_search(name).ok()?])).collect()
            }
            (maker, found) if maker == found => slots.to_vec(),
            _ => return None,
        };
        let mut row = self.clone();
        row.tests.remove(at);
        slots.into_iter().zip(parts).rev().for_each(|(slot, part)| row.add(slot, part));
        Some(row)
    }
}

impl Checker<'_> {
    /// The tests for patterns on the value in a slot, and which patterns are of use.
    pub(super) fn decide(
        &mut self,
        root: LocalId,
        fits: &[Fit],
        what: &str,
        span: Span,
    ) -> Result<(Decision, Vec<bool>), Error> {
        self.check_breadth(fits.len(), span)?;
        let rows = fits.iter().enumerate().map(|(arm, fit)| {
            let mut row = Row { arm, tests: Vec::new(), bindings: Vec::new() };
            row.add(root, fit);
            row
        });
        let (is_used, found) = (vec![false; fits.len()], HashMap::new());
        let mut builder = Builder { checker: self, is_used, found, tests: 0, root, what, span };
        Ok((builder.decide(rows.collect(), 0)?, builder.is_used))
    }

    pub(super) fn check_breadth(&self, count: usize, span: Span) -> Result<(), Error> {
        if count > MAX_TYPED_NESTING {
            return Err(
                Error::limit("these patterns are too large: split them").at(self.file, span)
            );
        }
        Ok(())
    }
}

impl Builder<'_, '_> {
    fn decide(&mut self, rows: Vec<Row>, depth: usize) -> Result<Decision, Error> {
        self.tests += 1;
        self.checker
            .check_breadth(depth.max(self.tests * MAX_TYPED_NESTING / MAX_TESTS), self.span)?;
        let Some(first) = rows.first() else {
            let cause =
                format!("{} does not cover `{}`", self.what, self.example(self.root, false));
            return Err(self.checker.file.error(self.span, cause));
        };
        let Some(&(slot, _, ty, _)) = first.tests.last() else {
            self.is_used[first.arm] = true;
            let mut bindings = first.bindings.clone();
            bindings.sort_by_key(|(variable, _)| variable.0);
            return Ok(Decision::Arm(first.arm, bindings));
        };
        let makers = makers(&rows, slot);
        let mut cases = Vec::new();
        for (maker, arity) in &makers {
            let parts: Vec<_> = (0..*arity).map(|_| self.checker.new_local()).collect();
            self.found.insert(slot, (maker.clone(), parts.clone()));
            let left = rows.iter().filter_map(|row| row.given(slot, Some(maker), &parts));
            let then = self.decide(left.collect(), depth + 1)?;
            cases.push(Case { maker: maker.clone(), parts, then });
        }
        self.found.remove(&slot);
        let family = self.family(&makers[0].0);
        let missing =
            family.iter().flatten().find(|(maker, _)| makers.iter().all(|has| has.0 != *maker));
        let mut otherwise = None;
        if family.is_none() || missing.is_some() {
            if let Some((maker, arity)) = missing {
                self.found.insert(slot, (maker.clone(), vec![self.checker.new_local(); *arity]));
            }
            let left = rows.iter().filter_map(|row| row.given(slot, None, &[]));
            otherwise = Some(Box::new(self.decide(left.collect(), depth + 1)?));
            self.found.remove(&slot);
        }
        Ok(Decision::Test { slot, ty, cases, otherwise })
    }

    /// The other makers of the same type, each with its number of fields, if they can be listed.
    fn family(&self, maker: &Maker) -> Option<Vec<(Maker, usize)>> {
        Some(match maker {
            Maker::Tuple | Maker::Record(_) => Vec::new(),
            Maker::Nil | Maker::Cons => vec![(Maker::Nil, 0), (Maker::Cons, 2)],
            Maker::None | Maker::Some => vec![(Maker::None, 0), (Maker::Some, 1)],
            Maker::Constant(Constant::Bool(_)) => {
                [false, true].map(|value| (Maker::Constant(Constant::Bool(value)), 0)).into()
            }
            Maker::Constant(_) => return None,
            &Maker::Data(data, _) => {
                let constructors =
                    self.checker.world.checked.types.datas[data.0].constructors.iter();
                constructors
                    .enumerate()
                    .map(|(at, (_, fields))| (Maker::Data(data, at), fields.len()))
                    .collect()
            }
        })
    }

    /// A pattern for what the tests have found in a slot.
    fn example(&self, slot: LocalId, is_argument: bool) -> String {
        let Some((maker, slots)) = self.found.get(&slot) else { return "_".into() };
        let parts =
            |are_arguments| slots.iter().map(move |&slot| self.example(slot, are_arguments));
        let name = match maker {
            Maker::Tuple => return format!("({})", parts(false).collect::<Vec<_>>().join(", ")),
            Maker::Record(names) => {
                let fields =
                    names.iter().zip(parts(false)).map(|(name, part)| format!("{name}: {part}"));
                return format!("{{ {} }}", fields.collect::<Vec<_>>().join(", "));
            }
            Maker::Constant(constant) => return constant.to_string(),
            Maker::Cons => {
                let text = format!(
                    "{} :: {}",
                    self.example(slots[0], true),
                    self.example(slots[1], false)
                );
                return if is_argument { format!("({text})") } else { text };
            }
            Maker::Nil => "[]",
            Maker::None => "None",
            Maker::Some => "Some",
            &Maker::Data(data, at) => {
                &self.checker.world.checked.types.datas[data.0].constructors[at].0
            }
        };
        let text = parts(true).fold(name.to_owned(), |text, part| text + " " + &part);
        if is_argument && !slots.is_empty() { format!("({text})") } else { text }
    }
}

/// What the rows look for in a slot, each once and with its number of fields.
fn makers(rows: &[Row], slot: LocalId) -> Vec<(Maker, usize)> {
    let (mut makers, mut fields) = (Vec::new(), BTreeSet::new());
    for &(_, maker, _, parts) in
        rows.iter().flat_map(|row| &row.tests).filter(|test| test.0 == slot)
    {
        match maker {
            Maker::Record(names) => fields.extend(names.iter().cloned()),
            _ if makers.iter().any(|(known, _)| known == maker) => {}
            _ => makers.push((maker.clone(), parts.len())),
        }
    }
    if makers.is_empty() {
        let count = fields.len();
        makers.push((Maker::Record(fields.into_iter().collect()), count));
    }
    makers
}
