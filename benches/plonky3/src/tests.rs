//! Run with `--release`: in a debug build Plonky3's prover panics on a bad trace.

use crate::*;

/// The length of a list, under the triage rules.
const LENGTH: &str = "\
    212022002122000220001212021201200212011212021202120001020222100021212220220002010202010212\
    011201021202200212200022000121202120212010122100021202121200020201102120112220220002010202\
    0101120112010212011202200212200022000020110102120112022002122000220000";

/// Whether the verifier accepts the length of a short list after `tamper`. Any other failure panics.
fn accepted(zk: bool, tamper: impl FnOnce(&mut Machine, &mut [u32; 3])) -> bool {
    let mut machine = Machine::new();
    let a = machine.parse(LENGTH).unwrap();
    let z = machine.parse("210202100").unwrap();
    let mut root = machine.run(a, z);
    tamper(&mut machine, &mut root);
    let verdict = prove_and_verify(&Trace::new(machine, root, true), zk);
    verdict.map_err(|e| assert!(e.to_string().starts_with("rejected"), "{e}")).is_ok()
}

#[test]
fn only_the_honest_trace_verifies() {
    for zk in [false, true] {
        assert!(accepted(zk, |_, _| ()));
        for i in 0..3 {
            assert!(!accepted(zk, |_, root| root[i] += 1), "public value {i}");
        }
        for table in Table::ALL {
            for column in 0..table.width() {
                let bump = |machine: &mut Machine, _: &mut _| {
                    // Only the fork case of triage uses all of its columns.
                    let mut rows = machine.cells[table as usize].chunks_mut(table.width());
                    rows.find(|row| table != Table::Triage || row[17] == 1).unwrap()[column] += 1;
                };
                assert!(!accepted(zk, bump), "{table:?} column {column}");
            }
        }
    }
}

/// The buses balance here, so only `m * (1 - on) = 0` stands in the way.
#[test]
fn padding_cannot_provide_a_call() {
    assert!(!accepted(false, |machine, &mut [a, z, r]| {
        *machine = Machine::new();
        machine.cells[Table::Root as usize] = vec![1, 0];
        machine.cells[Table::K as usize] = vec![1, 0, r, a, z];
    }));
}
