//! The dependencies of a conflict as a small graph, for Graphviz and as a drawing of our own.

use super::argument::{Role, Step};
use super::derivations::Derivations;
use super::report::Report;
use super::text::shorten;
use crate::program::{Program, strong_components};
use html_escape::encode_text;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Groups};
use std::collections::BTreeSet;
use std::io::{self, Write};

const MOST_STEPS: usize = 24;
const MOST_ATOMS: usize = 12;
const LONGEST_LABEL: usize = 44;
const CHARACTER_WIDTH: f64 = 7.3;
const BOX_HEIGHT: f64 = 42.0;
const ROW_HEIGHT: f64 = 92.0;
const MARGIN: f64 = 24.0;

struct Node {
    /// `fact`, `rule`, `constraint` or `atom`.
    class: &'static str,
    title: String,
    text: String,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    /// From what is read to its reader, and whether under `not`.
    edges: BTreeSet<(usize, usize, bool)>,
}

impl Graph {
    pub fn new(steps: &[Step], derivations: &Derivations, defining: &Groups<u32>, program: &Program) -> Self {
        let (mut graph, steps) = (Graph::default(), &steps[steps.len().saturating_sub(MOST_STEPS)..]);
        let mut givers: FxHashMap<Atom, BTreeSet<usize>> = FxHashMap::default();
        for step in steps {
            let class = ["fact", "rule", "constraint"][step.role as usize];
            let text = if step.role == Role::Fact { step.examples.join(" ") } else { step.instance.rule.clone() };
            let heads = step.rules.iter().flat_map(|&rule| program.rules.get(rule as usize).heads());
            heads.for_each(|atom| _ = givers.entry(atom).or_default().insert(graph.nodes.len()));
            graph.nodes.push(Node { class, title: step.instance.place(), text });
        }
        let atoms = &derivations.nodes[..derivations.nodes.len().min(MOST_ATOMS)];
        graph.nodes.extend(atoms.iter().map(|atom| Node {
            class: "atom",
            title: "needs a derivation".to_owned(),
            text: atom.1.clone(),
        }));
        let links = derivations.edges.iter().filter(|edge| edge.0.max(edge.2) < atoms.len());
        graph.edges.extend(links.map(|edge| (steps.len() + edge.2, steps.len() + edge.0, false)));
        for (reader, step) in steps.iter().enumerate() {
            let (mut rules, mut seen): (Vec<(u32, bool)>, _) =
                (step.rules.iter().map(|&rule| (rule, false)).collect(), FxHashSet::default());
            while let Some((rule, is_negated)) = rules.pop() {
                let literals = program
                    .rules
                    .get(rule as usize)
                    .body
                    .iter()
                    .map(|literal| (literal.atom(), is_negated == literal.wants()));
                for (atom, is_negated) in literals.filter(|&literal| seen.insert(literal)) {
                    rules.extend(
                        defining[atom.index()]
                            .iter()
                            .filter(|_| program.atoms.is_auxiliary(atom))
                            .map(|&rule| (rule, is_negated)),
                    );
                    let own = atoms.iter().position(|((predicate, args), _)| {
                        *predicate == program.atoms.entry(atom).0 && args == program.atoms.args(atom)
                    });
                    let sources =
                        givers.get(&atom).into_iter().flatten().copied().chain(own.map(|own| steps.len() + own));
                    graph.edges.extend(sources.map(|source| (source, reader, is_negated)));
                }
            }
        }
        graph
    }

    /// The centre and the width of each box, in rows from what is given down to what forbids it.
    fn layout(&self) -> Vec<(f64, f64, f64)> {
        let components =
            strong_components(self.nodes.len(), self.edges.iter().map(|edge| (edge.1 as u32, edge.0 as u32)));
        let mut rows = vec![0; self.nodes.len()];
        for node in components.members.iter().flatten().map(|&node| node as usize) {
            rows[node] = self
                .edges
                .iter()
                .filter(|edge| edge.1 == node && edge.0 != node)
                .map(|edge| rows[edge.0] + 1)
                .max()
                .unwrap_or(0);
        }
        let width = |node: &Node| {
            [&node.title, &node.text]
                .map(|text| shorten(text, LONGEST_LABEL).chars().count())
                .into_iter()
                .max()
                .unwrap_or(0) as f64
                * CHARACTER_WIDTH
                + 20.0
        };
        let mut ends = vec![0.0; self.nodes.len() + 1];
        let place = |(node, &row): (&Node, &usize)| {
            ends[row] += MARGIN + width(node);
            (
                ends[row] - width(node) / 2.0,
                MARGIN + BOX_HEIGHT / 2.0 + (row - rows.iter().min().unwrap_or(&0)) as f64 * ROW_HEIGHT,
                width(node),
            )
        };
        let boxes: Vec<_> = self.nodes.iter().zip(&rows).map(place).collect();
        let widest = ends.iter().copied().fold(0.0, f64::max);
        boxes.into_iter().zip(&rows).map(|((x, y, width), &row)| (x + (widest - ends[row]) / 2.0, y, width)).collect()
    }

    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let boxes = self.layout();
        let width = boxes.iter().map(|place| place.0 + place.2 / 2.0).fold(0.0, f64::max) + 2.0 * MARGIN;
        let height = boxes.iter().map(|place| place.1).fold(0.0, f64::max) + BOX_HEIGHT / 2.0 + MARGIN;
        writeln!(
            out,
            "<svg role=\"img\" aria-label=\"Dependencies\" width=\"{width:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">"
        )?;
        writeln!(
            out,
            "<marker id=\"tip\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"7\" markerHeight=\"7\" orient=\"auto\"><path class=\"tip\" d=\"M0 0 8 4 0 8z\"/></marker>"
        )?;
        for &(from, to, is_negated) in &self.edges {
            let ((x1, y1, w1), (x2, y2, w2)) = (boxes[from], boxes[to]);
            let path = if y2 > y1 {
                let (y1, y2, x2) =
                    (y1 + BOX_HEIGHT / 2.0, y2 - BOX_HEIGHT / 2.0, x2 + ((x1 - x2) / 4.0).clamp(-w2 / 3.0, w2 / 3.0));
                format!("M{x1:.0} {y1:.0}C{x1:.0} {0:.0} {x2:.0} {0:.0} {x2:.0} {y2:.0}", (y1 + y2) / 2.0)
            } else {
                let (x1, x2, y1, y2) = (x1 + w1 / 2.0, x2 + w2 / 2.0, y1 + 8.0, y2 - 8.0);
                format!("M{x1:.0} {y1:.0}C{0:.0} {y1:.0} {0:.0} {y2:.0} {x2:.0} {y2:.0}", x1.max(x2) + 1.8 * MARGIN)
            };
            writeln!(
                out,
                "<path class=\"edge{}\" marker-end=\"url(#tip)\" d=\"{path}\"/>",
                if is_negated { " negated" } else { "" }
            )?;
        }
        for (node, (x, y, width)) in self.nodes.iter().zip(boxes) {
            let [title, text] =
                [&node.title, &node.text].map(|text| encode_text(&shorten(text, LONGEST_LABEL)).into_owned());
            writeln!(out, "<g class=\"{}\" transform=\"translate({x:.0} {y:.0})\">", node.class)?;
            writeln!(
                out,
                "<rect x=\"{:.0}\" y=\"{}\" width=\"{width:.0}\" height=\"{BOX_HEIGHT}\" rx=\"6\"/>",
                -width / 2.0,
                -BOX_HEIGHT / 2.0
            )?;
            writeln!(out, "<text class=\"place\" y=\"-4\">{title}</text><text y=\"12\">{text}</text></g>")?;
        }
        writeln!(out, "</svg>")
    }
}

pub(super) fn write_dot(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let quoted = |text: &str| {
        shorten(text, 2 * LONGEST_LABEL)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace('\n', " ")
    };
    writeln!(out, "digraph conflict {{\n  node [shape=box, fontname=monospace];")?;
    for (number, graph) in report.conflicts.iter().map(|conflict| &conflict.graph).enumerate() {
        for (at, node) in graph.nodes.iter().enumerate() {
            let look = match node.class {
                "constraint" => ", color=red",
                "atom" => ", style=\"rounded,dashed\"",
                _ => "",
            };
            writeln!(out, "  n{number}_{at} [label=\"{}\\n{}\"{look}];", quoted(&node.title), quoted(&node.text))?;
        }
        for (from, to, is_negated) in &graph.edges {
            writeln!(
                out,
                "  n{number}_{from} -> n{number}_{to}{};",
                if *is_negated { " [style=dashed, label=\"not\"]" } else { "" }
            )?;
        }
    }
    writeln!(out, "}}")
}
