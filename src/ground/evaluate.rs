//! Semi-naive evaluation, group by group: each instance of a rule is found once, in the round of its last atom.
//!
//! A rule whose aggregates or conditions range over its own group cannot be finished before the group is. It is
//! *probed* for its heads whenever the other rules are at a fixpoint, and instantiated once at the end.

use super::GROWTH_ROUNDS;
use super::decompose::decomposed;
use super::fold::folded;
use super::head::Instantiator;
use super::lazy::defer;
use super::limits::endless;
use super::parts::Declarations;
use super::plain::PlainProgram;
use super::rule::Rule;
use super::schedule::{Schedule, believes};
use super::store::{Current, Store};
use super::sums::bound_sum;
use crate::monitor::Stop;
use crate::profile::Treatment;
use crate::program::PredicateId;
use rustc_hash::FxHashMap;
use sseq_solver::Sign;

pub fn evaluate(
    rules: &mut [Rule],
    plain: &mut PlainProgram,
    schedule: &Schedule,
    declared: &Declarations,
    store: &mut Store,
) -> Result<(), Stop> {
    for group in 0..schedule.rules.keys() {
        store.current = Current { group: schedule.first_group + group as u32, ..Current::default() };
        // Facts first, so that they simplify the rest.
        for wants_facts in [true, false] {
            for &rule in &schedule.plain_rules[group] {
                if plain.body_of(&plain.rules[rule as usize]).is_empty() == wants_facts {
                    plain.attempt(rule, 0, store);
                }
            }
        }
        let mut needed = Vec::with_capacity(schedule.rules[group].len());
        for &rule in &schedule.rules[group] {
            needed.extend(bound_sum(rule as usize, rules, plain, declared, store)?.then_some(rule));
        }
        let mut fixpoint = Fixpoint::default();
        for rule in needed {
            fixpoint.add(&rules[rule as usize], store)?;
        }
        fixpoint.run(plain, store)?;
        schedule.predicates[group]
            .iter()
            .for_each(|&predicate| store.known.extensions[predicate as usize].is_complete = true);
        for rule in fixpoint.probed {
            run_once(rule, false, store)?;
        }
        store.monitor.check()?;
    }
    Ok(())
}

fn enter(rule: &Rule, probing: bool, store: &mut Store) {
    let statement = rule.statement;
    let verbatim = rule.verbatim;
    let believes = believes(rule, store);
    store.current = Current { statement, verbatim, believes, probing, ..store.current };
}

fn run_once(rule: &Rule, probing: bool, store: &mut Store) -> Result<(), Stop> {
    enter(rule, probing, store);
    store.begin_profile(rule);
    let folded = folded(rule, store)?;
    if !defer(rule, folded.as_ref(), store)? {
        store.current.is_folded = folded.is_some();
        let (changed, treatment) = if folded.is_some() {
            (folded, Treatment::Folded)
        } else {
            (decomposed(rule, store)?, Treatment::Decomposed)
        };
        changed.iter().for_each(|_| store.note_treatment(treatment));
        Instantiator::new(changed.as_ref().unwrap_or(rule), None, store).run(store)?;
    }
    store.update_profile(true);
    store.current = Current { probing: false, is_folded: false, ..store.current };
    Ok(())
}

/// A recursive rule with one of its goals restricted to new atoms.
struct Trigger<'a> {
    rule: &'a Rule,
    goal: usize,
    /// With the number of atoms in the group at which it is planned anew.
    compiled: Option<(Instantiator<'a>, u64)>,
}

#[derive(Default)]
struct Fixpoint<'a> {
    triggers: FxHashMap<PredicateId, Vec<Trigger<'a>>>,
    probed: Vec<&'a Rule>,
    rounds: u64,
    atoms: u64,
    /// The last rule that invented values and derived something new.
    growing: Option<&'a Rule>,
}

impl<'a> Fixpoint<'a> {
    /// Evaluates a rule at once, as far as that needs no new atoms of its own group.
    fn add(&mut self, rule: &'a Rule, store: &mut Store) -> Result<(), Stop> {
        let is_recursive = |&(sign, predicate): &(Sign, PredicateId)| {
            sign == Sign::Positive && !rule.verbatim && !store.known.extensions[predicate as usize].is_complete
        };
        if rule.inner_atoms().any(|atom| is_recursive(&atom)) {
            self.probed.push(rule);
            return Ok(());
        }
        // What earlier steps have derived triggers nothing, so the rule is run over that here.
        let mut may_hold_already = true;
        for (goal, (_, predicate)) in
            rule.body.iter().enumerate().filter_map(|(at, goal)| Some((at, goal.atom().filter(is_recursive)?)))
        {
            self.triggers.entry(predicate).or_default().push(Trigger { rule, goal, compiled: None });
            may_hold_already &= store.known.extensions[predicate as usize].new > 0;
        }
        if may_hold_already { run_once(rule, false, store) } else { Ok(()) }
    }

    fn run(&mut self, plain: &mut PlainProgram, store: &mut Store) -> Result<(), Stop> {
        let mut grown = Vec::new();
        loop {
            if store.known.grown.is_empty() {
                self.probe(store)?;
            }
            if store.known.grown.is_empty() {
                return Ok(());
            }
            std::mem::swap(&mut grown, &mut store.known.grown);
            for &predicate in &grown {
                let relation = &mut store.known.extensions[predicate as usize];
                relation.new = relation.derived.len() as u32;
                self.atoms += u64::from(relation.new - relation.old);
            }
            for &predicate in &grown {
                plain.wake(predicate, store);
                self.fire(predicate, store)?;
            }
            for predicate in grown.drain(..) {
                let relation = &mut store.known.extensions[predicate as usize];
                relation.old = relation.new;
            }
            self.rounds += 1;
            self.check_growth(store)?;
        }
    }

    fn fire(&mut self, predicate: PredicateId, store: &mut Store) -> Result<(), Stop> {
        for Trigger { rule, goal, compiled } in self.triggers.get_mut(&predicate).into_iter().flatten() {
            enter(rule, false, store);
            compiled.take_if(|(_, stale_at)| self.atoms > *stale_at);
            let plan = || (Instantiator::new(rule, Some(*goal), store), 4 * self.atoms + 50);
            let (instantiator, _) = compiled.get_or_insert_with(plan);
            let before = store.known.states.len();
            store.begin_profile(rule);
            instantiator.run(store)?;
            store.update_profile(true);
            if self.rounds >= GROWTH_ROUNDS
                && store.known.states.len() > before
                && rule.invents_values(store.current.believes)
            {
                self.growing = Some(rule);
            }
        }
        Ok(())
    }

    fn probe(&mut self, store: &mut Store) -> Result<(), Stop> {
        for &rule in &self.probed {
            let before = store.known.states.len();
            let weighed = store.census.weighed;
            run_once(rule, true, store)?;
            if self.rounds >= GROWTH_ROUNDS
                && store.known.states.len() > before
                && rule.invents_values(store.current.believes)
            {
                self.growing = Some(rule);
                // A probe works through all atoms so far, and through its tuples for each value, so all count again.
                self.atoms += store.known.states.len() as u64 + (store.census.weighed - weighed);
            }
        }
        Ok(())
    }

    fn check_growth(&self, store: &Store) -> Result<(), Stop> {
        match self.growing.zip(store.options.growth_limit) {
            Some((rule, limit)) if self.atoms > limit => {
                Err(endless(store.program.span(rule.statement), &format!("new values after {} rounds", self.rounds))
                    .into())
            }
            _ => Ok(()),
        }
    }
}
