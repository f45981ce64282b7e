//! Affine combinations of columns of small cells. They are computed a tile at a time.

use ark_bn254::Fr;
use ark_ff::Zero;
use bytemuck::Zeroable;

use crate::lanes::{Lanes, TILE, read_tile};

/// The values `constant + slope * i + sum of coefficient * column[i]`.
#[derive(Clone, Debug, Default)]
pub struct Linear<'a> {
    /// The constant term.
    pub constant: Fr,
    /// The coefficient of the position.
    pub slope: Fr,
    /// At most 1,000 coefficients, each with its column. An empty column stands for zeros.
    pub terms: Vec<(Fr, &'a [u32])>,
}

impl Linear<'_> {
    /// How many columns a value reads, the positions included.
    pub(crate) fn cost(&self) -> usize {
        self.terms.len() + usize::from(!self.slope.is_zero())
    }

    pub(crate) fn assert_len(&self, len: usize) {
        let mut columns = self.terms.iter().map(|term| term.1);
        assert!(columns.all(|c| c.is_empty() || c.len() == len), "one cell for each position");
        assert!(self.terms.len() <= 1000, "at most 1,000 terms");
    }
}

/// A column, or `None` for the positions `0, 1, 2, ..`.
type Column<'a> = Option<&'a [u32]>;

/// `constant + sum of coefficient * column[i]` in each lane.
pub struct Form<'a, L> {
    constant: L,
    coefficients: Vec<L>,
    /// For each coefficient, the column of each lane.
    columns: Vec<Column<'a>>,
}

impl<'a, L: Lanes<Field = Fr>> Form<'a, L> {
    /// Lanes that have fewer terms than others get terms with the coefficient zero.
    pub fn new<'l>(lanes: impl Iterator<Item = &'l Linear<'a>>, radix: &L::Factor) -> Self
    where
        'a: 'l,
    {
        let of_lane = |Linear { constant, slope, terms }: &Linear<'a>| {
            let terms = terms.iter().map(|&(coefficient, column)| (coefficient, Some(column)));
            (*constant, terms.chain((!slope.is_zero()).then_some((*slope, None))).collect())
        };
        let lanes: &[(Fr, Vec<_>)] = &lanes.map(of_lane).collect::<Vec<_>>();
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
    pub fn evaluate<'v>(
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
