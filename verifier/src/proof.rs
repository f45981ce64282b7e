//! The protocol from top to bottom.

use std::cmp::Ordering;

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::CurveGroup;
use ark_ff::PrimeField;
use rayon::prelude::*;

use crate::inner_product::Equation;
use crate::logup::Challenges;
use crate::multilinear::powers;
use crate::segment::{Commitments, Segment};
use crate::transcript::{Merlin, Oracle, Reader};
use crate::{Error, Field, Header};

/// Reads what a proof claims, without checking that it is true.
pub fn inspect(proof: &[u8]) -> Result<Header, Error> {
    read_header(&mut Reader::new(proof, Merlin::default()), proof.len())
}

/// Checks a proof, and gives the statement that it proves.
pub fn verify(proof: &[u8]) -> Result<Header, Error> {
    verify_with(proof, Merlin::default())
}

/// [`verify`], with the challenges drawn from an oracle of the caller's choosing.
pub fn verify_with<O: Oracle>(proof: &[u8], oracle: O) -> Result<Header, Error> {
    let mut reader = Reader::new(proof, oracle);
    let header = read_header(&mut reader, proof.len())?;
    let segments = header.segments();
    let commitments = read_commitments(&mut reader, &segments)?;
    let challenges = Challenges::draw(&mut reader.oracle);

    let mut arguments = Vec::new();
    for ((index, segment), batch) in segments.iter().enumerate().zip(batch_weights(proof)) {
        let length = segment.geometry.argument_bytes().iter().map(|(_, bytes)| bytes).sum();
        arguments.push((segment, reader.fork(index, length)?, batch));
    }
    reader.finish()?;

    let results = arguments.into_par_iter().zip(commitments).map(|(argument, commitments)| {
        let (segment, mut reader, batch) = argument;
        let (masked_sum, claim) = segment.reduce(&mut reader, &commitments, &challenges)?;
        let equation = claim.open(&mut reader, segment.geometry.folds(), batch)?;
        reader.finish().map(|()| (masked_sum, equation))
    });
    let (sum, equation) =
        results.try_reduce(<(Fr, Equation)>::default, |a, b| Ok((a.0 + b.0, a.1.plus(b.1))))?;

    // The masks cancel, which leaves what the tables provide beyond their own needs.
    if sum != challenges.sum_of(&header.statement.demands())? {
        return Err(Error::Unbalanced);
    }
    equation.check().map(|()| header)
}

/// The header fixes the file's length, so the work that follows is paid for in bytes.
fn read_header<O: Oracle>(reader: &mut Reader<'_, O>, length: usize) -> Result<Header, Error> {
    let header = Header::read(reader)?;
    match length.cmp(&header.proof_bytes()) {
        Ordering::Less => Err(Error::Truncated),
        Ordering::Equal => Ok(header),
        Ordering::Greater => Err(Error::Trailing),
    }
}

/// The last share's commitment is not sent: it is whatever makes the shares add up to zero.
fn read_commitments<O: Oracle>(
    reader: &mut Reader<'_, O>,
    segments: &[Segment],
) -> Result<Vec<Commitments>, Error> {
    let mut all: Vec<Commitments> = Vec::new();
    for (index, Segment { geometry: g, .. }) in segments.iter().enumerate() {
        let cells =
            reader.points(Field::CellCommitment, (g.columns - g.fixed_columns) * g.stretches())?;
        let selectors = reader.points(Field::SelectorCommitment, g.clauses)?;
        let pads = reader.point(Field::PadCommitment)?;
        let share: G1Affine = if index + 1 < segments.len() {
            reader.point(Field::ShareCommitment)?
        } else {
            (-all.iter().map(|earlier| earlier.share).sum::<G1Projective>()).into_affine()
        };
        all.push(Commitments { cells, selectors, pads, share });
    }
    Ok(all)
}

/// Weights that add the segments' equations into one. They depend on the whole file, as weights
/// from each segment's own transcript would let a forger search the segments one by one.
fn batch_weights(proof: &[u8]) -> impl Iterator<Item = Fr> {
    powers(Fr::from_le_bytes_mod_order(&blake3::derive_key("treeproof 1 batch", proof)))
}

#[cfg(test)]
mod tests {
    use super::batch_weights;

    #[test]
    fn the_weights_depend_on_every_byte() {
        let file = [7; 3000];
        for position in 0..file.len() {
            let mut other = file;
            other[position] ^= 1;
            assert_ne!(batch_weights(&file).nth(1), batch_weights(&other).nth(1));
        }
    }
}
