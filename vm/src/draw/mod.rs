//! Pictures of acyclic graphs: trees with their sharing, and derivations.

mod layout;
mod svg;

use std::fmt;

use crate::format::{FormatError, check_size};
use crate::{Node, NodeId, Store, Subterms};

/// The most vertices of a picture for Graphviz.
pub const MAX_DOT_VERTICES: usize = 1_000_000;
/// The most vertices of a picture that is laid out here.
pub const MAX_SVG_VERTICES: usize = 5_000;

/// A vertex of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VertexId(usize);

/// How a vertex is drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A small dot.
    Dot,
    /// A circle around one character.
    Circle(char),
    /// A box around lines of text.
    Box(Vec<String>),
}

/// An acyclic graph whose edges are ordered and point down the page.
///
/// A vertex with several parents is tinted. Of several edges, the first is blue and the last is
/// orange, so their order shows where they have to cross.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    vertices: Vec<Vertex>,
}

#[derive(Clone, Debug)]
struct Vertex {
    mark: Mark,
    children: Vec<VertexId>,
    parents: usize,
}

const INK: &str = "#24292f";
const GREY: &str = "#8c959f";

impl Vertex {
    fn fill(&self) -> &'static str {
        match self.mark {
            Mark::Dot => INK,
            _ if self.parents > 1 => "#ffe9a8",
            _ => "#ffffff",
        }
    }

    fn edge_color(&self, edge: usize) -> &'static str {
        match (edge, self.children.len() - 1 - edge) {
            (0, 1..) => "#0969da",
            (1.., 0) => "#d4600a",
            _ => GREY,
        }
    }
}

impl Graph {
    /// A term with each distinct subterm once. Leaves, which nearly every node would point at,
    /// are dots beside their parents.
    pub fn of_term(store: &Store, root: NodeId) -> Self {
        let subterms = Subterms::new(store, &[root]);
        let mut graph = Self::default();
        let mut drawn: Vec<Option<VertexId>> = Vec::new();
        for &id in subterms.ids() {
            let symbol = match store.node(id) {
                Node::Leaf if id != root => None,
                Node::Leaf | Node::Stem(_) | Node::Fork(..) => Some('△'),
                Node::Apply(..) => Some('@'),
                Node::Bottom | Node::Packed => Some('⊥'),
            };
            let children = store
                .node(id)
                .parts()
                .map(|part| {
                    drawn[subterms.place(part)].unwrap_or_else(|| graph.add(Mark::Dot, Vec::new()))
                })
                .collect();
            drawn.push(symbol.map(|symbol| graph.add(Mark::Circle(symbol), children)));
            // One vertex past the limit is enough to be refused.
            if graph.vertices.len() > MAX_DOT_VERTICES {
                break;
            }
        }
        graph
    }

    /// Adds a vertex above its children.
    pub fn add(&mut self, mark: Mark, children: Vec<VertexId>) -> VertexId {
        children.iter().for_each(|child| self.vertices[child.0].parents += 1);
        self.vertices.push(Vertex { mark, children, parents: 0 });
        VertexId(self.vertices.len() - 1)
    }

    /// The graph in Graphviz's language.
    pub fn dot(&self) -> Result<String, FormatError> {
        self.check(MAX_DOT_VERTICES)?;
        let text = fmt::from_fn(|f| {
            writeln!(f, "digraph {{\n  ordering=out\n  node [style=filled, fontname=monospace]")?;
            writeln!(f, "  edge [arrowhead=none]")?;
            for (id, vertex) in self.vertices.iter().enumerate().rev() {
                let look = match &vertex.mark {
                    Mark::Dot => "shape=point".to_owned(),
                    Mark::Circle(symbol) => {
                        format!("shape=circle, margin=0, label=\"{}\"", quote(&symbol.to_string()))
                    }
                    Mark::Box(lines) => {
                        let lines: Vec<_> = lines.iter().map(|line| quote(line)).collect();
                        format!("shape=box, label=\"{}\"", lines.join("\\n"))
                    }
                };
                writeln!(f, "  n{id} [{look}, fillcolor=\"{}\"]", vertex.fill())?;
                for (edge, child) in vertex.children.iter().enumerate() {
                    writeln!(f, "  n{id} -> n{} [color=\"{}\"]", child.0, vertex.edge_color(edge))?;
                }
            }
            write!(f, "}}")
        });
        Ok(text.to_string())
    }

    /// The graph laid out in layers, as SVG.
    pub fn svg(&self) -> Result<String, FormatError> {
        self.check(MAX_SVG_VERTICES)?;
        let layout = layout::Layout::new(self)?;
        Ok(fmt::from_fn(|f| svg::write(f, self, &layout)).to_string())
    }

    fn check(&self, limit: usize) -> Result<(), FormatError> {
        check_size("the picture", self.vertices.len() as f64, "vertices or more", limit)
    }
}

/// Text as the content of an XML element. Graphviz reads the same entities.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(
        |symbol: char| symbol.is_control() || matches!(symbol, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}

/// Text as the content of one of Graphviz's strings.
fn quote(text: &str) -> String {
    escape(text).replace('\\', "\\\\").replace('"', "\\\"")
}
