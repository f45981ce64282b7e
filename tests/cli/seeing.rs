//! `trace`, `stats` and the pictures.

use crate::folder::{Folder, IDENTITY};

#[test]
fn a_trace_lists_each_step_with_its_rule_and_every_node() {
    let folder = Folder::new();
    let trace = folder.json(&format!("trace {IDENTITY} 0"));
    let steps = trace["steps"].as_array().unwrap();
    let rules: Vec<_> = steps.iter().map(|step| step["rule"].as_str().unwrap()).collect();
    // I z = (K z) (K z) = z
    assert_eq!(rules, ["rule 2", "rule 3", "rule 4"]);
    assert_eq!(steps[2]["premises"], serde_json::json!([1, 1, 2]));
    assert_eq!(trace["nodes"], trace["node_table"].as_array().unwrap().len());
    folder.succeeds(&format!("trace {IDENTITY} 0")).says("(△ △) @ △").says("fork n");
}

#[test]
fn a_large_trace_is_shown_a_page_at_a_time() {
    let folder = Folder::new();
    let job = "trace expr:mul 123456 654321 --plain";
    assert!(folder.succeeds(job).says("--skip").stdout.lines().count() < 600);
    let page = folder.json(&format!("{job} --skip 200 --limit 2"));
    assert_eq!((&page["steps"][1]["step"], &page["whole"]), (&202.into(), &false.into()));
    folder.exits(3, &format!("{job} --as svg"));
}

#[test]
fn trees_and_derivations_are_drawn() {
    let folder = Folder::new();
    for line in [format!("convert {IDENTITY}"), format!("trace {IDENTITY} 0")] {
        assert!(folder.succeeds(&format!("{line} --as svg")).stdout.starts_with("<svg "));
        assert!(folder.succeeds(&format!("{line} --as dot")).stdout.starts_with("digraph {"));
    }
}

#[test]
fn a_profile_names_the_definitions() {
    let folder = Folder::new();
    folder.succeeds("stats expr:mul 1234 4321 --profile").says("rule 4").says("total").says("mul");
    folder.exits(2, &format!("stats {IDENTITY} 0 --profile")).says("source");
}

#[test]
fn jets_go_by_name_and_plain_has_none() {
    let folder = Folder::new();
    let job = r"'expr:\a \b add (mul a b) 1' 1234 4321";
    folder.succeeds(&format!("trace {job}")).says("mul 1234 4321").says("= 5332115");
    let trace = folder.json(&format!("trace {job}"));
    for (number, step) in (1..).zip(trace["steps"].as_array().unwrap()) {
        assert!(
            step["premises"].as_array().unwrap().iter().all(|at| at.as_u64().unwrap() < number)
        );
    }
    folder.succeeds(&format!("trace {job} --as svg")).says("mul 1234 4321");
    let jets = folder.json(&format!("stats {job}"))["jets"].to_string();
    assert!(jets.contains(r#"{"jet":"mul","native":1,"by_rules":0}"#), "{jets}");

    assert_eq!(folder.json(&format!("stats {job} --plain"))["jets"], serde_json::json!([]));
    folder.succeeds(&format!("trace {job} --plain")).never_says("mul");
    folder.prints(&format!("prove {job} --plain -o p --as nat"), "5332115");
    folder.succeeds(r"verify p --strict --program 'expr:\a \b add (mul a b) 1' --arg 1234 --arg 4321 --result 5332115");
}

#[test]
fn a_tree_of_the_first_edition_does_not_pay_for_the_jets() {
    let folder = Folder::new();
    for rules in ["--rules original", "--rules triage"] {
        folder.succeeds(&format!("compile expr:sort --for-version 1 {rules} -o sort.dag"));
        let bytes = |option| {
            folder.json(&format!("stats sort.dag [4,3] {rules} {option}"))["proof_bytes"].as_u64()
        };
        assert_eq!(bytes("").unwrap(), bytes("--plain").unwrap());
    }
}
