//! A change to the circuit, the evaluator or the compiler shows in the recorded counts.

use treeproof_benches::constraints::Report;

#[test]
fn the_recorded_counts_are_those_of_the_circuit() {
    let (counted, recorded) =
        (Report::new().unwrap().markdown(), include_str!("../../docs/constraints.md"));
    let hint = "run `cargo bench -p treeproof-benches --bench constraints`";
    for (counted, recorded) in counted.lines().zip(recorded.lines()) {
        assert_eq!(counted, recorded, "{hint}");
    }
    assert_eq!(counted.lines().count(), recorded.lines().count(), "{hint}");
}
