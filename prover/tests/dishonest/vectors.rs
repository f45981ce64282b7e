//! The numbers in `docs/protocol.md` are the verifier's.

use std::sync::{Arc, Mutex};

use ark_bn254::Fr;
use ark_ff::PrimeField;
use treeproof_circuit::{Bus, Circuit};
use treeproof_verifier::protocol::{Family, Geometry, Oracle, point_bytes, verify_with};
use treeproof_verifier::{Field, Shape};
use treeproof_vm::Rules;

use crate::naive::Sponge;

const MANUAL: &str = include_str!("../../../docs/protocol.md");

/// A challenge's label and bytes.
type Drawn = (&'static str, [u8; 64]);

/// The naive oracle, which notes the first challenge of each name.
#[derive(Clone, Default)]
struct Recorder(Sponge, Arc<Mutex<Vec<Drawn>>>);

impl Oracle for Recorder {
    fn absorb(&mut self, field: Field, bytes: &[u8]) {
        self.0.absorb(field, bytes);
    }

    fn fork(&self, segment: usize) -> Self {
        Self(self.0.fork(segment), self.1.clone())
    }

    fn squeeze(&mut self, label: &'static str) -> [u8; 64] {
        let (bytes, mut drawn) = (self.0.squeeze(label), self.1.lock().unwrap());
        if drawn.iter().all(|earlier| earlier.0 != label) {
            drawn.push((label, bytes));
        }
        bytes
    }
}

#[test]
fn the_manual_has_the_generators_and_the_challenges_of_a_fixture() {
    let recorder = Recorder::default();
    let proof = include_bytes!("../../../tests/fixtures/v1/public-original.proof");
    verify_with(proof, recorder.clone()).unwrap();
    let mut lines = Vec::new();
    for (name, family) in [("H", Family::Blinding), ("U", Family::Value)] {
        let hex = point_bytes(family.generator()).map(|byte| format!("{byte:02x}")).concat();
        lines.push(format!("{name:9}{hex}"));
    }
    for &(label, mut bytes) in recorder.1.lock().unwrap().iter() {
        if label == "fold" {
            bytes[15] |= 0x80;
            bytes[16..].fill(0);
        }
        lines.push(format!("{label:9}{}", Fr::from_le_bytes_mod_order(&bytes)));
    }
    let vectors = lines.join("\n");
    assert!(MANUAL.contains(&vectors), "\n{vectors}");
}

#[test]
fn the_manual_has_the_challenges_that_jets_add() {
    let recorder = Recorder::default();
    let proof = include_bytes!("../../../tests/fixtures/v2/vectors.proof");
    verify_with(proof, recorder.clone()).unwrap();
    let drawn = recorder.1.lock().unwrap();
    let lines = ["alpha", "delta", "nu", "omega"].map(|label| {
        let (_, bytes) = drawn.iter().find(|drawn| drawn.0 == label).unwrap();
        format!("{label:9}{}", Fr::from_le_bytes_mod_order(bytes))
    });
    assert!(MANUAL.contains(&lines.join("\n")), "\n{}", lines.join("\n"));
}

#[test]
fn the_manual_has_the_number_of_every_bus() {
    let entries =
        Bus::ALL.map(|bus| format!("{:2} {:10}", bus as u8, format!("{bus:?}").to_lowercase()));
    let lines: Vec<_> =
        entries.chunks(7).map(|line| line.join(" ").trim_end().to_owned()).collect();
    assert!(MANUAL.contains(&lines.join("\n")), "\n{}", lines.join("\n"));
}

#[test]
fn the_manual_has_the_sizes_of_every_circuit() {
    for rules in [Rules::Original, Rules::Triage] {
        let circuits =
            [("plain", Circuit::of_run(rules)), ("with jets", Circuit::with_jets(rules))];
        for (name, circuit) in circuits {
            let start = format!("| {name}, {rules} |");
            let line = MANUAL.lines().find_map(|line| line.strip_prefix(&start)).unwrap();
            let found =
                line.split('|').filter_map(|cell| cell.trim().replace(',', "").parse().ok());
            let geometry = Shape::new(6, 6).unwrap().geometry(&circuit);
            let g = Geometry { fixed_facts: circuit.fixed.len(), ..geometry };
            let mut sizes = vec![g.columns, g.clauses, g.log_slots, g.log_clauses];
            sizes.extend(g.log_products.into_iter().chain([g.fixed_facts, g.use_stretches()]));
            sizes.extend((g.fixed_facts > 0).then(|| g.log_use_stretches()));
            assert_eq!(found.collect::<Vec<usize>>(), sizes, "{start}");
        }
    }
}
