//! A slow prover that follows `docs/protocol.md` and `docs/files.md`, and checks nothing.
//!
//! It takes the clauses from the circuit, and shares no arithmetic with the prover or the
//! verifier. It can cheat at one stage while it keeps all the others consistent, and it reports
//! which of the verifier's checks it broke.

mod argument;
mod channel;
mod claim;
pub mod curve;
mod gates;
pub mod linear;
pub mod opening;
mod segment;
mod transcript;

use ark_bn254::Fr;
use ark_ff::{AdditiveGroup, Field as _, Zero};
use treeproof_circuit::{Assignment, Circuit};
use treeproof_verifier::protocol::{Merlin, verify_on, verify_with};
use treeproof_verifier::{Error, Field, verify};

use argument::{Argument, Secrets};
use channel::Channel;
pub use claim::{Case, Claim, fact};
use curve::{CELLS, Dice, GENERATORS, PADS, SELECTORS, SHARE, USES, spell_number, spell_point};
use linear::dot;
use segment::Segment;
pub use segment::{Fingerprints, Sizes};
pub use transcript::{Message, Sponge, Transcript, file};

/// The tests' commitments are all of the smallest class.
pub const LOG_COMMITTED_ROWS: usize = 13;

/// The equations that a segment's opening settles, in the order in which a false sum meets them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    /// `σ = ρa + a'`
    Sigma,
    /// `σb = ρc + c'`
    Product,
    /// `ŝ - sum = m`, with the fixed facts' share of the sum taken off.
    Share,
    /// The last claim of a layer's sumcheck.
    Layer(usize),
    /// The last claim of the constraints' sumcheck.
    Constraints,
    /// `sel` is what the selectors' commitments make it.
    Selector,
    /// `T` is what the commitments make it.
    Term,
}

/// The ways to stray from the protocol. The default is none.
#[derive(Clone, Default)]
pub struct Cheats {
    /// This segment claims whatever sum makes the total right. It carries the error past every
    /// check up to this one.
    pub lie: Option<(usize, Check)>,
    /// The fractions come from these tables, and not from the committed ones.
    pub argued: Option<Vec<Assignment>>,
    /// Two pads `c` are not `ab`, and this is the check of their products to break.
    pub wrong_products: Option<Check>,
    /// The `ρ` for which their pads `c'` make up for it.
    pub guessed_rho: Fr,
    /// The pads' commitment also holds this much of this generator, `U` or the share's.
    pub stowaway: Option<(usize, Fr)>,
    /// The cells are opened at another point than the verifier's.
    pub other_point: bool,
    /// A lie until [`Check::Share`] is told about the fixed facts' sum.
    pub shifts_fixed: bool,
    /// An error at the end of the gates' sumcheck goes into the left factor, and not the linear part.
    pub fits_factor: bool,
}

/// The prover's choices.
#[derive(Clone, Default)]
pub struct Prover {
    /// The run has `2^log_segments` segments.
    pub log_segments: usize,
    pub seed: u64,
    pub oracle: Sponge,
    pub cheats: Cheats,
    pub header: Extras,
}

/// What a header has beside the claim.
#[derive(Clone)]
pub struct Extras {
    pub version: u8,
    /// The number of the circuit.
    pub machine: u8,
    pub context: Option<&'static str>,
    /// The number that each commitment records of its rules.
    pub recorded: u8,
}

impl Default for Extras {
    fn default() -> Self {
        Self { version: 2, machine: 0, context: None, recorded: 0 }
    }
}

/// A proof, and what its prover knows of it.
pub struct Proof {
    pub messages: Vec<Message>,
    /// The checks that do not hold, in any segment.
    pub broken: Vec<Check>,
    /// By how much the segments' equations are off.
    pub excess: Fr,
    /// By how much the true sums fall short of the verifier's.
    pub deficit: Fr,
    pub fingerprints: Fingerprints,
}

impl Proof {
    /// What the real verifier says.
    pub fn verdict(&self) -> Result<(), Error> {
        verify(&file(&self.messages)).map(drop)
    }

    /// What it would say if the statement had this circuit.
    pub fn verdict_on(&self, circuit: &Circuit) -> Result<(), Error> {
        verify_on(&file(&self.messages), Merlin::default(), |_| circuit.clone()).map(drop)
    }

    /// What it would say with another oracle.
    pub fn verdict_with(&self, oracle: &Sponge) -> Result<(), Error> {
        verify_with(&file(&self.messages), oracle.clone()).map(drop)
    }
}

impl Prover {
    pub fn cheating(cheats: Cheats) -> Self {
        Self { cheats, ..Self::default() }
    }

    pub fn prove(&self, case: &Case) -> Proof {
        let dice = &mut Dice::new(self.seed);
        let m = (case.tables[0].rows.len().next_power_of_two().ilog2() as usize).max(6);
        let segments = self.cut(&case.tables, m);
        let secrets = self.secrets(&segments, dice);

        let mut transcript = Transcript::new(self.oracle.clone());
        self.commit(&mut transcript, &case.claim, m, &secrets);
        let [alpha, gamma, rho] = ["alpha", "gamma", "rho"].map(|l| transcript.challenge(l));
        let fingerprints = Fingerprints { alpha, gamma };

        let argued = self.cut(self.cheats.argued.as_ref().unwrap_or(&case.tables), m);
        let trees: Vec<_> = argued.iter().map(|segment| segment.tree(fingerprints)).collect();
        let quotient = |p: Fr, q: Fr| if q.is_zero() { Fr::ZERO } else { p / q };
        let sums: Vec<Fr> = trees.iter().map(|t| quotient(t[0][0][0], t[0][1][0])).collect();
        let fixed: Vec<Fr> =
            argued.iter().map(|s| dot(&s.uses, &s.fixed_fractions(fingerprints))).collect();
        let demanded = case.claim.demands().into_iter().map(|fact| fingerprints.of(fact));
        let deficit = demanded.map(|d| quotient(Fr::ONE, d)).sum::<Fr>()
            - sums.iter().chain(&fixed).sum::<Fr>();

        let messages = std::mem::take(&mut transcript.messages);
        let mut proof = Proof { messages, broken: vec![], excess: Fr::ZERO, deficit, fingerprints };
        for (index, (segment, secrets)) in segments.iter().zip(&secrets).enumerate() {
            let mut fork = transcript.fork(index);
            let lie = self.cheats.lie.filter(|lie| lie.0 == index).map(|lie| lie.1);
            let shift = if lie.is_some() { deficit } else { Fr::ZERO };
            let pads = &secrets.pads.vector;
            let channel = Channel::new(&mut fork, segment.sizes, pads, rho, &self.cheats);
            let argument =
                Argument { segment, secrets, fingerprints, channel, lie, cheats: &self.cheats };
            let mut reduced = argument.run(&trees[index], sums[index], fixed[index], shift);
            if self.cheats.other_point {
                reduced.parts[0].1.reverse();
            }
            let stowed = self.cheats.stowaway.filter(|s| s.0 == SHARE).map_or(Fr::ZERO, |s| -s.1);
            opening::open(&mut fork, &reduced.parts, stowed, dice);
            proof.messages.extend(fork.messages);
            proof.broken.extend(reduced.broken);
            proof.excess += reduced.excess;
        }
        proof
    }

    fn cut<'a>(&self, tables: &'a [Assignment], m: usize) -> Vec<Segment<'a>> {
        let sizes = Sizes::of_run(&tables[0].circuit, m, m - self.log_segments);
        let run = (0..1 << self.log_segments).map(|index| Segment::cut(&tables[0], sizes, index));
        let sizes = Sizes::of_commitment(LOG_COMMITTED_ROWS);
        run.chain(tables[1..].iter().map(|table| Segment::cut(table, sizes, 0))).collect()
    }

    fn secrets(&self, segments: &[Segment<'_>], dice: &mut Dice) -> Vec<Secrets> {
        let mut all: Vec<Secrets> = Vec::new();
        for segment in segments {
            let cells = segment.stretches().into_iter().map(|s| dice.blind(CELLS, s)).collect();
            let selectors = segment.selectors.iter().map(|s| dice.blind(SELECTORS, s.clone()));
            let selectors = selectors.collect();
            let (pads, share) = (channel::pads(segment.sizes, &self.cheats, dice), dice.scalar());
            let (pads, share) = (dice.blind(PADS, pads), dice.blind(SHARE, vec![share]));
            let uses =
                segment.uses.chunks(256).map(|uses| dice.blind(USES, uses.to_vec())).collect();
            all.push(Secrets { cells, selectors, pads, share, uses });
        }
        let (last, others) = all.split_last_mut().unwrap();
        last.share.vector[0] = -others.iter().map(|other| other.share.vector[0]).sum::<Fr>();
        last.share.blind = -others.iter().map(|other| other.share.blind).sum::<Fr>();
        all
    }

    /// Steps 1 and 2 of the transcript.
    fn commit(&self, transcript: &mut Transcript, claim: &Claim, m: usize, secrets: &[Secrets]) {
        let published = |index: usize| match index >> self.log_segments {
            0 => 0,
            _ => secrets[index].cells.len() / 3 * 2,
        };
        let Extras { version, machine, context, recorded } = self.header;
        let mut statement = claim.spell();
        if version > 1 {
            // With jets, no naturals follow the nodes. The tests' only node is then `△ △`.
            statement.splice(3..3, (machine == 1).then_some(0));
            statement.insert(1, machine);
            statement.push(context.is_some().into());
            statement.extend(
                context
                    .into_iter()
                    .flat_map(|text| blake3::derive_key("treeproof 2 context", text.as_bytes())),
            );
        }
        for (index, Secrets { cells, .. }) in secrets.iter().enumerate() {
            if published(index) > 0 {
                statement.extend((version > 1).then_some(recorded));
                statement.extend(spell_number(LOG_COMMITTED_ROWS as u64));
            }
            statement.extend(cells[..published(index)].iter().flat_map(|c| spell_point(c.point())));
        }
        transcript.send(Field::Preamble, [&b"\x89TREEPRF"[..], &[version, 0]].concat());
        transcript.send(Field::Shape, vec![m as u8, (m - self.log_segments) as u8]);
        transcript.send(Field::StatementLength, (statement.len() as u32).to_le_bytes().to_vec());
        transcript.send(Field::Statement, statement);

        let (generator, amount) = self.cheats.stowaway.unwrap_or_default();
        for (index, Secrets { cells, selectors, pads, share, uses }) in secrets.iter().enumerate() {
            transcript.segment = Some(index);
            let cells = cells[published(index)..].iter().map(|cells| cells.point());
            transcript.points(Field::CellCommitment, cells);
            transcript.points(Field::SelectorCommitment, selectors.iter().map(|s| s.point()));
            if !uses.is_empty() {
                transcript.points(Field::UseCommitment, uses.iter().map(|uses| uses.point()));
            }
            transcript
                .points(Field::PadCommitment, [pads.point() + GENERATORS[generator] * amount]);
            if index + 1 < secrets.len() {
                transcript.points(Field::ShareCommitment, [share.point()]);
            }
        }
    }
}
