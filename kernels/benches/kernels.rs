//! The cost of each kernel on every backend, beside arkworks, as the best of several runs.
//!
//! It runs on one thread unless `RAYON_NUM_THREADS` is set. An argument picks the kernels whose
//! names contain it. In brackets is the cost in that column's field multiplications.

use std::hint::black_box;
use std::time::Instant;

use ark_bn254::{Fr, G1Affine, G1Projective};
use ark_ec::scalar_mul::ScalarMul;
use ark_ec::{CurveGroup, VariableBaseMSM};
use ark_ff::{AdditiveGroup, UniformRand};
use ark_std::rand::rngs::StdRng;
use ark_std::rand::{Rng, SeedableRng};
use treeproof_kernels::{Backend, Linear, Run, Strip};

const WIDTH: usize = 1 << 14;
const LOG_LEN: usize = 11;
const LEN: usize = 1 << LOG_LEN;

/// Nanoseconds for each of the `units` that `work` does.
fn time<T>(units: usize, work: impl Fn() -> T) -> f64 {
    let (begun, mut runs, mut best) = (Instant::now(), 0, f64::INFINITY);
    while runs < 3 || begun.elapsed().as_millis() < 200 {
        let start = Instant::now();
        black_box(work());
        (runs, best) = (runs + 1, best.min(start.elapsed().as_secs_f64()));
    }
    best * 1e9 / units as f64
}

struct Report {
    filter: String,
    /// A multiplication on each backend, and then in arkworks.
    floors: Vec<f64>,
}

impl Report {
    /// Prints a line. The first is always printed, and is the measure of the others.
    fn line(&mut self, name: &str, ours: impl Fn(Backend) -> f64, ark: Option<&dyn Fn() -> f64>) {
        if !self.floors.is_empty() && !name.contains(&self.filter) {
            return;
        }
        let mut costs: Vec<f64> = Backend::available().into_iter().map(ours).collect();
        costs.extend(ark.map(|ark| ark()));
        if self.floors.is_empty() {
            self.floors.clone_from(&costs);
        }
        let cell = |(cost, floor)| format!("{:>20}", format!("{cost:.1} ({:.1})", cost / floor));
        println!("{name:<36}{}", costs.iter().zip(&self.floors).map(cell).collect::<String>());
    }
}

fn floors(report: &mut Report, bases: &[G1Affine], scalars: &[Fr]) {
    let (values, factor) = (&scalars[..256], scalars[256]);
    let multiply = || {
        let mut values = values.to_vec();
        (0..8192).for_each(|_| values.iter_mut().for_each(|value| *value *= factor));
        values
    };
    report.line(
        "field multiplication",
        |backend| time(256 * 8192, || backend.multiply_repeatedly(values, factor, 8192)),
        Some(&|| time(256 * 8192, multiply)),
    );
    // arkworks has no batched addition, so its mixed addition stands in.
    let (points, steps) = (&bases[..1024], &bases[1024..2048]);
    report.line(
        "point addition",
        |backend| time(1024 * 256, || backend.add_repeatedly(points, steps, 256)),
        Some(&|| time(WIDTH, || bases.iter().sum::<G1Projective>())),
    );
}

fn commitments(report: &mut Report, bases: &[G1Affine], name: &str, cell: impl FnMut(u32) -> u32) {
    let cells: Vec<u32> = (0..128 * WIDTH as u32).map(cell).collect();
    let run = |(k, values)| Run { start: k * LEN, values };
    let rows: Vec<Vec<_>> =
        cells.chunks(WIDTH).map(|row| row.chunks(LEN).enumerate().map(run).collect()).collect();
    report.line(
        &format!("committed cell, {name}"),
        |backend| time(cells.len(), || backend.commit_rows(bases, &rows)),
        Some(&|| time(WIDTH, || G1Projective::msm_u32(bases, &cells[..WIDTH]))),
    );
}

fn full_scalars(report: &mut Report, bases: &[G1Affine], scalars: &[Fr]) {
    for count in [16, 128, WIDTH] {
        let (bases, scalars) = (&bases[..count], &scalars[..count]);
        report.line(
            &format!("MSM point, of {count}"),
            |backend| time(count, || backend.msm(bases, scalars)),
            Some(&|| time(count, || G1Projective::msm(bases, scalars))),
        );
    }
    let x = u128::MAX / 0x1234_5677 * 0x1000_0001;
    for count in [16, 2048] {
        let (low, high) = bases[..2 * count].split_at(count);
        report.line(
            &format!("folded base, of {count}"),
            |backend| time(count, || backend.fold_bases(low, high, x)),
            Some(&|| time(1, || high[0] * Fr::from(x) + low[0])),
        );
    }
    for count in [20, 2048] {
        report.line(
            &format!("multiple, of {count}"),
            |backend| time(count, || backend.multiples(bases[0], &scalars[..count])),
            Some(&|| time(count, || G1Projective::from(bases[0]).batch_mul(&scalars[..count]))),
        );
    }
}

/// Builds the trees and proves every layer.
fn prove(backend: Backend, strips: &[Strip], scalars: &[Fr]) {
    let mut forest = backend.fractions(strips, LOG_LEN);
    for v in 0..LOG_LEN {
        let mut layer = forest.descend(scalars[v], &scalars[..v], &scalars[..strips.len()]);
        for _ in 0..v {
            let (at_zero, leading) = layer.round();
            layer.bind(at_zero.unwrap_or_default() + leading);
        }
        black_box(layer.finish());
    }
}

fn columns(report: &mut Report, cells: &[u32], scalars: &[Fr]) {
    let columns: Vec<&[u32]> = cells.chunks(LEN).collect();
    // Denominators have three terms, and one strip in four has numerators.
    let strip = |s: usize| Strip {
        numerators: s.is_multiple_of(4).then_some(columns[2 * s]),
        denominators: Linear {
            constant: scalars[s],
            slope: Fr::ZERO,
            terms: (1..4).map(|k| (scalars[k], columns[2 * s + k])).collect(),
        },
    };
    let strips: Vec<_> = (0..1024).map(strip).collect();
    let leaves = strips.len() * LEN;
    report.line("GKR leaf", |backend| time(leaves, || prove(backend, &strips, scalars)), None);

    let dot = || columns[0].iter().zip(scalars).map(|(&c, w)| Fr::from(c) * w).sum::<Fr>();
    report.line(
        "cell of an inner product",
        |backend| time(cells.len(), || backend.dot_small(&scalars[..LEN], &columns)),
        Some(&|| time(LEN, dot)),
    );
    let row = |(values, &scalar)| (scalar, vec![Run { start: 0, values }]);
    let rows: Vec<_> = cells.chunks(WIDTH).zip(scalars).map(row).collect();
    report.line(
        "cell of a combination",
        |backend| time(cells.len(), || backend.combine_rows(WIDTH, &rows)),
        None,
    );
}

fn main() {
    if std::env::var_os("RAYON_NUM_THREADS").is_none() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
        pool.build_global().expect("no pool is running yet");
    }
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let report = &mut Report { filter, floors: Vec::new() };
    let names: String = Backend::available().iter().map(|name| format!("{name:>20}")).collect();
    println!("{:<36}{names}{:>20}", "ns (multiplications)", "arkworks");

    let rng = &mut StdRng::seed_from_u64(0);
    let scalars: Vec<Fr> = (0..WIDTH).map(|_| Fr::rand(rng)).collect();
    let bases = Backend::available()[0].multiples(G1Affine::rand(rng), &scalars);
    let bases = G1Projective::normalize_batch(&bases);
    floors(report, &bases, &scalars);
    commitments(report, &bases, "20 random bits", |_| rng.gen_range(0..1 << 20));
    commitments(report, &bases, "rising", |i| i + rng.gen_range(0..200));
    commitments(report, &bases, "16 values", |_| 54_321 * rng.gen_range(1..=16));
    commitments(report, &bases, "nine in ten are 1", |_| rng.gen_ratio(9, 10).into());
    full_scalars(report, &bases, &scalars);
    let cells: Vec<u32> = (0..2056 * LEN).map(|_| rng.gen_range(0..1 << 20)).collect();
    columns(report, &cells, &scalars);
}
