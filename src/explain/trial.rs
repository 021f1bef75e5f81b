//! Grounding and solving a changed program, within a budget, and judging whether its answer sets are still solutions.

use super::search::Refutation;
use crate::ground::{Economy, Mode};
use crate::input::{Grounded, Input};
use crate::monitor::Monitor;
use crate::program::{Island, Origin, Program, StatementId};
use crate::search::Engines;
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Budget, Engine, Interrupt, Kind, Outcome, Rule, Rules};
use std::sync::atomic::{AtomicU64, Ordering};

/// The ticks of reading a byte, of an instance in a join, of loading an atom occurrence, and of setting up.
const BYTE: u64 = 2;
const INSTANCE: u64 = 6;
const OCCURRENCE: u64 = 6;
const SETUP: u64 = 5000;
/// Those of sorting and sampling a row of a lazy constraint.
const LAZY_ROW: u64 = 20;
/// The grounder looks at its interrupt about once in so many ticks, and once for each group of predicates.
const TICKS_PER_LOOK: u64 = 25_000;

pub enum Decision {
    /// With the truth of each atom.
    AnswerSet(Vec<bool>),
    Refuted(Refutation),
}

/// An engine like that of `sseq solve`, but for the weak constraints.
pub fn engine_for(program: &Program, engines: &Engines) -> Engine {
    let mut engine = engines.for_island(&Island::whole(program), &[]);
    engine.allow_elimination([]);
    engine
}

/// None after an interrupt.
pub fn decide(program: &Program, engines: &Engines) -> Option<Decision> {
    let mut engine = engine_for(program, engines);
    match engine.solve(&[], Budget::UNLIMITED) {
        Outcome::Satisfiable => {
            Some(Decision::AnswerSet(program.rules.atoms().map(|atom| engine.is_true(atom)).collect()))
        }
        Outcome::Unsatisfiable => {
            Some(Decision::Refuted(Refutation { ticks: engine.ticks(), was_counted: engine.count().is_some() }))
        }
        Outcome::Unknown => None,
    }
}

/// A predicate that has atoms to choose, by a name that holds in every grounding.
type Generator = (String, u32);
pub type Generators = FxHashSet<Generator>;

fn generator_of(atom: Atom, program: &Program) -> Generator {
    let signature = program.atoms.predicate(atom).signature;
    (program.symbols.names.text(signature.name).to_owned(), signature.arity)
}

/// What a program is like once it is ground.
#[derive(Clone, Copy, Default)]
pub struct GroundShape {
    pub warnings: usize,
    pub unread_predicates: usize,
    /// Statements without an instance.
    pub idle_statements: usize,
    pub rules: usize,
    /// Whether the statement in question has an instance, and how many rules.
    pub has_fired: bool,
    pub own_rules: usize,
    /// Whether no shown atom is true in the answer set that was found.
    pub shows_nothing: bool,
}

pub struct Trial {
    pub ticks: u64,
    /// None if the program has errors, or is too large.
    grounded: Option<Grounded>,
    is_too_large: bool,
    /// After `solve` has found an answer set.
    engine: Option<Engine>,
}

fn is_within(statement: Span, id: StatementId, program: &Program) -> bool {
    (statement.start..statement.end).contains(&program.span(id).start)
}

impl Trial {
    pub fn ground(input: &mut Input, ticks: u64, outer: &Interrupt) -> Trial {
        let looks = AtomicU64::new(0);
        let outer = outer.clone();
        let most_looks = ticks / TICKS_PER_LOOK + input.sources.size() as u64 / 8;
        let poll = move || looks.fetch_add(1, Ordering::Relaxed) > most_looks || outer.is_raised();
        let monitor = Monitor::with_interrupt(Interrupt::polling(poll));
        let grounded = input.ground_sparing(Mode::Stable, Economy::utmost(), &monitor).ok();
        let work = match &grounded {
            Some(Grounded::Text(grounding)) => {
                let program = grounding.program();
                let rows =
                    program.lazy.iter().flat_map(|constraint| &constraint.indexes).map(|index| index.rows.atoms.len());
                INSTANCE * grounding.work()
                    + OCCURRENCE * program.rules.size() as u64
                    + LAZY_ROW * rows.sum::<usize>() as u64
            }
            _ if monitor.interrupt.is_raised() => ticks,
            _ => 0,
        };
        Trial {
            ticks: SETUP + BYTE * input.sources.size() as u64 + work,
            is_too_large: grounded.is_none() && work > 0,
            grounded,
            engine: None,
        }
    }

    pub fn is_ground(&self) -> bool {
        self.grounded.is_some()
    }

    pub fn generators(&self) -> Generators {
        let Some(program) = self.grounded.as_ref().map(Grounded::program) else { return Generators::default() };
        let choices = program.rules.iter().filter(|rule| rule.kind == Kind::Choice || rule.head.len() > 1);
        let chosen = choices.flat_map(|rule| rule.heads()).filter(|&atom| !program.atoms.is_auxiliary(atom));
        let by_predicate: FxHashMap<u32, Atom> = chosen.map(|atom| (program.atoms.predicate_id(atom), atom)).collect();
        by_predicate.into_values().map(|atom| generator_of(atom, program)).collect()
    }

    /// `statement` is where the statement in question now stands.
    pub fn shape(&self, statement: Span) -> GroundShape {
        let Some(Grounded::Text(grounding)) = &self.grounded else { return GroundShape::default() };
        let program = grounding.program();
        let statements = program.statement_ids();
        let is_own = |&id: &StatementId| is_within(statement, id, program);
        let shows_nothing = |engine: &Engine| !program.shown.iter().any(|&atom| engine.is_true(atom));
        GroundShape {
            warnings: grounding.warning_count(),
            unread_predicates: grounding.unread_predicates(),
            idle_statements: statements.clone().filter(|&id| !grounding.has_fired(id)).count(),
            rules: program.rules.len(),
            has_fired: statements.clone().filter(is_own).any(|id| grounding.has_fired(id))
                || !statements.clone().any(|id| is_own(&id)),
            own_rules: program.origins.iter().filter(|origin| is_own(&origin.statement)).count(),
            shows_nothing: self.engine.as_ref().is_some_and(shows_nothing),
        }
    }

    /// Whether the program has an answer set, as far as `ticks` tell.
    pub fn solve(&mut self, ticks: u64, engines: &Engines) -> Outcome {
        let Some(grounded) = &self.grounded else {
            return if self.is_too_large { Outcome::Unknown } else { Outcome::Unsatisfiable };
        };
        let mut engine = engines.for_island(&Island::whole(grounded.program()), &[]);
        let outcome = engine.solve(&[], Budget::ticks(ticks));
        self.ticks += engine.ticks();
        self.engine = (outcome == Outcome::Satisfiable).then_some(engine);
        outcome
    }

    /// Whether no answer set has any atom of one of `generators`. It must follow a `solve` that has found one.
    pub fn empties_one_of(&mut self, generators: &Generators, ticks: u64) -> bool {
        let (Some(grounded), Some(mut engine)) = (&self.grounded, self.engine.take()) else {
            unreachable!("there is an answer set")
        };
        let program = grounded.program();
        let mut by_predicate: FxHashMap<u32, Vec<Atom>> = FxHashMap::default();
        for atom in program.rules.atoms().filter(|&atom| !program.atoms.is_auxiliary(atom)) {
            by_predicate.entry(program.atoms.predicate_id(atom)).or_default().push(atom);
        }
        let mut by_generator: FxHashMap<Generator, Vec<Atom>> = FxHashMap::default();
        for atoms in by_predicate.into_values() {
            by_generator.entry(generator_of(atoms[0], program)).or_default().extend(atoms);
        }
        let mut unused: Vec<&[Atom]> =
            generators.iter().map(|one| by_generator.get(one).map_or(&[][..], Vec::as_slice)).collect();
        unused.retain(|atoms| !atoms.iter().any(|&atom| engine.is_true(atom)));
        unused.sort_unstable();
        let before = engine.ticks();
        let is_emptied = unused.into_iter().any(|atoms| {
            let selector = engine.new_lit();
            let some: Vec<_> = atoms.iter().map(|atom| engine.lit(atom.positive())).chain([!selector]).collect();
            engine.add_clause(&some);
            engine.solve(&[selector], Budget::ticks(ticks)) == Outcome::Unsatisfiable
        });
        self.ticks += engine.ticks() - before;
        is_emptied
    }

    /// Whether `statement` gives nothing that is not there anyway, and rules out no answer set of the other statements.
    pub fn can_do_without(&mut self, statement: Span, ticks: u64, engines: &Engines) -> bool {
        let Some(program) = self.grounded.as_ref().map(Grounded::program) else { return false };
        let is_own = |origin: Origin| is_within(statement, origin.statement, program);
        if program.lazy.iter().any(|constraint| is_within(statement, constraint.statement, program)) {
            return false;
        }
        let mut rules = Rules::with_atoms(program.rules.atom_count());
        program.rules.differences().iter().for_each(|&edge| rules.add_difference(edge));
        let violated = [rules.new_atom().positive()];
        let all = || program.rules.iter().zip(program.origins.iter());
        let given = all().filter(|&(rule, origin)| !is_own(origin) && rule.body.is_empty() && rule.head.len() == 1);
        let given: FxHashSet<_> = given.map(|(rule, _)| (rule.head[0].atom(), rule.kind == Kind::Choice)).collect();
        for (rule, origin) in all() {
            let is_new = |atom: Atom| {
                ![false, rule.kind == Kind::Choice].iter().any(|&is_choice| given.contains(&(atom, is_choice)))
            };
            if is_own(origin) && rule.heads().any(|atom| !program.atoms.is_auxiliary(atom) && is_new(atom)) {
                return false;
            }
            rules.push(if is_own(origin) && rule.is_constraint() { Rule { head: &violated, ..rule } } else { rule });
        }
        let mut engine = engines.for_rewriting(&rules, &Island::whole(program), Atom::positive);
        let outcome = engine.solve(&[engine.lit(violated[0])], Budget::ticks(ticks));
        self.ticks += engine.ticks();
        outcome == Outcome::Unsatisfiable
    }
}
