//! The two steps that only some circuits have: the gates, and the fixed facts.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _};
use treeproof_circuit::Gate;
use treeproof_verifier::Field;

use super::argument::{Argument, Cells};
use super::curve::Blinded;
use super::linear::{Linear, eq, power};
use super::opening::Part;
use super::segment::{linear, log};

impl Argument<'_> {
    pub(super) fn gates(
        &mut self,
        Cells { z_row, z_block, forms, claim }: Cells,
        g: usize,
    ) -> Cells {
        let (segment, b) = (self.segment, z_row.len());
        let delta = self.channel.transcript.challenge("delta");
        // For each clause and each product, [L, R, M].
        let of_clause = |(gates, mut form): (&[Gate], Linear)| {
            let mut products = Vec::new();
            for (i, gate) in gates.iter().enumerate() {
                let weight = power(delta, i + 1);
                form = form - &linear(gate.value) * weight;
                let factors =
                    |&[l, r]: &[_; 2]| [&linear(l) * weight, linear(r), Linear::default()];
                products.extend(gate.products.iter().map(factors));
            }
            products.resize(1 << g, Default::default());
            products[0][2] = form;
            products
        };
        let gates = segment.circuit.clauses.iter().map(|clause| &clause.gates[..]);
        let factors: Vec<Vec<[Linear; 3]>> = gates.zip(forms).map(of_clause).collect();
        let table = |which: usize| -> Vec<Fr> {
            let entry = |index: usize| {
                let (x, j, block) = (index % (1 << b), (index >> b) % (1 << g), index >> (b + g));
                let chosen =
                    segment.selectors.iter().zip(&factors).filter(|(s, _)| s[block] != Fr::ZERO);
                chosen
                    .map(|(s, f)| s[block] * f[j][which].at(&segment.rows[x + (block << b)]))
                    .sum()
            };
            (0..segment.rows.len() << g).map(entry).collect()
        };
        let mut pairs = [[table(0), table(1)], [table(2), vec![Fr::ONE; segment.rows.len() << g]]];

        let half = Fr::ONE / Fr::from(2u8);
        let mut claim = &claim * power(half, g);
        let r = self.channel.sumcheck(
            &[z_row, vec![half; g], z_block].concat(),
            &mut claim,
            &mut pairs,
        );
        let [[mut left, right], [m, _]] = pairs.map(|pair| pair.map(|table| table[0]));
        if self.cheats.fits_factor {
            left = (self.channel.value(&claim) - m) / right;
        }
        let [left, right, product] = self.channel.product(left, right);
        let nu = self.channel.transcript.challenge("nu");
        let form = |products: &Vec<[Linear; 3]>| {
            let terms = products.iter().zip(eq(&r[b..b + g]));
            terms.fold(Linear::default(), |sum, ([l, r, m], w)| {
                sum + &(l * nu + r * (nu * nu) + m.clone()) * w
            })
        };
        Cells {
            z_row: r[..b].to_vec(),
            z_block: r[b + g..].to_vec(),
            forms: factors.iter().map(form).collect(),
            claim: claim - product + &left * nu + &right * (nu * nu),
        }
    }

    /// Claims that the fixed facts add `sum`. Gives `ω last - sum`, and the part for `ω last`.
    pub(super) fn fixed(&mut self, sum: Fr) -> (Linear, Part) {
        let f = log(self.segment.sizes.uses);
        let tables = [self.segment.uses.clone(), self.segment.fixed_fractions(self.fingerprints)];
        let over_stretches = |table: &[Fr], place: usize| -> Vec<Fr> {
            (0..1 << f).map(|s| table.get(256 * s + place).copied().unwrap_or_default()).collect()
        };
        let pair = |place| tables.each_ref().map(|table| over_stretches(table, place));
        let mut pairs: Vec<[Vec<Fr>; 2]> = (0..256).map(pair).collect();

        let (sum, half) = (self.channel.send(Field::FixedSum, sum), Fr::ONE / Fr::from(2u8));
        let mut claim = &sum * power(half, f);
        let r = self.channel.sumcheck(&vec![half; f], &mut claim, &mut pairs);
        let omega = self.channel.transcript.challenge("omega");
        let scalars = &(&Linear(eq(&r)) * omega).0[..self.secrets.uses.len()];
        let part: Part = (
            Blinded::combine(&self.secrets.uses, scalars),
            pairs.iter().map(|p| p[1][0]).collect(),
        );
        (&claim * omega - sum, part)
    }
}
