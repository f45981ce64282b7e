//! Segments that are proved as jobs, from their bytes alone.

use treeproof_prover::{Coordinator, Error, Job, Opening, Options, Witness};
use treeproof_verifier::{Context, verify_in};
use treeproof_vm::{Evaluator, Rules, Store};

use crate::{busy_work, plan, term};

/// Four segments of a run, and one of a commitment.
fn coordinator() -> Coordinator {
    let store = &mut Store::new();
    let tree = term(store, "t (t (t t)) (t t)");
    let committed = Witness::Committed(tree, Opening::new(store, tree).unwrap().into());
    let context = Some(Context::of(b"cluster"));
    let options = Options { pad: Some(256), log_segment: Some(6), context, ..Options::default() };
    let inputs = vec![Witness::Secret(tree), committed];
    plan(store, Evaluator::new(Rules::Triage), inputs, &options).unwrap().distribute().unwrap()
}

fn job(coordinator: &Coordinator, index: usize) -> Job {
    Job::from_bytes(&coordinator.job(index)).unwrap()
}

fn commitments(coordinator: &Coordinator) -> Vec<Vec<u8>> {
    (0..coordinator.jobs()).map(|index| job(coordinator, index).commit().unwrap()).collect()
}

fn arguments(coordinator: &Coordinator, challenge: &[u8]) -> Vec<Vec<u8>> {
    let argue = |index| job(coordinator, index).argue(challenge, &|| false).unwrap();
    (0..coordinator.jobs()).map(argue).collect()
}

#[test]
fn either_step_can_be_taken_again_by_a_worker_that_remembers_nothing() {
    let coordinator = coordinator();
    let [first, again] =
        [(); 2].map(|()| coordinator.challenge(&commitments(&coordinator)).unwrap());
    assert_eq!((coordinator.jobs(), &first), (5, &again));
    let [mut answers, mut retried] = [(); 2].map(|()| arguments(&coordinator, &first));
    // All that goes out under a pad is the same. The opening has blinds of its own.
    assert!(answers[0][..4000] == retried[0][..4000] && answers[0] != retried[0]);
    answers[1] = retried.remove(1);
    let proof = coordinator.finish(&answers).unwrap();
    assert!(verify_in(&proof, Some(Context::of(b"cluster"))).is_ok());
}

#[test]
fn no_job_answers_a_second_challenge() {
    let [own, other] = [(); 2].map(|()| coordinator());
    let (mut sent, foreign) = (commitments(&own), commitments(&other));
    let challenge = own.challenge(&sent).unwrap();
    sent[2].clone_from(&foreign[2]);
    assert!(matches!(own.challenge(&sent), Err(Error::Worker(_))));

    let resealed = [&challenge[..32 * own.jobs()], &sent.concat()].concat();
    let cut = challenge[..challenge.len() - 32].to_vec();
    for second in [other.challenge(&sent).unwrap(), resealed, cut, Vec::new()] {
        for index in 0..own.jobs() {
            assert!(matches!(job(&own, index).argue(&second, &|| false), Err(Error::Job(_))));
        }
    }
}

#[test]
fn a_job_that_is_damaged_or_from_another_release_is_refused() {
    let bytes = coordinator().job(0);
    for position in (0..bytes.len()).step_by(7) {
        let mut changed = bytes.clone();
        changed[position] ^= 1;
        assert!(matches!(Job::from_bytes(&changed), Err(Error::Job(_))), "{position}");
        assert!(matches!(Job::from_bytes(&bytes[..position]), Err(Error::Job(_))), "{position}");
    }
}

#[test]
fn rubbish_from_a_worker_makes_no_proof() {
    let coordinator = coordinator();
    let honest = commitments(&coordinator);
    assert!(matches!(coordinator.finish(&honest), Err(Error::Worker(_))));
    let spoiled = |answers: &[Vec<u8>]| {
        let with = |first: Vec<u8>| [&[first], &answers[1..]].concat();
        [answers[1..].to_vec(), with(Vec::new()), with(vec![0xff; answers[0].len()])]
    };
    for answers in spoiled(&honest) {
        assert!(matches!(coordinator.challenge(&answers), Err(Error::Worker(_))));
    }
    let mut honest = arguments(&coordinator, &coordinator.challenge(&honest).unwrap());
    honest.swap(1, 2);
    for answers in spoiled(&honest).into_iter().chain([honest]) {
        assert!(matches!(coordinator.finish(&answers), Err(Error::Worker(_))));
    }
}

#[test]
fn the_jobs_of_a_run_can_be_made_in_any_order() {
    for jets in [false, true] {
        let store = &mut Store::new();
        let inputs = vec![Witness::Public(busy_work(store, 20))];
        let options = Options { log_segment: Some(6), ..Options::default() };
        let plan =
            plan(store, Evaluator { jets, ..Evaluator::new(Rules::Triage) }, inputs, &options);
        let coordinator = plan.unwrap().distribute().unwrap();
        let backwards: Vec<_> = (0..coordinator.jobs()).rev().map(|i| coordinator.job(i)).collect();
        assert!(
            backwards.len() > 2
                && backwards.iter().rev().enumerate().all(|(i, job)| *job == coordinator.job(i))
        );
        let challenge = coordinator.challenge(&commitments(&coordinator)).unwrap();
        coordinator.finish(&arguments(&coordinator, &challenge)).unwrap();
    }
}
