//! `#edge` as plain rules. A node is *clear* once each edge into it is false or comes from a clear node. Only a cycle
//! keeps one from that. Rules cannot be extended, so in a program that grows each edge is a difference instead.

use super::{Origin, Program, StatementId};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Difference, Literal, Rule};

struct Vertex {
    is_clear: Atom,
    /// For each edge into the node: that it is false, or comes from a clear node.
    passed: Vec<Literal>,
    statement: StatementId,
}

#[derive(Debug, Default)]
pub(super) struct Edges {
    /// The two nodes, the condition and the statement of each that is neither a rule nor a difference yet.
    all: Vec<(i64, i64, Atom, StatementId)>,
    numbers: FxHashMap<i64, u32>,
}

impl Edges {
    pub fn push(&mut self, from: i64, to: i64, condition: Atom, statement: StatementId) {
        self.all.push((from, to, condition, statement));
    }
}

impl Program {
    /// The two nodes, the condition and the statement of each edge of the current step.
    pub fn pending_edges(&self) -> &[(i64, i64, Atom, StatementId)] {
        &self.edges.all
    }

    /// Turns the edges so far into differences: each node has a number, which rises along them.
    pub fn number_edges(&mut self) {
        for (from, to, condition, _) in std::mem::take(&mut self.edges.all) {
            let number = |node| *self.edges.numbers.entry(node).or_insert_with(|| self.numbers.add(None));
            let [from, to] = [from, to].map(number);
            self.rules.add_difference(Difference { from, to, least: 1, condition: condition.positive() });
        }
    }
    /// Turns the edges into rules, after which no more may come.
    pub fn forbid_cycles(&mut self) {
        let mut numbers = FxHashMap::default();
        let mut nodes: Vec<Vertex> = Vec::new();
        for (from, to, edge, statement) in std::mem::take(&mut self.edges.all) {
            let [from, to] = [from, to].map(|node| {
                *numbers.entry(node).or_insert_with(|| {
                    nodes.push(Vertex { is_clear: self.new_auxiliary(), passed: Vec::new(), statement });
                    nodes.len() - 1
                })
            });
            let passed = self.new_auxiliary().positive();
            let origin = Origin::of(statement);
            self.push(Rule::basic(&[passed], &[edge.negative()]), origin);
            self.push(Rule::basic(&[passed], &[nodes[from].is_clear.positive()]), origin);
            nodes[to].passed.push(passed);
        }
        for node in &nodes {
            self.push(Rule::basic(&[node.is_clear.positive()], &node.passed), Origin::of(node.statement));
        }
        if let Some(first) = nodes.first() {
            let acyclic = self.new_auxiliary();
            let origin = Origin::of(first.statement);
            let all_clear: Vec<Literal> = nodes.iter().map(|node| node.is_clear.positive()).collect();
            self.push(Rule::basic(&[acyclic.positive()], &all_clear), origin);
            self.push(Rule::basic(&[], &[acyclic.negative()]), origin);
        }
    }
}
