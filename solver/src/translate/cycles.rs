//! Finds the positive loops of a program and hands their rules to the two checks for unfounded sets.

use super::Translation;
use super::nodes::Nodes;
use crate::cdcl::{Cdcl, Terrain};
use crate::lists::Groups;
use crate::lit::Lit;
use crate::loops::{ACYCLIC, Component, CycleRule, Supports, Term, Unfounded, cyclic_components};
use crate::rules::{Atom, Kind, Literal, Rule};
use rustc_hash::FxHashMap;

pub(super) struct Cycles {
    /// For each atom its positive component, or `ACYCLIC`.
    components: Vec<u32>,
    /// The components with a head cycle, numbered among themselves.
    with_head_cycle: FxHashMap<u32, usize>,
    /// By place in `Translation::supports`: the weaker support of a head that shares a loop with another head.
    unshifted: FxHashMap<usize, Lit>,
}

impl Cycles {
    pub fn find(translation: &Translation) -> Self {
        let edges = translation.defining_rules().flat_map(|rule| {
            rule.heads().flat_map(move |head| rule.positive_body().map(move |atom| (head.index(), atom.0)))
        });
        let components = cyclic_components(&Groups::new(translation.rules.atom_count(), edges));
        Cycles { components, with_head_cycle: FxHashMap::default(), unshifted: FxHashMap::default() }
    }

    pub fn is_cyclic(&self, atom: Atom) -> bool {
        self.of(atom) != ACYCLIC
    }

    /// Finds the head cycles, and makes the supports that do not shift them.
    pub fn unshift(&mut self, translation: &mut Translation) {
        let mut place = 0;
        for at in 0..translation.defining.len() {
            let rule = translation.rules.get(translation.defining[at] as usize);
            if rule.head.len() > 1 {
                self.unshift_rule(&rule, translation.bodies[at], place, &mut translation.nodes);
            }
            place += rule.head.len();
        }
    }

    fn of(&self, atom: Atom) -> u32 {
        self.components[atom.index()]
    }

    fn unshift_rule(&mut self, rule: &Rule, body: Lit, place: usize, nodes: &mut Nodes) {
        let mut cyclic: Vec<(u32, usize)> = rule.heads().map(|atom| self.of(atom)).zip(place..).collect();
        cyclic.retain(|&(component, _)| component != ACYCLIC);
        cyclic.sort_unstable();
        for together in cyclic.chunk_by(|(a, _), (b, _)| a == b).filter(|together| together.len() > 1) {
            let (component, _) = together[0];
            let outside =
                rule.heads().filter(|&atom| self.of(atom) != component).map(|atom| Nodes::of(atom.negative()));
            let support = nodes.conjunction(outside.chain([body]));
            self.unshifted.extend(together.iter().map(|&(_, place)| (place, support)));
            let next = self.with_head_cycle.len();
            self.with_head_cycle.entry(component).or_insert(next);
        }
    }

    /// The body of `rule` as `component` sees it, whose atoms `numbers` numbers.
    fn terms(&self, rule: &Rule, component: u32, numbers: &[u32], nodes: &Nodes) -> Vec<Term> {
        let term = |(at, &literal): (usize, &Literal)| {
            let is_inside = literal.is_positive() && self.of(literal.atom()) == component;
            let node = is_inside.then(|| numbers[literal.atom().index()]);
            Term { lit: nodes.lit(Nodes::of(literal)), weight: rule.weights.get(at).copied().unwrap_or(1), node }
        };
        rule.body.iter().enumerate().map(term).collect()
    }

    pub fn install(&self, translation: &Translation, cdcl: &mut Cdcl) {
        let nodes = &translation.nodes;
        let mut lits = Vec::new();
        let mut numbers = vec![0; self.components.len()];
        let first_node = cdcl.propagators.get::<Unfounded>().map_or(0, Unfounded::node_count);
        for atom in translation.rules.atoms().filter(|&atom| self.of(atom) != ACYCLIC) {
            numbers[atom.index()] = first_node + lits.len() as u32;
            lits.push(nodes.lit(Nodes::of(atom.positive())));
        }
        let mut supports = Supports::default();
        for (any, members) in &translation.watched {
            for rule in members.iter().map(|&index| translation.rules.get(index as usize)) {
                let conjuncts = rule.body.iter().map(|&literal| nodes.lit(Nodes::of(literal)));
                if !conjuncts.clone().any(|lit| cdcl.trail.is_false(lit)) {
                    supports.add_conjunction(first_node + lits.len() as u32, conjuncts);
                }
            }
            lits.push(nodes.lit(*any));
        }
        if lits.is_empty() {
            return;
        }
        let rule_of_each_head = translation.defining_rules().flat_map(|rule| rule.head.iter().map(move |_| rule));
        for (place, (rule, &(head, support))) in rule_of_each_head.zip(&translation.supports).enumerate() {
            let component = self.of(head);
            if component == ACYCLIC {
                continue;
            }
            let body = nodes.lit(self.unshifted.get(&place).copied().unwrap_or(support));
            let mut needs = rule.positive_body().filter(|&atom| self.of(atom) == component).peekable();
            if rule.kind == Kind::Sum && needs.peek().is_some() {
                supports.add_sum(
                    numbers[head.index()],
                    body,
                    &self.terms(&rule, component, &numbers, nodes),
                    rule.bound,
                );
            } else if !cdcl.trail.is_false(body) {
                supports.add(numbers[head.index()], body, needs.map(|atom| numbers[atom.index()]));
            }
        }
        cdcl.propagators.get_or_add::<Unfounded>().extend(&lits, supports, cdcl.trail.vars());
        if !self.with_head_cycle.is_empty() {
            cdcl.head_cycles.extend(self.head_cycle_components(translation));
            cdcl.walks.terrain = Terrain::Rules(translation.classical_clauses());
        }
    }

    fn head_cycle_components(&self, translation: &Translation) -> Vec<Component> {
        let lit = |literal: Literal| translation.nodes.lit(Nodes::of(literal));
        let mut components = vec![Component::default(); self.with_head_cycle.len()];
        let mut numbers = vec![0; self.components.len()];
        for atom in translation.rules.atoms() {
            if let Some(&index) = self.with_head_cycle.get(&self.of(atom)) {
                numbers[atom.index()] = components[index].members.len() as u32;
                components[index].members.push(lit(atom.positive()));
            }
        }
        for rule in translation.defining_rules() {
            let mut touched: Vec<u32> = rule.heads().map(|atom| self.of(atom)).collect();
            touched.sort_unstable();
            touched.dedup();
            for component in touched {
                let Some(&index) = self.with_head_cycle.get(&component) else { continue };
                let (inside, outside): (Vec<Atom>, Vec<Atom>) =
                    rule.heads().partition(|&atom| self.of(atom) == component);
                let mut body = self.terms(&rule, component, &numbers, &translation.nodes);
                body.extend(outside.iter().map(|atom| Term { lit: lit(atom.negative()), weight: 1, node: None }));
                let heads = inside.iter().map(|atom| numbers[atom.index()]).collect();
                components[index].rules.push(CycleRule {
                    heads,
                    body,
                    bound: (rule.kind == Kind::Sum).then_some(rule.bound),
                });
            }
        }
        components
    }
}
