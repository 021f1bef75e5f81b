//! Guests: propagators that live outside the engine, and speak only in clauses.
//!
//! A `Propagator` is cloned for each thread, and is asked for its reasons later. A guest has one state that cannot be
//! copied, so an engine with guests searches on one thread and must not be branched. In return a guest may add
//! variables, propagate in the middle of a call, and make decisions.
//!
//! Every literal that a guest has heard of is taken back, level by level, before the trail forgets it.

mod visit;

pub use visit::{Permanence, Visit};

use super::Cdcl;
use super::clauses::Conflict;
use crate::lit::Lit;
use crate::options::Options;
use std::sync::Arc;

/// Why a guest is called.
#[derive(Clone, Copy, Debug)]
pub enum Occasion<'a> {
    /// These watched literals have become true.
    Changes(&'a [Lit]),
    /// The current level is about to be undone, and with it these.
    Undo(&'a [Lit]),
    /// The assignment is total, or nothing more follows from it.
    Check,
    /// The search is about to decide this, unless `Visit::prefer` names another literal.
    Decision(Lit),
}

pub trait Guest: Send + Sync {
    /// Has the search for the length of the call, and gives it back.
    fn receive(&self, occasion: Occasion, visit: Box<Visit>) -> Box<Visit>;
}

/// The occasions that a guest wants, beside its changes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interests {
    pub checks_total: bool,
    pub checks_fixpoints: bool,
    /// Whether it hears of the undoing of a level at which it was only asked to check.
    pub undoes_checks: bool,
    pub decides: bool,
}

/// What a guest has heard at one level.
#[derive(Clone)]
struct Report {
    level: u32,
    /// How far the trail had been read before.
    first_place: usize,
    changes: Vec<Lit>,
}

#[derive(Clone)]
struct Seat {
    guest: Arc<dyn Guest>,
    interests: Interests,
    /// By literal.
    is_watched: Vec<bool>,
    /// The trail has been read up to here.
    read: usize,
    /// The length of the trail at the last check of a fixpoint, if nothing has been undone since.
    checked: Option<usize>,
    /// Literals that were fixed and passed over before they were watched.
    overdue: Vec<Lit>,
    /// By rising level, from level 1.
    reports: Vec<Report>,
}

#[derive(Clone, Default)]
pub(crate) struct Guests {
    seats: Vec<Seat>,
    /// It stands in the clauses that are to last only as long as the current search.
    selector: Lit,
    /// The levels of the assumptions that hold throughout the current search.
    root_level: u32,
    /// The variables that have been added during the current search, in order.
    passing: Vec<Lit>,
    /// It holds an empty search while the guests are not being called.
    spare: Option<Box<Visit>>,
}

impl Guests {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.seats.is_empty()
    }

    /// Returns its seat.
    pub fn add(&mut self, guest: Arc<dyn Guest>) -> usize {
        self.seats.push(Seat {
            guest,
            interests: Interests::default(),
            is_watched: Vec::new(),
            read: 0,
            checked: None,
            overdue: Vec::new(),
            reports: Vec::new(),
        });
        self.seats.len() - 1
    }

    pub fn begin_search(&mut self, selector: Lit, root_level: usize) {
        self.selector = selector;
        self.root_level = root_level as u32;
        self.seats.iter_mut().for_each(|seat| seat.checked = None);
    }
}

impl Cdcl {
    /// Moves the search into a visit, and leaves an empty one in its place.
    pub fn lend(&mut self, seat: usize, is_searching: bool) -> Box<Visit> {
        let spare = self.guests.spare.take();
        let mut visit = spare.unwrap_or_else(|| Box::new(Visit::around(Cdcl::new(Options::default()))));
        visit.begin(self, seat, is_searching);
        visit
    }

    /// Returns the decision that the guest prefers.
    pub fn take_back(&mut self, mut visit: Box<Visit>) -> Result<Option<Lit>, Conflict> {
        let outcome = visit.end(self);
        self.guests.spare = Some(visit);
        outcome
    }

    fn call_guest(&mut self, seat: usize, occasion: Occasion) -> Result<Option<Lit>, Conflict> {
        let guest = Arc::clone(&self.guests.seats[seat].guest);
        let visit = guest.receive(occasion, self.lend(seat, true));
        self.take_back(visit)
    }

    fn note_report(&mut self, seat: usize, first_place: usize, changes: &[Lit]) {
        let level = self.trail.level();
        let reports = &mut self.guests.seats[seat].reports;
        match reports.last_mut() {
            Some(last) if last.level == level => last.changes.extend_from_slice(changes),
            _ if level > 0 => reports.push(Report { level, first_place, changes: changes.to_vec() }),
            _ => {}
        }
    }

    /// Tells the guests what is new, until one has put something on the trail.
    #[cold]
    pub(super) fn inform_guests(&mut self) -> Result<(), Conflict> {
        let assigned = self.trail.lits.len();
        for index in 0..self.guests.seats.len() {
            let seat = &mut self.guests.seats[index];
            let first_place = std::mem::replace(&mut seat.read, assigned);
            let mut changes = std::mem::take(&mut seat.overdue);
            changes.extend(self.trail.lits[first_place..].iter().filter(|lit| seat.watches(**lit)));
            if !changes.is_empty() {
                self.note_report(index, first_place, &changes);
                self.call_guest(index, Occasion::Changes(&changes))?;
            }
            if self.trail.lits.len() > assigned {
                return Ok(());
            }
        }
        for index in 0..self.guests.seats.len() {
            let seat = &mut self.guests.seats[index];
            if seat.interests.checks_fixpoints && seat.checked.replace(assigned) != Some(assigned) {
                self.ask_to_check(index)?;
            }
            if self.trail.lits.len() > assigned {
                break;
            }
        }
        Ok(())
    }

    fn ask_to_check(&mut self, seat: usize) -> Result<(), Conflict> {
        if self.guests.seats[seat].interests.undoes_checks {
            self.note_report(seat, self.guests.seats[seat].read, &[]);
        }
        self.call_guest(seat, Occasion::Check).map(drop)
    }

    /// Lets the guests judge a total assignment. Returns false if it is total no more, since one has added a variable.
    pub(super) fn guests_accept(&mut self) -> Result<bool, Conflict> {
        let variables = self.trail.vars();
        for seat in 0..self.guests.seats.len() {
            if self.guests.seats[seat].interests.checks_total {
                self.ask_to_check(seat)?;
            }
            if self.trail.vars() > variables {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first guest that prefers another literal to `fallback` has its way.
    #[cold]
    pub(super) fn decision_of_guests(&mut self, fallback: Lit) -> Lit {
        for seat in 0..self.guests.seats.len() {
            if self.guests.seats[seat].interests.decides
                && let Ok(Some(preferred)) = self.call_guest(seat, Occasion::Decision(fallback))
            {
                debug_assert!(self.trail.is_free(preferred));
                return preferred;
            }
        }
        fallback
    }

    /// Takes back what the guests have heard above `level`, each time at the level at which they heard it.
    #[cold]
    pub(super) fn undo_reports(&mut self, level: u32, save_phases: bool) {
        let last_level = |seat: &Seat| seat.reports.last().map_or(0, |report| report.level);
        while let Some(last) = self.guests.seats.iter().map(last_level).max().filter(|&last| last > level) {
            self.unwind(last, save_phases);
            for index in 0..self.guests.seats.len() {
                let seat = &mut self.guests.seats[index];
                if let Some(report) = seat.reports.pop_if(|report| report.level == last) {
                    seat.read = seat.read.min(report.first_place);
                    _ = self.call_guest(index, Occasion::Undo(&report.changes));
                }
            }
        }
        let start = self.trail.starts[level as usize] as usize;
        for seat in &mut self.guests.seats {
            seat.read = seat.read.min(start);
            seat.checked = None;
        }
    }

    /// Ends a search, whose selector must be false by now. No later model differs from another only in its variables.
    pub fn dismiss_guests(&mut self) {
        self.settle();
        for lit in std::mem::take(&mut self.guests.passing) {
            self.guests.seats.iter_mut().for_each(|seat| [lit, !lit].into_iter().for_each(|one| seat.unwatch(one)));
            if self.trail.is_free(lit) {
                self.add_clause(&[!lit]);
            }
        }
    }
}

impl Seat {
    fn watches(&self, lit: Lit) -> bool {
        self.is_watched.get(lit.index()) == Some(&true)
    }

    fn unwatch(&mut self, lit: Lit) {
        self.is_watched.get_mut(lit.index()).into_iter().for_each(|is_watched| *is_watched = false);
        self.overdue.retain(|&other| other != lit);
    }
}
