//! The description of a circuit, and the builder that the rules are written against.

use ark_bn254::Fr;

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

/// An equation `Σ left · right = value` that every row of a clause satisfies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gate {
    /// The pairs of factors.
    pub products: Vec<[Affine; 2]>,
    /// What their products add up to.
    pub value: Affine,
}

impl Gate {
    /// By how much the row at a position misses the equation.
    pub fn excess(&self, row: usize, cells: &[Fr]) -> Fr {
        let product = |[a, b]: &[Affine; 2]| a.evaluate(row, cells) * b.evaluate(row, cells);
        self.products.iter().map(product).sum::<Fr>() - self.value.evaluate(row, cells)
    }
}

/// What the rows of one kind look up and provide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// The kind of row.
    pub kind: Kind,
    /// The names of its cells, by column.
    pub cells: Vec<&'static str>,
    /// How many planes of 32 bits an honest prover needs for each cell. This is no range check: to
    /// the verifier, a cell is any element of the field.
    pub widths: Vec<usize>,
    /// Its interactions, by slot.
    pub interactions: Vec<Interaction>,
    /// Its gates, which take no slots.
    pub gates: Vec<Gate>,
}

impl Clause {
    pub(crate) fn new(kind: Kind) -> Self {
        let (cells, widths, interactions, gates) = Default::default();
        Self { kind, cells, widths, interactions, gates }
    }

    /// Takes the next column, for cells of 32 bits.
    pub fn cell(&mut self, name: &'static str) -> Affine {
        self.wide(name, 1)
    }

    /// Takes the next columns, likewise.
    pub fn cells<const N: usize>(&mut self, names: [&'static str; N]) -> [Affine; N] {
        self.wides(names, 1)
    }

    /// Takes the next column, for cells of so many planes.
    pub fn wide(&mut self, name: &'static str, planes: usize) -> Affine {
        self.cells.push(name);
        self.widths.push(planes);
        Affine::cell(self.cells.len() - 1)
    }

    /// Takes the next columns, likewise.
    pub fn wides<const N: usize>(
        &mut self,
        names: [&'static str; N],
        planes: usize,
    ) -> [Affine; N] {
        names.map(|name| self.wide(name, planes))
    }

    /// Needs a fact.
    pub fn look_up<const N: usize>(&mut self, bus: Bus, operands: [Affine; N]) {
        const { assert!(N <= Bus::WIDTH) };
        self.interactions.push(Interaction { fact: Fact::new(bus, operands), role: Role::LookUp });
    }

    /// Offers a fact, and takes the next column for its multiplicity.
    pub fn provide<const N: usize>(&mut self, bus: Bus, operands: [Affine; N]) {
        const { assert!(N <= Bus::WIDTH) };
        let role = Role::Provide(self.cells.len());
        self.cell("uses");
        self.interactions.push(Interaction { fact: Fact::new(bus, operands), role });
    }

    /// Needs `a · b = c`, in the field.
    pub fn product(&mut self, a: Affine, b: Affine, c: Affine) {
        self.sum_of_products([[a, b]], c);
    }

    /// Needs `Σ a · b = value`, in the field. With no products, it needs `value = 0`.
    pub fn sum_of_products(&mut self, pairs: impl IntoIterator<Item = [Affine; 2]>, value: Affine) {
        self.gates.push(Gate { products: pairs.into_iter().collect(), value });
    }

    /// How many products its gates have together.
    pub fn products(&self) -> usize {
        self.gates.iter().map(|gate| gate.products.len()).sum()
    }

    /// The columns that some tuple or gate reads. With the multiplicities, they are all that a row
    /// fills.
    pub fn operands(&self) -> Vec<usize> {
        let tuples = self.interactions.iter().flat_map(|i| &i.fact.tuple[..i.fact.bus.arity()]);
        let gates = self.gates.iter().flat_map(|g| g.products.iter().flatten().chain([&g.value]));
        let terms = tuples.chain(gates).flat_map(Affine::terms);
        let read = terms.fold(0u32, |read, (column, _)| read | 1 << column);
        (0..self.cells.len()).filter(|column| read >> column & 1 == 1).collect()
    }

    /// The most planes that a row fills.
    pub fn filled_planes(&self) -> usize {
        let operands = self.operands().into_iter().map(|column| self.widths[column]);
        operands.sum::<usize>() + self.facts(false).count()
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
}

/// The clauses that the blocks of a table may follow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Circuit {
    /// The clauses, in the order of their selectors.
    pub clauses: Vec<Clause>,
    /// Facts that take no rows: the verifier provides each as often as the prover asks, and does
    /// not learn how often that is.
    pub fixed: Vec<Fact<u128>>,
}

impl Circuit {
    /// The degree of every lookup: a selector times an affine form. A gate has one more.
    pub const DEGREE: u32 = 2;
    /// The most cells that a row has.
    pub const MAX_COLUMNS: usize = 16;
    /// The most interactions that a row has.
    pub const MAX_SLOTS: usize = 16;
    /// The most products in all the gates of a row.
    pub const MAX_PRODUCTS: usize = 16;
    /// The most clauses.
    pub const MAX_CLAUSES: usize = 256;
    /// The most fixed facts.
    pub const MAX_FIXED: usize = 1 << 13;

    /// The table's width: that of the widest clause.
    pub fn columns(&self) -> usize {
        self.clauses.iter().map(|clause| clause.cells.len()).max().unwrap_or(0)
    }

    /// Each row has `2^log_slots` places in the permutation check.
    pub fn log_slots(&self) -> usize {
        log_ceil(self.clauses.iter().map(|clause| clause.interactions.len()).max().unwrap_or(0))
    }

    /// The gates of a row have at most `2^log_products` products, if the circuit has gates.
    pub fn log_products(&self) -> Option<usize> {
        let gated = self.clauses.iter().filter(|clause| !clause.gates.is_empty());
        gated.map(|clause| log_ceil(clause.products())).max()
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
