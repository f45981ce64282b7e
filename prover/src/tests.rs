//! The argument on a small circuit of its own, with gates, wide cells and fixed facts.

use std::collections::HashSet;

use ark_bn254::G1Projective;
use ark_ec::{AffineRepr, CurveGroup};
use treeproof_circuit::{
    Affine, Assignment, Block, Bus, Circuit, Column, Fact, Id, Input, Kind, Statement, Table,
    Tables, check,
};
use treeproof_verifier::protocol::{Decoder, Family, Merlin, verify_on};
use treeproof_verifier::{Error, Header, Shape, Version};
use treeproof_vm::Rules;

use crate::secrets::{Secrets, Seed};
use crate::{Backend, proof, segment};

/// Fixed facts answer the statement. Some blocks multiply words, some square their positions, and
/// some have no gates. All look up a small number.
fn products(shape: Shape) -> (Header, Tables) {
    let inputs = vec![Input::Public(Id::K)];
    let statement = Statement::new(Rules::Original, vec![[Id::LEAF; 2]], inputs, Id::K).unwrap();
    let mut circuit = Circuit::default();
    circuit.fixed.extend((0..600).map(|n| Fact::new(Bus::Gap, [n << 70])));
    circuit.fixed.extend(statement.demands());
    for k in 0..3 {
        circuit.add(Kind::Gaps, |row| {
            let [n, a, b, c] = row.wides(["n", "a", "b", "c"], 4);
            row.look_up(Bus::Gap, [n]);
            if k == 0 {
                row.product(a, b, c);
                row.sum_of_products([[a + 1, b], [Affine::from(2), a]], c + b + a * 2);
            } else if k == 1 {
                row.product(Affine::ROW, Affine::ROW, c);
            }
        });
    }
    let log_block = shape.geometry(&circuit).log_block;
    let mut fixed_uses = [vec![0; 600], vec![1; 2]].concat();
    let blocks = (0..3 * (shape.rows() >> log_block) / 4).map(|block| {
        let (clause, rows) =
            (block % 3, (block << log_block) as u128..((block + 1) << log_block) as u128);
        rows.clone().for_each(|row| fixed_uses[row as usize * 37 % 600] += 1);
        let cells = |row: u128| {
            let (a, b) = (u128::from(u64::MAX) - row, row << 40);
            [(row * 37 % 600) << 70, a, b, if clause == 0 { a * b } else { row * row }]
        };
        let column = |c: usize| Column::from_cells(rows.clone().map(move |row| cells(row)[c]));
        Block { clause, columns: (0..4).map(column).collect() }
    });
    let run = Table { blocks: blocks.collect(), circuit, log_block, fixed_uses };
    let header =
        Header { version: Version::Two, shape, statement, commitments: vec![], context: None };
    (header, Tables { run, committed: Vec::new() })
}

fn verdict(backend: Backend, header: &Header, tables: &Tables) -> Result<(), Error> {
    let proof = proof::prove(backend, header, tables, &[], &|_| {}, &|| false).unwrap();
    verify_on(&proof, Merlin::default(), |_| tables.run.circuit.clone()).map(drop)
}

#[test]
fn gates_wide_cells_and_fixed_facts_prove_in_any_shape() {
    for (backend, (rows, segment)) in
        Backend::available().into_iter().cycle().zip([(16, 15), (6, 6), (11, 11)])
    {
        let (header, tables) = products(Shape::new(rows, segment).unwrap());
        assert_eq!(check(&header.statement, &[Assignment::from(&tables.run)]), Ok(()));
        assert_eq!(verdict(backend, &header, &tables), Ok(()), "{backend}");
    }
}

#[test]
fn a_wrong_product_or_a_wrong_count_of_uses_fails() {
    let (backend, (header, honest)) =
        (Backend::available()[0], products(Shape::new(12, 12).unwrap()));
    let mut tables = honest.clone();
    tables.run.blocks[3].columns[3] = vec![1; 4].into();
    assert_eq!(verdict(backend, &header, &tables), Err(Error::Opening));
    let mut tables = honest;
    tables.run.fixed_uses.swap(0, 600);
    assert_eq!(verdict(backend, &header, &tables), Err(Error::Unbalanced));
}

/// Pads and shares are random, so a point that lacked its blind would not repeat. It takes the
/// vectors to see the blind.
#[test]
fn the_uses_the_pads_and_the_share_have_fresh_blinds() {
    let (backend, (header, tables)) =
        (Backend::available()[0], products(Shape::new(7, 6).unwrap()));
    let segments = header.segments_of(tables.run.circuit.clone());
    let (rows, mut blindings) = (proof::cut(&segments, &tables)[0], HashSet::new());
    for _ in 0..2 {
        let secrets = Secrets::new(&rows.segment.geometry, &Seed::draw(2, &[]).unwrap()[0]);
        let bytes = segment::commit(backend, rows, &secrets, false);
        let sent = Decoder(&bytes[bytes.len() - 96..]).points(3).unwrap();
        let vectors = [
            (Family::Uses, rows.uses[512..].iter().map(|&uses| uses.into()).collect()),
            (Family::Pads, secrets.pads.to_vec()),
            (Family::Share, vec![secrets.share]),
        ];
        for (point, (family, vector)) in sent.into_iter().zip(vectors) {
            let bare: G1Projective = backend.msm(&family.generators(vector.len()), &vector);
            let blinding = (point - bare).into_affine();
            assert!(!blinding.is_zero() && blindings.insert(blinding), "{family:?}");
        }
    }
}
