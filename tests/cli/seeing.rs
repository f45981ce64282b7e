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
    let job = "trace expr:mul 123456 654321";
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
