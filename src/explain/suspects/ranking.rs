//! From tested edits and clues to at most three suspects, each with no more certainty than there is evidence for.

use super::candidates::Candidate;
use super::edits::Slip;
use super::{Inquiry, Repair, Suspect, score};
use crate::explain::findings::hints::Evidence;
use crate::explain::misreadings::Harm;
use crate::explain::reading::Written;
use crate::output::Instance;
use crate::source::Span;
use crate::syntax::on_one_line;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::Outcome;
use std::collections::BTreeMap;

const MOST_SUSPECTS: usize = 3;

/// All that speaks against one statement.
#[derive(Default)]
struct Case<'a> {
    odds: f64,
    /// A reason that needs no edit, and whether it makes the statement likely.
    reason: Option<(&'a str, bool)>,
    /// Its best edit, of the evident ones if there are any.
    best: Option<Candidate>,
}

impl Candidate {
    fn is_likely(&self) -> bool {
        self.is_evident && (self.works() && self.is_sound || self.edit.slip == Slip::Idiom && self.removes_warning)
    }
}

impl Case<'_> {
    fn is_likely(&self) -> bool {
        self.reason.is_some_and(|(_, is_likely)| is_likely) || self.best.as_ref().is_some_and(Candidate::is_likely)
    }
}

/// Those that have a vote, with their final scores.
fn voters(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    candidates.retain(|candidate| match candidate.outcome {
        Outcome::Satisfiable => true,
        Outcome::Unknown => candidate.score >= score::TELLING && candidate.edit.slip.shows_in_the_text(),
        Outcome::Unsatisfiable => candidate.is_likely(),
    });
    // Two names can be made to agree in two ways, and one of those would offer the typo as the cure.
    if candidates.iter().any(|candidate| candidate.edit.slip == Slip::LooseName && !candidate.spreads_typo) {
        candidates.retain(|candidate| !candidate.spreads_typo);
    }
    for candidate in &mut candidates {
        candidate.score -= if !candidate.works() {
            score::DOUBT
        } else if !candidate.is_sound {
            score::UNSOUND
        } else {
            0.0
        };
    }
    candidates
}

impl Inquiry<'_> {
    /// The constraints and bounds of the conflict, which may be wrong in a way that no edit mends, each with its score.
    fn strict_rules(&self) -> Vec<(Span, f64)> {
        let program = self.reading.program;
        let mut instances: FxHashMap<Span, usize> = FxHashMap::default();
        for (_, origin) in program.rules.iter().zip(program.origins.iter()).filter(|(rule, _)| rule.is_constraint()) {
            *instances.entry(program.span(origin.statement)).or_default() += 1;
        }
        let strict =
            self.reading.texts.iter().filter(|written| written.is_strict() && self.rules.contains(&written.span));
        let count = |written: &Written| instances.get(&written.span).copied().unwrap_or(1);
        let fewest = strict.clone().filter(|written| !written.derives()).map(count).min().unwrap_or(1);
        strict.map(|written| (written.span, score::of_strict_rule(written.derives(), count(written), fewest))).collect()
    }

    fn cases(&self, candidates: Vec<Candidate>) -> BTreeMap<Span, Case<'_>> {
        let is_settled = candidates.iter().any(|candidate| candidate.is_likely() && candidate.works());
        let mut cases: BTreeMap<Span, Case> = BTreeMap::new();
        for candidate in candidates {
            let case = cases.entry(self.reading.texts[candidate.statement].span).or_default();
            case.odds += candidate.score.exp();
            let merit = |one: &Candidate| (one.is_likely(), one.works() && one.is_sound, one.score);
            if case.best.as_ref().is_none_or(|best| merit(&candidate) > merit(best)) {
                case.best = Some(candidate);
            }
        }
        for (span, score) in self.strict_rules().into_iter().filter(|_| !is_settled) {
            cases.entry(span).or_default().odds += score.exp();
        }
        let upstream: FxHashSet<Span> = self.upstream.iter().map(|&place| self.reading.texts[place].span).collect();
        let misreadings = self.misreadings.iter().filter(|one| match one.harm {
            Harm::None => false,
            Harm::Demands => self.rules.contains(&one.span),
            Harm::Derives => upstream.contains(&one.span),
        });
        // A predicate that nothing derives is explained by an edit that mends it, on whichever line.
        let clues = self.clues.iter().filter(|clue| clue.evidence != Evidence::Remark && !is_settled);
        let clues = clues.map(|clue| (clue.span, &*clue.message, clue.evidence == Evidence::Strong));
        for (span, why, is_likely) in misreadings.map(|one| (one.span, &*one.why, true)).chain(clues) {
            let case = cases.entry(span).or_default();
            if case.reason.is_none_or(|(_, was_likely)| is_likely && !was_likely) {
                case.odds += score::of_reason(is_likely, self.rules.contains(&span)).exp();
                case.reason = Some((why, is_likely));
            }
        }
        cases.retain(|&span, _| !(self.is_trusted)(span) && !self.reading.program.sources.file_of(span).is_made_up());
        cases
    }

    pub(super) fn ranked(&self, candidates: Vec<Candidate>) -> Vec<Suspect> {
        let voters = voters(candidates);
        let all_odds = score::NO_SLIP.exp() + voters.iter().map(|voter| voter.score.exp()).sum::<f64>();
        let mut cases = Vec::from_iter(self.cases(voters));
        let least = cases.iter().map(|(_, case)| case.odds).fold(0.0, f64::max) / score::FAR_FETCHED.exp();
        cases.retain(|(_, case)| case.is_likely() || case.odds >= least);
        cases.sort_by(|(_, a), (_, b)| b.is_likely().cmp(&a.is_likely()).then(b.odds.total_cmp(&a.odds)));
        let mut suspects: Vec<Suspect> =
            cases.into_iter().map(|(span, case)| self.suspect(span, case, all_odds)).collect();
        let mut lines = FxHashSet::default();
        suspects.retain(|suspect| lines.insert(suspect.instance.place()));
        suspects.truncate(MOST_SUSPECTS);
        suspects
    }

    /// Whether an edit without evidence is worth showing.
    fn is_good_guess(&self, candidate: &Candidate, all_odds: f64) -> bool {
        let written = &self.reading.texts[candidate.statement];
        let is_about_size = candidate.edit.slip == Slip::Size || written.is_fact() || written.defined().is_some();
        candidate.works()
            && candidate.is_sound
            && !candidate.is_in_data
            && (is_about_size || !self.is_count)
            && candidate.score.exp() >= score::CONFIDENT * all_odds
    }

    fn suspect(&self, span: Span, case: Case, all_odds: f64) -> Suspect {
        let sources = &self.reading.program.sources;
        let is_likely = case.is_likely();
        let is_worth_telling = |best: &&Candidate| best.is_likely() || !is_likely && self.is_good_guess(best, all_odds);
        let told = case.best.as_ref().filter(is_worth_telling);
        let why = match (told, case.reason, &case.best) {
            (Some(told), ..) => &told.edit.why,
            (_, Some((reason, _)), _) => reason,
            (_, _, Some(best)) if best.works() => "a small change here gives an answer set, as many others may",
            _ if self.rules.contains(&span) => "this is part of the conflict, and may ask for too much",
            _ => "the conflict depends on this",
        };
        let file = sources.file_of(span);
        let repair = told.filter(|told| told.works() && file.is_as_written()).map(|Candidate { edit, .. }| Repair {
            start: file.raw_offset(span.start + edit.bytes.start as u32),
            end: file.raw_offset(span.start + edit.bytes.end as u32),
            text: edit.text.clone(),
            rule: on_one_line(&edit.apply(sources.text(span))),
        });
        let is_telling = told.is_some_and(|told| told.edit.slip.is_misunderstanding());
        Suspect { instance: Instance::at(sources, span), why: why.to_owned(), is_likely, repair, is_telling }
    }
}
