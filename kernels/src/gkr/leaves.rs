//! The leaves of a group of strips. They are never stored, but computed a tile at a time.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};
use bytemuck::Zeroable;

use super::Strip;
use crate::lanes::{Lanes, TILE};

/// A column, or `None` for the positions `0, 1, 2, ..`.
type Column<'a> = Option<&'a [u32]>;

/// `constant + sum of coefficient * column[i]` in each lane.
struct Form<'a, L> {
    constant: L,
    coefficients: Vec<L>,
    /// For each coefficient, the column of each lane.
    columns: Vec<Column<'a>>,
}

impl<'a, L: Lanes<Field = Fr>> Form<'a, L> {
    /// Lanes that have fewer terms than others get terms with the coefficient zero.
    fn new(lanes: &[(Fr, Vec<(Fr, Column<'a>)>)], radix: &L::Factor) -> Self {
        let count = lanes.iter().map(|lane| lane.1.len()).max().unwrap_or(0);
        let term = |k: usize| {
            let of_lane =
                move |lane: usize| lanes.get(lane).and_then(|lane| lane.1.get(k).copied());
            (0..L::WIDTH).map(move |lane| of_lane(lane).unwrap_or_default())
        };
        // `Lanes::linear` divides by the radix.
        let scaled = |lanes: L| {
            L::vectorised(
                #[inline(always)]
                || lanes.times(radix),
            )
        };
        Self {
            constant: scaled(L::pack(lanes.iter().map(|lane| lane.0))),
            coefficients: (0..count).map(|k| scaled(L::pack(term(k).map(|term| term.0)))).collect(),
            columns: (0..count).flat_map(term).map(|term| term.1).collect(),
        }
    }

    /// The values from position `first`, of which there are a tile, or all if there are fewer.
    fn evaluate(&self, first: usize, cells: &mut Vec<[L::Cells; TILE]>, values: &mut [L]) {
        let positions: [u32; TILE] = std::array::from_fn(|i| (first + i) as u32);
        let padded: Vec<[u32; TILE]> = if values.len() < TILE {
            let pad = |column: &[u32]| std::array::from_fn(|i| column.get(i).copied().unwrap_or(0));
            self.columns.iter().map(|column| column.map_or(positions, pad)).collect()
        } else {
            Vec::new()
        };
        let tile = |k: usize| match self.columns[k] {
            Some(column) => column[first..].first_chunk().unwrap_or_else(|| &padded[k]),
            None => &positions,
        };
        cells.resize(self.coefficients.len(), [L::Cells::zeroed(); TILE]);
        L::vectorised(
            #[inline(always)]
            || {
                for (k, cells) in cells.iter_mut().enumerate() {
                    *cells = L::cells(|lane| tile(k * L::WIDTH + lane));
                }
                for (i, value) in values.iter_mut().enumerate().take(TILE) {
                    let cells = cells.iter().map(|cells| cells[i]);
                    *value = L::linear(self.constant, self.coefficients.iter().copied().zip(cells));
                }
            },
        );
    }
}

/// The leaves of up to `WIDTH` strips, which all have numerators or all have none.
pub struct Leaves<'a, L> {
    numerators: Option<Form<'a, L>>,
    denominators: Form<'a, L>,
    pub len: usize,
}

impl<'a, L: Lanes<Field = Fr>> Leaves<'a, L> {
    pub fn new(strips: &[&Strip<'a>], len: usize, radix: &L::Factor) -> Self {
        let numerator =
            |strip: &&Strip<'a>| Some((Fr::ZERO, vec![(Fr::ONE, Some(strip.numerators?))]));
        let denominator = |strip: &&Strip<'a>| {
            let terms =
                strip.terms.iter().map(|&(coefficient, column)| (coefficient, Some(column)));
            let slope = (!strip.slope.is_zero()).then_some((strip.slope, None));
            (strip.constant, terms.chain(slope).collect())
        };
        let numerators: Option<Vec<_>> = strips.iter().map(numerator).collect();
        Self {
            numerators: numerators.map(|lanes| Form::new(&lanes, radix)),
            denominators: Form::new(&strips.iter().map(denominator).collect::<Vec<_>>(), radix),
            len,
        }
    }

    pub fn has_numerators(&self) -> bool {
        self.numerators.is_some()
    }
}

/// Reads the leaves in order.
pub struct Reader<'g, 'a, L: Lanes> {
    leaves: &'g Leaves<'a, L>,
    cells: Vec<[L::Cells; TILE]>,
    numerators: [L; TILE],
    denominators: [L; TILE],
}

impl<'g, 'a, L: Lanes<Field = Fr>> Reader<'g, 'a, L> {
    pub fn new(leaves: &'g Leaves<'a, L>) -> Self {
        let numerators = [L::splat(-Fr::ONE); TILE];
        Self { leaves, cells: Vec::new(), numerators, denominators: [L::zeroed(); TILE] }
    }

    /// Leaves `2j` and `2j + 1` as `[p0, q0, p1, q1]`. `j` must count up from zero.
    #[inline(always)]
    pub fn pair(&mut self, j: usize) -> [L; 4] {
        let i = 2 * j % TILE;
        if i == 0 {
            self.load(2 * j);
        }
        [self.numerators[i], self.denominators[i], self.numerators[i + 1], self.denominators[i + 1]]
    }

    #[inline(never)]
    fn load(&mut self, first: usize) {
        let count = self.leaves.len.min(TILE);
        self.leaves.denominators.evaluate(first, &mut self.cells, &mut self.denominators[..count]);
        if let Some(numerators) = &self.leaves.numerators {
            numerators.evaluate(first, &mut self.cells, &mut self.numerators[..count]);
        }
    }
}
