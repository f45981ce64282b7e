//! What the uses of the fixed facts add to a segment's sum.

use ark_bn254::Fr;
use ark_ff::AdditiveGroup;
use treeproof_verifier::Field;
use treeproof_verifier::protocol::{Challenges, Geometry, halves};

use crate::Error;
use crate::hidden::Channel;
use crate::rows::Rows;
use crate::sumcheck::Sumcheck;

const WIDTH: usize = Geometry::USE_WIDTH;

/// The uses of each fixed fact of a segment, and its fraction.
pub(crate) struct Fixed(Vec<[Fr; 2]>);

impl Fixed {
    pub fn new(rows: Rows<'_>, challenges: &Challenges) -> Result<Self, Error> {
        let fractions = challenges.fractions(rows.segment.fixed_facts())?;
        Ok(Self(rows.uses.iter().zip(fractions).map(|(&uses, f)| [uses.into(), f]).collect()))
    }

    pub fn sum(&self) -> Fr {
        self.0.iter().map(|[uses, fraction]| *uses * fraction).sum()
    }

    /// Sends the sum, and runs the sumcheck over the stretches.
    pub fn prove(self, geometry: &Geometry, channel: &mut Channel<'_>) {
        if self.0.is_empty() {
            return;
        }
        let (sum, mut table) = (self.sum(), self.0);
        channel.send(Field::FixedSum, sum);
        let (point, mut scale) = halves(geometry.log_use_stretches());
        table.resize(WIDTH << point.len(), [Fr::ZERO; 2]);
        let mut sumcheck = Sumcheck::new(channel, &point, scale * sum);
        for _ in &point {
            let pairs = || table.chunks(2 * WIDTH).flat_map(|two| two.iter().zip(&two[WIDTH..]));
            let c0: Fr = pairs().map(|(low, _)| low[0] * low[1]).sum();
            let c2: Fr = pairs().map(|(low, high)| (high[0] - low[0]) * (high[1] - low[1])).sum();
            scale.double_in_place();
            let r = sumcheck.round([scale * c0, scale * c2]);
            table = pairs()
                .map(|(low, high)| [0, 1].map(|i| low[i] + r * (high[i] - low[i])))
                .collect();
        }
        channel.challenge("omega");
    }
}
