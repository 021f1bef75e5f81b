//! The order of grounding. Predicates go by the components of all their dependencies, and within one of those, in
//! *groups* by the components of the positive ones, so that `not` meets as many finished predicates as it can.

use super::Mode;
use super::plain::{PlainProgram, is_verbatim};
use super::rule::{Head, Rule};
use super::store::Store;
use crate::program::{PredicateId, strong_components};
use sseq_solver::{Groups, Sign};

/// Groups are numbered in the order of grounding. One more, the last, has the constraints and no predicates.
pub struct Schedule {
    pub predicates: Groups<PredicateId>,
    pub rules: Groups<u32>,
    pub plain_rules: Groups<u32>,
}

#[derive(Default)]
struct Graph {
    /// From a head to what it depends on, and whether positively.
    edges: Vec<(PredicateId, PredicateId, bool)>,
    /// Predicates whose atoms are guessed, or depend on aggregates, rather than derived by plain rules.
    guessed: Vec<PredicateId>,
    aggregated: Vec<(PredicateId, PredicateId)>,
}

impl Graph {
    /// Adds a rule, and returns a predicate of the group that it belongs to.
    fn add(
        &mut self,
        heads: &mut Vec<PredicateId>,
        is_guess: bool,
        body: impl Iterator<Item = (Sign, PredicateId)> + Clone,
        believes: bool,
    ) -> Option<PredicateId> {
        heads.extend(body.clone().filter(|&(sign, _)| believes && sign != Sign::Positive).map(|atom| atom.1));
        let first = *heads.first()?;
        self.guessed.extend((is_guess || heads.len() > 1).then_some(first));
        self.edges.extend(heads[1..].iter().flat_map(|&other| [(first, other, true), (other, first, true)]));
        self.edges.extend(body.map(|(sign, predicate)| (first, predicate, sign == Sign::Positive)));
        Some(first)
    }
}

/// Whether the atoms under `not` in a rule become derivable. Those in directives do not.
pub fn believes(rule: &Rule, store: &Store) -> bool {
    let is_directive = |predicate| store.directives.values().any(|&directive| directive == predicate);
    store.options.mode == Mode::AllBeliefs && !rule.head.atoms().iter().any(|head| is_directive(head.predicate))
}

impl Schedule {
    pub fn new(rules: &mut [Rule], plain: &PlainProgram, store: &mut Store) -> Self {
        let (mut graph, mut heads) = (Graph::default(), Vec::new());
        let mut homes = Vec::with_capacity(rules.len() + plain.rules.len());
        for rule in rules.iter() {
            heads.clear();
            heads.extend(rule.head.patterns().map(|head| head.predicate));
            let is_guess = !matches!(&rule.head, Head::Disjunction(_, disjuncts) if disjuncts.is_empty());
            let body: Vec<_> = rule.body_atoms().collect();
            let home = graph.add(&mut heads, is_guess, body.into_iter(), believes(rule, store));
            graph.aggregated.extend(rule.inner_atoms().filter_map(|(_, predicate)| Some((home?, predicate))));
            homes.push(home);
        }
        let predicate = |literal: &sseq_solver::Literal| store.program.atoms.entry(literal.atom()).0;
        for rule in &plain.rules {
            heads.clear();
            heads.extend(plain.head_of(rule).iter().map(predicate));
            let body = plain.body_of(rule).iter().map(|literal| (literal.sign(), predicate(literal)));
            homes.push(graph.add(&mut heads, rule.is_choice, body, store.options.mode == Mode::AllBeliefs));
        }
        let predicates = order_groups(graph, store);
        for rule in rules.iter_mut() {
            rule.verbatim = rule.written == 0 && is_verbatim(rule.head.patterns().map(|head| head.predicate), store);
        }
        let group = |home: &Option<PredicateId>| {
            home.map_or(predicates.keys(), |home| store.relations[home as usize].group as usize)
        };
        let grouped =
            |homes: &[Option<PredicateId>]| Groups::new(predicates.keys() + 1, homes.iter().map(group).zip(0..));
        Schedule { rules: grouped(&homes[..rules.len()]), plain_rules: grouped(&homes[rules.len()..]), predicates }
    }
}

/// Gives each predicate its rank and its group, and says whether it is exact.
fn order_groups(mut graph: Graph, store: &mut Store) -> Groups<PredicateId> {
    graph.edges.sort_unstable();
    graph.edges.dedup();
    let count = store.relations.len();
    let all = strong_components(count, graph.edges.iter().map(|edge| (edge.0, edge.1)));
    let positive = strong_components(count, graph.edges.iter().filter(|edge| edge.2).map(|edge| (edge.0, edge.1)));
    let rank = |predicate: PredicateId| all.of[predicate as usize] as usize;
    // The stratified bottom of a program has one model, with no gap, whatever stands above it.
    let mut is_stratified = vec![true; all.members.keys()];
    graph.guessed.iter().for_each(|&predicate| is_stratified[rank(predicate)] = false);
    graph.aggregated.iter().for_each(|&(head, inner)| is_stratified[rank(head)] &= rank(head) != rank(inner));
    graph.edges.sort_unstable_by_key(|edge| rank(edge.0));
    for &(head, below, is_positive) in &graph.edges {
        is_stratified[rank(head)] &= is_stratified[rank(below)] && (is_positive || rank(head) != rank(below));
    }
    let mut order: Vec<&[PredicateId]> = positive.members.iter().collect();
    order.sort_by_key(|members| rank(members[0]));
    let mut groups = Groups::default();
    for members in order {
        let group = groups.push(members.iter().copied()) as u32;
        for &predicate in members {
            let relation = &mut store.relations[predicate as usize];
            relation.group = group;
            relation.is_exact = store.options.mode != Mode::AllSplit || is_stratified[rank(predicate)];
            store.program.atoms.predicates[predicate as usize].rank = rank(predicate) as u32;
        }
    }
    groups
}
