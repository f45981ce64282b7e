//! The gates, which join the claim on the leaves in one sumcheck over the rows.

use ark_bn254::Fr;
use ark_ff::Field as _;

use crate::Error;
use crate::form::Form;
use crate::hidden::Channel;
use crate::multilinear::{eq_table, powers};
use crate::segment::{CellClaim, Segment};
use crate::sumcheck::{halves, split, sumcheck};
use crate::transcript::Oracle;

/// `linear + Σ left · right`, on the rows of one clause.
#[derive(Clone, Debug)]
pub struct Factors {
    /// The part that is affine in the cells.
    pub linear: Form,
    /// The products of all its gates, in order.
    pub pairs: Vec<[Form; 2]>,
}

impl Segment {
    /// For each clause, its form plus `δⁱ⁺¹` times what a row misses its gate `i` by.
    pub fn with_gates(&self, forms: Vec<Form>, delta: Fr) -> Vec<Factors> {
        let scaled = |factor, affine| Form::scaled(factor, affine, self.geometry.columns);
        let of_clauses = self.circuit.clauses.iter().zip(forms).map(|(clause, mut linear)| {
            let mut pairs = Vec::new();
            for (gate, weight) in clause.gates.iter().zip(powers(delta).skip(1)) {
                linear.add_affine(-weight, &gate.value);
                let products = gate.products.iter();
                pairs.extend(products.map(|[a, b]| [scaled(weight, a), scaled(Fr::ONE, b)]));
            }
            Factors { linear, pairs }
        });
        of_clauses.collect()
    }

    /// The claim's point was drawn after the cells were committed. So if the claim still holds with
    /// the gates added, it held without them, and every gate holds on every row.
    ///
    /// The sumcheck is of `linear + left · right`, over a row, a product and a block. `linear` is
    /// zero at all products but the first.
    pub(crate) fn check_gates<O: Oracle>(
        &self,
        channel: &mut Channel<'_, '_, O>,
        claim: CellClaim,
        log_products: usize,
    ) -> Result<CellClaim, Error> {
        let factors = self.with_gates(claim.forms, channel.challenge("delta"));
        let (products, scale) = halves(log_products);
        let point = [claim.rows, products, claim.blocks].concat();
        let (point, last) = sumcheck(channel, &point, &claim.value * scale)?;
        let product = channel.product()?;
        let linear = last - &product.value;

        let (rows, rest) = split(&point, self.geometry.log_block)?;
        let (products, blocks) = split(rest, log_products)?;
        let (nu, weights) = (channel.challenge("nu"), eq_table(products));
        Ok(CellClaim {
            rows: rows.to_vec(),
            blocks: blocks.to_vec(),
            forms: factors.iter().map(|factors| factors.combined(&weights, nu)).collect(),
            value: linear + &(&product.left * nu) + &(&product.right * nu.square()),
        })
    }
}

impl Factors {
    /// `linear + ν left + ν² right`, with a weight for each product.
    pub fn combined(&self, weights: &[Fr], nu: Fr) -> Form {
        let mut form = Form::zero(self.linear.coefficients.len());
        weights.iter().take(1).for_each(|&first| form.add(first, &self.linear));
        for ([left, right], weight) in self.pairs.iter().zip(weights) {
            form.add(nu * weight, left);
            form.add(nu.square() * weight, right);
        }
        form
    }
}
