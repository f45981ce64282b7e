//! The description of a circuit, and the builder that the rules are written against.

use std::fmt;

use crate::{Affine, Bus, Fact, Kind};

/// What a row does with a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It needs the fact, exactly once. The count is no cell, so a prover cannot choose it.
    LookUp,
    /// It offers the fact, as many times as the cell in this column says.
    Provide(usize),
}

/// One term of the permutation check, for each row of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interaction {
    /// The fact, in terms of the row's cells.
    pub fact: Fact<Affine>,
    /// Whether the row needs it or offers it.
    pub role: Role,
}

impl Interaction {
    /// What the row adds to the fact's balance.
    pub fn count(&self) -> Affine {
        match self.role {
            Role::LookUp => Affine::default() - 1,
            Role::Provide(column) => Affine::cell(column),
        }
    }
}

/// What the rows of one kind look up and provide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// The kind of row.
    pub kind: Kind,
    /// The names of its cells, by column.
    pub cells: Vec<&'static str>,
    /// Its interactions, by slot.
    pub interactions: Vec<Interaction>,
}

impl Clause {
    pub(crate) fn new(kind: Kind) -> Self {
        Self { kind, cells: Vec::new(), interactions: Vec::new() }
    }

    /// Takes the next column.
    pub(crate) fn cell(&mut self, name: &'static str) -> Affine {
        self.cells.push(name);
        Affine::cell(self.cells.len() - 1)
    }

    /// Takes the next columns.
    pub(crate) fn cells<const N: usize>(&mut self, names: [&'static str; N]) -> [Affine; N] {
        names.map(|name| self.cell(name))
    }

    pub(crate) fn look_up<const N: usize>(&mut self, bus: Bus, operands: [Affine; N]) {
        self.interactions.push(Interaction { fact: Fact::new(bus, operands), role: Role::LookUp });
    }

    /// Offers a fact, and takes the next column for its multiplicity.
    pub(crate) fn provide<const N: usize>(&mut self, bus: Bus, operands: [Affine; N]) {
        let role = Role::Provide(self.cells.len());
        self.cell("uses");
        self.interactions.push(Interaction { fact: Fact::new(bus, operands), role });
    }

    /// The columns that some tuple reads. With the multiplicities, they are all that a row fills.
    pub fn operands(&self) -> Vec<usize> {
        let forms = || self.interactions.iter().flat_map(|i| &i.fact.tuple);
        let is_read = |&column: &usize| forms().flat_map(Affine::terms).any(|(c, _)| c == column);
        (0..self.cells.len()).filter(is_read).collect()
    }

    /// How many cells of a row are not left zero.
    pub fn filled_cells(&self) -> usize {
        self.operands().len() + self.facts(false).count()
    }

    /// How many calls a row looks up or provides.
    pub fn calls(&self) -> usize {
        self.interactions.iter().filter(|i| i.fact.bus == Bus::Call).count()
    }

    /// The facts that a row looks up, or those that it provides.
    pub fn facts(&self, looked_up: bool) -> impl Iterator<Item = Fact<Affine>> {
        let chosen =
            self.interactions.iter().filter(move |i| (i.role == Role::LookUp) == looked_up);
        chosen.map(|i| i.fact)
    }

    /// A fact as it reads with the names of this clause's cells.
    pub fn spell(&self, fact: Fact<Affine>) -> String {
        fact.map(|form| self.spell_form(form)).to_string()
    }

    fn spell_form(&self, form: Affine) -> String {
        let cells = form.terms().filter_map(|(column, c)| Some((c, *self.cells.get(column)?)));
        let terms = cells.chain([(form.slope, "row"), (form.constant, "")]).filter(|t| t.0 != 0);
        let spelled = terms.map(|(coefficient, name)| match (coefficient.abs(), name) {
            (size, "") => (coefficient, size.to_string()),
            (1, name) => (coefficient, name.to_owned()),
            (size, name) => (coefficient, format!("{size} {name}")),
        });
        let sum: String =
            spelled.map(|(c, term)| format!(" {} {term}", if c < 0 { '-' } else { '+' })).collect();
        sum.strip_prefix(" + ").unwrap_or(if sum.is_empty() { "0" } else { sum.trim() }).to_owned()
    }
}

/// `provided <- looked up`, as in a logic program.
impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |looked_up| {
            self.facts(looked_up).map(|fact| self.spell(fact)).collect::<Vec<_>>().join(", ")
        };
        match side(true).as_str() {
            "" => write!(f, "{}", side(false)),
            body => write!(f, "{} <- {body}", side(false)),
        }
    }
}

/// The clauses that the blocks of a table may follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    /// The clauses, in the order of their selectors.
    pub clauses: Vec<Clause>,
}

impl Circuit {
    /// The degree of every constraint: a selector times an affine form.
    pub const DEGREE: u32 = 2;

    /// The table's width: that of the widest clause.
    pub fn columns(&self) -> usize {
        self.clauses.iter().map(|clause| clause.cells.len()).max().unwrap_or(0)
    }

    /// Each row has `2^log_slots` places in the permutation check.
    pub fn log_slots(&self) -> usize {
        log_ceil(self.clauses.iter().map(|clause| clause.interactions.len()).max().unwrap_or(0))
    }

    /// There are at most `2^log_clauses` clauses.
    pub fn log_clauses(&self) -> usize {
        log_ceil(self.clauses.len())
    }

    /// The position of the clause for a kind of row.
    pub fn position(&self, kind: Kind) -> Option<usize> {
        self.clauses.iter().position(|clause| clause.kind == kind)
    }
}

fn log_ceil(n: usize) -> usize {
    n.next_power_of_two().trailing_zeros() as usize
}
