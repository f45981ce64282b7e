//! The two steps of a segment. Each is a function of its arguments alone, so that segments can go to
//! different machines.

use ark_bn254::{Fr, G1Projective};
use ark_ff::{AdditiveGroup, Field as _};
use treeproof_circuit::Column;
use treeproof_kernels::{Backend, Run};
use treeproof_verifier::Field;
use treeproof_verifier::protocol::{
    Challenges, Family, Geometry, LinearClaim, Merlin, Reader, point_bytes,
};

use crate::blinding::blinded;
use crate::constraints::{self, CellClaim};
use crate::fixed::Fixed;
use crate::gkr::Tree;
use crate::hidden::{Channel, Writer};
use crate::inner_product::{self, Opened};
use crate::progress::Watcher;
use crate::rows::{Rows, on_plane};
use crate::secrets::Secrets;
use crate::{Error, Phase, gates};

/// The first step: commits to the rows, and to the pads of all that the second step will send.
/// Gives the points as they stand in the file.
pub(crate) fn commit(
    backend: Backend,
    rows: Rows<'_>,
    secrets: &Secrets,
    is_last: bool,
) -> Vec<u8> {
    let g = rows.segment.geometry;
    let (cells, others) = rayon::join(
        || commit_cells(backend, rows),
        || {
            let selectors = Family::Selectors.generators(rows.blocks.len());
            let share = (!is_last).then(|| Family::Share.generator() * secrets.share);
            [
                backend.commit_rows(&selectors, &rows.selectors()),
                backend.commit_rows(
                    &Family::Uses.generators(Geometry::USE_WIDTH),
                    &rows.use_stretches(),
                ),
                vec![backend.msm(&Family::Pads.generators(g.pads()), &secrets.pads.to_vec())],
                share.into_iter().collect(),
            ]
        },
    );
    let [of_cells, selectors, pads, share, uses] = secrets.blinds.each_ref().map(Vec::as_slice);
    let share = &share[..usize::from(!is_last)];
    let blinds = [&of_cells[g.published_points()..], selectors, uses, pads, share].concat();
    let points = blinded(backend, &[cells, others.concat()].concat(), &blinds);
    points.into_iter().flat_map(point_bytes).collect()
}

fn commit_cells(backend: Backend, rows: Rows<'_>) -> Vec<G1Projective> {
    let g = rows.segment.geometry;
    commit_stretches(backend, g.log_width, rows.stretches().split_off(g.published_points()))
}

/// Each plane of a stretch is committed to alone, and the planes are joined by Horner's rule.
pub(crate) fn commit_stretches(
    backend: Backend,
    log_width: usize,
    stretches: Vec<Vec<Vec<Run<'_>>>>,
) -> Vec<G1Projective> {
    let counts: Vec<usize> = stretches.iter().map(Vec::len).collect();
    let planes: Vec<_> = stretches.into_iter().flatten().collect();
    let points = backend.commit_rows(&Family::Cells.generators(1 << log_width), &planes);
    let shifted = |sum| (0..Column::PLANE_BITS).fold(sum, |sum: G1Projective, _| sum.double());
    let mut points = points.as_slice();
    let join = |count| {
        let planes = points.split_off(..count).unwrap_or_default().iter().copied();
        planes.rev().reduce(|high, plane| shifted(high) + plane).unwrap_or_default()
    };
    counts.into_iter().map(join).collect()
}

/// The second step: the segment's argument, given the challenges and its fork of the transcript.
/// It takes the secrets, since pads that were used under other challenges would hide nothing.
pub(crate) fn prove(
    backend: Backend,
    rows: Rows<'_>,
    secrets: Secrets,
    challenges: &Challenges,
    oracle: Merlin,
    watcher: &Watcher<'_>,
) -> Result<Vec<u8>, Error> {
    watcher.enter(Phase::Permutation, rows)?;
    let g = rows.segment.geometry;
    let mut writer = Writer { bytes: Vec::new(), oracle: oracle.clone() };
    let (strips, places) = rows.strips(challenges);
    let tree = Tree::new(backend, g, &strips, &places);
    let (numerator, denominator) = tree.root();
    let sum = numerator / denominator;
    let fixed = Fixed::new(rows, challenges)?;
    writer.scalar(Field::Sum, sum + fixed.sum() + secrets.share);

    let mut channel = Channel::new(&mut writer, &secrets.pads, challenges.rho);
    channel.product(sum, denominator);
    let (point, (numerator, denominator)) = tree.descend(&mut channel, watcher)?;

    watcher.enter(Phase::Constraints, rows)?;
    let (row, rest) = point.split_at(g.log_block);
    let (slot, block) = rest.split_at(g.log_slots);
    let lambda = channel.challenge("lambda");
    let mut claim = CellClaim {
        rows: row.to_vec(),
        blocks: block.to_vec(),
        forms: rows.segment.leaves(challenges, slot, lambda),
        value: numerator + lambda * (denominator - Fr::ONE),
    };
    if let Some(log_products) = g.log_products {
        claim = gates::prove(backend, rows, &mut channel, claim, log_products);
    }
    fixed.prove(&g, &mut channel);
    constraints::prove(backend, rows, &mut channel, claim);

    // The claim to open is whatever the verifier makes of those messages.
    watcher.enter(Phase::Opening, rows)?;
    let mut reader = Reader::new(&writer.bytes, oracle);
    let (_, claim) = rows.segment.reduce(&mut reader, challenges)?;
    writer.oracle = reader.oracle;
    inner_product::prove(backend, &mut writer, &claim, opened(backend, rows, secrets, &claim))?;
    Ok(writer.bytes)
}

/// What each part of the claim combines its commitments into.
fn opened(backend: Backend, rows: Rows<'_>, secrets: Secrets, claim: &LinearClaim) -> Vec<Opened> {
    let parts = claim.parts.iter().zip(&secrets.blinds).map(|(part, blinds)| {
        let scaled = |entry: Fr| entry * part.scalars[0];
        let mut vector: Vec<Fr> = match part.family {
            Family::Cells => {
                let planes = rows.stretches().into_iter().zip(&part.scalars).flat_map(|(s, &c)| {
                    s.into_iter().enumerate().map(move |(plane, runs)| (on_plane(c, plane), runs))
                });
                backend.combine_rows(part.weights.len(), &planes.collect::<Vec<_>>())
            }
            Family::Selectors => rows.blocks.iter().map(|b| part.scalars[b.clause]).collect(),
            Family::Pads => secrets.pads.to_vec().into_iter().map(scaled).collect(),
            Family::Share => vec![scaled(secrets.share)],
            Family::Uses => {
                let stretches = part.scalars.iter().copied().zip(rows.use_stretches());
                backend.combine_rows(part.weights.len(), &stretches.collect::<Vec<_>>())
            }
            Family::Blinding | Family::Value => unreachable!("no part is on these generators"),
        };
        vector.resize(part.weights.len(), Fr::ZERO);
        Opened::new(part, vector, blinds)
    });
    parts.collect()
}
