//! The protocol from top to bottom.

use ark_bn254::Fr;
use treeproof_circuit::{Block, Tables};
use treeproof_kernels::Backend;
use treeproof_layout::Layout;
use treeproof_verifier::protocol::{Challenges, Geometry, Oracle, Segment};
use treeproof_verifier::{Field, Header};

use crate::blinding::Randomness;
use crate::hidden::Writer;
use crate::progress::Reporter;
use crate::rows::Rows;
use crate::segment::{self, Share};
use crate::{Error, Opening, Phase, Progress};

pub(crate) fn prove(
    backend: Backend,
    header: &Header,
    layout: Layout,
    openings: &[Opening],
    report: &dyn Fn(Progress),
) -> Result<Vec<u8>, Error> {
    report(Progress { phase: Phase::Tables, done: 0.0 });
    let segments = header.segments();
    let log_blocks: Vec<usize> =
        header.commitments.iter().map(|c| c.geometry().log_block).collect();
    let tables = layout.fill(segments[0].geometry.log_block, &log_blocks);
    let rows = cut(&segments, header.shape.segments(), &tables);
    let reporter = Reporter::new(report, &rows);

    let mut writer = Writer::default();
    header.messages().iter().for_each(|(field, bytes)| writer.send(*field, bytes));
    let fixed_blinds = std::iter::repeat_n(&[][..], header.shape.segments())
        .chain(openings.iter().map(Opening::blinds));
    let mut committed = Vec::new();
    for ((rows, fixed_blinds), share) in rows.iter().zip(fixed_blinds).zip(shares(rows.len())?) {
        reporter.enter(Phase::Commit, *rows);
        committed.push(segment::commit(backend, *rows, fixed_blinds, share)?);
    }
    for (index, segment::Committed { commitments, .. }) in committed.iter().enumerate() {
        writer.points(Field::CellCommitment, &commitments.cells);
        writer.points(Field::SelectorCommitment, &commitments.selectors);
        writer.points(Field::PadCommitment, &[commitments.pads]);
        if index + 1 < committed.len() {
            writer.points(Field::ShareCommitment, &[commitments.share]);
        }
    }

    let challenges = Challenges::draw(&mut writer.oracle);
    for (index, (rows, committed)) in rows.iter().zip(committed).enumerate() {
        let (oracle, enter) = (writer.oracle.fork(index), |phase| reporter.enter(phase, *rows));
        writer.bytes.extend(segment::prove(
            backend,
            *rows,
            committed,
            &challenges,
            oracle,
            &enter,
        )?);
    }
    Ok(writer.bytes)
}

/// Hands each segment its blocks: first those of the run, then one table for each commitment.
fn cut<'a>(segments: &'a [Segment], of_run: usize, tables: &'a Tables) -> Vec<Rows<'a>> {
    let geometry: Geometry = segments[0].geometry;
    let padding = std::iter::repeat::<&[Block]>(&[]);
    let run = tables.run.blocks.chunks(1 << geometry.log_blocks()).chain(padding).take(of_run);
    let blocks = run.chain(tables.committed.iter().map(|table| table.blocks.as_slice()));
    segments.iter().zip(blocks).map(|(segment, blocks)| Rows { segment, blocks }).collect()
}

/// Random shares that add up to zero.
fn shares(count: usize) -> Result<Vec<Share>, Error> {
    let mut randomness = Randomness::new()?;
    let [values, blinds] = [(); 2].map(|()| {
        let mut scalars = randomness.scalars(count - 1);
        scalars.push(-scalars.iter().sum::<Fr>());
        scalars
    });
    Ok(values.into_iter().zip(blinds).map(|(value, blind)| Share { value, blind }).collect())
}
