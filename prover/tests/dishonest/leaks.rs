//! What the real prover sends is blinded, and its header does not depend on a secret.

use std::collections::HashSet;
use std::sync::{Arc, LazyLock, Mutex};

use ark_bn254::{Fr, G1Projective};
use ark_ff::{AdditiveGroup, PrimeField};
use treeproof_prover::{Opening, Options, Plan, Witness};
use treeproof_verifier::Field;
use treeproof_verifier::protocol::{Merlin, Oracle, verify_with};
use treeproof_vm::{Evaluator, Format, NodeId, Rules, Store};

use crate::forge::IDENTITY;
use crate::naive::curve::spell_point;
use crate::naive::{Message, Sponge, Transcript, file};

fn plan(store: &mut Store, inputs: Vec<Witness>, options: &Options) -> Plan {
    let terms: Vec<NodeId> = inputs.iter().map(Witness::term).collect();
    let (outcome, trace) =
        Evaluator::new(Rules::Triage).trace(store, terms[0], &terms[1..]).unwrap();
    Plan::new(store, Rules::Triage, inputs, outcome.result, trace, options).unwrap()
}

/// The real oracle, which notes what the verifier reads.
#[derive(Clone, Default)]
struct Listener {
    merlin: Merlin,
    segment: Option<usize>,
    heard: Arc<Mutex<Vec<Message>>>,
}

impl Oracle for Listener {
    fn absorb(&mut self, field: Field, bytes: &[u8]) {
        self.merlin.absorb(field, bytes);
        let message = Message { segment: self.segment, field, bytes: bytes.to_vec() };
        self.heard.lock().unwrap().push(message);
    }

    fn fork(&self, segment: usize) -> Self {
        Self {
            merlin: self.merlin.fork(segment),
            segment: Some(segment),
            heard: self.heard.clone(),
        }
    }

    fn squeeze(&mut self, label: &'static str) -> [u8; 64] {
        self.merlin.squeeze(label)
    }
}

/// Proofs of one statement with one witness, made side by side on the threads of one pool. Three
/// of their four segments are padding.
static PROOFS: LazyLock<[Vec<Message>; 2]> = LazyLock::new(|| {
    let store = &mut Store::new();
    let tree = Format::Term.read(store, IDENTITY).unwrap();
    let committed = Witness::Committed(
        tree,
        Opening::of_version(store, tree, treeproof_verifier::Version::One).unwrap().into(),
    );
    let options = Options { pad: Some(256), log_segment: Some(6), ..Options::default() };
    let inputs = vec![Witness::Secret(tree), committed];
    let [first, second] = [(); 2].map(|()| plan(store, inputs.clone(), &options));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    pool.join(|| messages(first), || messages(second)).into()
});

fn messages(plan: Plan) -> Vec<Message> {
    let (bytes, listener) = (plan.prove(&|_| {}).unwrap(), Listener::default());
    verify_with(&bytes, listener.clone()).unwrap();
    let mut messages = listener.heard.lock().unwrap().clone();
    messages.sort_by_key(|message| message.segment);
    assert_eq!(file(&messages), bytes, "the verifier absorbs every byte, in order");
    messages
}

/// Every scalar and point after the header, in both proofs.
fn elements() -> impl Iterator<Item = (Field, &'static [u8])> {
    let messages = PROOFS.iter().flat_map(|messages| &messages[4..]);
    messages.flat_map(|message| message.bytes.chunks(32).map(|bytes| (message.field, bytes)))
}

/// An unblinded commitment, multiplicity column or sum would repeat in the other proof, or in
/// another segment of padding. So would anything blinded with randomness that two threads share.
#[test]
fn no_scalar_or_point_repeats_within_a_proof_or_between_two() {
    assert_eq!(PROOFS[0][..4], PROOFS[1][..4]);
    let zeros = [vec![0; 32], spell_point(G1Projective::ZERO)];
    let mut seen: HashSet<&[u8]> = zeros.iter().map(|zero| &zero[..]).collect();
    for (field, bytes) in elements() {
        assert!(seen.insert(bytes), "{field:?}");
    }
    assert_eq!(
        elements().map(|(field, _)| field).collect::<HashSet<_>>().len(),
        crate::plain_fields().count() - 4
    );
}

/// In a segment of padding, `sum = 0`, `Q = 1` and so on. A pad that was used twice, or not at
/// all, would leave two scalars close to each other, or one close to zero.
#[test]
fn no_two_scalars_share_a_pad() {
    let is_scalar =
        |field| [Field::Sum, Field::Factor, Field::Sacrifice, Field::Round].contains(&field);
    let scalars = elements().filter(|&(field, _)| is_scalar(field));
    let scalars = scalars.map(|(_, bytes)| Fr::from_le_bytes_mod_order(bytes));
    let mut scalars: Vec<Fr> = scalars.chain([Fr::ZERO]).collect();
    scalars.sort();
    assert!(scalars.windows(2).all(|pair| pair[1] - pair[0] > Fr::from(u128::MAX)));
}

/// Without its spare pad, `σ/ρ` would be the pad of the first factor.
#[test]
fn the_check_of_a_product_does_not_uncover_a_factor() {
    let mut uncovered = HashSet::new();
    for messages in PROOFS.iter() {
        let mut transcript = Transcript::new(Sponge::default());
        for Message { field, bytes, .. } in messages.iter().filter(|m| m.segment.is_none()) {
            transcript.send(*field, bytes.clone());
        }
        let [.., rho] = ["alpha", "gamma", "rho"].map(|label| transcript.challenge(label));
        for product in messages.windows(3).filter(|three| three[2].field == Field::Sacrifice) {
            let [x, _, sigma] = [0, 1, 2].map(|i| Fr::from_le_bytes_mod_order(&product[i].bytes));
            assert!(uncovered.insert(x - sigma / rho));
        }
    }
    assert!(!uncovered.is_empty());
}

#[test]
fn a_commitment_to_a_small_value_does_not_show_its_padding() {
    let bytes = Opening::new(&Store::new(), NodeId::LEAF).unwrap().commitment().to_bytes();
    let points: HashSet<&[u8]> = bytes[11..].chunks(32).collect();
    assert_eq!(points.len(), 32);
    assert!(!points.contains(&spell_point(G1Projective::ZERO)[..]));
}

/// `K result (secret △)`, for secrets that differ in size, in depth, in the calls that they make,
/// and in whether they hold the result.
#[test]
fn no_id_result_rank_or_size_of_a_secret_shows() {
    let result = "t (t t t) (t (t t))";
    let program = format!("t (t (t t (t t ({result})))) (t (t ({IDENTITY})) (t t t))");
    let tower = (0..12).fold("t".to_owned(), |below, _| format!("t (t ({below})) (t t t)"));
    let options = Options { pad: Some(256), ..Options::default() };
    let mut rows = HashSet::new();
    let shown = ["t", "t t", IDENTITY, result, &tower].map(|secret| {
        // The secret comes first in the store, so the public terms' places in it differ too.
        let store = &mut Store::new();
        let [secret, program] = [secret, &program].map(|t| Format::Term.read(store, t).unwrap());
        let plan = plan(store, vec![Witness::Public(program), Witness::Secret(secret)], &options);
        rows.insert(plan.rows());
        let messages = messages(plan);
        let lengths: Vec<_> = messages.iter().map(|m| (m.field, m.bytes.len())).collect();
        (file(&messages[..4]), lengths)
    });
    assert!(rows.len() >= 4, "the runs differ");
    assert!(shown.iter().all(|own| *own == shown[0]));
}
