//! Signed digits of full-size scalars.

use ark_ff::BigInt;

/// Windows of one width over a scalar's 254 bits, and one more bit for the last carry.
#[derive(Clone, Copy)]
pub struct Windows {
    pub width: usize,
}

impl Windows {
    /// The width with the fewest additions, if each window takes one for each scalar and one and a
    /// half for each size of digit.
    pub fn for_scalars(scalars: usize) -> Self {
        let cost = |windows: &Self| windows.count() * (2 * scalars + 3 * windows.largest_digit());
        (2..=14).map(|width| Self { width }).min_by_key(cost).expect("there are widths")
    }

    pub fn count(self) -> usize {
        255usize.div_ceil(self.width)
    }

    pub fn largest_digit(self) -> usize {
        1 << (self.width - 1)
    }

    /// Booth's digit, which needs no carry from the windows below: a window's top bit counts as
    /// negative, and is made up for by a unit in the next window.
    pub fn digit(self, BigInt(words): &BigInt<4>, window: usize) -> i64 {
        let bits = match (window * self.width).checked_sub(1) {
            None => words[0] << 1,
            Some(below) => {
                let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
                ((word(below / 64) | word(below / 64 + 1) << 64) >> (below % 64)) as u64
            }
        };
        let unused = 63 - self.width;
        ((bits << unused) as i64 >> (unused + 1)) + (bits & 1) as i64
    }
}
