//! The graph of a conflict as a drawing of our own, so that the page needs no Graphviz.

use super::sections::shorten;
use crate::explain::findings::graph::{Graph, Node};
use crate::program::strong_components;
use html_escape::encode_text;
use std::io::{self, Write};

const LONGEST_LABEL: usize = 44;
const CHARACTER_WIDTH: f64 = 7.3;
const PADDING: f64 = 10.0;
const BOX_HEIGHT: f64 = 42.0;
const ROW_HEIGHT: f64 = 92.0;
const MARGIN: f64 = 24.0;
const ARROW_TIP: &str = "<marker id=\"tip\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"7\" \
    markerHeight=\"7\" orient=\"auto\"><path class=\"tip\" d=\"M0 0 8 4 0 8z\"/></marker>";

/// The box of a node, by its centre.
#[derive(Clone, Copy)]
struct NodeBox {
    x: f64,
    y: f64,
    width: f64,
}

fn labels(node: &Node) -> [String; 2] {
    [&node.title, &node.text].map(|text| shorten(text, LONGEST_LABEL))
}

/// By node, its row: from what is given down to what forbids it.
fn rows(graph: &Graph) -> Vec<usize> {
    let reads = graph.edges.iter().map(|edge| (edge.to as u32, edge.from as u32));
    let mut rows = vec![0; graph.nodes.len()];
    for node in strong_components(graph.nodes.len(), reads).members.iter().flatten().map(|&node| node as usize) {
        let incoming = graph.edges.iter().filter(|edge| edge.to == node && edge.from != node);
        rows[node] = incoming.map(|edge| rows[edge.from] + 1).max().unwrap_or(0);
    }
    rows
}

/// Fills each row from the left, and then centres it.
fn layout(graph: &Graph) -> Vec<NodeBox> {
    let rows = rows(graph);
    let top_row = rows.iter().copied().min().unwrap_or(0);
    let mut row_ends = vec![0.0; graph.nodes.len() + 1];
    let mut frames = Vec::new();
    for (node, &row) in graph.nodes.iter().zip(&rows) {
        let [title, text] = labels(node).map(|label| label.chars().count());
        let width = title.max(text) as f64 * CHARACTER_WIDTH + 2.0 * PADDING;
        row_ends[row] += MARGIN + width;
        let y = MARGIN + BOX_HEIGHT / 2.0 + (row - top_row) as f64 * ROW_HEIGHT;
        frames.push(NodeBox { x: row_ends[row] - width / 2.0, y, width });
    }
    let widest = row_ends.iter().copied().fold(0.0, f64::max);
    for (frame, &row) in frames.iter_mut().zip(&rows) {
        frame.x += (widest - row_ends[row]) / 2.0;
    }
    frames
}

/// An arrow downwards goes from bottom to top. Any other goes round the right side.
fn curve(from: NodeBox, to: NodeBox) -> String {
    if to.y > from.y {
        let x1 = from.x;
        let y1 = from.y + BOX_HEIGHT / 2.0;
        let x2 = to.x + ((from.x - to.x) / 4.0).clamp(-to.width / 3.0, to.width / 3.0);
        let y2 = to.y - BOX_HEIGHT / 2.0;
        let middle = (y1 + y2) / 2.0;
        format!("M{x1:.0} {y1:.0}C{x1:.0} {middle:.0} {x2:.0} {middle:.0} {x2:.0} {y2:.0}")
    } else {
        let x1 = from.x + from.width / 2.0;
        let y1 = from.y + 8.0;
        let x2 = to.x + to.width / 2.0;
        let y2 = to.y - 8.0;
        let bend = x1.max(x2) + 1.8 * MARGIN;
        format!("M{x1:.0} {y1:.0}C{bend:.0} {y1:.0} {bend:.0} {y2:.0} {x2:.0} {y2:.0}")
    }
}

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let frames = layout(graph);
    let width = frames.iter().map(|frame| frame.x + frame.width / 2.0).fold(0.0, f64::max) + 2.0 * MARGIN;
    let height = frames.iter().map(|frame| frame.y).fold(0.0, f64::max) + BOX_HEIGHT / 2.0 + MARGIN;
    let size = format!("width=\"{width:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\"");
    writeln!(out, "<svg role=\"img\" aria-label=\"Dependencies\" {size}>\n{ARROW_TIP}")?;
    for edge in &graph.edges {
        let class = if edge.is_negated { "edge negated" } else { "edge" };
        let path = curve(frames[edge.from], frames[edge.to]);
        writeln!(out, "<path class=\"{class}\" marker-end=\"url(#tip)\" d=\"{path}\"/>")?;
    }
    for (node, NodeBox { x, y, width }) in graph.nodes.iter().zip(frames) {
        let [title, text] = labels(node).map(|label| encode_text(&label).into_owned());
        let (left, top) = (-width / 2.0, -BOX_HEIGHT / 2.0);
        writeln!(out, "<g class=\"{}\" transform=\"translate({x:.0} {y:.0})\">", node.class)?;
        writeln!(out, "<rect x=\"{left:.0}\" y=\"{top}\" width=\"{width:.0}\" height=\"{BOX_HEIGHT}\" rx=\"6\"/>")?;
        writeln!(out, "<text class=\"place\" y=\"-4\">{title}</text><text y=\"12\">{text}</text></g>")?;
    }
    writeln!(out, "</svg>")
}
