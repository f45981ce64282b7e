//! The fixed facts: what their hidden uses add to a segment's sum.

use ark_bn254::Fr;
use ark_ff::AdditiveGroup;
use treeproof_circuit::Fact;

use crate::generators::Family;
use crate::geometry::Geometry;
use crate::hidden::{Channel, Hidden};
use crate::inner_product::Part;
use crate::logup::Challenges;
use crate::multilinear::eq_table;
use crate::segment::Segment;
use crate::sumcheck::{halves, sumcheck};
use crate::transcript::Oracle;
use crate::{Error, Field};

impl Segment {
    /// The fixed facts that this segment provides.
    pub fn fixed_facts(&self) -> &[Fact<u128>] {
        self.circuit.fixed.get(..self.geometry.fixed_facts).unwrap_or_default()
    }

    /// Takes `Σ uses · fraction` off `rest`, and adds a random multiple of a claim that stands for
    /// it. So if `rest` was the share plus that sum, it is now the share plus the part.
    ///
    /// The uses are committed in short stretches, so that they add little to the opening. A
    /// sumcheck over the stretches leaves one inner product of that length.
    pub(crate) fn check_fixed<O: Oracle>(
        &self,
        channel: &mut Channel<'_, '_, O>,
        rest: Hidden,
        challenges: &Challenges,
    ) -> Result<(Hidden, Option<Part>), Error> {
        if self.geometry.fixed_facts == 0 {
            return Ok((rest, None));
        }
        let sum = channel.receive(Field::FixedSum)?;
        let (point, scale) = halves(self.geometry.log_use_stretches());
        let (point, last) = sumcheck(channel, &point, &sum * scale)?;
        let (omega, stretches) = (channel.challenge("omega"), eq_table(&point));

        let fractions = challenges.fractions(self.fixed_facts())?;
        let (mut scalars, mut weights) = (Vec::new(), vec![Fr::ZERO; Geometry::USE_WIDTH]);
        for (fractions, weight) in fractions.chunks(Geometry::USE_WIDTH).zip(stretches) {
            weights.iter_mut().zip(fractions).for_each(|(sum, fraction)| *sum += weight * fraction);
            scalars.push(omega * weight);
        }
        Ok((rest - &sum + &(&last * omega), Some(Part { family: Family::Uses, scalars, weights })))
    }
}
