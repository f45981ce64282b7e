//! The sumcheck over clauses and blocks that ties a claim to the cells and the selectors.
//!
//! A block has one selector that is not zero, and its term is linear in its cells. So the rounds
//! over the clauses need only, for each clause, the weighted sum of its blocks' rows.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_kernels::Backend;
use treeproof_verifier::protocol::{Form, eq_table, halves, powers};

use crate::hidden::Channel;
use crate::rows::Rows;
use crate::sumcheck::{Sparse, Sumcheck};

/// `value = Σ eq(blocks, b) · sel(b, k) · formₖ(block b's cells at rows)`
pub(crate) struct CellClaim {
    pub rows: Vec<Fr>,
    pub blocks: Vec<Fr>,
    pub forms: Vec<Form>,
    pub value: Fr,
}

pub(crate) fn prove(backend: Backend, rows: Rows<'_>, channel: &mut Channel<'_>, claim: CellClaim) {
    let g = rows.segment.geometry;
    let [eta, theta] = ["eta", "theta"].map(|label| channel.challenge(label));
    let thetas: Vec<Fr> = powers(theta).take(g.clauses).collect();
    // A term is the inner product of a clause's coefficients with a block's operands.
    let coefficients = claim.forms.iter().zip(powers(eta).skip(1)).zip(&thetas);
    let mut coefficients: Vec<Vec<Fr>> = (coefficients)
        .map(|((f, eta), theta)| {
            [&[f.constant - eta * theta, f.slope, eta], &f.coefficients[..]].concat()
        })
        .collect();
    coefficients.resize(1 << g.log_clauses, vec![Fr::ZERO; 3 + g.columns]);
    let operands = rows.at(backend, &claim.rows).into_iter().enumerate().map(|(b, row)| {
        let chosen = rows.blocks.get(b).map_or(Fr::ZERO, |block| thetas[block.clause]);
        [&[Fr::ONE, row.position, chosen], &row.cells[..]].concat()
    });
    let operands: Vec<Vec<Fr>> = operands.collect();
    let mut sums = vec![vec![Fr::ZERO; 3 + g.columns]; g.clauses];
    for ((block, operands), weight) in
        rows.blocks.iter().zip(&operands).zip(eq_table(&claim.blocks))
    {
        sums[block.clause].iter_mut().zip(operands).for_each(|(sum, x)| *sum += weight * x);
    }

    let (clauses, mut scale) = halves(g.log_clauses);
    let point = [clauses, claim.blocks].concat();
    let mut sumcheck = Sumcheck::new(channel, &point, scale * claim.value);
    // For each clause, its selector at the variables that are bound.
    let mut selectors = vec![Fr::ONE; g.clauses];
    for bit in 0..g.log_clauses {
        let (mut c0, mut c2) = (Fr::ZERO, Fr::ZERO);
        for (k, (sums, selector)) in sums.iter().zip(&selectors).enumerate() {
            let pair = k >> bit & !1;
            let [low, high] = [pair, pair + 1].map(|k| dot(&coefficients[k], sums) * selector);
            // The selector goes on as `1 - X` or as `X`.
            (c0, c2) =
                if k >> bit & 1 == 0 { (c0 + low, c2 + low - high) } else { (c0, c2 + high - low) };
        }
        scale.double_in_place();
        let r = sumcheck.round([scale * c0, scale * c2]);
        for (k, selector) in selectors.iter_mut().enumerate() {
            *selector *= if k >> bit & 1 == 0 { Fr::ONE - r } else { r };
        }
        let bind = |p: &[Vec<Fr>]| p[0].iter().zip(&p[1]).map(|(l, h)| r * (*h - l) + l).collect();
        coefficients = coefficients.chunks_exact(2).map(bind).collect();
    }

    let entries = operands.iter().enumerate().map(|(b, operands)| {
        let selector = rows.blocks.get(b).map_or(Fr::ZERO, |block| selectors[block.clause]);
        (b, [[selector, dot(&coefficients[0], operands)]])
    });
    let table = Sparse { entries: entries.collect(), rest: [[Fr::ZERO; 2]] };
    let (_, [[selector, term]]) = sumcheck.finish(table);
    channel.product(selector, term);
}

/// The shorter vector counts as ending in zeros.
fn dot(left: &[Fr], right: &[Fr]) -> Fr {
    left.iter().zip(right).map(|(l, r)| *l * r).sum()
}
