//! DOT and SVG.

use proptest::prelude::*;
use treeproof_vm::{Format, FormatError, Graph, Mark};

use crate::{convert, doubled, seeded, trees};

fn attribute(element: &str, name: &str) -> f64 {
    let value = element.split_once(&format!(" {name}=\"")).unwrap().1;
    value.split_once('"').unwrap().0.parse().unwrap()
}

#[test]
fn a_shared_subtree_is_drawn_once() {
    let (store, root) = doubled(200);
    let dot = Format::Dot.write(&store, root).unwrap();
    assert_eq!((dot.matches("circle").count(), dot.matches("->").count()), (200, 400));
    assert_eq!(Format::Svg.write(&store, root).unwrap().matches("<rect x").count(), 202);
}

#[test]
fn a_picture_past_the_limit_is_refused() {
    let (store, root) = doubled(6000);
    assert!(matches!(Format::Svg.write(&store, root), Err(FormatError::TooLarge { .. })));
}

#[test]
fn labels_stay_text() {
    let mut graph = Graph::default();
    graph.add(Mark::Box(vec!["\"]</text>&\\\u{1b}".into()]), Vec::new());
    assert!(graph.svg().unwrap().contains(">\"]&lt;/text&gt;&amp;\\\u{fffd}</text>"));
    assert!(graph.dot().unwrap().contains("\"\\\"]&lt;/text&gt;&amp;\\\\\u{fffd}\""));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn vertices_lie_inside_the_picture_and_apart(tree in trees()) {
        let svg = convert(Format::Ternary, &tree, Format::Svg);
        let frame = |element| ["x", "y", "width", "height"].map(|name| attribute(element, name));
        let frames: Vec<_> = svg.lines().filter(|line| line.starts_with("<rect x")).map(frame).collect();
        for (index, &[x, y, width, height]) in frames.iter().enumerate() {
            prop_assert!(x > 0.0 && x + width < attribute(&svg, "width"));
            prop_assert!(y > 0.0 && y + height < attribute(&svg, "height"));
            for &[left, top, across, down] in &frames[..index] {
                prop_assert!(x > left + across || left > x + width || y > top + down || top > y + height);
            }
        }
    }
}
