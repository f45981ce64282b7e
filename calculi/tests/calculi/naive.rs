//! The textbook definitions, by recursion on named terms.

use std::fmt;

use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq)]
pub enum Naive {
    /// A variable, a combinator or `△`.
    Atom(String),
    Lambda(String, Box<Naive>),
    Apply(Box<Naive>, Box<Naive>),
}

use Naive::{Apply, Atom, Lambda};

pub fn apply(head: Naive, argument: Naive) -> Naive {
    Apply(head.into(), argument.into())
}

/// Terms over a few names, so that they often clash.
pub fn lambda_terms() -> impl Strategy<Value = Naive> {
    let name = || prop::sample::select(&["x", "y", "z", "x1"][..]).prop_map(String::from);
    name().prop_map(Atom).prop_recursive(8, 60, 2, move |inner| {
        let abstraction = (name(), inner.clone()).prop_map(|(x, body)| Lambda(x, body.into()));
        prop_oneof![
            2 => abstraction.clone(),
            2 => (inner.clone(), inner.clone()).prop_map(|(f, a)| apply(f, a)),
            1 => (abstraction, inner).prop_map(|(f, a)| apply(f, a)),
        ]
    })
}

pub fn combinator_terms(atoms: &'static [&'static str]) -> impl Strategy<Value = Naive> {
    prop::sample::select(atoms).prop_map(|atom| Atom(atom.into())).prop_recursive(
        4,
        60,
        4,
        |inner| {
            prop::collection::vec(inner, 2..6)
                .prop_map(|parts| parts.into_iter().reduce(apply).unwrap())
        },
    )
}

impl Naive {
    pub fn size(&self) -> usize {
        match self {
            Atom(_) => 1,
            Lambda(_, body) => 1 + body.size(),
            Apply(f, a) => 1 + f.size() + a.size(),
        }
    }

    fn uses(&self, name: &str) -> bool {
        match self {
            Atom(x) => x == name,
            Lambda(x, body) => x != name && body.uses(name),
            Apply(f, a) => f.uses(name) || a.uses(name),
        }
    }

    fn substitute(&self, name: &str, value: &Naive) -> Naive {
        match self {
            _ if !self.uses(name) => self.clone(),
            Atom(_) => value.clone(),
            Apply(f, a) => apply(f.substitute(name, value), a.substitute(name, value)),
            Lambda(x, body) => {
                let mut unused = (0..).map(|n| format!("v{n}"));
                let fresh = unused.find(|v| !value.uses(v) && !body.uses(v)).unwrap();
                let body = body.substitute(x, &Atom(fresh.clone())).substitute(name, value);
                Lambda(fresh, body.into())
            }
        }
    }

    /// The head and the arguments.
    fn spine(&self) -> (&Naive, Vec<&Naive>) {
        let Apply(f, a) = self else { return (self, Vec::new()) };
        let (head, mut arguments) = f.spine();
        arguments.push(a);
        (head, arguments)
    }

    /// What this term contracts to, if it is itself a redex of beta, S, K or F.
    pub fn contract(&self) -> Option<Naive> {
        let (head, arguments) = self.spine();
        let call = |f: &Naive, a: &Naive| apply(f.clone(), a.clone());
        match (head, &arguments[..]) {
            (Lambda(x, body), [a]) => Some(body.substitute(x, a)),
            (Atom(s), [x, y, z]) if s == "S" => Some(apply(call(x, z), call(y, z))),
            (Atom(k), &[x, _]) if k == "K" => Some(x.clone()),
            (Atom(f), &[inspected, x, y]) if f == "F" => match (inspected.spine(), inspected) {
                ((Atom(head), parts), _) if parts.len() > 2 || !"SF".contains(head) => None,
                (_, Apply(a, b)) => Some(apply(call(y, a), (**b).clone())),
                _ => Some(x.clone()),
            },
            _ => None,
        }
    }

    pub fn contract_eta(&self) -> Option<Naive> {
        let Lambda(x, body) = self else { return None };
        let Apply(f, a) = &**body else { return None };
        (**a == Atom(x.clone()) && !f.uses(x)).then(|| (**f).clone())
    }

    /// Contracts the leftmost outermost redex.
    pub fn step(&self, contract: fn(&Naive) -> Option<Naive>) -> Option<Naive> {
        contract(self).or_else(|| match self {
            Atom(_) => None,
            Lambda(x, body) => Some(Lambda(x.clone(), body.step(contract)?.into())),
            Apply(f, a) => match f.step(contract) {
                Some(f) => Some(apply(f, (**a).clone())),
                None => Some(apply((**f).clone(), a.step(contract)?)),
            },
        })
    }
}

impl fmt::Display for Naive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Atom(name) => f.write_str(name),
            Lambda(x, body) => write!(f, "(λ{x}. {body})"),
            Apply(head, argument) => write!(f, "({head} {argument})"),
        }
    }
}
