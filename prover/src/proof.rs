//! The protocol from top to bottom.

use treeproof_circuit::{Block, Tables};
use treeproof_kernels::Backend;
use treeproof_verifier::Header;
use treeproof_verifier::protocol::{Challenges, Decoder, ELEMENT, Oracle, Segment};

use crate::hidden::Writer;
use crate::progress::Watcher;
use crate::rows::Rows;
use crate::secrets::{Secrets, Seed};
use crate::{Error, Opening, Phase, Progress, segment};

pub(crate) fn prove(
    backend: Backend,
    header: &Header,
    tables: &Tables,
    openings: &[Opening],
    report: &dyn Fn(Progress),
    is_cancelled: &dyn Fn() -> bool,
) -> Result<Vec<u8>, Error> {
    let segments = header.segments_of(tables.run.circuit.clone());
    let rows = cut(&segments, tables);
    let watcher = Watcher::new(report, is_cancelled, &rows);

    let (mut all_secrets, mut commitments) = (Vec::new(), Vec::new());
    for (&own, seed) in rows.iter().zip(Seed::draw(header.shape.segments(), openings)?) {
        watcher.enter(Phase::Commit, own)?;
        let secrets = Secrets::new(&own.segment.geometry, &seed);
        let is_last = all_secrets.len() + 1 == rows.len();
        commitments.extend(segment::commit(backend, own, &secrets, is_last));
        all_secrets.push(secrets);
    }

    let (mut writer, challenges) = begin(header, &segments, &commitments)?;
    for (index, (&rows, secrets)) in rows.iter().zip(all_secrets).enumerate() {
        let oracle = writer.oracle.fork(index);
        writer.bytes.extend(segment::prove(backend, rows, secrets, &challenges, oracle, &watcher)?);
    }
    Ok(writer.bytes)
}

/// Writes the header and the commitments of all segments, and draws the challenges that they share.
pub(crate) fn begin(
    header: &Header,
    segments: &[Segment],
    commitments: &[u8],
) -> Result<(Writer, Challenges), Error> {
    let (mut writer, mut commitments) = (Writer::default(), Decoder(commitments));
    header.messages().iter().for_each(|(field, bytes)| writer.send(*field, bytes));
    for (index, segment) in segments.iter().enumerate() {
        let fields = segment.geometry.commitments(index + 1 == segments.len());
        for (field, count) in fields.into_iter().filter(|&(_, count)| count > 0) {
            writer.send(field, commitments.take(count * ELEMENT)?);
        }
    }
    commitments.finish()?;
    let challenges = Challenges::draw(&mut writer.oracle);
    Ok((writer, challenges))
}

/// Hands each segment its blocks: first those of the run, then one table for each commitment.
pub(crate) fn cut<'a>(segments: &'a [Segment], tables: &'a Tables) -> Vec<Rows<'a>> {
    let run = tables.run.blocks.chunks(1 << segments[0].geometry.log_blocks());
    let run = run.chain(std::iter::repeat::<&[Block]>(&[]));
    let committed = tables.committed.iter().map(|table| table.blocks.as_slice());
    let blocks = run.take(segments.len() - committed.len()).chain(committed);
    let rows = |(segment, blocks): (&'a Segment, _)| {
        let uses = &tables.run.fixed_uses[..segment.geometry.fixed_facts];
        Rows { segment, blocks, uses }
    };
    segments.iter().zip(blocks).map(rows).collect()
}
