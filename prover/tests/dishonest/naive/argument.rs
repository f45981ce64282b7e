//! A segment's argument: the sum, GKR and the constraints, down to the equation to open.

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _, Zero};
use treeproof_verifier::Field;

use super::channel::Channel;
use super::curve::Blinded;
use super::linear::{Linear, dot, eq, power};
use super::opening::Part;
use super::segment::{Fingerprints, Segment, Sizes};
use super::{Cheats, Check};

/// What a segment has committed to.
pub struct Secrets {
    pub cells: Vec<Blinded>,
    pub selectors: Vec<Blinded>,
    pub pads: Blinded,
    pub share: Blinded,
    pub uses: Vec<Blinded>,
}

/// The prover of one segment.
pub struct Argument<'a> {
    pub segment: &'a Segment<'a>,
    pub secrets: &'a Secrets,
    pub fingerprints: Fingerprints,
    pub channel: Channel<'a>,
    /// The check at which it gives up an error. Before that, it shifts a factor so as to pass.
    pub lie: Option<Check>,
    pub cheats: &'a Cheats,
}

/// The equation to open, and what is wrong with it.
pub struct Reduced {
    pub parts: Vec<Part>,
    pub broken: Vec<Check>,
    /// `Σ ⟨w, u⟩ - v`
    pub excess: Fr,
}

/// Claims on a layer's numerators and denominators, at a point.
struct Layer {
    z: Vec<Fr>,
    p: Linear,
    q: Linear,
}

/// A claim on the cells of all blocks, each by the form of its clause.
pub struct Cells {
    pub z_row: Vec<Fr>,
    pub z_block: Vec<Fr>,
    pub forms: Vec<Linear>,
    pub claim: Linear,
}

impl Argument<'_> {
    /// Argues that the fractions of `tree` add up to `sum`, and those of the fixed facts to
    /// `fixed`, but for a `shift` in one of them.
    pub fn run(mut self, tree: &[[Vec<Fr>; 2]], sum: Fr, fixed: Fr, shift: Fr) -> Reduced {
        let masked = sum + fixed + shift + self.secrets.share.vector[0];
        self.channel.transcript.scalar(Field::Sum, masked);
        let (hidden_sum, fixed) = match self.lie {
            Some(Check::Share) if self.cheats.shifts_fixed => (sum, fixed + shift),
            Some(Check::Share) => (sum, fixed),
            _ => (sum + shift, fixed),
        };
        let [sum, q, p] = self.channel.product(hidden_sum, tree[0][1][0]);
        let mut layer = Layer { z: Vec::new(), p, q };
        for below in &tree[1..] {
            layer = self.descend(layer, below);
        }
        let mut cells = self.leaves(layer);
        if let Some(g) = self.segment.sizes.g {
            cells = self.gates(cells, g);
        }
        let (change, uses) = (self.segment.sizes.uses > 0).then(|| self.fixed(fixed)).unzip();
        self.constrain(cells, Linear::from(masked) - sum + change.unwrap_or_default(), uses)
    }

    fn leaves(&mut self, Layer { z, p, q }: Layer) -> Cells {
        let Sizes { b, s, .. } = self.segment.sizes;
        let lambda = self.channel.transcript.challenge("lambda");
        let form = |k: usize| {
            let slots = self.segment.slots(k, self.fingerprints).into_iter().zip(eq(&z[b..b + s]));
            let terms = slots.map(|([count, d], weight)| &(count + &d * lambda) * weight);
            terms.fold(Linear::default(), |sum, term| sum + term)
        };
        let forms = (0..self.segment.selectors.len()).map(form).collect();
        let claim = p + &(q - Fr::ONE) * lambda;
        Cells { z_row: z[..b].to_vec(), z_block: z[b + s..].to_vec(), forms, claim }
    }

    fn descend(&mut self, Layer { z, p, q }: Layer, below: &[Vec<Fr>; 2]) -> Layer {
        let lambda = self.channel.transcript.challenge("lambda");
        let half = |table: &[Fr], side| table[side..].iter().step_by(2).copied().collect();
        let [[p0, p1], [q0, q1]]: [[Vec<Fr>; 2]; 2] =
            below.each_ref().map(|table| [half(table, 0), half(table, 1)]);
        let mixed = p0.iter().zip(&q0).map(|(p0, q0)| lambda * q0 + p0).collect();
        let (mut claim, mut pairs) = (p + &q * lambda, [[mixed, q1], [p1, q0]]);
        let r = self.channel.sumcheck(&z, &mut claim, &mut pairs);

        let [[mixed, q1], [mut p1, q0]] = pairs.map(|pair| pair.map(|table| table[0]));
        let check = Check::Layer(z.len());
        if self.lie.is_some_and(|lie| lie > check) {
            p1 = (self.channel.value(&claim) - mixed * q1) / q0;
        }
        let [mixed, q1, first] = self.channel.product(mixed, q1);
        let [p1, q0, second] = self.channel.product(p1, q0);
        self.channel.checks.push((check, claim - first - second));

        let mu = self.channel.transcript.challenge("mu");
        let line = |low: Linear, high: Linear| &low * (Fr::ONE - mu) + &high * mu;
        Layer { z: [vec![mu], r].concat(), p: line(mixed - &q0 * lambda, p1), q: line(q0, q1) }
    }

    fn constrain(mut self, cells: Cells, rest: Linear, uses: Option<Part>) -> Reduced {
        let (segment, Sizes { b, c, w, .. }) = (self.segment, self.segment.sizes);
        let (z_row, z_block) = (&cells.z_row[..], &cells.z_block[..]);
        let [eta, theta] = ["eta", "theta"].map(|label| self.channel.transcript.challenge(label));

        // T(k, β) = forms[k](the block's cells) + etas[k] · Σⱼ θʲ sel(j, β)
        let clauses = 0..segment.selectors.len();
        let etas: Vec<Fr> = clauses.clone().map(|k| power(eta, k + 1)).collect();
        let thetas: Vec<Fr> = clauses.clone().map(|k| power(theta, k)).collect();
        let form = |k: usize| cells.forms[k].clone() - etas[k] * thetas[k];
        let forms: Vec<Linear> = clauses.clone().map(form).collect();
        let mut pairs = [[(); 2].map(|()| vec![Fr::ZERO; segment.sizes.blocks() << c])];
        for (block, rows) in segment.rows.chunks(1 << b).enumerate() {
            let cells = at_point(rows, z_row);
            let selectors: Vec<Fr> = segment.selectors.iter().map(|s| s[block]).collect();
            let chosen = dot(&thetas, &selectors);
            for k in clauses.clone() {
                pairs[0][0][k + (block << c)] = selectors[k];
                pairs[0][1][k + (block << c)] = forms[k].at(&cells) + etas[k] * chosen;
            }
        }

        let half = Fr::ONE / Fr::from(2u8);
        let mut claim = &cells.claim * power(half, c);
        let r = self.channel.sumcheck(&[&vec![half; c], z_block].concat(), &mut claim, &mut pairs);
        let [true_selector, true_term] = pairs[0].each_ref().map(|table| table[0]);
        let [selector, term, product] = match (self.lie, self.channel.value(&claim)) {
            (Some(Check::Selector), claim) => self.channel.product(claim / true_term, true_term),
            (Some(Check::Term), claim) => {
                self.channel.product(true_selector, claim / true_selector)
            }
            _ => self.channel.product(true_selector, true_term),
        };
        self.channel.checks.push((Check::Constraints, claim - product));

        let kappa = self.channel.transcript.challenge("kappa");
        let of_uses = uses.as_ref().map_or(Fr::ZERO, |(w, u)| dot(&w.vector, u));
        let equations = [
            (Check::Term, term - true_term),
            (Check::Selector, selector - true_selector),
            (Check::Share, rest - self.secrets.share.vector[0] - of_uses),
        ];
        self.channel.checks.splice(0..0, equations);
        let checks = self.channel.checks.iter().enumerate();
        let all =
            checks.fold(Linear::default(), |sum, (i, (_, form))| sum + form * power(kappa, i));

        let (by_clause, row) = (eq(&r[..c]), [z_row, &r[c..]].concat());
        let form = forms.iter().zip(&by_clause).fold(Linear::default(), |sum, (f, &e)| sum + f * e);
        let cells: Vec<Fr> = (1..=segment.sizes.columns)
            .flat_map(|column| (&Linear(eq(&row[w..])) * form.coefficient(column)).0)
            .collect();
        let mix = dot(&etas, &by_clause);
        let selectors: Vec<Fr> = clauses.map(|k| mix * thetas[k] + kappa * by_clause[k]).collect();
        let pads = (0..self.secrets.pads.vector.len()).map(|pad| all.coefficient(pad)).collect();
        let single = std::slice::from_ref;
        let mut parts = vec![
            (Blinded::combine(&self.secrets.cells, &cells), eq(&row[..w])),
            (Blinded::combine(&self.secrets.selectors, &selectors), eq(&r[c..])),
            (Blinded::combine(single(&self.secrets.pads), &[-Fr::ONE]), pads),
            (Blinded::combine(single(&self.secrets.share), &[kappa * kappa]), vec![Fr::ONE]),
        ];
        parts.extend(uses.map(|(w, u)| (Blinded::combine(&[w], &[kappa * kappa]), u)));
        let (broken, excess) = (self.channel.broken(), -self.channel.value(&all));
        assert_eq!(broken.is_empty(), excess.is_zero());
        Reduced { parts, broken, excess }
    }
}

/// Each column of some rows, at a point.
fn at_point(rows: &[Vec<Fr>], point: &[Fr]) -> Vec<Fr> {
    let weights = eq(point);
    let column = |c: usize| rows.iter().zip(&weights).map(|(row, weight)| row[c] * weight).sum();
    (0..rows[0].len()).map(column).collect()
}
