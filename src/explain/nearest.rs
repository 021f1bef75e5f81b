//! For programs that are right and too tight: the nearest value of a constant, a range or a size that has an answer set.

use super::reading::{PieceKind, Reading, Setting, Written};
use super::trial::{Generators, Trial};
use crate::input::Input;
use crate::output::Instance;
use crate::search::Engines;
use crate::source::Span;
use crate::tuning::Tuning;
use rustc_hash::FxHashSet;
use serde::Serialize;
use sseq_solver::Outcome;

const MOST_KNOBS: usize = 8;
const MOST_TOLD: usize = 3;
/// A value is lowered to no less than half of itself, and raised by no more than this, or a few times itself.
const FARTHEST: i64 = 32;
const LARGEST_FACTOR: i64 = 4;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Nearest {
    #[serde(flatten)]
    pub instance: Instance,
    /// The constant, or the predicate of the fact.
    pub name: String,
    pub was: i64,
    pub value: i64,
    /// The statement with that value.
    pub changed: String,
    /// Whether the next value towards the old one is proven to have no answer set.
    #[serde(rename = "Tight")]
    pub is_tight: bool,
}

/// A number in the text that says how large the problem is.
struct Knob {
    name: String,
    value: i64,
    span: Span,
    statement: Span,
}

/// The state of the search on one side of a knob's value.
struct Probe<'a> {
    knob: &'a Knob,
    /// 1 or -1.
    direction: i64,
    /// The farthest distance that has been tried without success, and whether that is proven.
    fails: i64,
    is_proven: bool,
    works: Option<i64>,
    is_done: bool,
}

impl Probe<'_> {
    /// Doubles the distance until one works, and then halves what lies between.
    fn next_distance(&self) -> Option<i64> {
        let value = self.knob.value;
        let farthest =
            if self.direction > 0 { FARTHEST.max(value.saturating_mul(LARGEST_FACTOR - 1)) } else { value / 2 };
        let distance = self.works.map_or((2 * self.fails).max(1).min(farthest), |works| self.fails.midpoint(works));
        (!self.is_done && distance > self.fails).then_some(distance)
    }
}

fn knobs_of_fact(written: &Written, reading: &Reading) -> Vec<Knob> {
    let ([atom], true) = (&written.atoms[..], written.is_fact()) else { return Vec::new() };
    let usage = &reading.usage.predicates[&written.predicate(atom)];
    let is_single = matches!(&usage.columns[..], [values] if values.len() == 1) && written.pieces.len() == 1;
    let sizes = written.pieces_of(PieceKind::Number).filter(|piece| is_single || piece.setting == Setting::RangeEnd);
    let knob = |piece: &super::reading::Piece| {
        let start = written.span.start + piece.bytes.start as u32;
        Some(Knob {
            name: written.words(&atom.name).to_owned(),
            value: written.words(&piece.bytes).parse::<u32>().ok()?.into(),
            span: Span { start, end: start + piece.bytes.len() as u32 },
            statement: written.span,
        })
    };
    sizes.filter(|piece| !written.text[..piece.bytes.start].ends_with('-')).filter_map(knob).collect()
}

/// Those that the statements at the places `upstream` depend on.
fn knobs(reading: &Reading, upstream: &[usize]) -> Vec<Knob> {
    let program = reading.program;
    let statements = upstream.iter().map(|&place| &reading.texts[place]);
    let constants_of = |&place: &usize| {
        let written = &reading.texts[place];
        written.pieces_of(PieceKind::Constant).map(|piece| written.words(&piece.bytes))
    };
    let mut used: FxHashSet<&str> = upstream.iter().flat_map(constants_of).collect();
    let mut knobs = Vec::new();
    for constant in program.constants.iter().rev() {
        let name = program.symbols.names.text(constant.name);
        if used.contains(name) {
            used.extend(constant.uses.iter().map(|&other| program.symbols.names.text(other)));
            let (span, statement) = (constant.span, constant.statement);
            let value = program.sources.text(span).parse::<u32>().ok();
            knobs.extend(value.map(|value| Knob { name: name.to_owned(), value: value.into(), span, statement }));
        }
    }
    knobs.reverse();
    knobs.extend(statements.flat_map(|written| knobs_of_fact(written, reading)));
    knobs
}

pub struct NearestSearch<'a> {
    pub input: &'a Input,
    /// Those of the proof that there is no answer set.
    pub proof_ticks: u64,
    pub tuning: &'a Tuning,
    pub engines: &'a Engines,
}

impl NearestSearch<'_> {
    pub fn find(&self, reading: &Reading, upstream: &[usize], is_trusted: impl Fn(Span) -> bool) -> Vec<Nearest> {
        let mut knobs = knobs(reading, upstream);
        knobs.retain(|knob| !is_trusted(knob.statement));
        knobs.truncate(MOST_KNOBS);
        if knobs.is_empty() {
            return Vec::new();
        }
        let budget =
            self.tuning.nearest_ticks + self.tuning.longest_pass.min(self.tuning.nearest_proofs * self.proof_ticks);
        let original = Trial::ground(&mut self.input.clone(), budget, self.engines.interrupt());
        let generators = original.generators();
        let mut spent = original.ticks;
        let probe = |knob, direction| Probe { knob, direction, fails: 0, is_proven: true, works: None, is_done: false };
        let mut probes: Vec<Probe> =
            [1, -1].iter().flat_map(|&way| knobs.iter().map(move |knob| probe(knob, way))).collect();
        // What has been seen to work is finished first. Otherwise the near values of all come before any far one.
        while let Some((probe, distance)) = (probes.iter_mut())
            .filter_map(|probe| probe.next_distance().map(|distance| (probe, distance)))
            .min_by_key(|(probe, distance)| (probe.works.is_none(), *distance))
            .filter(|_| spent + original.ticks <= budget && !self.engines.interrupt().is_raised())
        {
            let limit = (budget - spent) / self.tuning.nearest_divisor;
            spent += self.test(probe, distance, &generators, limit.max(original.ticks));
        }
        let mut found: Vec<Nearest> = probes.iter().filter_map(|probe| self.nearest(probe)).collect();
        found.sort_by_key(|nearest| (nearest.value < nearest.was, nearest.value.abs_diff(nearest.was)));
        found.truncate(MOST_TOLD);
        found
    }

    /// Returns the ticks that it has taken.
    fn test(&self, probe: &mut Probe, distance: i64, generators: &Generators, limit: u64) -> u64 {
        let value = probe.knob.value + probe.direction * distance;
        let mut edited = self.input.edited(probe.knob.span, &value.to_string());
        let mut trial = Trial::ground(&mut edited, limit, self.engines.interrupt());
        match trial.solve(limit, self.engines) {
            Outcome::Satisfiable if trial.empties_one_of(generators, limit) => probe.is_done = true,
            Outcome::Satisfiable => probe.works = Some(distance),
            outcome => {
                probe.fails = distance;
                probe.is_proven = outcome == Outcome::Unsatisfiable && trial.is_ground();
                // A looser program is often easier to solve, but never easier to ground.
                probe.is_done = !trial.is_ground();
            }
        }
        trial.ticks
    }

    fn nearest(&self, probe: &Probe) -> Option<Nearest> {
        let Knob { name, value: was, span, statement } = probe.knob;
        let distance = probe.works?;
        let sources = &self.input.sources;
        let value = was + probe.direction * distance;
        let mut changed = sources.text(*statement).to_owned();
        changed.replace_range(span.shifted(-i64::from(statement.start)).range(), &value.to_string());
        Some(Nearest {
            instance: Instance::at(sources, *statement),
            name: name.clone(),
            was: *was,
            value,
            changed: crate::syntax::on_one_line(&changed),
            is_tight: probe.is_proven && probe.fails + 1 == distance,
        })
    }
}
