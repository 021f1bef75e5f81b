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

impl Program {
    /// Requires the true `edges` (from, to, condition, statement) to have no cycle.
    pub fn forbid_cycles<N: Copy + Eq + std::hash::Hash>(&mut self, edges: &[(N, N, Atom, StatementId)]) {
        let mut numbers = FxHashMap::default();
        let mut nodes: Vec<Vertex> = Vec::new();
        for &(from, to, edge, statement) in edges {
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
