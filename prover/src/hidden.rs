//! Writing a proof, with a pad on every message that depends on the tables.

use ark_bn254::{Fr, G1Affine};
use treeproof_verifier::Field;
use treeproof_verifier::protocol::{Geometry, Merlin, Oracle, point_bytes, scalar_bytes};

use crate::blinding::Randomness;

/// The bytes written so far, and their transcript.
#[derive(Default)]
pub(crate) struct Writer {
    pub bytes: Vec<u8>,
    pub oracle: Merlin,
}

impl Writer {
    pub fn send(&mut self, field: Field, bytes: &[u8]) {
        self.oracle.absorb(field, bytes);
        self.bytes.extend(bytes);
    }

    pub fn scalar(&mut self, field: Field, scalar: Fr) {
        self.send(field, &scalar_bytes(scalar));
    }

    pub fn points(&mut self, field: Field, points: &[G1Affine]) {
        self.send(field, &points.iter().copied().flat_map(point_bytes).collect::<Vec<u8>>());
    }
}

/// The pads of one segment.
pub(crate) struct Pads {
    /// `[a, b, ab, a', a'b]`
    products: Vec<[Fr; 5]>,
    messages: Vec<Fr>,
}

impl Pads {
    pub fn new(geometry: &Geometry, randomness: &mut Randomness) -> Self {
        let products = (0..geometry.products()).map(|_| {
            let [a, b, spare] = [(); 3].map(|()| randomness.scalar());
            [a, b, a * b, spare, spare * b]
        });
        Self { products: products.collect(), messages: randomness.scalars(geometry.messages()) }
    }

    /// The vector that is committed to.
    pub fn to_vec(&self) -> Vec<Fr> {
        [self.products.as_flattened(), &self.messages].concat()
    }
}

/// Sends messages under their pads, using each pad once.
pub(crate) struct Channel<'a> {
    writer: &'a mut Writer,
    rho: Fr,
    products: std::slice::Iter<'a, [Fr; 5]>,
    messages: std::slice::Iter<'a, Fr>,
}

impl<'a> Channel<'a> {
    pub fn new(writer: &'a mut Writer, pads: &'a Pads, rho: Fr) -> Self {
        Self { writer, rho, products: pads.products.iter(), messages: pads.messages.iter() }
    }

    pub fn challenge(&mut self, label: &'static str) -> Fr {
        self.writer.oracle.challenge(label)
    }

    pub fn send(&mut self, field: Field, message: Fr) {
        let pad = self.messages.next().expect("the geometry counts every message");
        self.writer.scalar(field, message + pad);
    }

    /// Sends two values that the verifier will multiply.
    pub fn product(&mut self, left: Fr, right: Fr) {
        let [a, b, _, spare, _] = self.products.next().expect("the geometry counts every product");
        self.writer.scalar(Field::Factor, left + a);
        self.writer.scalar(Field::Factor, right + b);
        self.writer.scalar(Field::Sacrifice, self.rho * a + spare);
    }
}
