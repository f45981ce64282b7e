//! Under a limit on its address space, the command either stays within it or ends with status 3.

#![cfg(target_os = "linux")]

use crate::folder::Folder;

#[test]
fn a_long_number_is_refused_before_it_is_built() {
    let folder = Folder::new();
    for name in ["long.nat", "long.code"] {
        folder.write(name, "7".repeat(1_000_000));
        folder.exits(3, &format!("run {name} --max-memory 16M")).says("16 MiB of memory");
    }
    folder.write("long.list", format!("[{}]", "7".repeat(1_000_000)));
    folder.exits(3, "run long.list --max-memory 16M").says("16 MiB of memory");
    folder.write("long", vec![7; 1_000_000]);
    folder.exits(3, "run bytes:long --max-memory 16M").says("16 MiB of memory");
}

#[test]
fn the_calculator_heeds_the_memory_limit() {
    let folder = Folder::new();
    let growing = "'sk:S (S (S K K) (S K K)) (S K K) (S (S (S K K) (S K K)) (S K K))'";
    for term in [r"'(\x. x x x) (\x. x x x)'", growing, "1000000"] {
        folder.exits(3, &format!("normalize {term} --max-memory 16M")).says("16 MiB of memory");
    }
}

#[test]
fn a_long_trace_is_printed_without_being_held() {
    let folder = Folder::new();
    folder.succeeds("compile expr:mul --for-version 1 -o mul.dag");
    let (number, limit) = ("7".repeat(40), "--limit 100000 --max-memory 60M");
    let line =
        format!("ulimit -v 130000; treeproof trace mul.dag {number} {number} {limit} --json");
    let outcome = folder.shell(&line);
    let trace: serde_json::Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    assert_eq!(trace["steps"].as_array().unwrap().len(), 100_000);
}

#[test]
fn threads_and_memory_that_the_system_refuses_are_status_3() {
    let folder = Folder::new();
    let outcome = folder.shell("ulimit -v 100000; treeproof prove 0 0 -o p --threads 500");
    assert_eq!(outcome.says("--threads").status, Some(3), "{outcome}");

    folder.succeeds("compile expr:sort --for-version 1 -o sort.dag");
    let numbers: Vec<_> = (0..1000u64).map(|n| n * n * 7919 % 1_000_003).collect();
    folder.write("numbers.list", format!("{numbers:?}"));
    for limit in ["", "--max-memory 4G"] {
        let job = format!("prove sort.dag numbers.list -o p --threads 4 {limit}");
        let outcome = folder.shell(&format!("ulimit -v 400000; treeproof {job}"));
        assert_eq!(outcome.status, Some(3), "{outcome}");
    }
}
