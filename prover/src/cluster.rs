//! Making one proof from segments that are proved elsewhere.

use std::sync::OnceLock;

use treeproof_layout::Filler;
use treeproof_verifier::protocol::{Decoder, ELEMENT, Segment};
use treeproof_verifier::{Field, Header, verify_in};

use crate::job::{Job, seal};
use crate::rows::Rows;
use crate::secrets::Seed;
use crate::{Error, Opening, proof};

/// Hands out the [`Job`]s of one proof, and joins their answers. It does no scheduling.
///
/// 1. Each [`job`](Self::job) goes to a worker, which answers with [`Job::commit`].
/// 2. Those answers make the [`challenge`](Self::challenge).
/// 3. Each job meets it in [`Job::argue`], and those answers [`finish`](Self::finish) the proof.
///
/// A segment's pads hide its messages under one challenge only. So a coordinator cannot be copied
/// or stored, its secrets are fresh, it seals one challenge in its life, and a job answers no other.
pub struct Coordinator {
    header: Header,
    segments: Vec<Segment>,
    filler: Filler,
    seeds: Vec<Seed>,
    commitments: OnceLock<Vec<u8>>,
}

impl Coordinator {
    pub(crate) fn new(header: Header, filler: Filler, openings: &[Opening]) -> Result<Self, Error> {
        let (segments, seeds) = (header.segments(), Seed::draw(header.shape.segments(), openings)?);
        Ok(Self { header, segments, filler, seeds, commitments: OnceLock::new() })
    }

    /// How many jobs there are.
    pub fn jobs(&self) -> usize {
        self.segments.len()
    }

    /// The bytes of a job, which are the same each time. They hold secrets in the clear. Its rows
    /// are worked out on each call, so the coordinator never holds those of all segments.
    ///
    /// # Panics
    /// If there is no such job.
    pub fn job(&self, index: usize) -> Vec<u8> {
        let (segment, filled) = (&self.segments[index], self.filler.segment(index));
        let blocks = match index.checked_sub(self.header.shape.segments()) {
            Some(k) => &self.filler.committed[k].blocks,
            None => &filled,
        };
        let rows =
            Rows { segment, blocks, uses: &self.filler.fixed_uses[..segment.geometry.fixed_facts] };
        Job::encode(&self.header, index, &self.seeds[index], rows)
    }

    /// The challenge for all jobs, from their commitments in order. It holds no secret.
    pub fn challenge(&self, commitments: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Error> {
        let fields =
            |index: usize| self.segments[index].geometry.commitments(index + 1 == self.jobs());
        let joined = self.join(commitments, |index| fields(index).to_vec())?;
        let points = Decoder(&joined).points(joined.len() / ELEMENT);
        points.map_err(|cause| Error::Worker(cause.to_string()))?;
        if *self.commitments.get_or_init(|| joined.clone()) != joined {
            return Err(Error::Worker("the commitments changed after the challenge".into()));
        }
        let hash = blake3::hash(&joined);
        let seals = self.seeds.iter().flat_map(|seed| *seal(seed, hash).as_bytes());
        Ok(seals.chain(joined).collect())
    }

    /// The proof file, from the jobs' arguments in order. It has been verified.
    pub fn finish(&self, arguments: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Error> {
        let early = || Error::Worker("there are arguments, but there was no challenge".into());
        let commitments = self.commitments.get().ok_or_else(early)?;
        let mut proof = proof::begin(&self.header, &self.segments, commitments)?.0.bytes;
        proof.extend(self.join(arguments, |i| self.segments[i].geometry.argument().to_vec())?);
        match verify_in(&proof, self.header.context) {
            Ok(_) => Ok(proof),
            Err(cause) => Err(Error::Worker(cause.to_string())),
        }
    }

    /// One answer for each job, end to end, if each is as long as its fields.
    fn join(
        &self,
        answers: &[impl AsRef<[u8]>],
        fields: impl Fn(usize) -> Vec<(Field, usize)>,
    ) -> Result<Vec<u8>, Error> {
        if answers.len() != self.jobs() {
            return Err(Error::Worker(format!(
                "{} answers for {} jobs",
                answers.len(),
                self.jobs()
            )));
        }
        let mut joined = Vec::new();
        for (index, answer) in answers.iter().map(AsRef::as_ref).enumerate() {
            let due: usize = fields(index).iter().map(|(_, count)| count * ELEMENT).sum();
            if answer.len() != due {
                let sent = answer.len();
                return Err(Error::Worker(format!("{sent} bytes for job {index}, and not {due}")));
            }
            joined.extend(answer);
        }
        Ok(joined)
    }
}
