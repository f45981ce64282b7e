//! A laid-out graph as SVG.

use std::fmt::{Formatter, Result};

use super::layout::{LINE_HEIGHT, Layout, Point, slant};
use super::{GREY, Graph, INK, Mark, Vertex, escape};

pub(super) fn write(f: &mut Formatter<'_>, graph: &Graph, layout: &Layout) -> Result {
    let Layout { points, width, height } = layout;
    writeln!(
        f,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
    )?;
    writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(f, r#"<g fill="none" stroke-width="1.5">"#)?;
    for (id, point) in points.iter().enumerate() {
        for (edge, &lower) in point.below.iter().enumerate() {
            write_edge(f, graph.vertices.get(id), point, edge, &points[lower])?;
        }
    }
    writeln!(f, "</g>")?;
    writeln!(f, r#"<g font-family="monospace" font-size="12" text-anchor="middle" fill="{INK}">"#)?;
    for (vertex, point) in graph.vertices.iter().zip(points) {
        write_vertex(f, vertex, point)?;
    }
    write!(f, "</g>\n</svg>")
}

/// An edge from a vertex, or from a bend, which it first passes straight through.
fn write_edge(
    f: &mut Formatter<'_>,
    vertex: Option<&Vertex>,
    from: &Point,
    edge: usize,
    to: &Point,
) -> Result {
    let color = vertex.map_or(GREY, |vertex| vertex.edge_color(edge));
    let x = from.x + slant(edge, from.below.len()) * from.width / 2.0;
    let (bottom, end) = (from.y + from.height / 2.0, to.y - to.height / 2.0);
    let start = if vertex.is_some() { from.y } else { from.y - from.height / 2.0 };
    let middle = f64::midpoint(bottom, end);
    writeln!(
        f,
        r#"<path d="M{x:.1} {start:.1}V{bottom:.1}C{x:.1} {middle:.1} {0:.1} {middle:.1} {0:.1} {end:.1}" stroke="{color}"/>"#,
        to.x
    )
}

fn write_vertex(f: &mut Formatter<'_>, vertex: &Vertex, point: &Point) -> Result {
    let &Point { x, y, width, height, .. } = point;
    let (left, top, fill) = (x - width / 2.0, y - height / 2.0, vertex.fill());
    let radius = if matches!(vertex.mark, Mark::Box(_)) { 5.0 } else { width / 2.0 };
    writeln!(
        f,
        r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}" fill="{fill}" stroke="{INK}"/>"#
    )?;
    let mut text = |y: f64, line: &str| {
        writeln!(f, r#"<text x="{x:.1}" y="{:.1}">{}</text>"#, y + 4.0, escape(line))
    };
    match &vertex.mark {
        Mark::Dot => Ok(()),
        // As an outline, so that it needs no font that has the glyph.
        Mark::Circle('△') => {
            writeln!(
                f,
                r#"<path d="M{x:.1} {:.1}l6 10h-12z" fill="none" stroke="{INK}"/>"#,
                y - 6.5
            )
        }
        Mark::Circle(symbol) => text(y, &symbol.to_string()),
        Mark::Box(lines) => lines.iter().enumerate().try_for_each(|(row, line)| {
            text(y + (row as f64 - (lines.len() - 1) as f64 / 2.0) * LINE_HEIGHT, line)
        }),
    }
}
