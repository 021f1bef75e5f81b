//! What the grounder tells the profile, if anyone keeps one.

use super::join::Plan;
use super::rule::{Goal, Rule};
use super::store::Store;
use crate::profile::{Entry, Growth, Treatment};
use crate::source::Span;
use crate::symbol::Relation;
use crate::syntax::{Node, on_one_line};
use sseq_solver::Sign;
use web_time::Instant;

const LONGEST_RULE: usize = 200;

/// A better way to write a rule of this shape, if one is known.
fn advice(rule: &Rule, assigns_aggregate: bool) -> Option<&'static str> {
    let positive: Vec<u32> = rule
        .body
        .iter()
        .filter_map(Goal::atom)
        .filter(|&(sign, _)| sign == Sign::Positive)
        .map(|(_, predicate)| predicate)
        .collect();
    let has_pair = positive.iter().enumerate().any(|(place, predicate)| positive[..place].contains(predicate));
    let comparisons: Vec<_> = rule
        .body
        .iter()
        .filter_map(
            |goal| if let Goal::Compare(left, relation, right) = goal { Some((left, *relation, right)) } else { None },
        )
        .collect();
    let computes = comparisons
        .iter()
        .any(|(left, _, right)| left.iter().chain(*right).any(|node| matches!(node, Node::Binary(_))));
    let orders = comparisons.iter().any(|(_, relation, _)| !matches!(relation, Relation::Equal | Relation::Unequal));
    let has_hidden_slot = (0..rule.written).any(|slot| !rule.head.slots().contains(&slot));
    match () {
        _ if assigns_aggregate => {
            Some("compare the aggregate itself, as in `#sum { ... } > B`, in place of giving its value a variable")
        }
        _ if rule.head.is_constraint() && has_pair && orders && computes => Some(
            "if the values are times or places, make each one number with `&diff`, in place of an atom for each value",
        ),
        _ if rule.head.is_constraint() && positive.len() == 2 && has_pair && comparisons.len() == 1 => Some(
            "if it means \"at most one\", count in place of comparing pairs, as in `:- slot(S), #count { E : at(E,S) } > 1.`",
        ),
        _ if positive.len() > 2 && has_hidden_slot && !rule.head.is_constraint() || positive.len() > 3 => Some(
            "derive a part of the body in a rule of its own, which leaves out the variables that nothing else needs",
        ),
        _ => None,
    }
}

impl Store {
    fn new_entry(&self, span: Span) -> Entry {
        let (sources, place) = (&self.program.sources, self.program.sources.place(span));
        let rule = on_one_line(sources.text(span)).chars().take(LONGEST_RULE).collect();
        Entry { file: place.file.to_owned(), line: place.line, rule, ..Entry::default() }
    }

    fn instances_so_far(&self) -> u64 {
        self.census.instances.get(self.current.statement.index()).copied().unwrap_or(0)
    }

    /// Starts the clock of the current statement, of which `rule` is one rule.
    pub fn begin_profile(&self, rule: &Rule) {
        let Some(mut profile) = self.monitor.profile() else { return };
        let span = self.program.span(rule.statement);
        let entry = profile.entries.entry(span).or_insert_with(|| self.new_entry(span));
        // A recursive rule begins once in each round, and its predicates have grown each time that it has doubled.
        let is_stale =
            entry.growth.is_none() || self.instances_so_far().leading_zeros() < entry.instances.leading_zeros();
        if let Some((goal, factor)) = is_stale.then(|| Plan::widest_goal(&rule.body, rule.slots, self)).flatten() {
            let growth = Growth { literal: self.goal_text(&rule.body[goal], rule), factor };
            if entry
                .growth
                .as_ref()
                .is_none_or(|known| known.factor.is_some_and(|known| factor.is_none_or(|factor| factor > known)))
            {
                entry.growth = Some(growth);
                entry.advice = advice(rule, factor.is_none());
            }
        }
        profile.running = Some((span, Instant::now(), self.instances_so_far()));
    }

    /// Brings the entry of the current statement up to date.
    pub fn update_profile(&self, has_ended: bool) {
        let Some(mut profile) = self.monitor.profile() else { return };
        let Some((span, start, counted)) = profile.running.take() else { return };
        let entry = profile.entries.get_mut(&span).expect("a running statement has an entry");
        entry.seconds += start.elapsed().as_secs_f64();
        entry.instances += self.instances_so_far().saturating_sub(counted);
        profile.running = (!has_ended).then(|| (span, Instant::now(), self.instances_so_far()));
    }

    pub fn note_treatment(&self, treatment: Treatment) {
        let Some(mut profile) = self.monitor.profile() else { return };
        let span = self.program.span(self.current.statement);
        profile.entries.entry(span).or_insert_with(|| self.new_entry(span)).treatment = treatment;
    }
}
