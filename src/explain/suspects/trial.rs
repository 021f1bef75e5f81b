//! Grounding and solving a changed program, within a budget.

use crate::ground::Mode;
use crate::input::{Grounded, Input};
use crate::monitor::Monitor;
use crate::program::StatementId;
use crate::search::Engines;
use crate::source::Span;
use sseq_solver::{Budget, Interrupt, Outcome};
use std::sync::atomic::{AtomicU64, Ordering};

/// The ticks of reading a byte, of an instance in a join, of loading an atom occurrence, and of setting up.
const BYTE: u64 = 2;
const INSTANCE: u64 = 6;
const OCCURRENCE: u64 = 6;
const SETUP: u64 = 5000;
/// The grounder looks at its interrupt about once in so many ticks, and once for each group of predicates.
const TICKS_PER_LOOK: u64 = 25_000;

/// What a program is like once it is ground.
#[derive(Clone, Copy, Default)]
pub(super) struct GroundShape {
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

pub(super) struct Trial {
    pub ticks: u64,
    /// None if the program has errors, or is too large.
    pub grounded: Option<Grounded>,
}

impl Trial {
    pub fn ground(input: &mut Input, ticks: u64, outer: &Interrupt) -> Trial {
        let (looks, outer) = (AtomicU64::new(0), outer.clone());
        let most_looks = ticks / TICKS_PER_LOOK + input.sources.size() as u64 / 8;
        let poll = move || looks.fetch_add(1, Ordering::Relaxed) > most_looks || outer.is_raised();
        let monitor = Monitor::with_interrupt(Interrupt::polling(poll));
        let grounded = input.ground(Mode::Stable, &monitor).ok();
        let work = match &grounded {
            Some(Grounded::Text(grounding)) => {
                INSTANCE * grounding.work() + OCCURRENCE * grounding.program().rules.size() as u64
            }
            _ if monitor.interrupt.is_raised() => ticks,
            _ => 0,
        };
        Trial { ticks: SETUP + BYTE * input.sources.size() as u64 + work, grounded }
    }

    /// `statement` is where the statement in question now stands.
    pub fn shape(&self, statement: Span) -> GroundShape {
        let Some(Grounded::Text(grounding)) = &self.grounded else { return GroundShape::default() };
        let program = grounding.program();
        let statements = program.statement_ids();
        let is_own = |&id: &StatementId| (statement.start..statement.end).contains(&program.span(id).start);
        GroundShape {
            warnings: grounding.warning_count(),
            unread_predicates: grounding.unread_predicates(),
            idle_statements: statements.clone().filter(|&id| !grounding.has_fired(id)).count(),
            rules: program.rules.len(),
            has_fired: statements.clone().filter(is_own).any(|id| grounding.has_fired(id))
                || !statements.clone().any(|id| is_own(&id)),
            own_rules: program.origins.iter().filter(|origin| is_own(&origin.statement)).count(),
            ..GroundShape::default()
        }
    }

    /// Whether the program has an answer set, as far as `ticks` tell, and its shape.
    pub fn solve(&mut self, statement: Span, ticks: u64, engines: &Engines) -> (Outcome, GroundShape) {
        let Some(grounded) = &self.grounded else { return (Outcome::Unsatisfiable, GroundShape::default()) };
        let program = grounded.program();
        let mut engine = engines.for_rules(&program.rules);
        let outcome = engine.solve(&[], Budget::ticks(ticks));
        self.ticks += engine.ticks();
        let shows_nothing = outcome == Outcome::Satisfiable && !program.shown.iter().any(|&atom| engine.is_true(atom));
        (outcome, GroundShape { shows_nothing, ..self.shape(statement) })
    }
}
