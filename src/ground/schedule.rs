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
    /// What `Relation::group` is for the first group. Those before belong to earlier groundings.
    pub first_group: u32,
    pub predicates: Groups<PredicateId>,
    pub rules: Groups<u32>,
    pub plain_rules: Groups<u32>,
}

#[derive(Default)]
struct Dependencies {
    /// From a head to what it depends on, and whether positively.
    edges: Vec<(PredicateId, PredicateId, bool)>,
    /// Predicates whose atoms are guessed, or depend on aggregates, rather than derived by plain rules.
    guessed: Vec<PredicateId>,
    aggregated: Vec<(PredicateId, PredicateId)>,
    /// The predicates of earlier groundings that these rules have. They are those below `known`.
    earlier: Vec<PredicateId>,
    known: PredicateId,
}

impl Dependencies {
    /// Adds a rule, and returns a predicate of the group that it belongs to.
    fn add(
        &mut self,
        heads: &mut Vec<PredicateId>,
        is_guess: bool,
        body: impl Iterator<Item = (Sign, PredicateId)> + Clone,
        believes: bool,
    ) -> Option<PredicateId> {
        heads.extend(
            body.clone().filter(|&(sign, _)| believes && sign != Sign::Positive).map(|(_, predicate)| predicate),
        );
        if self.known > 0 {
            let mentioned = heads.iter().copied().chain(body.clone().map(|(_, predicate)| predicate));
            self.earlier.extend(mentioned.filter(|&predicate| predicate < self.known));
        }
        let first = *heads.first()?;
        if is_guess || heads.len() > 1 {
            self.guessed.push(first);
        }
        self.edges.extend(heads[1..].iter().flat_map(|&other| [(first, other, true), (other, first, true)]));
        self.edges.extend(body.map(|(sign, predicate)| (first, predicate, sign == Sign::Positive)));
        Some(first)
    }
}

/// Whether the atoms under `not` in a rule become derivable. Those in directives do not.
pub fn believes(rule: &Rule, store: &Store) -> bool {
    let is_directive = |predicate| store.collected.directives.values().any(|&directive| directive == predicate);
    store.options.mode == Mode::AllBeliefs && !rule.head.atoms().iter().any(|head| is_directive(head.predicate))
}

impl Schedule {
    pub fn new(rules: &mut [Rule], plain: &PlainProgram, store: &mut Store) -> Self {
        let (known, first_group) = (store.history.predicates as PredicateId, store.history.groups);
        let mut graph = Dependencies { known, ..Dependencies::default() };
        let mut heads = Vec::new();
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
        let predicate = |literal: &sseq_solver::Literal| store.program.atoms.predicate_id(literal.atom());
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
            home.map_or(predicates.keys(), |home| (store.known.extensions[home as usize].group - first_group) as usize)
        };
        let grouped =
            |homes: &[Option<PredicateId>]| Groups::new(predicates.keys() + 1, homes.iter().map(group).zip(0..));
        Schedule {
            first_group,
            rules: grouped(&homes[..rules.len()]),
            plain_rules: grouped(&homes[rules.len()..]),
            predicates,
        }
    }
}

/// Gives each predicate of this grounding its rank and its group, and says whether it is exact.
fn order_groups(mut graph: Dependencies, store: &mut Store) -> Groups<PredicateId> {
    graph.earlier.sort_unstable();
    graph.earlier.dedup();
    graph.edges.sort_unstable();
    graph.edges.dedup();
    // The nodes are the predicates in their order, without those that this grounding does not touch.
    let nodes: Vec<PredicateId> =
        graph.earlier.iter().copied().chain(graph.known..store.known.extensions.len() as u32).collect();
    let node = |predicate: PredicateId| match predicate.checked_sub(graph.known) {
        Some(new) => graph.earlier.len() as u32 + new,
        None => graph.earlier.partition_point(|&other| other < predicate) as u32,
    };
    let ends = |&(head, below, _): &(PredicateId, PredicateId, bool)| (node(head), node(below));
    let all = strong_components(nodes.len(), graph.edges.iter().map(ends));
    let positive =
        strong_components(nodes.len(), graph.edges.iter().filter(|&&(.., is_positive)| is_positive).map(ends));
    let rank = |predicate: PredicateId| all.of[node(predicate) as usize] as usize;
    // The stratified bottom of a program has one model, with no gap, whatever stands above it.
    let mut is_stratified = vec![true; all.members.keys()];
    let inexact = graph.earlier.iter().filter(|&&predicate| !store.known.extensions[predicate as usize].is_exact);
    graph.guessed.iter().chain(inexact).for_each(|&predicate| is_stratified[rank(predicate)] = false);
    graph.aggregated.iter().for_each(|&(head, inner)| is_stratified[rank(head)] &= rank(head) != rank(inner));
    graph.edges.sort_unstable_by_key(|&(head, ..)| rank(head));
    for &(head, below, is_positive) in &graph.edges {
        is_stratified[rank(head)] &= is_stratified[rank(below)] && (is_positive || rank(head) != rank(below));
    }
    let mut order: Vec<&[u32]> = positive.members.iter().collect();
    order.sort_by_key(|members| all.of[members[0] as usize]);
    let mut groups = Groups::default();
    for members in order {
        let group = groups.push(members.iter().map(|&member| nodes[member as usize]));
        for &predicate in &groups[group] {
            let relation = &mut store.known.extensions[predicate as usize];
            relation.group = store.history.groups + group as u32;
            relation.is_complete = false;
            relation.is_exact = store.options.mode != Mode::AllSplit || is_stratified[rank(predicate)];
            store.program.atoms.predicates[predicate as usize].rank = store.history.ranks + rank(predicate) as u32;
        }
    }
    store.history.predicates = store.known.extensions.len();
    store.history.groups += groups.keys() as u32 + 1;
    store.history.ranks += all.members.keys() as u32;
    groups
}
