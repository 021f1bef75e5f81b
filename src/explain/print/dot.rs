//! The graphs of all conflicts, for Graphviz.

use super::sections::shorten;
use crate::explain::findings::graph::Edge;
use crate::explain::report::Report;
use std::io::{self, Write};

const LONGEST_LABEL: usize = 88;

fn escaped(text: &str) -> String {
    shorten(text, LONGEST_LABEL).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', " ")
}

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph conflict {{\n  node [shape=box, fontname=monospace];")?;
    for (number, graph) in report.conflicts.iter().map(|conflict| &conflict.graph).enumerate() {
        for (at, node) in graph.nodes.iter().enumerate() {
            let look = match node.class {
                "constraint" => ", color=red",
                "atom" => ", style=\"rounded,dashed\"",
                _ => "",
            };
            writeln!(out, "  n{number}_{at} [label=\"{}\\n{}\"{look}];", escaped(&node.title), escaped(&node.text))?;
        }
        for &Edge { from, to, is_negated } in &graph.edges {
            let look = if is_negated { " [style=dashed, label=\"not\"]" } else { "" };
            writeln!(out, "  n{number}_{from} -> n{number}_{to}{look};")?;
        }
    }
    writeln!(out, "}}")
}
