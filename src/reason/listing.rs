//! All models, or the consequences, of a whole program from those of its parts.

use super::gap_by_gap::GapByGap;
use super::{Consequences, Context, Rest, Semantics};
use crate::monitor::Stop;
use crate::program::{Model, Part, Program};
use sseq_solver::Atom;

/// A part with more models than this is solved again each time round, so that memory does not grow with the models.
const MOST_KEPT: usize = 1024;

pub(super) enum News {
    /// A step towards the optimum.
    Improved(Model),
    Final(Model),
}

/// Passes each model to `deliver` while that returns true.
pub(super) fn list(
    program: &Program,
    semantics: Semantics,
    context: &Context,
    deliver: &mut dyn FnMut(News) -> bool,
) -> Result<Rest, Stop> {
    let settings = context.settings;
    let parts = match semantics {
        Semantics::Stable => vec![Part::whole(program)],
        _ => Part::split(program, 1, semantics != Semantics::Split),
    };
    let visible = visible_atoms(program, context);
    let visible_in =
        |part: &Part| part.rules.atoms().filter(|&atom| visible[part.global(atom).index()]).collect::<Vec<_>>();
    if let Some(kind) = settings.consequences {
        let mut models = Vec::new();
        for part in &parts {
            let Some(model) =
                GapByGap::new(part, semantics, context).consequences(kind == Consequences::Brave, &visible_in(part))?
            else {
                return Ok(Rest::NoMore);
            };
            models.push(model);
        }
        deliver(News::Final(Part::combine(program, parts.iter().zip(&models))));
        return Ok(Rest::NoMore);
    }
    let mut dials = Vec::new();
    for part in &parts {
        let projection = settings.project.then(|| visible_in(part));
        let mut dial =
            Dial { part, semantics, context, projection, models: None, kept: Vec::new(), turns: 0, is_complete: false };
        // A model of the last part makes a whole one with those that the others stand at.
        let mut improved = |model: Model| {
            if dials.len() + 1 == parts.len() {
                let others = dials.iter().map(|dial: &Dial| (dial.part, dial.model()));
                deliver(News::Improved(Part::combine(program, others.chain([(part, &model)]))));
            }
        };
        if !dial.turn(&mut improved)? {
            return Ok(Rest::NoMore);
        }
        dials.push(dial);
    }
    loop {
        let model = match &dials[..] {
            [only] if semantics == Semantics::Stable => only.model().clone(),
            _ => Part::combine(program, dials.iter().map(|dial| (dial.part, dial.model()))),
        };
        if !deliver(News::Final(model)) {
            return Ok(Rest::PerhapsMore);
        }
        context.monitor.check()?;
        if !advance(&mut dials)? {
            return Ok(Rest::NoMore);
        }
    }
}

/// By atom: whether it tells models apart.
fn visible_atoms(program: &Program, context: &Context) -> Vec<bool> {
    let settings = context.settings;
    let mut visible = vec![false; program.rules.atom_count()];
    let mut mark = |atom: Atom| visible[atom.index()] = true;
    match &program.projected {
        Some(projected) if (settings.project || settings.consequences.is_some()) && !program.has_query => {
            projected.iter().copied().for_each(mark)
        }
        _ if settings.show_all => program.rules.atoms().filter(|&atom| program.atoms.has_name(atom)).for_each(mark),
        _ => program.shown.iter().copied().chain(program.shown_terms.iter().map(|&(_, atom)| atom)).for_each(&mut mark),
    }
    visible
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

/// The models of one part, round and round.
struct Dial<'a> {
    part: &'a Part<'a>,
    semantics: Semantics,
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
            let models = self.models.get_or_insert_with(|| GapByGap::new(self.part, self.semantics, self.context));
            let next = models.next(self.projection.as_deref(), improved)?;
            if self.turns > MOST_KEPT {
                self.kept.clear();
            }
            if let Some(model) = next {
                self.kept.push(model);
                return Ok(true);
            }
            (self.models, self.is_complete) = (None, self.turns <= MOST_KEPT);
        }
        if self.turns > self.kept.len() {
            self.turns = 0;
        }
        Ok(self.turns > 0)
    }
}
