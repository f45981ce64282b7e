//! The tests of a match.

use std::collections::BTreeMap;

use super::term::codes;
use super::{Elaborator, Value};
use crate::Error;
use crate::syntax::ExprId;
use crate::typed::syntax::Constant;
use crate::typed::term::{Case, Decision, Kind, LocalId, Maker, Term};
use crate::typed::types::TypeId;

struct Arms<'t> {
    bodies: &'t [Term],
    subject: Value,
    /// For an arm that several ways lead to: a function of its variables, and what that gives.
    shared: BTreeMap<usize, (ExprId, Value)>,
}

impl Elaborator<'_> {
    pub(super) fn matching(
        &mut self,
        subject: &Term,
        slot: LocalId,
        decision: &Decision,
        bodies: &[Term],
    ) -> Result<Value, Error> {
        let subject = self.shared(subject)?;
        self.frame.locals.insert(slot, subject);
        let mut arms = Arms { bodies, subject, shared: BTreeMap::new() };
        let mut ways = BTreeMap::new();
        count_ways(decision, &mut ways);
        for (arm, (count, bindings)) in ways {
            if count == 1
                || matches!(*bodies[arm].kind, Kind::Local(_) | Kind::Constant(_) | Kind::Fail(_))
            {
                continue;
            }
            let variables: Vec<_> = (0..bindings.len().max(1)).map(|_| self.variable()).collect();
            for (&(local, _), &variable) in bindings.iter().zip(&variables) {
                self.frame.locals.insert(local, Value::holding(variable, &[subject]));
            }
            let body = self.scope(|this| this.value(&bodies[arm]))?;
            let function = Value::pure(self.lambda(&variables, body.code));
            arms.shared.insert(arm, (self.share(function).code, body));
        }
        self.decide(decision, &arms)
    }

    /// Follows a decision for as long as it has no choice to make.
    pub(super) fn unpack<'d>(&mut self, mut decision: &'d Decision) -> Result<&'d Decision, Error> {
        while let Decision::Test { slot, ty, cases, otherwise: None } = decision
            && let [only] = &cases[..]
        {
            self.open(*slot, *ty, only)?;
            decision = &only.then;
        }
        if let Decision::Arm(_, bindings) = decision {
            for (variable, slot) in bindings {
                self.frame.locals.insert(*variable, self.frame.locals[slot]);
            }
        }
        Ok(decision)
    }

    /// Fills the slots of a tuple, a record or a constructor.
    fn open(&mut self, slot: LocalId, ty: TypeId, case: &Case) -> Result<(), Error> {
        let (whole, count) = (self.frame.locals[&slot], case.parts.len());
        let parts = match &case.maker {
            _ if count == 0 => Vec::new(),
            Maker::Record(names) => self.fields(whole.code, ty, names)?,
            Maker::Data(..) => {
                let [_, fields] = self.split(whole.code);
                self.parts(fields, count, count)
            }
            _ => self.parts(whole.code, count, count),
        };
        self.fill(&case.parts, &parts, whole);
        Ok(())
    }

    fn fill(&mut self, slots: &[LocalId], parts: &[ExprId], whole: Value) {
        let values = parts.iter().map(|&part| Value::holding(part, &[whole]));
        self.frame.locals.extend(slots.iter().copied().zip(values));
    }

    fn decide(&mut self, decision: &Decision, arms: &Arms) -> Result<Value, Error> {
        let (slot, ty, cases, otherwise) = match self.unpack(decision)? {
            Decision::Test { slot, ty, cases, otherwise } => {
                (*slot, *ty, cases, otherwise.as_deref())
            }
            Decision::Arm(arm, bindings) => {
                let Some(&(function, body)) = arms.shared.get(arm) else {
                    return self.value(&arms.bodies[*arm]);
                };
                let mut arguments: Vec<_> =
                    bindings.iter().map(|(_, slot)| self.frame.locals[slot]).collect();
                arguments.resize(bindings.len().max(1), arms.subject);
                return Ok(Value { code: self.apply(function, &codes(&arguments)), ..body });
            }
        };
        let whole = self.frame.locals[&slot];
        let (matcher, fields) = match cases[0].maker {
            Maker::Nil | Maker::Cons => ("match_list", 2),
            Maker::None | Maker::Some => ("match_option", 1),
            _ => return self.chain(slot, ty, cases, otherwise, arms),
        };
        let variables: Vec<_> = (0..fields).map(|_| self.variable()).collect();
        let mut branches = Vec::new();
        for count in [0, fields] {
            let case = cases.iter().find(|case| case.parts.len() == count);
            self.fill(case.map_or(&[], |case| &case.parts), &variables, whole);
            let then = case.map(|case| &case.then).or(otherwise).expect("the match is complete");
            branches.push(self.scope(|this| this.decide(then, arms))?);
        }
        let full = self.lambda(&variables, branches[1].code);
        Ok(Value::choosing(self.prelude(matcher, &[branches[0].code, full, whole.code]), &branches))
    }

    /// Tries constants or tags in turn. The last way needs no test.
    fn chain(
        &mut self,
        slot: LocalId,
        ty: TypeId,
        cases: &[Case],
        otherwise: Option<&Decision>,
        arms: &Arms,
    ) -> Result<Value, Error> {
        let mut subject = self.frame.locals[&slot].code;
        if let Maker::Data(..) = cases[0].maker {
            [subject, _] = self.split(subject);
        }
        let mut branches = Vec::new();
        for case in cases {
            branches.push(self.scope(|this| {
                this.open(slot, ty, case).and_then(|()| this.decide(&case.then, arms))
            })?);
        }
        if let Some(otherwise) = otherwise {
            branches.push(self.scope(|this| this.decide(otherwise, arms))?);
        }
        let mut code = branches[branches.len() - 1].code;
        for (case, branch) in cases.iter().zip(&branches[..branches.len() - 1]).rev() {
            let fits = match &case.maker {
                Maker::Constant(Constant::Bool(true)) => subject,
                Maker::Constant(Constant::Bool(false)) => self.prelude("not", &[subject]),
                Maker::Constant(constant) => {
                    let constant = self.constant(constant, ty)?;
                    self.equal(ty, subject, constant)?
                }
                Maker::Data(_, 0) => self.prelude("is_zero", &[subject]),
                Maker::Data(_, tag) => {
                    let tag = self.natural(*tag);
                    self.prelude("_jet_eq", &[subject, tag])
                }
                _ => unreachable!("tuples and records have one case"),
            };
            code = self.prelude("if", &[fits, branch.code, code]);
        }
        Ok(Value::choosing(code, &branches))
    }
}

/// By arm, how many ways lead to it, and its variables.
type Ways<'d> = BTreeMap<usize, (usize, &'d [(LocalId, LocalId)])>;

fn count_ways<'d>(decision: &'d Decision, ways: &mut Ways<'d>) {
    match decision {
        Decision::Arm(arm, bindings) => ways.entry(*arm).or_insert((0, bindings)).0 += 1,
        Decision::Test { cases, otherwise, .. } => {
            let next = cases.iter().map(|case| &case.then).chain(otherwise.as_deref());
            next.for_each(|decision| count_ways(decision, ways));
        }
    }
}
