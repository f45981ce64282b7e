//! The two steps of a segment. Each is a function of its arguments alone, so that segments could
//! go to different machines.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _};
use rayon::prelude::*;
use treeproof_kernels::{Backend, Run};
use treeproof_verifier::Field;
use treeproof_verifier::protocol::{
    Challenges, Commitments, Family, LinearClaim, Merlin, Reader, eq_table, index_at, powers,
};

use crate::blinding::{Randomness, blinded};
use crate::gkr::{Fraction, Tree};
use crate::hidden::{Channel, Pads, Writer};
use crate::inner_product::{self, Opened};
use crate::rows::Rows;
use crate::sumcheck::Sumcheck;
use crate::{Error, Phase};

/// A segment's share of zero, which masks its sum. The blinds add up to zero too.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    pub value: Fr,
    pub blind: Fr,
}

/// A segment's commitments, and the secrets that it needs to open them.
pub(crate) struct Committed {
    pub commitments: Commitments,
    cell_blinds: Vec<Fr>,
    selector_blinds: Vec<Fr>,
    pads: Pads,
    pad_blind: Fr,
    share: Share,
}

/// The first step: commits to the rows, and to the pads of all that the second step will send.
pub(crate) fn commit(
    backend: Backend,
    rows: Rows<'_>,
    fixed_blinds: &[Fr],
    share: Share,
) -> Result<Committed, Error> {
    let g = rows.segment.geometry;
    let mut randomness = Randomness::new()?;
    let stretches = &rows.stretches()[fixed_blinds.len()..];
    let cell_blinds = randomness.scalars(stretches.len());
    let selector_blinds = randomness.scalars(g.clauses);
    let (pads, pad_blind) = (Pads::new(&g, &mut randomness), randomness.scalar());

    let selectors = rows.selectors();
    let selectors: Vec<_> = selectors.iter().map(|values| vec![Run { start: 0, values }]).collect();
    let points = [
        backend.commit_rows(&Family::Cells.generators(1 << g.log_width), stretches),
        backend.commit_rows(&Family::Selectors.generators(1 << g.log_blocks()), &selectors),
        vec![backend.msm(&Family::Pads.generators(g.pads()), &pads.to_vec())],
        vec![Family::Share.generator() * share.value],
    ];
    let blinds = [&cell_blinds[..], &selector_blinds, &[pad_blind, share.blind]].concat();
    let mut cells = blinded(backend, &points.concat(), &blinds);
    let mut selectors = cells.split_off(stretches.len());
    let rest = selectors.split_off(g.clauses);
    Ok(Committed {
        commitments: Commitments { cells, selectors, pads: rest[0], share: rest[1] },
        cell_blinds: [fixed_blinds, &cell_blinds].concat(),
        selector_blinds,
        pads,
        pad_blind,
        share,
    })
}

/// The second step: the segment's argument, given the challenges and its fork of the transcript.
/// It takes the secrets, since pads that were used twice would hide nothing.
pub(crate) fn prove(
    backend: Backend,
    rows: Rows<'_>,
    committed: Committed,
    challenges: &Challenges,
    oracle: Merlin,
    enter: &dyn Fn(Phase),
) -> Result<Vec<u8>, Error> {
    enter(Phase::Permutation);
    let mut writer = Writer { bytes: Vec::new(), oracle: oracle.clone() };
    let (strips, places) = rows.strips(challenges);
    let tree = Tree::new(backend, rows.segment.geometry, &strips, &places);
    let (numerator, denominator) = tree.root();
    let sum = numerator / denominator;
    writer.scalar(Field::Sum, sum + committed.share.value);

    let mut channel = Channel::new(&mut writer, &committed.pads, challenges.rho);
    channel.product(sum, denominator);
    let (point, leaves) = tree.descend(&mut channel);
    enter(Phase::Constraints);
    prove_leaves(backend, rows, &mut channel, challenges, &point, leaves);

    // The claim to open is whatever the verifier makes of those messages.
    enter(Phase::Opening);
    let mut reader = Reader::new(&writer.bytes, oracle);
    let (_, claim) = rows.segment.reduce(&mut reader, &committed.commitments, challenges)?;
    writer.oracle = reader.oracle;
    inner_product::prove(backend, &mut writer, &claim, opened(backend, rows, committed, &claim))?;
    Ok(writer.bytes)
}

/// The sumcheck over clauses and blocks that ties the leaves to the cells and the selectors.
fn prove_leaves(
    backend: Backend,
    rows: Rows<'_>,
    channel: &mut Channel<'_>,
    challenges: &Challenges,
    point: &[Fr],
    (numerator, denominator): Fraction,
) {
    let g = rows.segment.geometry;
    let (row, rest) = point.split_at(g.log_block);
    let (slot, block) = rest.split_at(g.log_slots);
    let [lambda, eta, theta] = ["lambda", "eta", "theta"].map(|label| channel.challenge(label));
    let (slots, row_index, cells) = (eq_table(slot), index_at(row), rows.cells_at(backend, row));
    let thetas: Vec<Fr> = powers(theta).take(g.clauses).collect();
    let forms: Vec<_> = (rows.segment.circuit.clauses.iter().zip(powers(eta).skip(1)))
        .map(|(clause, eta)| (challenges.leaves(clause, g.columns, &slots, lambda), eta))
        .collect();

    let mut selectors = vec![Fr::ZERO; 1 << (g.log_clauses + g.log_blocks())];
    let mut terms = selectors.clone();
    for (b, block) in rows.blocks.iter().enumerate() {
        selectors[b << g.log_clauses | block.clause] = Fr::ONE;
    }
    terms.par_chunks_mut(1 << g.log_clauses).enumerate().for_each(|(b, terms)| {
        let chosen = rows.blocks.get(b).map_or(Fr::ZERO, |block| thetas[block.clause]);
        let (position, cells) =
            (rows.first_row(b) + row_index, cells.get(b).map_or(&[][..], |c| c));
        for (term, ((form, eta), theta)) in terms.iter_mut().zip(forms.iter().zip(&thetas)) {
            *term = form.evaluate(position, cells) + (chosen - theta) * eta;
        }
    });
    let (point, scale) = rows.segment.selector_sumcheck(block);
    let claim = scale * (numerator + lambda * (denominator - Fr::ONE));
    Sumcheck::new(channel, &point, claim).finish([[selectors, terms]]);
}

/// What each part of the claim combines its commitments into.
fn opened(
    backend: Backend,
    rows: Rows<'_>,
    secrets: Committed,
    claim: &LinearClaim,
) -> [Opened; 4] {
    let [cells, selectors, pads, share] = &claim.parts;
    let stretches: Vec<_> = cells.scalars.iter().copied().zip(rows.stretches()).collect();
    let mut chosen: Vec<Fr> = rows.blocks.iter().map(|b| selectors.scalars[b.clause]).collect();
    chosen.resize(selectors.weights.len(), Fr::ZERO);
    let scaled_pads = secrets.pads.to_vec().into_iter().map(|pad| pad * pads.scalars[0]).collect();
    [
        Opened::new(
            cells,
            backend.combine_rows(cells.weights.len(), &stretches),
            &secrets.cell_blinds,
        ),
        Opened::new(selectors, chosen, &secrets.selector_blinds),
        Opened::new(pads, scaled_pads, &[secrets.pad_blind]),
        Opened::new(share, vec![secrets.share.value * share.scalars[0]], &[secrets.share.blind]),
    ]
}
