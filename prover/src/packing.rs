//! Cells as they travel in a job: the least of them, a width, and then so many bits of each one's
//! excess. The rows of a block are near each other in the run, and so are most of their ids.

use treeproof_verifier::Error;
use treeproof_verifier::protocol::{Decoder, Encoder};

pub(crate) fn write_cells(encoder: &mut Encoder, cells: &[u32]) {
    let Some((&least, &most)) = cells.iter().min().zip(cells.iter().max()) else { return };
    let width = u32::BITS - (most - least).leading_zeros();
    encoder.0.extend(least.to_le_bytes());
    encoder.0.push(width as u8);
    let (mut pending, mut bits) = (0u64, 0);
    for cell in cells {
        (pending, bits) = (pending | u64::from(cell - least) << bits, bits + width);
        if bits >= u32::BITS {
            encoder.0.extend((pending as u32).to_le_bytes());
            (pending, bits) = (pending >> u32::BITS, bits - u32::BITS);
        }
    }
    if bits > 0 {
        encoder.0.extend((pending as u32).to_le_bytes());
    }
}

pub(crate) fn read_cells(decoder: &mut Decoder<'_>, count: usize) -> Result<Vec<u32>, Error> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let (least, [width]) = (u32::from_le_bytes(decoder.array()?), decoder.array()?);
    let width = usize::from(width).min(32);
    let words = decoder.take(4 * (count * width).div_ceil(32))?.as_chunks().0;
    let word = |at: usize| words.get(at).map_or(0, |&word| u64::from(u32::from_le_bytes(word)));
    let cell = |bit: usize| {
        let excess = (word(bit / 32) | word(bit / 32 + 1) << 32) >> (bit % 32) & ((1 << width) - 1);
        least.wrapping_add(excess as u32)
    };
    Ok((0..count).map(|index| cell(index * width)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_of_every_width_and_count_come_back() {
        for (width, count) in (0..=32).flat_map(|w| [0, 1, 2, 31, 32, 33, 100].map(|c| (w, c))) {
            let most = ((1u64 << width) - 1) as u32;
            let below_top = |n: u32| if n == 1 { most } else { n.wrapping_mul(0x9e37_79b9) & most };
            let cells: Vec<u32> = (0..count).map(|n| u32::MAX - below_top(n)).collect();
            let mut encoder = Encoder(Vec::new());
            write_cells(&mut encoder, &cells);
            assert!(encoder.0.len() as u32 <= 9 + count * width / 8);
            let mut decoder = Decoder(&encoder.0);
            assert_eq!(read_cells(&mut decoder, cells.len()).unwrap(), cells);
            decoder.finish().unwrap();
        }
    }
}
