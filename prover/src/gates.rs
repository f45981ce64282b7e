//! The sumcheck over rows, products and blocks that adds the gates to the claim on the leaves.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field};
use treeproof_kernels::{Backend, Run};
use treeproof_verifier::protocol::{Factors, eq_table, halves};

use crate::constraints::CellClaim;
use crate::hidden::Channel;
use crate::rows::Rows;
use crate::sumcheck::{Sparse, Sumcheck, halve};

/// Gives the claim that the verifier is left with.
pub(crate) fn prove(
    backend: Backend,
    rows: Rows<'_>,
    channel: &mut Channel<'_>,
    claim: CellClaim,
    log_products: usize,
) -> CellClaim {
    let factors = rows.segment.with_gates(claim.forms, channel.challenge("delta"));
    let (products, scale) = halves(log_products);
    let weights: Vec<Fr> = eq_table(&claim.blocks).iter().map(|weight| scale * weight).collect();
    let point = [&claim.rows[..], &products, &claim.blocks].concat();
    let mut sumcheck = Sumcheck::new(channel, &point, scale * claim.value);
    bind_rows(backend, rows, &mut sumcheck, &claim.rows, &factors, &weights);

    let mut entries = Vec::new();
    for (b, (block, row)) in rows.blocks.iter().zip(rows.at(backend, &sumcheck.bound)).enumerate() {
        let Factors { linear, pairs } = &factors[block.clause];
        for j in 0..pairs.len().max(1) {
            let pair = pairs.get(j).map(|pair| pair.each_ref().map(|form| row.value(form)));
            let linear = if j == 0 { row.value(linear) } else { Fr::ZERO };
            entries.push((b << log_products | j, [pair.unwrap_or_default(), [linear, Fr::ONE]]));
        }
    }
    let rest = [[Fr::ZERO; 2], [Fr::ZERO, Fr::ONE]];
    let (point, [[left, right], [linear, _]]) = sumcheck.finish(Sparse { entries, rest });
    channel.product(left, right);

    let (row, rest) = point.split_at(claim.rows.len());
    let (product, block) = rest.split_at(log_products);
    let (nu, weights) = (channel.challenge("nu"), eq_table(product));
    CellClaim {
        rows: row.to_vec(),
        blocks: block.to_vec(),
        forms: factors.iter().map(|factors| factors.combined(&weights, nu)).collect(),
        value: linear + nu * (left + nu * right),
    }
}

/// The rounds that run within each block. Only blocks with gates need tables of their own: the
/// linear parts of all are added into one.
fn bind_rows(
    backend: Backend,
    rows: Rows<'_>,
    sumcheck: &mut Sumcheck<'_, '_>,
    point: &[Fr],
    factors: &[Factors],
    weights: &[Fr],
) {
    let (mut constant, mut slope) = (Fr::ZERO, Fr::ZERO);
    let (mut planes, mut products) = (Vec::new(), Vec::new());
    for (b, (block, &weight)) in rows.blocks.iter().zip(weights).enumerate() {
        let Factors { linear, pairs } = &factors[block.clause];
        let linear = rows.linear(b, linear);
        (constant, slope) = (constant + weight * linear.constant, slope + weight * linear.slope);
        let plane = |(c, values)| (weight * c, vec![Run { start: 0, values }]);
        planes.extend(linear.terms.into_iter().map(plane));
        products
            .extend(pairs.iter().map(|pair| (weight, pair.each_ref().map(|f| rows.linear(b, f)))));
    }
    let mut linear = backend.combine_rows(1 << point.len(), &planes);
    for value in &mut linear {
        *value += constant;
        constant += slope;
    }

    let mut products = backend.products(&products, point.len());
    let mut eq = eq_table(point);
    for _ in point {
        eq = halve(&eq);
        let [c0, c2] = products.round(&eq);
        let at_zero: Fr = linear.iter().step_by(2).zip(&eq).map(|(value, eq)| *eq * value).sum();
        let r = sumcheck.round([c0 + at_zero, c2]);
        products.bind(r);
        linear = linear.chunks_exact(2).map(|pair| pair[0] + r * (pair[1] - pair[0])).collect();
    }
}
