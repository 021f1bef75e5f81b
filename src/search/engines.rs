//! The one place that builds engines. What every engine for a program has to know, such as a propagator, is added here.

use super::heuristic::{Cursor, steer};
use super::{Defaults, Settings, UsedInstances, lazy};
use crate::program::{Island, Program};
use sseq_solver::{Atom, Engine, Interrupt, Literal, Options, Rules, Statistics, Step};
use std::cell::Cell;

#[derive(Clone, Default)]
pub struct Engines {
    options: Options,
    heuristics: Option<Defaults>,
    sign: Option<bool>,
    /// The work of the engines that are done.
    spent: Cell<Statistics>,
}

impl Engines {
    pub fn new(settings: &Settings, interrupt: &Interrupt) -> Self {
        let Settings { threads, seed, chance, sign, techniques, .. } = *settings;
        let options = Options { threads, seed, chance, techniques, interrupt: interrupt.clone() };
        Engines { options, heuristics: settings.heuristics(), sign, spent: Cell::default() }
    }

    /// Whether an engine of the one may go on as an engine of the other.
    pub fn searches_like(&self, other: &Engines) -> bool {
        let traits =
            |engines: &Engines| (engines.heuristics, engines.sign, engines.options.seed, engines.options.chance);
        traits(self) == traits(other)
    }

    pub fn interrupt(&self) -> &Interrupt {
        &self.options.interrupt
    }

    /// For rules that a search has made of those of a program.
    pub fn for_rules(&self, rules: &Rules) -> Engine {
        Engine::new(rules, &self.options)
    }

    /// For a rewriting of an island, in which `there` gives the literal that constraints read for an atom.
    pub fn for_rewriting(&self, rules: &Rules, island: &Island, there: impl Fn(Atom) -> Literal) -> Engine {
        let mut engine = self.for_rules(rules);
        lazy::attach(&mut engine, island, &island.lazy, there, None);
        engine
    }

    /// For an island without the rules `left_out`, which are given by their indices.
    pub fn for_island(&self, island: &Island, left_out: &[u32]) -> Engine {
        self.noting_instances(island, left_out, None)
    }

    /// The same, with the instances of lazy constraints that it works with put into `used`.
    pub fn noting_instances(&self, island: &Island, left_out: &[u32], used: Option<UsedInstances>) -> Engine {
        let mut is_included = vec![true; if left_out.is_empty() { 0 } else { island.rules.len() }];
        left_out.iter().for_each(|&index| is_included[index as usize] = false);
        let mut engine =
            Engine::with_some(&island.rules, |index| is_included.get(index) != Some(&false), &self.options);
        let families = island.program.fluents(&island.rules, |atom| island.global(atom), &engine);
        engine.add_mutexes(&families);
        lazy::attach(&mut engine, island, &island.lazy, Atom::positive, used);
        engine
    }

    /// For the answer sets of an island. It follows `#heuristic` if the user wants that.
    pub fn for_answer_sets(&self, island: &Island) -> Engine {
        let mut engine = self.for_island(island, &[]);
        if island.is_whole() {
            self.steer(&mut engine, island.program, &mut Cursor::default());
        }
        engine
    }

    /// Adds a step of `program` to an engine for the steps before.
    pub fn extend(&self, engine: &mut Engine, program: &Program, step: Step) {
        let is_first = engine.atom_count() == 0;
        engine.extend(step);
        // Each later step would pay for a pass over all before it.
        if is_first {
            let families = program.fluents(&program.rules, |atom| atom, engine);
            engine.add_mutexes(&families);
        }
    }

    /// Adds the lazy constraints of `program` from the place `first` on.
    pub fn add_lazy(&self, engine: &mut Engine, program: &Program, first: usize) {
        if first < program.lazy.len() {
            lazy::attach(
                engine,
                &Island::whole(program),
                &Vec::from_iter(first..program.lazy.len()),
                Atom::positive,
                None,
            );
        }
    }

    /// Tells an engine the domain heuristic from `cursor` on, if that is wanted.
    pub fn steer(&self, engine: &mut Engine, program: &Program, cursor: &mut Cursor) {
        steer(engine, program, self.heuristics, self.sign, cursor);
    }

    /// Adds the figures of an engine that is done.
    pub fn count(&self, engine: &Engine) {
        self.add(engine.statistics());
    }

    pub fn add(&self, statistics: Statistics) {
        let mut spent = self.spent.get();
        spent += statistics;
        self.spent.set(spent);
    }

    pub fn spent(&self) -> Statistics {
        self.spent.get()
    }
}
