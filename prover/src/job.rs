//! A segment, packed for another process to prove.

use ark_bn254::Fr;
use treeproof_circuit::{Block, Column};
use treeproof_kernels::Backend;
use treeproof_verifier::protocol::{Decoder, Encoder, Oracle, Segment, scalar_bytes};
use treeproof_verifier::{Error as FileError, Header};

use crate::packing::{read_cells, write_cells};
use crate::progress::Watcher;
use crate::rows::Rows;
use crate::secrets::{Secrets, Seed};
use crate::{Error, proof, segment};

/// How a job starts. Jobs are no file format: only the release that wrote one reads it.
const RELEASE: &str = concat!("treeproof job ", env!("CARGO_PKG_VERSION"), "\n");

/// One segment's rows and secrets. Whoever holds it learns that part of the run.
///
/// Both steps are repeatable, on any machine and in any order: the first gives the same bytes each
/// time, and the second answers only the one challenge of the [`Coordinator`](crate::Coordinator)
/// that made the job.
pub struct Job {
    header: Header,
    segments: Vec<Segment>,
    index: usize,
    seed: Seed,
    blocks: Vec<Block>,
    uses: Vec<u32>,
}

impl Job {
    /// Reads what [`Coordinator::job`](crate::Coordinator::job) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let rest = bytes.strip_prefix(RELEASE.as_bytes());
        let rest = rest.ok_or(Error::Job("is no job of this release of treeproof"))?;
        // Under the same pads, other rows would give the difference away.
        let intact =
            rest.split_last_chunk::<32>().filter(|(body, hash)| blake3::hash(body) == **hash);
        let job = intact.and_then(|(body, _)| Self::decode(&mut Decoder(body)).ok());
        job.ok_or(Error::Job("is damaged"))
    }

    /// The first step: the segment's commitments.
    pub fn commit(&self) -> Result<Vec<u8>, Error> {
        let is_last = self.index + 1 == self.segments.len();
        Ok(segment::commit(Backend::detect()?, self.rows(), &self.secrets(), is_last))
    }

    /// The second step: the segment's argument. It gives up once `is_cancelled` says so.
    pub fn argue(
        &self,
        challenge: &[u8],
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Vec<u8>, Error> {
        let (seals, commitments) =
            challenge.split_at(challenge.len().min(32 * self.segments.len()));
        let own = seals.as_chunks::<32>().0.get(self.index);
        if own.is_none_or(|own| seal(&self.seed, blake3::hash(commitments)) != *own) {
            return Err(Error::Job("was given a challenge that is not its own"));
        }
        let (writer, challenges) = proof::begin(&self.header, &self.segments, commitments)?;
        let (rows, oracle) = (self.rows(), writer.oracle.fork(self.index));
        let watcher = Watcher::new(&|_| {}, is_cancelled, &[rows]);
        segment::prove(Backend::detect()?, rows, self.secrets(), &challenges, oracle, &watcher)
    }

    fn rows(&self) -> Rows<'_> {
        Rows { segment: &self.segments[self.index], blocks: &self.blocks, uses: &self.uses }
    }

    fn secrets(&self) -> Secrets {
        Secrets::new(&self.segments[self.index].geometry, &self.seed)
    }

    pub(crate) fn encode(header: &Header, index: usize, seed: &Seed, rows: Rows<'_>) -> Vec<u8> {
        let mut encoder = Encoder(RELEASE.into());
        let header = header.messages().map(|(_, bytes)| bytes).concat();
        encoder.number(header.len());
        encoder.0.extend(header);
        encoder.number(index);
        encoder.0.extend(seed.key);
        let scalars = [&seed.share, &seed.share_blind].into_iter().chain(&seed.published);
        encoder.0.extend(scalars.copied().flat_map(scalar_bytes));
        write_cells(&mut encoder, rows.uses);
        encoder.number(rows.blocks.len());
        for block in rows.blocks {
            encoder.number(block.clause);
            for column in &block.columns {
                encoder.number(column.planes().map(|(plane, _)| 1 << plane).sum());
                column.planes().for_each(|(_, cells)| write_cells(&mut encoder, cells));
            }
        }
        let hash = blake3::hash(&encoder.0[RELEASE.len()..]);
        encoder.0.extend(hash.as_bytes());
        encoder.0
    }

    fn decode(decoder: &mut Decoder<'_>) -> Result<Self, FileError> {
        let damaged = || FileError::Damaged("a job");
        let length = decoder.number()? as usize;
        let header = Header::from_prefix(decoder.take(length)?)?;
        let (segments, index) = (header.segments(), decoder.number()? as usize);
        let Segment { circuit, geometry: g, .. } = segments.get(index).ok_or_else(damaged)?;
        let (key, share, share_blind) = (decoder.array()?, decoder.scalar()?, decoder.scalar()?);
        let published = (0..g.published_points()).map(|_| decoder.scalar());
        let published: Vec<Fr> = published.collect::<Result<_, _>>()?;
        let uses = read_cells(decoder, g.fixed_facts)?;
        let mut blocks = Vec::new();
        for _ in 0..decoder.number()?.min(1 << g.log_blocks()) {
            let clause = decoder.number()? as usize;
            let cells = &circuit.clauses.get(clause).ok_or_else(damaged)?.cells;
            let columns = cells.iter().map(|_| read_column(decoder, 1 << g.log_block));
            blocks.push(Block { clause, columns: columns.collect::<Result<_, _>>()? });
        }
        decoder.finish()?;
        let seed = Seed { key, share, share_blind, published };
        Ok(Self { header, segments, index, seed, blocks, uses })
    }
}

/// What tells a segment that the commitments with this hash are the ones to answer.
pub(crate) fn seal(seed: &Seed, commitments: blake3::Hash) -> blake3::Hash {
    let key = blake3::derive_key("treeproof job seal", &seed.key);
    blake3::keyed_hash(&key, commitments.as_bytes())
}

/// A bit for each plane that is not empty, and then those planes.
fn read_column(decoder: &mut Decoder<'_>, rows: usize) -> Result<Column, FileError> {
    let filled = decoder.number()? as usize;
    let planes = (0..Column::MAX_PLANES).take_while(|plane| filled >> plane > 0);
    let planes = planes.map(|plane| read_cells(decoder, rows * (filled >> plane & 1)));
    Ok(Column::from_planes(planes.collect::<Result<Vec<_>, _>>()?))
}
