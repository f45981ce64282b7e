//! Clauses as people read them.

use std::fmt;

use ark_bn254::Fr;
use ark_ff::Zero;
use num_bigint::{BigUint, Sign};

use crate::{Affine, Clause, Fact, Gate, integer};

impl Clause {
    /// A fact as it reads with the names of this clause's cells.
    pub fn spell(&self, fact: Fact<Affine>) -> String {
        fact.map(|form| self.spell_form(form)).to_string()
    }

    /// A gate, likewise.
    pub fn spell_gate(&self, gate: &Gate) -> String {
        let factor = |form| match self.spell_form(form) {
            sum if sum.contains(' ') => format!("({sum})"),
            single => single,
        };
        let products = gate.products.iter().map(|pair| pair.map(factor).join(" * "));
        let left = products.reduce(|sum, product| format!("{sum} + {product}"));
        format!("{} = {}", left.as_deref().unwrap_or("0"), self.spell_form(gate.value))
    }

    fn spell_form(&self, form: Affine) -> String {
        let cells = form.terms().filter_map(|(column, c)| Some((c, *self.cells.get(column)?)));
        let terms = cells.chain([(form.slope, "row"), (form.constant, "")]);
        let sum: String = terms.filter(|(c, _)| !c.is_zero()).map(spell_term).collect();
        sum.strip_prefix(" + ").unwrap_or(if sum.is_empty() { "0" } else { sum.trim() }).to_owned()
    }
}

fn spell_term((coefficient, name): (Fr, &str)) -> String {
    let (sign, size) = integer(coefficient).into_parts();
    let sign = if sign == Sign::Minus { '-' } else { '+' };
    match (spell_size(&size).as_str(), name) {
        (size, "") => format!(" {sign} {size}"),
        ("1", name) => format!(" {sign} {name}"),
        (size, name) => format!(" {sign} {size} {name}"),
    }
}

/// In decimal, but with a large power of two taken out.
fn spell_size(size: &BigUint) -> String {
    match size.trailing_zeros().unwrap_or(0) {
        ..16 => size.to_string(),
        zeros if size.count_ones() == 1 => format!("2^{zeros}"),
        zeros => format!("{}*2^{zeros}", size >> zeros),
    }
}

/// `provided <- looked up, gates`, as in a logic program.
impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |looked_up| self.facts(looked_up).map(|fact| self.spell(fact));
        let gates = self.gates.iter().map(|gate| self.spell_gate(gate));
        let head = side(false).collect::<Vec<_>>().join(", ");
        match side(true).chain(gates).collect::<Vec<_>>().join(", ").as_str() {
            "" => write!(f, "{head}"),
            body => write!(f, "{head} <- {body}"),
        }
    }
}
