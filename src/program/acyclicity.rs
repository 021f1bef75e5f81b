//! `#edge` as plain rules. A node is *clear* once each edge into it is false or comes from a clear node. Only a cycle
//! keeps one from that.

use super::{Origin, Program, StatementId};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal, Rule};

struct Vertex {
    is_clear: Atom,
    /// For each edge into the node: that it is false, or comes from a clear node.
    passed: Vec<Literal>,
    statement: StatementId,
}

#[derive(Debug, Default)]
pub(super) struct Edges {
    /// The two nodes, the condition and the statement of each.
    all: Vec<(i64, i64, Atom, StatementId)>,
    /// So many have been turned into rules.
    done: usize,
}

impl Edges {
    pub fn push(&mut self, from: i64, to: i64, condition: Atom, statement: StatementId) {
        self.all.push((from, to, condition, statement));
    }
}

impl Program {
    /// Requires the true edges to have no cycle. One may run through several steps, so new edges are checked together
    /// with all before.
    pub fn forbid_cycles(&mut self) {
        if std::mem::replace(&mut self.edges.done, self.edges.all.len()) == self.edges.all.len() {
            return;
        }
        let mut numbers = FxHashMap::default();
        let mut nodes: Vec<Vertex> = Vec::new();
        for (from, to, edge, statement) in self.edges.all.clone() {
            let [from, to] = [from, to].map(|node| {
                *numbers.entry(node).or_insert_with(|| {
                    nodes.push(Vertex { is_clear: self.new_auxiliary(), passed: Vec::new(), statement });
                    nodes.len() - 1
                })
            });
            let (passed, origin) = (self.new_auxiliary().positive(), Origin::of(statement));
            self.push(Rule::basic(&[passed], &[edge.negative()]), origin);
            self.push(Rule::basic(&[passed], &[nodes[from].is_clear.positive()]), origin);
            nodes[to].passed.push(passed);
        }
        for node in &nodes {
            self.push(Rule::basic(&[node.is_clear.positive()], &node.passed), Origin::of(node.statement));
        }
        if let Some(first) = nodes.first() {
            let (acyclic, origin) = (self.new_auxiliary(), Origin::of(first.statement));
            let all_clear: Vec<Literal> = nodes.iter().map(|node| node.is_clear.positive()).collect();
            self.push(Rule::basic(&[acyclic.positive()], &all_clear), origin);
            self.push(Rule::basic(&[], &[acyclic.negative()]), origin);
        }
    }
}
