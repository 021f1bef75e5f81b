//! What to change: the misreadings of any program, and for one with a conflict its suspects and nearest values.

use super::findings::hints::{self, Clue};
use super::misreadings::{self, Misreading};
use super::nearest::NearestSearch;
use super::reading::{Extent, Reading};
use super::suspects::Inquiry;
use super::{Question, Report};
use crate::input::{Grounded, Input};
use crate::monitor::Stop;
use crate::search::Engines;
use crate::source::{LARGEST_REPAIRED, Span};
use crate::tuning::Tuning;
use std::collections::BTreeSet;

/// The statements that the conflicts touch.
#[derive(Default)]
pub(super) struct Involved {
    /// Those of the conflicts.
    pub rules: BTreeSet<Span>,
    /// Those, and the ones that could have derived what they lack.
    pub clashing: BTreeSet<Span>,
    pub clues: Vec<Clue>,
}

#[derive(Clone, Copy)]
pub(super) struct Adviser<'a> {
    question: &'a Question,
    /// Whether an application has chosen the parts to ground.
    is_hosted: bool,
    pub engines: &'a Engines,
    pub tuning: Tuning,
}

impl<'a> Adviser<'a> {
    pub fn new(question: &'a Question, input: &Input, engines: &'a Engines) -> Self {
        let tuning = question.settings.tuning.with_effort(question.effort);
        Adviser { question, is_hosted: input.history.is_some(), engines, tuning }
    }

    /// For a program with the answer set `model`.
    pub fn remark(&self, grounded: &mut Grounded, model: Option<&[bool]>, report: &mut Report) -> Result<(), Stop> {
        let Grounded::Text(grounding) = grounded else { return Ok(()) };
        let extremes = misreadings::empty_extremes(grounding, model)?;
        let reading = Reading::new(grounding, Extent::Rules);
        let is_trusted = self.question.trust(reading.program)?;
        let mut misreadings: Vec<Misreading> = misreadings::find(&reading, grounding, &extremes, self.is_hosted);
        misreadings.retain(|misreading| !is_trusted(misreading.span));
        report.hints = hints::hints(&misreadings, &[], &[], &reading.program.sources);
        Ok(())
    }

    /// `input` is what must get an answer set. `proof_ticks` is what it took to see that it has none.
    pub fn advise(
        &self,
        input: &Input,
        grounded: &mut Grounded,
        involved: &Involved,
        proof_ticks: u64,
        report: &mut Report,
    ) -> Result<(), Stop> {
        // Who asks what has broken a program knows that its rules are right.
        let (Grounded::Text(grounding), None) = (grounded, &report.undo) else { return Ok(()) };
        let extremes = misreadings::empty_extremes(grounding, None)?;
        let Adviser { engines, ref tuning, .. } = *self;
        let may_test = grounding.program().sources.size() <= LARGEST_REPAIRED
            && grounding.work() <= tuning.trials_ticks / tuning.fewest_trials;
        let reading = Reading::new(grounding, if may_test { Extent::Everything } else { Extent::Rules });
        let is_trusted = self.question.trust(reading.program)?;
        let mut misreadings = misreadings::find(&reading, grounding, &extremes, self.is_hosted);
        misreadings.retain(|misreading| !is_trusted(misreading.span));
        let clues: Vec<Clue> = involved.clues.iter().filter(|clue| !is_trusted(clue.span)).cloned().collect();
        let upstream = reading.upstream(&involved.clashing);
        if report.conflicts.iter().all(|conflict| conflict.timeline.is_none()) {
            let inquiry = Inquiry {
                input,
                reading: &reading,
                rules: &involved.rules,
                clashing: &involved.clashing,
                upstream: &upstream,
                clues: &clues,
                misreadings: &misreadings,
                is_trusted: &is_trusted,
                is_count: report.conflicts.iter().any(|conflict| conflict.count.is_some()),
                may_test,
                tuning,
                engines,
            };
            report.suspects = inquiry.suspects();
        }
        if !report.suspects.iter().any(|suspect| suspect.is_likely) {
            report.nearest =
                NearestSearch { input, proof_ticks, tuning, engines }.find(&reading, &upstream, &is_trusted);
        }
        report.hints = hints::hints(&misreadings, &clues, &report.suspects, &reading.program.sources);
        Ok(())
    }
}
