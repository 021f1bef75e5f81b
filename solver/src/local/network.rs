//! A program as local search sees it: *inputs*, which it may flip, and linear rows over literals. A row is a *gate*, whose
//! truth is that of a derived variable, or it is a constraint that costs by how far it is missed.
//!
//! The rows say what the completion says, and no more. Variables on a cycle are inputs, tied to their rules by constraints.

use super::Blueprint;
use crate::engine::{Engine, Objective};
use crate::lists::Groups;
use crate::lit::{Lit, Var, total_weight};
use crate::loops::{ACYCLIC, cyclic_components};
use crate::misses::{Floor, Measure, Measured, PlainDemand};
use crate::rules::{Kind, Literal, Rule};
use rustc_hash::FxHashMap;

pub const NONE: u32 = u32::MAX;
/// With no number above this, no cost overflows.
const LARGEST: i64 = 1 << 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The literal is true exactly when the row is met.
    Gate(Lit),
    Hard,
    /// Its miss adds to the objective `total`, and is one of those whose largest is the objective `largest`.
    Soft {
        weight: u32,
        total: u16,
        largest: Option<u16>,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Occurrence {
    pub row: u32,
    /// What the row gains when the variable turns true.
    pub gain: i32,
}

/// Inputs of which at most one is true. Moves keep it so.
#[derive(Clone, Copy, Debug)]
pub struct Membership {
    pub group: u32,
    pub place: u32,
}

#[derive(Debug, Default)]
pub struct Network {
    pub terms: Groups<(Lit, i32)>,
    pub bounds: Vec<i64>,
    pub roles: Vec<Role>,
    /// These three are by variable. Those of the engine come first.
    pub occurrences: Groups<Occurrence>,
    pub gates: Vec<u32>,
    pub memberships: Vec<Membership>,
    pub inputs: Vec<Var>,
    pub engine_variables: usize,
    pub groups: Groups<Lit>,
    /// By group, whether one member must be true.
    pub is_exact: Vec<bool>,
    /// By objective, whether it is a largest miss.
    pub is_largest: Vec<bool>,
}

struct Builder<'a> {
    engine: &'a Engine,
    rows: Vec<(Floor, Role)>,
    /// By variable: whether it is that of an atom or a body, and whether it has a gate.
    is_known: Vec<bool>,
    has_gate: Vec<bool>,
}

fn any_of(lits: impl IntoIterator<Item = Lit>) -> Floor {
    Floor { terms: lits.into_iter().map(|lit| (lit, 1)).collect(), bound: 1 }
}

fn negation(Floor { terms, bound }: &Floor) -> Floor {
    Floor { terms: terms.iter().map(|&(lit, weight)| (!lit, weight)).collect(), bound: total_weight(terms) - bound + 1 }
}

/// A row that is `floor`, or is met by any of `excuses`.
fn unless(mut floor: Floor, excuses: impl IntoIterator<Item = Lit>) -> Floor {
    floor.terms.extend(excuses.into_iter().map(|lit| (lit, floor.bound.max(1))));
    floor
}

impl Builder<'_> {
    /// The terms that are not fixed, one for each variable.
    fn open(&self, Floor { mut terms, mut bound }: Floor) -> Floor {
        terms.retain(|&(lit, weight)| {
            let is_given = self.is_fixed(lit);
            bound -= if is_given { weight } else { 0 };
            !is_given && !self.is_fixed(!lit) && weight > 0
        });
        terms.sort_unstable();
        terms.dedup_by(|(lit, weight), (kept, total)| {
            if lit == kept {
                *total += *weight;
            } else if *lit == !*kept {
                bound -= *weight.min(total);
                *kept = if weight > total { *lit } else { *kept };
                *total = (*total - *weight).abs();
            }
            lit.var() == kept.var()
        });
        terms.retain(|&(_, weight)| weight > 0);
        Floor { terms, bound }
    }

    fn is_fixed(&self, lit: Lit) -> bool {
        lit.var().index() < self.engine.variables() && self.engine.is_fixed(lit)
    }

    fn add(&mut self, floor: Floor, role: Role) {
        let floor = self.open(floor);
        if floor.bound > 0 || matches!(role, Role::Gate(_)) {
            self.rows.push((floor, role));
        }
    }

    fn body(&self, rule: Rule) -> Floor {
        let weights = rule.weights.iter().copied().chain(std::iter::repeat(1));
        let terms = rule.body.iter().map(|&literal| self.engine.lit(literal)).zip(weights).collect();
        self.open(Floor { terms, bound: if rule.kind == Kind::Sum { rule.bound } else { rule.body.len() as i64 } })
    }

    /// A literal that is true exactly when `floor` is met.
    fn lit_of(&mut self, floor: Floor) -> Lit {
        match floor.terms[..] {
            _ if floor.bound <= 0 => Lit::TRUE,
            _ if floor.bound > total_weight(&floor.terms) => Lit::FALSE,
            [(only, _)] => only,
            _ => {
                let lit = Var(self.is_known.len() as u32).lit(true);
                self.is_known.push(true);
                self.has_gate.push(true);
                self.rows.push((floor, Role::Gate(lit)));
                lit
            }
        }
    }

    /// `own` are the rules with the atom of `head` in their heads, or the constraint whose violation it is.
    fn define(&mut self, head: Lit, own: &[Rule]) {
        let is_derived = own.iter().all(|rule| rule.kind != Kind::Choice && rule.head.len() <= 1);
        if !is_derived {
            let supports: Vec<Lit> = own.iter().map(|&rule| self.lit_of(self.body(rule))).collect();
            for (rule, &body) in own.iter().zip(&supports).filter(|(rule, _)| rule.kind != Kind::Choice) {
                let heads = rule.head.iter().map(|&head| self.engine.lit(head));
                self.add(any_of(heads.chain([!body])), Role::Hard);
            }
            return self.add(any_of(supports.into_iter().chain([!head])), Role::Hard);
        }
        let floor = match *own {
            [only] => self.body(only),
            _ => any_of(own.iter().map(|&rule| self.lit_of(self.body(rule))).collect::<Vec<_>>()),
        };
        let floor = self.open(floor);
        if matches!(floor.terms[..], [(same, weight)] if same == head && (1..=weight).contains(&floor.bound)) {
            return;
        }
        if self.is_fixed(head)
            || self.is_fixed(!head)
            || std::mem::replace(&mut self.has_gate[head.var().index()], true)
        {
            self.tie(head, floor);
        } else {
            self.rows.push((floor, Role::Gate(head)));
        }
    }

    fn tie(&mut self, head: Lit, floor: Floor) {
        self.add(unless(negation(&floor), [head]), Role::Hard);
        self.add(unless(floor, [!head]), Role::Hard);
    }

    fn cut_cycles(&mut self) {
        let gates = self
            .rows
            .iter()
            .filter_map(|(floor, role)| if let Role::Gate(head) = role { Some((head, floor)) } else { None });
        let edges =
            gates.flat_map(|(head, floor)| floor.terms.iter().map(|(lit, _)| (head.var().index(), lit.var().0)));
        let components = cyclic_components(&Groups::new(self.is_known.len(), edges));
        let is_cyclic = |role: Role| matches!(role, Role::Gate(head) if components[head.var().index()] != ACYCLIC);
        for (floor, role) in self.rows.extract_if(.., |(_, role)| is_cyclic(*role)).collect::<Vec<_>>() {
            let Role::Gate(head) = role else { unreachable!("only gates were taken") };
            self.tie(head, floor);
        }
    }

    /// Several demands are added up, and only the first way of each is seen, so no miss is taken to be less than it is.
    fn add_demands(&mut self, demands: &[PlainDemand], role: Role) {
        for PlainDemand { condition, ways } in demands {
            let floors = ways.first().cloned().unwrap_or_else(|| vec![any_of([])]);
            floors.into_iter().for_each(|floor| self.add(unless(floor, condition.iter().map(|&lit| !lit)), role));
        }
    }

    /// Returns by objective whether it is a largest miss, or none if one has a literal that follows from no atom.
    fn add_objectives(&mut self, objectives: &[Objective]) -> Option<Vec<bool>> {
        let measures = &self.engine.measures;
        let by_digit =
            measures.iter().flat_map(|measure| measure.miss.digits().iter().map(move |&(lit, _)| (lit, measure)));
        let measure_of: FxHashMap<Lit, &Measure> = by_digit.collect();
        let mut largest_of = FxHashMap::default();
        let mut is_largest = vec![false; objectives.len()];
        for (place, objective) in objectives.iter().enumerate() {
            if let Some(Measure { of: Measured::Largest(misses), .. }) =
                objective.first().and_then(|(lit, _)| measure_of.get(lit))
            {
                is_largest[place] = true;
                largest_of.extend(misses.iter().map(|miss| (miss.is_positive(), place as u16)));
            }
        }
        for (place, objective) in objectives.iter().enumerate().filter(|&(place, _)| !is_largest[place]) {
            for &(lit, weight) in objective {
                let weight = u32::try_from(weight).ok()?;
                let total = u16::try_from(place).ok()?;
                let role =
                    Role::Soft { weight, total, largest: largest_of.get(&lit).copied().filter(|&of| of == total + 1) };
                match measure_of.get(&lit) {
                    Some(Measure { miss, of: Measured::Demands(demands) }) if miss.is_positive() == lit => {
                        self.add_demands(demands, role)
                    }
                    Some(_) => {}
                    None => self.add(any_of([!lit]), role),
                }
            }
        }
        Some(is_largest)
    }
}

impl Network {
    /// None if the numbers are too large, or the objectives are not those of atoms and misses.
    pub fn new(blueprint: Blueprint, objectives: &[Objective], engine: &Engine) -> Option<Self> {
        let mut is_known = vec![false; engine.variables()];
        engine.atoms.iter().for_each(|lit| is_known[lit.var().index()] = true);
        let mut builder = Builder { engine, rows: Vec::new(), has_gate: vec![false; is_known.len()], is_known };
        let mut defining: Vec<(Literal, Rule)> = Vec::new();
        for (constraint, violated) in blueprint.soft() {
            if !std::mem::replace(&mut builder.is_known[violated.var().index()], true) {
                builder.define(violated, &[constraint]);
            }
        }
        for rule in blueprint.included() {
            if rule.is_constraint() {
                builder.add(negation(&builder.body(rule)), Role::Hard);
            }
            defining.extend(rule.head.iter().map(|&head| (head, rule)));
        }
        defining.sort_by_key(|&(head, _)| head);
        for own in defining.chunk_by(|a, b| a.0 == b.0) {
            builder.define(engine.lit(own[0].0), &own.iter().map(|&(_, rule)| rule).collect::<Vec<_>>());
        }
        builder.cut_cycles();
        let is_largest = builder.add_objectives(objectives)?;
        let Builder { rows, is_known, .. } = builder;
        let is_fit = |(floor, role): &(Floor, Role)| {
            floor.terms.iter().all(|(lit, _)| is_known[lit.var().index()])
                && floor
                    .terms
                    .iter()
                    .fold(floor.bound.saturating_abs(), |size, &(_, weight)| size.saturating_add(weight))
                    < LARGEST
                && !matches!(*role, Role::Soft { weight, .. } if i64::from(weight) * floor.bound > LARGEST * 1024)
        };
        let network = rows.iter().all(is_fit).then(|| Network::of_rows(rows, is_largest, is_known.len()))?;
        (!network.inputs.is_empty()).then(|| Network { engine_variables: engine.variables(), ..network })
    }

    fn of_rows(mut rows: Vec<(Floor, Role)>, is_largest: Vec<bool>, variables: usize) -> Self {
        let mut network = Network { is_largest, gates: vec![NONE; variables], ..Network::default() };
        rows.sort_by_key(|(_, role)| !matches!(role, Role::Gate(_)));
        for (row, (_, role)) in (0..).zip(&rows) {
            if let Role::Gate(head) = role {
                network.gates[head.var().index()] = row;
            }
        }
        let is_kept = network.find_groups(&rows);
        for ((floor, role), _) in rows.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept) {
            network.terms.push(floor.terms.iter().map(|&(lit, weight)| (lit, weight as i32)));
            network.bounds.push(floor.bound);
            network.roles.push(*role);
        }
        let occurrences = network.terms.iter().zip(0..).flat_map(|(terms, row)| {
            let gain = |lit: Lit, weight: i32| if lit.is_positive() { weight } else { -weight };
            terms.iter().map(move |&(lit, weight)| (lit.var().index(), Occurrence { row, gain: gain(lit, weight) }))
        });
        network.occurrences = Groups::new(variables, occurrences);
        let matters = |var: usize| !network.occurrences[var].is_empty() || network.memberships[var].group != NONE;
        network.inputs = (0..variables)
            .filter(|&var| network.gates[var] == NONE && matters(var))
            .map(|var| Var(var as u32))
            .collect();
        network
    }

    /// Takes disjoint groups, those that need a member first. Returns by row whether the groups keep it.
    fn find_groups(&mut self, rows: &[(Floor, Role)]) -> Vec<bool> {
        let is_plain = |floor: &Floor| {
            floor.terms.iter().all(|&(lit, weight)| weight == 1 && self.gates[lit.var().index()] == NONE)
        };
        let plain = rows
            .iter()
            .enumerate()
            .filter(|(_, (floor, role))| *role == Role::Hard && floor.terms.len() > 1 && is_plain(floor));
        let lits = |floor: &Floor, sign: bool| floor.terms.iter().map(|&(lit, _)| lit.when(sign)).collect::<Vec<_>>();
        let long_clauses = plain
            .clone()
            .filter(|(_, (floor, _))| floor.bound == 1 && floor.terms.iter().all(|(lit, _)| lit.is_positive()));
        let clauses: FxHashMap<Vec<Lit>, usize> =
            long_clauses.map(|(row, (floor, _))| (lits(floor, true), row)).collect();
        let at_most_ones = plain.filter(|(_, (floor, _))| floor.bound == floor.terms.len() as i64 - 1);
        let candidate = |(row, (floor, _)): (usize, &(Floor, Role))| {
            let clause = clauses.get(&lits(floor, false)).copied();
            (clause.is_some() || floor.terms.len() > 2).then_some((row, clause))
        };
        let mut candidates: Vec<(usize, Option<usize>)> = at_most_ones.filter_map(candidate).collect();
        candidates.sort_by_key(|&(_, clause)| clause.is_none());
        self.memberships = vec![Membership { group: NONE, place: 0 }; self.gates.len()];
        let mut is_kept = vec![false; rows.len()];
        for (row, clause) in candidates {
            let members = lits(&rows[row].0, false);
            if members.iter().all(|lit| self.memberships[lit.var().index()].group == NONE) {
                let group = self.groups.push(members.iter().copied()) as u32;
                (0..)
                    .zip(members)
                    .for_each(|(place, lit)| self.memberships[lit.var().index()] = Membership { group, place });
                self.is_exact.push(clause.is_some());
                clause.into_iter().chain([row]).for_each(|row| is_kept[row] = true);
            }
        }
        is_kept
    }
}
