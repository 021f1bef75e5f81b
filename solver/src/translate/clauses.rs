//! The clauses of the completion, once every node has its variable, and the defaults that the search starts with.

use super::Translation;
use super::nodes::Nodes;
use crate::cdcl::{Cdcl, Loader};
use crate::lists::Groups;
use crate::lit::{Lit, Var, normalize};
use crate::rules::{Kind, Literal};

impl Translation<'_> {
    /// `first` is the first new variable.
    pub(super) fn add_clauses(&self, cdcl: &mut Cdcl, first: Var) {
        let nodes = &self.nodes;
        let lit = |literal: &Literal| nodes.lit(Nodes::of(*literal));
        let mut loader = if first.index() == 1 { Loader::default() } else { Loader::beside_others() };
        if nodes.is_contradictory() {
            loader.add(cdcl, []);
        }
        for &index in &self.constraints {
            loader.add(cdcl, self.rules.get(index as usize).body.iter().map(|literal| !lit(literal)));
        }
        let pooled = self.pooled.iter().map(|(index, any)| (self.rules.get(*index as usize), any));
        for (rule, &body) in self.defining_rules().zip(&self.bodies).chain(pooled) {
            if rule.kind != Kind::Choice {
                loader.add(cdcl, rule.head.iter().map(lit).chain([!nodes.lit(body)]));
            }
        }
        for (any, members) in &self.watched {
            for rule in members.iter().map(|&index| self.rules.get(index as usize)) {
                loader.add(cdcl, rule.body.iter().map(|literal| !lit(literal)).chain([nodes.lit(*any)]));
            }
        }
        for (node, parts) in nodes.conjunctions() {
            let whole = nodes.lit(node);
            parts.iter().for_each(|&part| loader.add(cdcl, [!whole, nodes.lit(part)]));
            loader.add(cdcl, parts.iter().map(|&part| !nodes.lit(part)).chain([whole]));
        }
        let supports = self.supports.iter().map(|&(atom, node)| (atom.index(), nodes.lit(node)));
        let supports = Groups::new(self.rules.atom_count(), supports);
        for atom in self.rules.atoms().filter(|atom| self.head_counts[atom.index()] > 0) {
            loader.add_supports(cdcl, lit(&atom.positive()), &supports[atom.index()]);
        }
        drop(supports);
        loader.finish(cdcl);
    }

    /// Bodies are first decided true and atoms false. Where one variable is both, the two alternate.
    pub(super) fn set_default(&self, cdcl: &mut Cdcl, first: Var) {
        let is_new = |lit: &Lit| lit.var().0 >= first.0;
        for body in self.nodes.conjunctions().map(|(node, _)| self.nodes.lit(node)).filter(is_new) {
            cdcl.phases.set_default(body);
            cdcl.order.weights[body.var().index()] = cdcl.tuning().body_weight;
        }
        for atom in self.rules.atoms().map(|atom| self.nodes.lit(Nodes::of(atom.positive()))).filter(is_new) {
            cdcl.phases.set_first_default(!atom);
            cdcl.order.weights[atom.var().index()] = 1.0;
        }
        cdcl.rank_by_occurrences(first);
        if cdcl.options.seed != 0 && first.index() == 1 {
            cdcl.shuffle(cdcl.options.seed);
        }
    }

    /// The plain rules as clauses over the atoms alone.
    pub(super) fn classical_clauses(&self) -> Groups<Lit> {
        let lit = |literal: &Literal| self.nodes.lit(Nodes::of(*literal));
        let constraints = self.constraints.iter().map(|&index| self.rules.get(index as usize));
        let mut clauses = Groups::default();
        let mut clause = Vec::new();
        for rule in self.defining_rules().chain(constraints).filter(|rule| rule.kind == Kind::Basic) {
            clause.clear();
            clause.extend(rule.head.iter().map(lit).chain(rule.body.iter().map(|literal| !lit(literal))));
            if normalize(&mut clause) {
                clauses.push(clause.iter().copied());
            }
        }
        clauses
    }
}
