//! The protocol from top to bottom.

use std::cmp::Ordering;

use ark_bn254::{Fr, G1Projective};
use ark_ec::CurveGroup;
use ark_ff::{AdditiveGroup, PrimeField};
use rayon::prelude::*;
use treeproof_circuit::{Circuit, Statement};

use crate::encoding::ELEMENT;
use crate::header::body_bytes;
use crate::inner_product::Equation;
use crate::logup::Challenges;
use crate::multilinear::powers;
use crate::segment::{Commitments, Segment};
use crate::transcript::{Merlin, Oracle, Reader};
use crate::{Context, Error, Header};

/// Reads what a proof claims, without checking that it is true.
pub fn inspect(proof: &[u8]) -> Result<Header, Error> {
    let mut reader = Reader::new(proof, Merlin::default());
    let header = Header::read(&mut reader)?;
    check_length(&header.segments(), reader.unread()).map(|()| header)
}

/// Checks a proof that is bound to no context, and gives the statement that it proves.
pub fn verify(proof: &[u8]) -> Result<Header, Error> {
    verify_in(proof, None)
}

/// Checks a proof that is bound to just this context, and gives the statement that it proves.
pub fn verify_in(proof: &[u8], context: Option<Context>) -> Result<Header, Error> {
    let header = verify_with(proof, Merlin::default())?;
    Context::compare(header.context, context).map(|()| header)
}

/// Checks a proof in its own context, with challenges from an oracle of the caller's choosing.
pub fn verify_with<O: Oracle>(proof: &[u8], oracle: O) -> Result<Header, Error> {
    verify_on(proof, oracle, Circuit::of_statement)
}

/// [`verify_with`], on a circuit of the caller's choosing. The argument is the same for any.
pub fn verify_on<O: Oracle>(
    proof: &[u8],
    oracle: O,
    circuit: impl FnOnce(&Statement) -> Circuit,
) -> Result<Header, Error> {
    let mut reader = Reader::new(proof, oracle);
    let header = Header::read(&mut reader)?;
    let segments = header.segments_of(circuit(&header.statement));
    check_length(&segments, reader.unread())?;
    let commitments = read_commitments(&mut reader, &segments)?;
    let challenges = Challenges::draw(&mut reader.oracle);

    let mut arguments = Vec::new();
    for ((index, segment), batch) in segments.iter().enumerate().zip(batch_weights(proof)) {
        let length = segment.geometry.argument().iter().map(|(_, count)| count * ELEMENT).sum();
        arguments.push((segment, reader.fork(index, length)?, batch));
    }
    reader.finish()?;

    let results = arguments.into_par_iter().zip(commitments).map(|(argument, commitments)| {
        let (segment, mut reader, batch) = argument;
        let (masked_sum, claim) = segment.reduce(&mut reader, &challenges)?;
        let equation = claim.open(&mut reader, commitments, segment.geometry.folds(), batch)?;
        reader.finish().map(|()| (masked_sum, equation))
    });
    let (sum, equation) =
        results.try_reduce(<(Fr, Equation)>::default, |a, b| Ok((a.0 + b.0, a.1.plus(b.1))))?;

    // The masks cancel, which leaves what the tables provide beyond their own needs.
    if sum != challenges.sum_of(header.statement.demands())? {
        return Err(Error::Unbalanced);
    }
    equation.check().map(|()| header)
}

/// The header fixes the file's length, so the work that follows is paid for in bytes.
fn check_length(segments: &[Segment], unread: usize) -> Result<(), Error> {
    match unread.cmp(&body_bytes(segments).iter().map(|(_, bytes)| bytes).sum()) {
        Ordering::Less => Err(Error::Truncated),
        Ordering::Equal => Ok(()),
        Ordering::Greater => Err(Error::Trailing),
    }
}

/// The last share's commitment is not sent: it is whatever makes the shares add up to zero.
fn read_commitments<O: Oracle>(
    reader: &mut Reader<'_, O>,
    segments: &[Segment],
) -> Result<Vec<Commitments>, Error> {
    let (mut all, mut shares) = (Vec::new(), G1Projective::ZERO);
    for (index, segment) in segments.iter().enumerate() {
        let fields = segment.geometry.commitments(index + 1 == segments.len());
        let [cells, selectors, uses, pads, share] = fields.map(|(field, count)| match count {
            0 => Ok(Vec::new()),
            _ => reader.points(field, count),
        });
        let (cells, selectors, uses, pads) = (cells?, selectors?, uses?, pads?);
        let share = share?.pop().unwrap_or_else(|| (-shares).into_affine());
        shares += share;
        let cells = [segment.published.as_slice(), &cells].concat();
        let parts = [cells, selectors, pads, vec![share], uses].into_iter();
        all.push(parts.filter(|points| !points.is_empty()).collect());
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
