//! Places a graph in layers: rank by longest path, order each layer by its neighbours' mean
//! position, then pull neighbours into line.

use super::{Graph, Mark};
use crate::format::{FormatError, check_size};

pub(super) const CHARACTER_WIDTH: f64 = 7.3;
pub(super) const LINE_HEIGHT: f64 = 16.0;
const GAP: f64 = 12.0;
const LAYER_GAP: f64 = 26.0;
const MARGIN: f64 = 16.0;
/// How far apart the edges of one vertex would like to end.
const SPREAD: f64 = 40.0;
const MAX_BENDS: usize = 200_000;

/// A vertex, or a place where an edge passes through a layer.
#[derive(Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
    /// The points of the next layer that this one is joined to, in the order of its edges.
    pub(super) below: Vec<usize>,
    /// The points of the layer before, and how far to their right this one would like to be.
    above: Vec<(usize, f64)>,
    layer: usize,
}

/// The graph's vertices under their own numbers, and then the bends.
pub(super) struct Layout {
    pub(super) points: Vec<Point>,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Layout {
    pub(super) fn new(graph: &Graph) -> Result<Self, FormatError> {
        let mut points = ranked(graph);
        route(graph, &mut points)?;
        let mut layers = layers_by_descent(&points);
        for sweep in 0..48 {
            // The first sweeps may reorder a layer, and the later ones only straighten.
            let (reorder, downward) = (sweep < 9 && sweep % 2 == 0, sweep % 2 == 0);
            for step in 0..layers.len() {
                let layer = if downward { step } else { layers.len() - 1 - step };
                settle(&mut points, &mut layers[layer], downward, reorder);
            }
        }
        let left = points.iter().map(|point| point.x - point.width / 2.0).fold(f64::MAX, f64::min);
        let mut height = MARGIN;
        for layer in &layers {
            let tallest = layer.iter().map(|&point| points[point].height).fold(0.0, f64::max);
            for &point in layer {
                points[point].x += MARGIN - left;
                points[point].y = height + tallest / 2.0;
                if point >= graph.vertices.len() {
                    points[point].height = tallest;
                }
            }
            height += tallest + LAYER_GAP;
        }
        let right = points.iter().map(|point| point.x + point.width / 2.0).fold(0.0, f64::max);
        Ok(Self { points, width: right + MARGIN, height: height - LAYER_GAP + MARGIN })
    }
}

/// How far to the right of a vertex one of its `count` edges leads, from -1/2 to 1/2.
pub(super) fn slant(edge: usize, count: usize) -> f64 {
    if count == 1 { 0.0 } else { edge as f64 / (count - 1) as f64 - 0.5 }
}

/// A point for each vertex, one layer below the lowest of its parents.
fn ranked(graph: &Graph) -> Vec<Point> {
    let size = |mark: &Mark| match mark {
        Mark::Dot => (8.0, 8.0),
        Mark::Circle(_) => (24.0, 24.0),
        Mark::Box(lines) => {
            let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
            (longest as f64 * CHARACTER_WIDTH + 20.0, lines.len() as f64 * LINE_HEIGHT + 12.0)
        }
    };
    let sizes = graph.vertices.iter().map(|vertex| size(&vertex.mark));
    let mut points: Vec<_> =
        sizes.map(|(width, height)| Point { width, height, ..Point::default() }).collect();
    for (parent, vertex) in graph.vertices.iter().enumerate().rev() {
        for child in &vertex.children {
            points[child.0].layer = points[child.0].layer.max(points[parent].layer + 1);
        }
    }
    points
}

/// Joins each vertex to its children. Long edges to one child merge into one line of bends.
fn route(graph: &Graph, points: &mut Vec<Point>) -> Result<(), FormatError> {
    fn join(points: &mut [Point], upper: usize, lower: usize, offset: f64) {
        points[upper].below.push(lower);
        points[lower].above.push((upper, offset));
    }
    // For each vertex, itself and then its bends from the bottom up.
    let mut lines: Vec<Vec<usize>> = (0..points.len()).map(|vertex| vec![vertex]).collect();
    for (parent, vertex) in graph.vertices.iter().enumerate() {
        for (edge, child) in vertex.children.iter().enumerate() {
            let (line, span) = (&mut lines[child.0], points[child.0].layer - points[parent].layer);
            while line.len() < span {
                let (bend, lower) = (points.len(), line[line.len() - 1]);
                points.push(Point { layer: points[lower].layer - 1, ..Point::default() });
                join(points, bend, lower, 0.0);
                line.push(bend);
            }
            join(points, parent, line[span - 1], SPREAD * slant(edge, vertex.children.len()));
            let bends = points.len() - graph.vertices.len();
            check_size("the picture", bends as f64, "bends or more", MAX_BENDS)?;
        }
    }
    Ok(())
}

/// The layers, each in the order in which a walk from the left meets its points.
fn layers_by_descent(points: &[Point]) -> Vec<Vec<usize>> {
    let mut layers =
        vec![Vec::new(); points.iter().map(|point| point.layer + 1).max().unwrap_or(0)];
    let mut seen = vec![false; points.len()];
    let mut pending: Vec<_> =
        (0..points.len()).rev().filter(|&point| points[point].layer == 0).collect();
    while let Some(point) = pending.pop() {
        if !std::mem::replace(&mut seen[point], true) {
            layers[points[point].layer].push(point);
            pending.extend(points[point].below.iter().rev());
        }
    }
    layers
}

/// Moves a layer's points as near to their neighbours on one side as they can get without
/// touching. With the gaps taken out this is isotonic regression, so it pools adjacent violators.
fn settle(points: &mut [Point], layer: &mut [usize], downward: bool, reorder: bool) {
    let wish = |&point: &usize| {
        let Point { x, above, below, .. } = &points[point];
        let pulls: Vec<f64> = if downward || below.is_empty() {
            above.iter().map(|&(upper, offset)| points[upper].x + offset).collect()
        } else {
            below.iter().map(|&lower| points[lower].x).collect()
        };
        (if pulls.is_empty() { *x } else { pulls.iter().sum::<f64>() / pulls.len() as f64 }, point)
    };
    let mut wishes: Vec<(f64, usize)> = layer.iter().map(wish).collect();
    if reorder {
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    // Runs of points that touch: the sum of their wishes less their offsets, and their number.
    let mut pools: Vec<(f64, usize)> = Vec::new();
    let mean = |(sum, count): (f64, usize)| sum / count as f64;
    let mut edge = 0.0;
    for (slot, (wish, point)) in layer.iter_mut().zip(wishes) {
        *slot = point;
        points[point].x = edge + points[point].width / 2.0;
        edge += points[point].width + GAP;
        let mut pool = (wish - points[point].x, 1);
        while let Some(before) = pools.pop_if(|before| mean(*before) > mean(pool)) {
            pool = (pool.0 + before.0, pool.1 + before.1);
        }
        pools.push(pool);
    }
    let shifts = pools.into_iter().flat_map(|pool| std::iter::repeat_n(mean(pool), pool.1));
    layer.iter().zip(shifts).for_each(|(&point, shift)| points[point].x += shift);
}
