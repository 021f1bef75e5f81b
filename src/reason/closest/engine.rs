//! An engine in which some constraints are missed by a measured amount, and the others hold.

use super::excess::loosen_differences;
use crate::program::{AtomTable, Island, Model};
use crate::reason::Context;
use crate::rewrite::{Openness, Recipe, Soft, Worlds};
use crate::source::Diagnostic;
use rustc_hash::FxHashMap;
use sseq_solver::{
    Atom, Blueprint, Demand, Engine, Groups, Kind, Lit, Literal, Miss, Objective, Optimizer, Progress, Rules, Strategy,
    Way,
};

pub struct MissEngine<'a> {
    pub engine: Engine,
    /// The ground rules of each instance that may be missed, and its miss.
    pub instances: Groups<u32>,
    pub misses: Vec<Miss>,
    pub island: &'a Island<'a>,
    context: &'a Context<'a>,
    soft: &'a [u32],
    worlds: Worlds,
    /// The rules of the engine, if they had to be rewritten for beliefs.
    rewritten: Option<Rules>,
    /// The indices of the rules of the island that the engine lacks.
    left_out: Vec<u32>,
    /// By constraint, the digits of the amount by which its difference may be missed.
    excesses: FxHashMap<u32, Objective>,
}

impl Drop for MissEngine<'_> {
    fn drop(&mut self) {
        self.context.engines.count(&self.engine);
    }
}

impl<'a> MissEngine<'a> {
    /// `soft` has the indices of constraints of a whole program, in order.
    pub fn new(
        island: &'a Island,
        soft: &'a [u32],
        openness: &Openness,
        context: &'a Context,
    ) -> Result<Self, Diagnostic> {
        debug_assert!(soft.is_sorted() && soft.iter().all(|&index| island.rules.get(index as usize).is_constraint()));
        debug_assert!(island.is_whole());
        let (engine, worlds, rewritten, left_out): (_, _, _, Vec<u32>);
        if openness.is_closed() {
            left_out = (0..).zip(needless_rules(island, soft)).filter(|&(_, is)| is).map(|(index, _)| index).collect();
            engine = context.engines.for_island(island, &left_out);
            worlds = Worlds::default();
            rewritten = None;
        } else {
            let (rules, read) = Recipe { openness, soft: Soft::AtLeast(soft), closes_there: true }.apply(island);
            engine = context.engines.for_rules(&rules);
            worlds = read;
            rewritten = Some(rules);
            left_out = Vec::new();
        }
        let program = island.program;
        let instances = island.program.instances(soft);
        let mut built = MissEngine {
            engine,
            instances,
            misses: Vec::new(),
            island,
            context,
            soft,
            worlds,
            rewritten,
            left_out,
            excesses: FxHashMap::default(),
        };
        built.excesses = loosen_differences(program, soft, &built.worlds, &mut built.engine);
        for constraints in built.instances.iter() {
            let demands = constraints.iter().map(|&constraint| built.demand(constraint)).collect::<Vec<_>>();
            built.misses.push(built.engine.add_miss(&demands).ok_or_else(|| {
                let span = program.span(program.origins.get(constraints[0]).statement);
                Diagnostic::error("this can be missed by more than 60 bits can hold").at(span, "")
            })?);
        }
        Ok(built)
    }

    /// The literal by which constraints judge `literal`.
    pub fn lit(&self, literal: Literal) -> Lit {
        self.engine.lit(self.worlds.there(literal))
    }

    fn demand(&self, constraint: u32) -> Demand {
        let tallies = &self.island.program.tallies;
        let body = self.island.rules.get(constraint as usize).body;
        if let Some(digits) = self.excesses.get(&constraint) {
            let condition = body[..body.len() - 1].iter().map(|&literal| self.lit(literal)).collect();
            return Demand { condition, ways: vec![Way { terms: digits.clone(), least: 0, most: 0 }] };
        }
        let ways = tallies.measured(constraint).flat_map(|tally| {
            let (base, terms) = tallies.terms(tally);
            let terms: Vec<(Lit, i64)> = terms.map(|(literal, weight)| (self.lit(literal), weight)).collect();
            let way = move |(least, most): (i128, i128)| Way {
                terms: terms.clone(),
                least: least - i128::from(base),
                most: most - i128::from(base),
            };
            tally.allowed().into_iter().map(way)
        });
        Demand {
            condition: tallies.condition(constraint, body).map(|literal| self.lit(literal)).collect(),
            ways: ways.collect(),
        }
    }

    /// The atoms that can be believed, level by level.
    pub fn beliefs(&self) -> Vec<Objective> {
        let lit = |atom: Atom| (self.engine.lit(atom.positive()), 1);
        self.worlds.beliefs.iter().map(|level| level.iter().map(|belief| lit(belief.gap_atom)).collect()).collect()
    }

    /// The total of some instances, each given with its weight, and their largest miss unless the total settles that.
    pub fn total_and_largest(&mut self, weighted: &[(usize, i64)]) -> Result<Vec<Objective>, Diagnostic> {
        let mut total = Objective::new();
        let mut sum = 0i64;
        for &(instance, weight) in weighted.iter().filter(|&&(_, weight)| weight > 0) {
            for &(lit, digit) in self.misses[instance].digits() {
                sum = digit.checked_mul(weight).and_then(|term| sum.checked_add(term)).ok_or_else(|| {
                    let span =
                        self.island.program.span(self.island.origin(self.instances[instance][0] as usize).statement);
                    Diagnostic::error("the weighted misses of one priority can add up to more than 64 bits")
                        .at(span, "")
                })?;
                total.push((lit, digit * weight));
            }
        }
        if weighted.iter().all(|&(instance, weight)| weight > 0 && self.misses[instance].digits().len() == 1) {
            return Ok(vec![total]);
        }
        let largest = self.engine.add_largest(weighted.iter().map(|&(instance, _)| &self.misses[instance]));
        Ok(vec![total, largest.digits().to_vec()])
    }

    pub fn optimizer(&self, objectives: Vec<Objective>) -> Optimizer {
        let island = self.island;
        let engine = &self.engine;
        let choices = island.program.choices(&island.rules, |atom| (atom, engine.lit(atom.positive())));
        let mut optimizer = Optimizer::new(objectives, Strategy::Both).with_choices(choices, engine);
        optimizer.expect_plans();
        optimizer
    }

    pub fn step(&mut self, optimizer: &mut Optimizer, last_tick: u64) -> Progress {
        let rules = self.rewritten.as_ref().unwrap_or(&self.island.rules);
        optimizer.step(
            &mut self.engine,
            Some(Blueprint { rules, left_out: &self.left_out, violations: &[] }),
            last_tick,
        )
    }

    /// Has the next search begin with the named atoms of `model`.
    pub fn start_at(&mut self, model: &Model) {
        let named = self.island.rules.atoms().filter(|&atom| !self.island.is_auxiliary(atom));
        let known: Vec<Lit> = named.map(|atom| self.engine.lit(atom.positive()).when(model.is_true(atom))).collect();
        self.engine.start_at(&known);
    }

    /// The model that the engine has just found.
    pub fn model(&self) -> Model {
        let rules = &self.island.rules;
        let mut model = self.worlds.read(self.island, &self.engine);
        for rule in self.left_out.iter().map(|&index| rules.get(index as usize)).filter(|rule| !rule.is_constraint()) {
            if rule.body_holds(|literal| model.holds_there(literal)) {
                model.here.set(rule.head[0].atom().index(), true);
            }
        }
        let is_violated = |index: &u32| rules.get(*index as usize).body_holds(|literal| model.holds_there(literal));
        let violated: Vec<u32> = self.soft.iter().copied().filter(is_violated).collect();
        let excess = |&constraint: &u32| {
            let digits = self.excesses.get(&constraint)?.iter().filter(|&&(digit, _)| self.engine.holds(digit));
            Some((constraint, digits.map(|&(_, weight)| weight).sum()))
        };
        Model { excesses: violated.iter().filter_map(excess).collect(), violated, ..model }
    }
}

/// By rule: whether it is among `soft`, or only says whether a sum in those is met, which the miss says better. Of such
/// rules, each comes after those that it reads.
fn needless_rules(island: &Island, soft: &[u32]) -> Vec<bool> {
    let program = island.program;
    let rules = &island.rules;
    let mut is_read = vec![false; rules.atom_count()];
    let mut is_needed = vec![false; rules.atom_count()];
    for rule in rules.iter() {
        rule.body.iter().for_each(|literal| is_read[literal.atom().index()] = true);
        for head in rule.heads() {
            let is_definition = rule.kind != Kind::Choice && rule.head.len() == 1 && !is_read[head.index()];
            is_needed[head.index()] |= !is_definition || program.atoms.predicate_id(head) != AtomTable::AUXILIARY;
        }
    }
    let mut is_needless = vec![false; rules.len()];
    let mut need = |literal: Literal| is_needed[literal.atom().index()] = true;
    for &constraint in soft {
        is_needless[constraint as usize] = true;
        program.tallies.condition(constraint, rules.get(constraint as usize).body).for_each(&mut need);
        let terms = program.tallies.measured(constraint).flat_map(|tally| program.tallies.terms(tally).1);
        terms.for_each(|(literal, _)| need(literal));
    }
    island.weak.iter().flatten().for_each(|&(literal, _)| need(literal));
    program
        .shown_terms
        .iter()
        .map(|&(_, atom)| atom)
        .chain(program.shown.iter().copied())
        .for_each(|atom| need(atom.positive()));
    // An atom that is not needed yet is read only after its last rule, so one pass from the end is enough.
    for index in (0..rules.len()).rev() {
        let rule = rules.get(index);
        is_needless[index] |= !rule.is_constraint() && rule.heads().all(|head| !is_needed[head.index()]);
        if !is_needless[index] {
            rule.body.iter().for_each(|literal| is_needed[literal.atom().index()] = true);
        }
    }
    is_needless
}
