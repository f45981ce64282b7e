//! The leaves of a group of strips. They are never stored, but computed a tile at a time.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field, Zero};
use bytemuck::{Zeroable, cast_slice_mut};

use super::Strip;
use super::gate::Gate;
use crate::lanes::{Lanes, TILE, read_tile};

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
                || L::zeroed().add_times(lanes, radix),
            )
        };
        Self {
            constant: scaled(L::pack(lanes.iter().map(|lane| lane.0))),
            coefficients: (0..count).map(|k| scaled(L::pack(term(k).map(|term| term.0)))).collect(),
            columns: (0..count).flat_map(term).map(|term| term.1).collect(),
        }
    }

    /// Writes the values of the tile that starts at `first`. Short columns are padded with zeros.
    fn evaluate<'v>(
        &self,
        first: usize,
        cells: &mut Vec<[L::Cells; TILE]>,
        values: impl Iterator<Item = &'v mut L>,
    ) {
        let positions: [u32; TILE] = std::array::from_fn(|i| (first + i) as u32);
        let place =
            |column: Column<'a>| column.map_or((&positions[..], 0), |c| (c, first as isize));
        cells.resize(self.coefficients.len(), [L::Cells::zeroed(); TILE]);
        L::vectorised(
            #[inline(always)]
            || {
                for (cells, columns) in cells.iter_mut().zip(self.columns.chunks_exact(L::WIDTH)) {
                    *cells = read_tile::<L>(|lane| place(columns[lane]));
                }
                for (i, value) in (0..TILE).zip(values) {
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

/// Reads the leaves in order, as gates: `Full` ones if there are numerators, and else `Bare` ones.
pub struct Reader<'g, 'a, L: Lanes, G> {
    leaves: &'g Leaves<'a, L>,
    cells: Vec<[L::Cells; TILE]>,
    tile: Vec<G>,
}

impl<'g, 'a, L: Lanes<Field = Fr>, G: Gate<L>> Reader<'g, 'a, L, G> {
    pub fn new(leaves: &'g Leaves<'a, L>) -> Self {
        let gates = leaves.len.min(TILE).div_ceil(2);
        Self { leaves, cells: Vec::new(), tile: vec![G::zeroed(); gates] }
    }

    /// The gates from `j` to the end of their tile. No call may skip the start of a tile.
    #[inline(always)]
    pub fn gates(&mut self, j: usize) -> &mut [G] {
        let offset = j % (TILE / 2);
        if offset == 0 {
            self.load(2 * j);
        }
        &mut self.tile[offset..]
    }

    #[inline(never)]
    fn load(&mut self, first: usize) {
        let (values, stride) = (cast_slice_mut::<G, L>(&mut self.tile), G::LEN / 2);
        let denominators = values.chunks_exact_mut(stride).map(|leaf| &mut leaf[stride - 1]);
        self.leaves.denominators.evaluate(first, &mut self.cells, denominators);
        if let Some(numerators) = &self.leaves.numerators {
            numerators.evaluate(first, &mut self.cells, values.iter_mut().step_by(stride));
        }
    }
}
