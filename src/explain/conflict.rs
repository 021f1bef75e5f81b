//! Finding a minimal conflict: first over the statements that are no facts, then over instances, facts and atoms.

use super::selectors::{Switch, is_blamable, switched};
use crate::monitor::{Monitor, Stop};
use crate::program::{Program, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Budget, Engine, Lit, Options, Outcome, Rules};
use std::collections::VecDeque;

/// The budgets of the two stages: so many ticks, which is enough for small programs, and so many times the first proof.
const FOR_STATEMENTS: (f64, f64) = (10e6, 6.0);
const FOR_INSTANCES: (f64, f64) = (3e6, 0.3);
/// The search for a further conflict gives up after this many tries in a row that find none.
const MOST_FAILED_TRIES: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Conflict {
    /// By index, in order.
    pub rules: Vec<u32>,
    /// The atoms that must be false or founded, in order.
    pub atoms: Vec<Atom>,
    /// The atom of `--why-not`, which is taken to be true.
    pub wanted: Option<Atom>,
    pub has_minimal_statements: bool,
    pub is_minimal: bool,
}

impl Conflict {
    pub fn has_atom(&self, atom: Atom) -> bool {
        self.atoms.binary_search(&atom).is_ok()
    }
}

pub(super) struct Finder<'a> {
    pub program: &'a Program,
    pub wanted: Option<Atom>,
    pub effort: u16,
    pub monitor: &'a Monitor,
}

impl Finder<'_> {
    /// Up to `count` conflicts, or all for 0. Each further one does without some rule of each earlier one.
    pub fn conflicts(&self, count: usize) -> Result<Vec<Conflict>, Stop> {
        let (mut found, mut failures): (Vec<Conflict>, _) = (Vec::new(), 0);
        let (mut queue, mut tried) = (VecDeque::from([Vec::new()]), FxHashSet::default());
        while let Some(left_out) =
            queue.pop_front().filter(|_| (count == 0 || found.len() < count) && failures < MOST_FAILED_TRIES)
        {
            let known =
                found.iter().find(|conflict| conflict.rules.iter().all(|rule| !left_out.contains(rule))).cloned();
            let is_new = known.is_none();
            failures += 1;
            let Some(conflict) = (if is_new { self.find(&left_out)? } else { known }) else { continue };
            let mut rules = conflict.rules.clone();
            rules.sort_by_key(|&rule| !self.program.rules.get(rule as usize).is_constraint());
            for rule in rules.into_iter().take(MOST_FAILED_TRIES) {
                let mut more = [&left_out[..], &[rule]].concat();
                more.sort_unstable();
                queue.extend(tried.insert(more.clone()).then_some(more));
            }
            if is_new {
                found.push(conflict);
                failures = 0;
            }
        }
        Ok(found)
    }

    fn shrinker(&self, rules: &Rules, switches: usize) -> Shrinker {
        let mut engine =
            Engine::new(rules, &Options { interrupt: self.monitor.interrupt.clone(), ..Options::default() });
        self.wanted.into_iter().for_each(|atom| engine.add_clause(&[engine.lit(atom.positive())]));
        let lits: Vec<Lit> = (0..switches).map(|number| engine.lit(self.switch(number).positive())).collect();
        engine.allow_elimination(lits.iter().copied());
        Shrinker { engine, open: (0..switches).collect(), lits, needed: Vec::new() }
    }

    fn switch(&self, number: usize) -> Atom {
        Atom((self.program.rules.atom_count() + number) as u32)
    }

    fn find(&self, left_out: &[u32]) -> Result<Option<Conflict>, Stop> {
        let program = self.program;
        let statement = |rule: usize| (!program.rules.get(rule).is_fact()).then_some(program.origins[rule].statement);
        let candidates =
            (0..program.rules.len()).filter(|&rule| is_blamable(program, rule) && !left_out.contains(&(rule as u32)));
        let mut sizes: FxHashMap<StatementId, usize> = FxHashMap::default();
        candidates.clone().filter_map(statement).for_each(|statement| *sizes.entry(statement).or_default() += 1);
        // The last are tried first, and dropping a statement with many instances gains most.
        let mut statements: Vec<StatementId> = sizes.keys().copied().collect();
        statements.sort_unstable_by_key(|statement| (sizes[statement], *statement));
        let numbers: FxHashMap<StatementId, usize> = statements.iter().copied().zip(0..).collect();
        let of_rule = |rule: usize| match statement(rule) {
            _ if left_out.contains(&(rule as u32)) => Switch::Off,
            Some(statement) => Switch::By(self.switch(numbers[&statement])),
            None => Switch::On,
        };
        let mut shrinker =
            self.shrinker(&switched(program, statements.len(), of_rule, |_| Switch::On), statements.len());
        if shrinker.refute(u64::MAX) != Outcome::Unsatisfiable {
            return self.monitor.check().map(|()| None);
        }
        let proof = shrinker.engine.ticks() as f64;
        let budget = |(base, proofs): (f64, f64)| ((base + proofs * proof) * f64::from(self.effort)) as u64;
        let has_minimal_statements = shrinker.shrink(budget(FOR_STATEMENTS));
        let kept: FxHashSet<StatementId> = shrinker.kept().map(|number| statements[number]).collect();
        drop(shrinker);
        let rules = candidates
            .filter(|&rule| statement(rule).is_none_or(|statement| kept.contains(&statement)))
            .map(|rule| rule as u32);
        let mut conflict = self.relevant(rules.collect(), has_minimal_statements);
        self.shrink_instances(&mut conflict, budget(FOR_INSTANCES));
        self.monitor.check().map(|()| Some(conflict))
    }

    /// The conflict of `rules` with every atom that they depend on, less the facts that nothing else there reads.
    fn relevant(&self, mut rules: Vec<u32>, has_minimal_statements: bool) -> Conflict {
        let all = &self.program.rules;
        let defining = self.program.defining_rules();
        let mut is_relevant = vec![false; all.atom_count()];
        let atoms_of = |rule: u32| {
            [all.get(rule as usize)]
                .into_iter()
                .flat_map(|rule| rule.head.iter().chain(rule.body))
                .map(|literal| literal.atom())
        };
        let mut stack: Vec<Atom> = rules
            .iter()
            .filter(|&&rule| !all.get(rule as usize).is_fact())
            .flat_map(|&rule| atoms_of(rule))
            .chain(self.wanted)
            .collect();
        while let Some(atom) = stack.pop() {
            if !std::mem::replace(&mut is_relevant[atom.index()], true) {
                stack.extend(
                    defining[atom.index()]
                        .iter()
                        .flat_map(|&rule| atoms_of(rule))
                        .filter(|atom| !is_relevant[atom.index()]),
                );
            }
        }
        rules.retain(|&rule| atoms_of(rule).all(|atom| is_relevant[atom.index()]));
        let is_free = |atom: Atom| {
            defining[atom.index()]
                .iter()
                .map(|&rule| all.get(rule as usize))
                .any(|rule| rule.body.is_empty() && rule.head.len() == 1 && rule.bound == 0)
        };
        let atoms = all
            .atoms()
            .filter(|&atom| is_relevant[atom.index()] && !self.program.atoms.is_auxiliary(atom) && !is_free(atom))
            .collect();
        Conflict { rules, atoms, wanted: self.wanted, has_minimal_statements, is_minimal: false }
    }

    fn shrink_instances(&self, conflict: &mut Conflict, ticks: u64) {
        let (rules, atoms) = (std::mem::take(&mut conflict.rules), std::mem::take(&mut conflict.atoms));
        let switch = |place: Result<usize, usize>, first: usize| {
            place.map_or(Switch::Off, |place| Switch::By(self.switch(first + place)))
        };
        let (of_rule, of_atom) = (
            |rule| switch(rules.binary_search(&(rule as u32)), 0),
            |atom| switch(atoms.binary_search(&atom), rules.len()),
        );
        let count = rules.len() + atoms.len();
        let mut shrinker = self.shrinker(&switched(self.program, count, of_rule, of_atom), count);
        conflict.is_minimal = shrinker.refute(ticks) == Outcome::Unsatisfiable
            && shrinker.shrink(ticks.saturating_sub(shrinker.engine.ticks()));
        conflict.has_minimal_statements |= conflict.is_minimal;
        let mut kept: Vec<usize> = shrinker.kept().collect();
        kept.sort_unstable();
        conflict.rules = kept.iter().filter_map(|&number| rules.get(number).copied()).collect();
        conflict.atoms = kept.iter().filter_map(|&number| Some(atoms[number.checked_sub(rules.len())?])).collect();
    }
}

/// Deletion over switches. Those in `needed` and `open` together always leave no model.
struct Shrinker {
    engine: Engine,
    lits: Vec<Lit>,
    needed: Vec<usize>,
    open: Vec<usize>,
}

impl Shrinker {
    fn kept(&self) -> impl Iterator<Item = usize> {
        self.needed.iter().chain(&self.open).copied()
    }

    /// Solves with the open switches on. If there is no model, switches off for good those that the proof did not use.
    fn refute(&mut self, ticks: u64) -> Outcome {
        let outcome = self
            .engine
            .solve(&self.open.iter().map(|&number| self.lits[number]).collect::<Vec<_>>(), Budget::ticks(ticks));
        if outcome == Outcome::Unsatisfiable {
            let core: FxHashSet<Lit> = self.engine.core().iter().copied().collect();
            self.open
                .extract_if(.., |number| !core.contains(&self.lits[*number]))
                .for_each(|number| self.engine.add_clause(&[!self.lits[number]]));
        }
        outcome
    }

    /// Returns whether what is kept is minimal. A switch that is hard to decide waits for the easy ones.
    fn shrink(&mut self, ticks: u64) -> bool {
        let (last_tick, mut turn, mut hard) = (self.engine.ticks() + ticks, 1 + ticks / 64, 0);
        while self.engine.ticks() < last_tick && !self.engine.is_interrupted() {
            let Some(number) = self.open.pop() else { break };
            match self.refute(turn.min(last_tick - self.engine.ticks())) {
                Outcome::Unsatisfiable => self.engine.add_clause(&[!self.lits[number]]),
                Outcome::Satisfiable => {
                    self.engine.add_clause(&[self.lits[number]]);
                    self.needed.push(number);
                }
                Outcome::Unknown => {
                    self.open.insert(0, number);
                    hard += 1;
                    if hard >= self.open.len() {
                        (turn, hard) = (turn * 3, 0);
                    }
                }
            }
        }
        self.open.is_empty()
    }
}
