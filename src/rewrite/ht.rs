//! The epistemic transformation of the paper's Definition 1, for rules without choices, sums and double negation.
//!
//! A rule with open atoms under `not` either derives a head, through a new atom for each head, or believes one of those.

use super::{Belief, SoftConstraint};
use super::{Openness, Worlds};
use crate::program::Island;
use sseq_solver::{Atom, Literal, Rule, Rules};

pub(super) fn transform(island: &Island, openness: &Openness) -> (Rules, Worlds) {
    let mut out = island.rules.without_rules();
    let there: Vec<Atom> =
        island.rules.atoms().map(|atom| if openness.is_open(atom) { out.new_atom() } else { atom }).collect();
    let mut worlds = Worlds::over(there);
    for atom in island.rules.atoms().filter(|&atom| openness.is_open(atom)) {
        out.push(Rule::basic(&[worlds.there(atom.positive())], &[atom.positive()]));
    }
    for level in openness.levels.iter() {
        let believed: Vec<(Atom, Atom)> = level.iter().map(|&atom| (atom, out.new_atom())).collect();
        for &(atom, gap) in &believed {
            out.push(Rule::basic(&[gap.positive()], &[worlds.there(atom.positive()), atom.negative()]));
        }
        worlds.beliefs.push(believed.iter().map(|&(atom, gap_atom)| Belief { atom, gap_atom }));
    }
    for (rule, index) in island.rules.iter().zip(0..) {
        let there_body: Vec<Literal> = rule.body.iter().map(|&literal| worlds.there(literal)).collect();
        if rule.is_constraint() {
            let violated = out.new_atom().positive();
            out.push(Rule::basic(&[violated], &there_body));
            worlds.violations.push(SoftConstraint { constraint: index, allowed_by: violated });
        } else if rule.heads().any(|atom| openness.is_open(atom)) {
            transform_rule(rule, openness, &worlds, &mut out);
        } else {
            out.push(Rule::basic(rule.head, &there_body));
        }
    }
    (out, worlds)
}

fn transform_rule(rule: Rule, openness: &Openness, worlds: &Worlds, out: &mut Rules) {
    let is_doubted = |literal: &Literal| !literal.is_positive() && openness.is_open(literal.atom());
    let (doubted, body): (Vec<Literal>, Vec<Literal>) = rule.body.iter().copied().partition(is_doubted);
    let beliefs: Vec<Literal> = doubted.iter().map(|literal| worlds.there(literal.atom().positive())).collect();
    if doubted.is_empty() {
        out.push(rule);
    } else {
        let picks: Vec<Literal> = rule.head.iter().map(|_| out.new_atom().positive()).collect();
        out.push(Rule::basic(&[&picks[..], &beliefs].concat(), &body));
        for (&pick, &head) in picks.iter().zip(rule.head) {
            out.push(Rule::basic(&[head], &[pick]));
            doubted.iter().for_each(|literal| out.push(Rule::basic(&[], &[pick, literal.atom().positive()])));
            picks
                .iter()
                .filter(|&&other| other != pick)
                .for_each(|&other| out.push(Rule::basic(&[pick], &[head, other])));
        }
    }
    let there = |literals: &[Literal]| literals.iter().map(|&literal| worlds.there(literal)).collect::<Vec<_>>();
    out.push(Rule::basic(&[there(rule.head), beliefs].concat(), &there(&body)));
}
