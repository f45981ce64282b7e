//! The tables are what the source compiles to.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use treeproof_jets::{Known, SOURCE, table};
use treeproof_lang::{Edition, Source};
use treeproof_vm::{Node, NodeId, Rules, Store};

#[derive(Default)]
struct Numbering {
    nodes: Vec<[u32; 2]>,
    ids: HashMap<[u32; 2], u32>,
    seen: HashMap<NodeId, u32>,
}

impl Numbering {
    fn apply(&mut self, f: u32, x: u32) -> u32 {
        *self.ids.entry([f, x]).or_insert_with(|| {
            self.nodes.push([f, x]);
            self.nodes.len() as u32
        })
    }

    fn tree(&mut self, store: &Store, tree: NodeId) -> u32 {
        if let Some(&id) = self.seen.get(&tree) {
            return id;
        }
        let node = store.node(tree);
        assert!(matches!(node, Node::Leaf | Node::Stem(_) | Node::Fork(..)), "no normal form");
        let id = node.parts().fold(0, |head, part| {
            let part = self.tree(store, part);
            self.apply(head, part)
        });
        self.seen.insert(tree, id);
        id
    }
}

fn compiled(rules: Rules) -> String {
    let source = Source::parse(SOURCE, None).unwrap().with_edition(Edition::First);
    let (mut store, mut numbering) = (Store::new(), Numbering::default());
    numbering.apply(0, 0);
    let roots = Known::ALL.map(|known| {
        let tree = source.compile_definition(known.name(), &mut store, rules).unwrap().tree();
        format!("        {}, // {}\n", numbering.tree(&store, tree), known.name())
    });
    let lines = numbering.nodes.chunks(6).map(|nodes| {
        let nodes: Vec<_> = nodes.iter().map(|node| format!("{node:?},")).collect();
        format!("        {}\n", nodes.join(" "))
    });
    let (roots, nodes) = (roots.concat(), lines.collect::<String>());
    let notice = "// Made from known.lamb by tests/tables.rs.";
    format!("{notice}\nTable {{\n    roots: [\n{roots}    ],\n    nodes: &[\n{nodes}    ],\n}}\n")
}

#[test]
fn the_tables_are_what_the_source_compiles_to() {
    let stale = [Rules::Original, Rules::Triage].into_iter().filter_map(|rules| {
        let (name, text) = (format!("{rules}.table"), compiled(rules));
        let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(&name);
        let fresh = Path::new(env!("CARGO_TARGET_TMPDIR")).join(&name);
        std::fs::write(&fresh, &text).unwrap();
        (std::fs::read_to_string(kept).unwrap() != text).then_some(fresh)
    });
    let stale: Vec<_> = stale.collect();
    assert!(stale.is_empty(), "new trees make a new format version; they are in {stale:?}");
}

#[test]
fn each_known_tree_has_a_place_and_a_root_of_its_own() {
    assert!(Known::ALL.iter().enumerate().all(|(place, known)| known.index() == place));
    for rules in [Rules::Original, Rules::Triage] {
        let roots = BTreeSet::from(Known::ALL.map(|known| table(rules).root(known)));
        assert_eq!(roots.len(), Known::ALL.len());
    }
}
