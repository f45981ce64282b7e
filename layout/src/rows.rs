//! The rows of a layout, sorted by kind.

use rustc_hash::FxHashMap;

use treeproof_circuit::{Circuit, GAPS_PER_ROW, Kind, NODES_PER_ROW};

/// A row, before its multiplicities are known.
#[derive(Clone, Copy, Default)]
pub(crate) struct Row {
    /// Its cells in the order of its clause, with naturals by their short ids. What follows the
    /// clause's operands is ignored.
    pub cells: [u32; Circuit::MAX_COLUMNS],
    /// For each of its interactions with the call bus, a number that only that call has.
    pub calls: [u32; 4],
    filled: usize,
}

impl Row {
    pub fn new(values: impl IntoIterator<Item = u32>) -> Self {
        let mut row = Self::default();
        row.extend(values);
        row
    }

    /// Fills the next cells.
    pub fn extend(&mut self, values: impl IntoIterator<Item = u32>) {
        for value in values {
            self.cells[self.filled] = value;
            self.filled += 1;
        }
    }
}

/// Each row is one number, whose meaning goes by its kind: a call or a move of the trace, a
/// position among the nodes or the cells, a gap, or a position in `spelled` or `wide`.
#[derive(Default)]
pub(crate) struct Rows {
    by_kind: FxHashMap<Kind, Vec<u32>>,
    /// The rows that have no shorter description.
    pub spelled: Vec<Row>,
    /// Those among them that have wide cells, end to end and without their multiplicities.
    pub wide: Vec<u128>,
    widest_gap: u32,
}

impl Rows {
    pub fn of(&self, kind: Kind) -> &[u32] {
        self.by_kind.get(&kind).map_or(&[], Vec::as_slice)
    }

    pub fn place(&mut self, kind: Kind, row: usize) {
        self.by_kind.entry(kind).or_default().push(row as u32);
    }

    pub fn spell(&mut self, kind: Kind, cells: impl IntoIterator<Item = u32>) -> &mut Row {
        self.place(kind, self.spelled.len());
        self.spelled.push_mut(Row::new(cells))
    }

    pub fn spell_wide(&mut self, kind: Kind, cells: &[u128]) {
        self.place(kind, self.wide.len());
        self.wide.extend(cells);
    }

    pub fn allow_gap(&mut self, gap: u32) {
        self.widest_gap = self.widest_gap.max(gap);
    }

    /// The rank of a row whose ranked premises have these ranks.
    pub fn rank_above(&mut self, lower: &[u32]) -> u32 {
        let rank = lower.iter().max().map_or(0, |highest| highest + 1);
        if lower.len() > 1 {
            self.widest_gap =
                lower.iter().map(|lower| rank - lower).fold(self.widest_gap, u32::max);
        }
        rank
    }

    /// Places the node table and the gaps, once all other rows have said what they need.
    pub fn finish(&mut self, nodes: usize) {
        self.by_kind.insert(Kind::Nodes, (0..nodes as u32).step_by(NODES_PER_ROW).collect());
        if self.widest_gap > 0 {
            self.spell(Kind::FirstGap, []);
            self.by_kind.insert(Kind::Gaps, (1..self.widest_gap).step_by(GAPS_PER_ROW).collect());
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let placed: usize = self.by_kind.values().map(|rows| size_of_val(&rows[..])).sum();
        placed + size_of_val(&self.spelled[..]) + size_of_val(&self.wide[..])
    }
}
