//! Size classes, segments and backends.

use std::sync::Mutex;

use treeproof_prover::{Backend, Error, Options, Phase, Plan, Witness};
use treeproof_verifier::Header;
use treeproof_vm::{Evaluator, Rules, Store};

use crate::{busy_work, plan, prove};

fn planned(n: u32, options: Options) -> Result<Plan, Error> {
    let store = &mut Store::new();
    let inputs = vec![Witness::Public(busy_work(store, n))];
    plan(store, Evaluator::new(Rules::Triage), inputs, &options)
}

fn proved(n: u32, options: Options) -> Header {
    let store = &mut Store::new();
    let inputs = vec![Witness::Public(busy_work(store, n))];
    let (result, header) = prove(store, Evaluator::new(Rules::Triage), inputs, &options);
    let numbers: Vec<_> = (0..n).map(|i| store.nat(&i.into())).collect();
    assert_eq!(result, store.list(&numbers));
    header
}

#[test]
fn every_backend_proves_blocks_of_many_rows() {
    for backend in Backend::available() {
        let header = proved(1500, Options { backend: Some(backend), ..Options::default() });
        assert_eq!((header.shape.rows(), header.shape.segments()), (1 << 14, 1));
    }
}

#[test]
fn a_run_proves_in_segments_of_any_size() {
    for (n, log_segment, segments) in [(20, 6, 4), (1500, 12, 4)] {
        let header = proved(n, Options { log_segment: Some(log_segment), ..Options::default() });
        assert_eq!(header.shape.segments(), segments);
    }
}

#[test]
fn whole_segments_can_be_padding() {
    let header =
        proved(1, Options { pad: Some(1 << 13), log_segment: Some(11), ..Options::default() });
    assert_eq!((header.shape.rows(), header.shape.segments()), (1 << 13, 4));
}

#[test]
fn too_little_padding_is_refused_with_the_number_that_fits() {
    for n in [0, 30, 700] {
        let pad = |rows| planned(n, Options { pad: Some(rows), ..Options::default() });
        let Err(Error::Pad { needed, .. }) = pad(1) else { panic!("one row sufficed") };
        let unpadded = planned(n, Options::default()).unwrap();
        assert_eq!(needed, unpadded.rows());
        assert_eq!(pad(needed).unwrap().header(), unpadded.header());
        assert!(matches!(pad(needed - 1), Err(Error::Pad { .. })));
        assert!(matches!(pad(u64::MAX), Err(Error::Rows { .. })));
    }
}

#[test]
fn too_little_memory_is_refused_with_an_amount_that_suffices() {
    let within = |max_memory| planned(20_000, Options { max_memory, ..Options::default() });
    let Err(Error::Memory { needed, .. }) = within(1 << 20) else { panic!("1 MiB sufficed") };
    let (tight, free) = (within(needed).unwrap(), within(u64::MAX).unwrap());
    assert!(tight.memory() <= needed && tight.memory() < free.memory());
    assert!([2, 4, 8, 16].iter().all(|part| within(needed + needed / part).is_ok()));
    assert!(tight.header().shape.segments() > free.header().shape.segments());
}

#[test]
fn threads_are_given_up_before_a_run_is_refused() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
    pool.install(|| {
        let within = |max_memory| planned(3_000, Options { max_memory, ..Options::default() });
        let Err(Error::Memory { needed, .. }) = within(1 << 20) else { panic!("1 MiB sufficed") };
        let (tight, free) = (within(needed).unwrap(), within(u64::MAX).unwrap());
        assert!(tight.threads() < 8 && free.threads() == 8);
        let threads = tight.threads();
        let proof = tight.prove(&|_| assert_eq!(rayon::current_num_threads(), threads)).unwrap();
        treeproof_verifier::verify(&proof).unwrap();
    });
}

#[test]
fn the_segment_size_does_not_depend_on_the_run() {
    let options = Options { pad: Some(1 << 20), max_memory: 200 << 20, ..Options::default() };
    let [short, long] = [1, 20_000].map(|n| planned(n, options.clone()).unwrap().header().shape);
    assert!(short == long && short.segments() > 1);
}

#[test]
fn the_size_class_is_that_of_the_padding_even_for_a_run_that_just_overflows_it() {
    // With this much memory, the class above 2^16 has the smaller blocks, and so the less waste.
    let options = Options { pad: Some(1 << 16), max_memory: 64 << 20, ..Options::default() };
    let class = |n| planned(n, options.clone()).map(|plan| plan.header().shape.rows());
    let sizes: Vec<u32> = (0..20_000).collect();
    let first_refused = sizes.partition_point(|&n| class(n).is_ok()) as u32;
    assert_eq!(class(first_refused - 1).unwrap(), 1 << 16);
    assert!(matches!(class(first_refused), Err(Error::Pad { needed: 65_537.., .. })));
}

#[test]
fn segments_of_padding_count_towards_progress() {
    let (options, last_commit) = (Options::default(), Mutex::new(0.0));
    let plan = planned(1, Options { pad: Some(1 << 10), log_segment: Some(7), ..options }).unwrap();
    let openings = Mutex::new(Vec::new());
    let note = |progress: treeproof_prover::Progress| match progress.phase {
        Phase::Commit => *last_commit.lock().unwrap() = progress.done,
        Phase::Opening => openings.lock().unwrap().push(progress.done),
        _ => {}
    };
    plan.prove(&note).unwrap();
    let (openings, start) = (openings.into_inner().unwrap(), last_commit.into_inner().unwrap());
    assert!(openings.len() == 8 && openings[3] - start < 0.6 * (1.0 - start), "{openings:?}");
}

#[test]
fn progress_only_goes_forward() {
    let reports = Mutex::new(Vec::new());
    let plan = planned(20, Options { log_segment: Some(7), ..Options::default() }).unwrap();
    plan.prove(&|progress| reports.lock().unwrap().push(progress)).unwrap();
    let reports = reports.into_inner().unwrap();
    assert!(reports.is_sorted_by(|a, b| a.done <= b.done && b.done < 1.0));
    assert_eq!(reports.iter().filter(|report| report.phase == Phase::Opening).count(), 2);
}

#[test]
fn the_shape_of_a_padded_proof_does_not_depend_on_free_memory() {
    for max_memory in [u64::MAX, 8 << 30, 300 << 20] {
        let shapes = [u64::MAX, 1 << 30, 100 << 20].map(|free_memory| {
            let options =
                Options { pad: Some(1 << 22), max_memory, free_memory, ..Options::default() };
            planned(1, options).unwrap().header().shape
        });
        assert_eq!(shapes, [shapes[0]; 3]);
    }
    let starved = Options { pad: Some(1 << 22), free_memory: 1 << 20, ..Options::default() };
    assert!(matches!(planned(1, starved), Err(Error::Memory { .. })));
}

#[test]
fn proving_stops_when_it_is_cancelled() {
    for phase in [Phase::Commit, Phase::Permutation, Phase::Constraints, Phase::Opening] {
        let last = Mutex::new(Phase::Tables);
        let is_cancelled = || *last.lock().unwrap() == phase;
        let plan = planned(1, Options::default()).unwrap();
        let proof = plan.prove_unless(&is_cancelled, &|now| *last.lock().unwrap() = now.phase);
        assert!(matches!(proof, Err(Error::Cancelled)) && is_cancelled());
    }
}
