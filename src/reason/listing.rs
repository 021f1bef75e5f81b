//! All models, or the consequences, of a whole program from those of its islands.

use super::Context;
use super::gap_by_gap::GapByGap;
use crate::monitor::Stop;
use crate::program::{Island, Model, Program};
use crate::search::{Enumeration, Semantics, visible_atoms};
use sseq_solver::Atom;

/// An island with more models than this is solved again each time round, so that memory does not grow with the models.
const MOST_KEPT: usize = 1024;

/// Whether there may be models beyond those that were delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    NoMore,
    PerhapsMore,
}

pub enum News {
    /// A step towards the optimum.
    Improved(Model),
    Final(Model),
}

/// Passes each model to `deliver` while that returns true.
pub fn list(program: &Program, context: &Context, deliver: &mut dyn FnMut(News) -> bool) -> Result<Rest, Stop> {
    let settings = context.settings;
    let islands = Island::split(program, 1, settings.semantics != Semantics::Split);
    let mut visible = vec![false; program.rules.atom_count()];
    visible_atoms(program, settings).iter().for_each(|atom| visible[atom.index()] = true);
    let visible_in =
        |island: &Island| island.rules.atoms().filter(|&atom| visible[island.global(atom).index()]).collect::<Vec<_>>();
    let kind = settings.enumeration_of(program);
    if kind.is_consequences() {
        let mut models = Vec::new();
        for island in &islands {
            let Some(model) =
                GapByGap::new(island, context).consequences(kind == Enumeration::Brave, &visible_in(island))?
            else {
                return Ok(Rest::NoMore);
            };
            models.push(model);
        }
        deliver(News::Final(Island::combine(program, islands.iter().zip(&models))));
        return Ok(Rest::NoMore);
    }
    let mut dials = Vec::new();
    for island in &islands {
        let projection = settings.projection.map(|_| visible_in(island));
        let mut dial =
            Dial { island, context, projection, models: None, kept: Vec::new(), turns: 0, is_complete: false };
        // A model of the last island makes a whole one with those that the others stand at.
        let mut improved = |model: Model| {
            if dials.len() + 1 == islands.len() {
                let others = dials.iter().map(|dial: &Dial| (dial.island, dial.model()));
                deliver(News::Improved(Island::combine(program, others.chain([(island, &model)]))));
            }
        };
        if !dial.turn(&mut improved)? {
            return Ok(Rest::NoMore);
        }
        dials.push(dial);
    }
    loop {
        let model = Island::combine(program, dials.iter().map(|dial| (dial.island, dial.model())));
        if !deliver(News::Final(model)) {
            return Ok(Rest::PerhapsMore);
        }
        context.monitor.check()?;
        if !advance(&mut dials)? {
            return Ok(Rest::NoMore);
        }
    }
}

/// Counts on like an odometer. Returns false after the last combination.
fn advance(dials: &mut [Dial]) -> Result<bool, Stop> {
    for at in 0..dials.len() {
        if dials[at].turn(&mut drop)? {
            for dial in &mut dials[..at] {
                dial.turn(&mut drop)?;
            }
            return Ok(true);
        }
    }
    Ok(false)
}

/// The models of one island, round and round.
struct Dial<'a> {
    island: &'a Island<'a>,
    context: &'a Context<'a>,
    projection: Option<Vec<Atom>>,
    models: Option<GapByGap<'a>>,
    /// The models of this round so far, or past `MOST_KEPT` only the current one.
    kept: Vec<Model>,
    turns: usize,
    /// Whether `kept` has all models.
    is_complete: bool,
}

impl Dial<'_> {
    fn model(&self) -> &Model {
        &self.kept[self.turns.min(self.kept.len()) - 1]
    }

    /// Moves to the next model. After the last it returns false, and the next turn is to the first.
    fn turn(&mut self, improved: &mut dyn FnMut(Model)) -> Result<bool, Stop> {
        self.turns += 1;
        if !self.is_complete {
            let models = self.models.get_or_insert_with(|| GapByGap::new(self.island, self.context));
            let next = models.next(self.projection.as_deref(), improved)?;
            if self.turns > MOST_KEPT {
                self.kept.clear();
            }
            if let Some(model) = next {
                self.kept.push(model);
                return Ok(true);
            }
            self.models = None;
            self.is_complete = self.turns <= MOST_KEPT;
        }
        if self.turns > self.kept.len() {
            self.turns = 0;
        }
        Ok(self.turns > 0)
    }
}
