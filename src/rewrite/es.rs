//! The externally supported transformation.
//!
//! The user's atoms keep their numbers and stand for *here*. An open atom `a` gets `k`, for *there*, and `g`, for
//! "believed": `{g}. :- g, a. k :- a. k :- g.` Negation reads `k`, and *there* must satisfy the rules too.

use super::Openness;
use crate::program::{Island, Model};
use sseq_solver::{Atom, Engine, Groups, Kind, Literal, Rule, Rules};

/// Which constraints may be violated.
#[derive(Clone, Copy)]
pub enum Soft<'a> {
    /// These, each with an atom that is true exactly when it is violated.
    Exactly(&'a [u32]),
    /// These, each with an atom that is true at least when it is violated. That takes a third of the clauses.
    AtLeast(&'a [u32]),
}

#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub openness: &'a Openness,
    /// By the index of the rule, in order.
    pub soft: Soft<'a>,
    /// False for semi-stable models, whose *there* need not satisfy the rules.
    pub closes_there: bool,
}

/// An atom that can be believed, and the atom that is true if it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Belief {
    pub atom: Atom,
    pub gap_atom: Atom,
}

/// The index of a constraint, and the literal that allows its violation.
#[derive(Clone, Copy, Debug)]
pub struct SoftConstraint {
    pub constraint: u32,
    pub allowed_by: Literal,
}

/// How to read the answer sets of a rewritten program.
#[derive(Debug, Default)]
pub struct Worlds {
    /// By atom; empty if none is open.
    there: Vec<Atom>,
    /// By level.
    pub beliefs: Groups<Belief>,
    pub violations: Vec<SoftConstraint>,
    closes_there: bool,
}

impl Worlds {
    pub(super) fn over(there: Vec<Atom>) -> Self {
        Worlds { there, closes_there: true, ..Worlds::default() }
    }

    pub fn there(&self, literal: Literal) -> Literal {
        self.there.get(literal.atom().index()).map_or(literal, |there| there.with(literal.sign()))
    }

    fn here(&self, literal: Literal) -> Literal {
        if literal.is_positive() { literal } else { self.there(literal) }
    }

    /// A literal of a constraint.
    fn tested(&self, literal: Literal) -> Literal {
        if self.closes_there { self.there(literal) } else { self.here(literal) }
    }

    pub fn is_violated(&self, island: &Island, constraint: u32, engine: &Engine) -> bool {
        island.rules.get(constraint as usize).body_holds(|literal| engine.holds(engine.lit(self.tested(literal))))
    }

    /// The model that `engine` has just found.
    pub fn read(&self, island: &Island, engine: &Engine) -> Model {
        // An optimiser reads many models, and setting single bits would take several times as long.
        let mut here: bitvec::vec::BitVec = bitvec::vec::BitVec::repeat(false, island.rules.atom_count());
        let words = here.as_raw_mut_slice();
        let width = usize::BITS as usize;
        for atom in island.rules.atoms() {
            words[atom.index() / width] |= usize::from(engine.is_true(atom)) << (atom.index() % width);
        }
        let in_there = island
            .rules
            .atoms()
            .zip(&self.there)
            .filter(|&(atom, &there)| engine.is_true(there) && !engine.is_true(atom));
        let allowed = self
            .violations
            .iter()
            .filter(|violation| engine.holds(engine.lit(violation.allowed_by)))
            .map(|violation| violation.constraint);
        let violated = allowed.filter(|&constraint| self.is_violated(island, constraint, engine)).collect();
        Model { here, believed: in_there.map(|(atom, _)| atom).collect(), violated, excesses: Vec::new() }
    }
}

impl Recipe<'_> {
    pub fn apply(&self, island: &Island) -> (Rules, Worlds) {
        let mut out = island.rules.without_rules();
        let mut worlds = Worlds { closes_there: self.closes_there, ..Worlds::default() };
        let mut belief_of = Vec::new();
        if !self.openness.is_closed() {
            worlds.there = island
                .rules
                .atoms()
                .map(|atom| if self.openness.is_open(atom) { out.new_atom() } else { atom })
                .collect();
            belief_of = vec![None; island.rules.atom_count()];
        }
        for level in self.openness.levels.iter() {
            let believed = level
                .iter()
                .map(|&atom| Belief { atom, gap_atom: add_belief(atom, worlds.there[atom.index()], &mut out) });
            let level = worlds.beliefs.push(believed);
            worlds.beliefs[level].iter().for_each(|belief| belief_of[belief.atom.index()] = Some(belief.gap_atom));
        }
        let (Soft::Exactly(soft) | Soft::AtLeast(soft)) = self.soft;
        let mut soft = soft.iter().peekable();
        let mut body = Vec::new();
        for (rule, index) in island.rules.iter().zip(0..) {
            body.clear();
            if rule.is_constraint() && !island.origin(index as usize).is_structural() {
                body.extend(rule.body.iter().map(|&literal| worlds.tested(literal)));
                match soft.next_if_eq(&&index) {
                    Some(_) => worlds.violations.push(SoftConstraint {
                        constraint: index,
                        allowed_by: self.add_violation(&mut body, &mut out),
                    }),
                    None => out.push(Rule::basic(&[], &body)),
                }
            } else if worlds.there.is_empty() {
                out.push(rule);
            } else {
                body.extend(rule.body.iter().map(|&literal| worlds.here(literal)));
                out.push(Rule { body: &body, ..rule });
                add_there_copy(rule, &mut body, &worlds, &belief_of, &mut out);
            }
        }
        (out, worlds)
    }

    fn add_violation(&self, body: &mut Vec<Literal>, out: &mut Rules) -> Literal {
        let violated = out.new_atom();
        if matches!(self.soft, Soft::Exactly(_)) || body.len() <= 1 {
            out.push(Rule::basic(&[violated.positive()], body));
        } else {
            out.push(Rule::choice(&violated.positive(), &[]));
            body.push(violated.negative());
            out.push(Rule::basic(&[], body));
        }
        violated.positive()
    }
}

fn add_belief(atom: Atom, there: Atom, out: &mut Rules) -> Atom {
    let belief = out.new_atom();
    out.push(Rule::choice(&belief.positive(), &[]));
    out.push(Rule::basic(&[], &[belief.positive(), atom.positive()]));
    out.push(Rule::basic(&[there.positive()], &[atom.positive()]));
    out.push(Rule::basic(&[there.positive()], &[belief.positive()]));
    belief
}

/// Makes *there* obey a rule. `body` comes with the rule's body as *here* reads it.
fn add_there_copy(rule: Rule, body: &mut Vec<Literal>, worlds: &Worlds, belief_of: &[Option<Atom>], out: &mut Rules) {
    let is_open_auxiliary = |head: &Literal| worlds.there(*head) != *head && belief_of[head.atom().index()].is_none();
    if rule.kind == Kind::Choice {
        // What is chosen is true, so it cannot be merely believed.
        if let Some(belief) = belief_of[rule.head[0].atom().index()] {
            body.push(belief.positive());
            out.push(Rule::basic(&[], body));
        }
        return;
    }
    let differs = rule.body.iter().any(|&literal| literal.is_positive() && worlds.there(literal) != literal);
    body.iter_mut().zip(rule.body).for_each(|(copy, &literal)| *copy = worlds.there(literal));
    match rule.head {
        [head] if is_open_auxiliary(head) => out.push(Rule { head: &[worlds.there(*head)], body, ..rule }),
        heads if worlds.closes_there && !heads.is_empty() && (differs || heads.iter().any(is_open_auxiliary)) => {
            if rule.kind == Kind::Sum {
                let reached = out.new_atom().positive();
                out.push(Rule { head: &[reached], body, ..rule });
                *body = vec![reached];
            }
            body.extend(heads.iter().map(|&head| worlds.there(head).negated()));
            out.push(Rule::basic(&[], body));
        }
        _ => {}
    }
}
