//! The Plonky3 configuration, and proving and verifying with it.

use std::error::Error;

use p3_batch_stark::{BatchProof, ProverData, StarkInstance, prove_batch, verify_batch};
use p3_blake3::Blake3;
use p3_challenger::{HashChallenger, SerializingChallenger32};
use p3_commit::ExtensionMmcs;
use p3_dft::Radix2DFTSmallBatch;
use p3_field::PrimeCharacteristicRing;
use p3_field::extension::BinomialExtensionField;
use p3_fri::{FriParameters, HidingFriPcs, TwoAdicFriPcs};
use p3_koala_bear::KoalaBear;
use p3_matrix::dense::RowMajorMatrix;
use p3_merkle_tree::{MerkleTreeHidingMmcs, MerkleTreeMmcs};
use p3_symmetric::{CompressionFunctionFromHasher, SerializingHasher};
use p3_uni_stark::StarkConfig;
use rand::rngs::StdRng;

use crate::air::{Piece, Table};
use crate::eval::Machine;
use crate::timed;

pub type F = KoalaBear;
type Ext = BinomialExtensionField<F, 4>;
type Dft = Radix2DFTSmallBatch<F>;
type Hash = SerializingHasher<Blake3>;
type Compress = CompressionFunctionFromHasher<Blake3, 2, 32>;
type Challenger = SerializingChallenger32<F, HashChallenger<u8, Blake3, 32>>;
type PlainMmcs = MerkleTreeMmcs<F, u8, Hash, Compress, 2, 32>;
type HidingMmcs = MerkleTreeHidingMmcs<F, u8, Hash, Compress, StdRng, 2, 32, 4>;

const LOG_BLOWUP: usize = 1;
/// The hiding PCS needs 2 * (queries + 8) rows.
const MIN_HEIGHT: usize = 256;

// Grinding before the other challenges makes up for the extension having only 124 bits.
fn fri<M>(mmcs: M) -> FriParameters<ExtensionMmcs<F, Ext, M>> {
    FriParameters {
        log_blowup: LOG_BLOWUP,
        log_final_poly_len: 6,
        max_log_arity: 3,
        num_queries: 88,
        batch_proof_of_work_bits: 12,
        commit_proof_of_work_bits: 6,
        query_proof_of_work_bits: 16,
        mmcs: ExtensionMmcs::new(mmcs),
    }
}

fn config<Pcs: Clone>(pcs: Pcs) -> StarkConfig<Pcs, Ext, Challenger> {
    StarkConfig::new(pcs, Challenger::from_hasher(vec![], Blake3))
        .with_lookup_proof_of_work_bits(8)
        .with_ood_proof_of_work_bits(6)
}

#[derive(Clone, Default)]
pub struct Trace {
    pub pieces: Vec<Piece>,
    pub matrices: Vec<RowMajorMatrix<F>>,
    pub public: Vec<Vec<F>>,
}

impl Trace {
    /// Pads each table to a power of two or, with `split`, to a sum of up to four of them.
    pub fn new(machine: Machine, root: [u32; 3], split: bool) -> Self {
        let mut trace = Self::default();
        for (table, mut cells) in Table::ALL.into_iter().zip(machine.cells) {
            let width = table.width();
            let rows = cells.len() / width;
            let unit = rows.next_power_of_two() / if split { 16 } else { 1 };
            let padded = rows.max(1).next_multiple_of(unit.max(MIN_HEIGHT));
            cells.resize(padded * width, 0);
            if table.is_indexed() {
                (rows..padded).for_each(|i| cells[i * width + 1] = i as u32);
            }
            let mut start = 0;
            while start < padded {
                let height = 1 << (padded - start).ilog2();
                let values = cells[start * width..][..height * width].iter();
                let values = values.map(|&v| F::from_u32(v)).collect();
                let public = if table == Table::Root { &root[..] } else { &[] };
                trace.pieces.push(Piece { table, start, height });
                trace.matrices.push(RowMajorMatrix::new(values, width));
                trace.public.push(public.iter().map(|&v| F::from_u32(v)).collect());
                start += height;
            }
        }
        trace
    }
}

pub struct Report {
    pub prove: f64,
    pub verify: f64,
    pub proof_bytes: usize,
}

/// Proves, serialises, deserialises and verifies. A proof that is rejected is an error.
pub fn prove_and_verify(trace: &Trace, zk: bool) -> Result<Report, Box<dyn Error>> {
    let Trace { pieces, matrices, public } = trace;
    let degree_bits: Vec<_> =
        pieces.iter().map(|p| p.height.ilog2() as usize + usize::from(zk)).collect();
    // Degree 3 puts two lookups in each column. With hiding, its larger quotient costs more.
    let degree = |p: &Piece| if !zk && matches!(p.table, Table::S | Table::Triage) { 3 } else { 2 };
    let degrees: Vec<_> = pieces.iter().map(degree).collect();
    let matrices: Vec<_> = matrices.iter().collect();

    // A macro, since a generic function would have to repeat all of Plonky3's trait bounds.
    macro_rules! run {
        ($pcs:expr) => {{
            let config = config($pcs);
            let data = ProverData::from_airs_and_degrees_with_lookup_budgets(
                &config,
                pieces,
                &degree_bits,
                &degrees,
                LOG_BLOWUP,
            )?;
            let instances = StarkInstance::new_multiple(pieces, &matrices, public);
            let (proof, prove) = timed(|| prove_batch(&config, &instances, &data));
            let bytes = postcard::to_allocvec(&proof?)?;
            let proof: BatchProof<_> = postcard::from_bytes(&bytes)?;
            // Node ids are unique only if the pieces have the heights that `start` assumes.
            if proof.degree_bits != degree_bits {
                return Err("rejected: wrong table heights".into());
            }
            let (verdict, verify) =
                timed(|| verify_batch(&config, pieces, &proof, public, &data.common));
            verdict.map_err(|e| format!("rejected: {e:?}"))?;
            Ok(Report { prove, verify, proof_bytes: bytes.len() })
        }};
    }
    let (hash, compress, dft) = (Hash::new(Blake3), Compress::new(Blake3), Dft::default());
    if zk {
        let mmcs = HidingMmcs::new(hash, compress, 0, rand::make_rng());
        run!(HidingFriPcs::new(dft, mmcs.clone(), fri(mmcs), 4, rand::make_rng::<StdRng>()))
    } else {
        let mmcs = PlainMmcs::new(hash, compress, 0);
        run!(TwoAdicFriPcs::new(dft, mmcs.clone(), fri(mmcs)))
    }
}
