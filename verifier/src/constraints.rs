//! The last sumcheck of a segment, which ties a claim to the cells and constrains the selectors.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _};

use crate::Error;
use crate::form::Form;
use crate::generators::Family;
use crate::hidden::{Channel, Hidden};
use crate::inner_product::{LinearClaim, Part};
use crate::multilinear::{eq_table, index_at, powers};
use crate::segment::{CellClaim, Segment};
use crate::sumcheck::{halves, split, sumcheck};
use crate::transcript::Oracle;

impl Segment {
    /// A sumcheck over clauses and then blocks, of
    ///
    /// `value = Σ eq(blocks, b) · sel(b, k) · term(b, k)`, where
    /// `term(b, k) = formₖ(block b's cells at rows) + ηᵏ⁺¹ (Σⱼ θʲ sel(b, j) - θᵏ)`.
    ///
    /// The part in `η` and `θ` vanishes just if `sel(b, k) sel(b, j)` is `sel(b, k)` for `j = k`
    /// and zero otherwise: each block follows one clause or none.
    ///
    /// `rest` is what is left of the masked sum. It must be the share, plus the `fixed` part.
    pub(crate) fn check_constraints<O: Oracle>(
        &self,
        mut channel: Channel<'_, '_, O>,
        claim: CellClaim,
        rest: Hidden,
        fixed: Option<Part>,
    ) -> Result<LinearClaim, Error> {
        let g = self.geometry;
        let [eta, theta] = ["eta", "theta"].map(|label| channel.challenge(label));
        let (clauses, scale) = halves(g.log_clauses);
        let point = [clauses, claim.blocks].concat();
        let (point, last) = sumcheck(&mut channel, &point, &claim.value * scale)?;
        let product = channel.product()?;
        channel.require_equal(last, &product.value);
        let (selector, term) = (product.left, product.right);

        // At that point, term = form(cells) + mix · Σⱼ θʲ sel(block, j).
        let (clause, block) = split(&point, g.log_clauses)?;
        let clause_weights = eq_table(clause);
        let (mut form, mut mix) = (Form::zero(g.columns), Fr::ZERO);
        let mixers = powers(eta).skip(1).zip(powers(theta));
        for ((own, &w), (eta, theta)) in claim.forms.iter().zip(&clause_weights).zip(mixers) {
            form.add(w, own);
            form.constant -= w * eta * theta;
            mix += w * eta;
        }
        let row = [&claim.rows, block].concat();
        let known = form.constant + form.slope * (Fr::from(self.first_row as u64) + index_at(&row));

        // One equation for all: the term, κ times the selector, κ² times the rest, and the checks.
        let kappa = channel.challenge("kappa");
        let opened = term - &known.into() + &(&selector * kappa) + &(&rest * kappa.square());
        let (value, pad_coefficients) = channel.combine(opened, powers(kappa).skip(3));

        let (within, stretch) = split(&row, g.log_width)?;
        let stretch = eq_table(stretch);
        let cells = form.coefficients.iter().flat_map(|c| stretch.iter().map(move |w| c * w));
        let selectors = powers(theta).zip(&clause_weights).map(|(t, w)| mix * t + kappa * w);
        let parts = [
            (Family::Cells, cells.collect(), eq_table(within)),
            (Family::Selectors, selectors.take(g.clauses).collect(), eq_table(block)),
            (Family::Pads, vec![-Fr::ONE], pad_coefficients),
            (Family::Share, vec![kappa.square()], vec![Fr::ONE]),
        ];
        let parts = parts.map(|(family, scalars, weights)| Part { family, scalars, weights });
        let fixed = fixed.map(|part| Part {
            scalars: part.scalars.iter().map(|s| kappa.square() * s).collect(),
            ..part
        });
        Ok(LinearClaim { parts: parts.into_iter().chain(fixed).collect(), value })
    }
}
