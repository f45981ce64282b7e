//! The simulator of `docs/protocol.md`. It sees a header, and no tables.

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::CurveGroup;
use ark_ff::{AdditiveGroup, Field as _};
use treeproof_circuit::{Circuit, Id, Input, Statement};
use treeproof_verifier::protocol::{
    Challenges, Commitments, LinearClaim, Reader, Segment, verify_on,
};
use treeproof_verifier::{Context, Error, Field, Header, Shape, Version, inspect};
use treeproof_vm::Rules;

use crate::gates::GATED;
use crate::honest::{FULL, falsehood};
use crate::naive::curve::{Dice, GENERATORS, VALUE, msm};
use crate::naive::linear::power;
use crate::naive::opening::Bases;
use crate::naive::{Fingerprints, Message, Prover, Sponge, Transcript, file};
use crate::versions::hiding;

/// A transcript, and the oracle in which its last challenge is programmed.
fn simulate(header: &Header, circuit: &Circuit, dice: &mut Dice) -> (Vec<Message>, Sponge) {
    let c = dice.scalar();
    let oracle = Sponge::default().programmed("response", c);
    let mut transcript = Transcript::new(oracle.clone());
    header.messages().into_iter().for_each(|(field, bytes)| transcript.send(field, bytes));
    let segments = header.segments_of(circuit.clone());
    let commitments = commit(&mut transcript, &segments, dice);
    let [alpha, gamma, rho] = ["alpha", "gamma", "rho"].map(|label| transcript.challenge(label));

    let demands = header.statement.demands();
    let total: Fr = demands.map(|fact| Fr::ONE / Fingerprints { alpha, gamma }.of(fact)).sum();
    let mut sums: Vec<Fr> = segments[1..].iter().map(|_| dice.scalar()).collect();
    sums.push(total - sums.iter().sum::<Fr>());

    for (index, segment) in segments.iter().enumerate() {
        let mut fork = transcript.fork(index);
        // Which fields the scalars belong to does not matter to someone who makes them all up.
        let start = fork.oracle.clone();
        fork.scalar(Field::Sum, sums[index]);
        for _ in 0..3 * segment.geometry.products() + segment.geometry.messages() {
            fork.scalar(Field::Round, dice.scalar());
        }
        let bytes = file(&fork.messages);
        let mut reader = Reader::new(&bytes, start);
        let challenges = Challenges { alpha, gamma, rho };
        let (_, claim) = segment.reduce(&mut reader, &challenges).unwrap();
        fork.oracle = reader.oracle;
        open(&mut fork, &claim, &commitments[index], c, dice);
        transcript.messages.extend(fork.messages);
    }
    (transcript.messages, oracle)
}

fn commit(transcript: &mut Transcript, segments: &[Segment], dice: &mut Dice) -> Vec<Commitments> {
    let mut all: Vec<Commitments> = Vec::new();
    for Segment { geometry: g, published, .. } in segments {
        let mut send = |field, count| -> Vec<G1Affine> {
            let points: Vec<_> = (0..count).map(|_| dice.point()).collect();
            transcript.points(field, points.clone());
            G1Projective::normalize_batch(&points)
        };
        let cells = send(Field::CellCommitment, (g.columns - g.published_columns) * g.stretches());
        let selectors = send(Field::SelectorCommitment, g.clauses);
        let uses = (g.fixed_facts > 0).then(|| send(Field::UseCommitment, g.use_stretches()));
        let pads = send(Field::PadCommitment, 1)[0];
        let share = match all.len() + 1 < segments.len() {
            true => send(Field::ShareCommitment, 1)[0],
            false => (-all.iter().map(|other| other[3][0]).sum::<G1Projective>()).into_affine(),
        };
        all.push(
            [[&published[..], &cells].concat(), selectors, vec![pads], vec![share]]
                .into_iter()
                .chain(uses)
                .collect(),
        );
    }
    all
}

/// Makes up the folds and the responses, and solves `z₁B + z₂H = A + cC` for `A`.
fn open(
    transcript: &mut Transcript,
    claim: &LinearClaim,
    points: &Commitments,
    c: Fr,
    dice: &mut Dice,
) {
    let [xi, zeta] = ["xi", "zeta"].map(|label| transcript.challenge(label));
    let parts = claim.parts.iter().map(|part| (part.family.first(0).start, &part.weights[..]));
    let mut bases = Bases::join(parts.collect(), xi, zeta);
    let mut joined = G1Projective::ZERO
        + GENERATORS[VALUE] * (zeta * power(xi, claim.parts.len() - 1) * claim.value);
    for (j, part) in claim.parts.iter().enumerate() {
        joined += msm(&points[j], &part.scalars) * power(xi, j);
    }
    while bases.count() > 1 {
        let [left, right] = [(); 2].map(|()| dice.point());
        [left, right].into_iter().for_each(|point| transcript.points(Field::Fold, [point]));
        let x = transcript.fold_challenge();
        bases.fold(x);
        joined += left * x + right * (Fr::ONE / x);
    }
    let [z1, z2] = [(); 2].map(|()| dice.scalar());
    transcript.points(Field::Announcement, [bases.commit(0, &[z1], z2) - joined * c]);
    [z1, z2].into_iter().for_each(|z| transcript.scalar(Field::Response, z));
}

#[test]
fn simulated_transcripts_are_accepted_with_the_programmed_oracle_only() {
    let of_falsehood = |log_rows, log_segment| Header {
        shape: Shape::new(log_rows, log_segment).unwrap(),
        statement: falsehood().claim.statement().unwrap(),
        commitments: Vec::new(),
        context: None,
        version: Version::Two,
    };
    let with_commitment = inspect(&file(&FULL.messages)).unwrap();
    let hidden = inspect(&file(&Prover::default().prove(&hiding("t", "t")).messages)).unwrap();
    let small = of_falsehood(6, 6);
    let (nodes, inputs) = (vec![[Id::LEAF; 2]], vec![Input::Secret]);
    let jets = Statement::with_jets(Rules::Triage, nodes, Vec::new(), inputs, Some(Id::K));
    let headers = [
        Header { version: Version::One, ..small.clone() },
        of_falsehood(12, 11),
        with_commitment,
        Header { context: Some(Context::of(b"nonce")), ..hidden },
        Header { statement: jets.unwrap(), ..small },
    ];
    let own = headers.map(|header| (Circuit::of_statement(&header.statement), header));
    for (circuit, header) in own.into_iter().chain([(GATED.clone(), of_falsehood(8, 7))]) {
        let (messages, oracle) = simulate(&header, &circuit, &mut Dice::new(2));
        let verdict = |oracle| verify_on(&file(&messages), oracle, |_| circuit.clone());
        assert_eq!(verdict(oracle), Ok(header));
        assert_eq!(verdict(Sponge::default()), Err(Error::Opening));
    }
}
