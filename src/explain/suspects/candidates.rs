//! The edits of the statements that can bear on the conflict. The likeliest are tried first, while the budget lasts.

use super::Inquiry;
use super::edits::{self, Edit, Slip};
use super::score::{self, Looks};
use crate::explain::reading::{Written, WrittenAtom, holds_only_facts};
use crate::explain::trial::{Generators, GroundShape, Trial};
use crate::program::Form;
use crate::source::{LARGEST_REPAIRED, Span};
use crate::symbol::Symbols;
use rustc_hash::FxHashSet;
use sseq_solver::Outcome;
use std::collections::BTreeMap;

/// A conflict of more rules than this is no one slip, and its program was not written by hand.
const MOST_CLASHING_RULES: usize = 80;
/// Edits are made up for so many statements, of at most so many pieces.
const MOST_STATEMENTS: usize = 1000;
const LONGEST_STATEMENT: usize = 120;

pub(super) struct Candidate {
    /// A place among the texts.
    pub statement: usize,
    pub edit: Edit,
    pub score: f64,
    pub spreads_typo: bool,
    /// Whether it mends something that is odd whatever the data.
    pub is_evident: bool,
    /// Whether the statement stands among the data, for which a guess is no advice.
    pub is_in_data: bool,
    /// False if it negates a goal, empties a generator, or acts as deleting its statement.
    pub is_sound: bool,
    pub removes_warning: bool,
    /// Of the program with the edit.
    pub outcome: Outcome,
}

impl Candidate {
    pub fn works(&self) -> bool {
        self.outcome == Outcome::Satisfiable
    }
}

/// What a changed program is compared with, and what may be spent on it.
struct Baseline {
    trial: Trial,
    generators: Generators,
    limit: u64,
}

impl Inquiry<'_> {
    /// Those upstream of the conflict, the constants, and the statements that may be meant to feed it.
    fn bearing(&self) -> Vec<usize> {
        let (texts, usage) = (&self.reading.texts, &self.reading.usage);
        let is_stray = |written: &Written| {
            let is_unread = |atom: &WrittenAtom| atom.is_head && usage.predicates[&written.predicate(atom)].reads == 0;
            written.defined().is_some() || written.atoms.iter().any(is_unread)
        };
        let upstream: FxHashSet<usize> = self.upstream.iter().copied().collect();
        let strays =
            (0..texts.len()).filter(|place| self.may_test && !upstream.contains(place) && is_stray(&texts[*place]));
        let is_open =
            |&place: &usize| texts[place].pieces.len() <= LONGEST_STATEMENT && !(self.is_trusted)(texts[place].span);
        self.upstream.iter().copied().chain(strays).filter(is_open).take(MOST_STATEMENTS).collect()
    }

    /// In the order in which to try them.
    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let program = self.reading.program;
        let rules = program.statements.iter().filter(|one| one.form == Form::Rule && self.clashing.contains(&one.span));
        if rules.map(|rule| rule.span).collect::<FxHashSet<Span>>().len() > MOST_CLASHING_RULES {
            return Vec::new();
        }
        let is_data: Vec<bool> = program
            .sources
            .files()
            .iter()
            .map(|file| file.text.len() > LARGEST_REPAIRED || holds_only_facts(file))
            .collect();
        let mut queue = Vec::<(f64, Candidate)>::new();
        let mut symbols = Symbols::default();
        for statement in self.bearing() {
            let span = self.reading.texts[statement].span;
            let mut own = self.candidates_of(statement, is_data[program.sources.index_of(span)], &mut symbols);
            own.sort_by(|a, b| b.score.total_cmp(&a.score));
            let is_clashing = self.clashing.contains(&span);
            queue.extend((0..).zip(own).map(|(rank, own)| (score::urgency(own.score, rank, is_clashing), own)));
        }
        queue.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        queue.into_iter().map(|(_, candidate)| candidate).collect()
    }

    fn candidates_of(&self, statement: usize, is_in_data: bool, symbols: &mut Symbols) -> Vec<Candidate> {
        let (written, usage) = (&self.reading.texts[statement], &self.reading.usage);
        let before = usage.oddities(written, written);
        let is_rival =
            |other: &Written| other.span != written.span && other.is_strict() && self.rules.contains(&other.span);
        let fails_alone =
            written.has_bound() && self.rules.contains(&written.span) && !self.reading.texts.iter().any(is_rival);
        let lacks_generator = !usage.predicates.values().any(|predicate| predicate.is_chosen);
        let judge = |edit: Edit| {
            let text = edit.apply(written.text);
            let edited = Written::new(written.span, &text, symbols)?;
            let old = &written.text[edit.bytes.clone()];
            let new = &edit.text;
            let attested = |name: &str| (usage.frequency(name), name.len());
            let looks = Looks {
                slip: edit.slip,
                has_one_literal: written.atoms.iter().filter(|atom| !atom.is_head).count() == 1
                    && !written.has_braces(),
                makes_odd_number: new == "0" || old == "1" && written.text[edit.bytes.end..].starts_with(".."),
                spreads_typo: matches!(edit.slip, Slip::LooseName | Slip::Spelling) && attested(new) < attested(old),
                fails_alone,
                lacks_generator,
                is_in_data,
                is_count: self.is_count,
                before,
                after: usage.oddities(&edited, written),
            };
            // A cure is made from the tree so that it stays safe, and the edited text may be several statements.
            let is_portable = edit.slip == Slip::Misreading || edited.loose_variables() <= written.loose_variables();
            is_portable.then(|| Candidate {
                statement,
                score: score::of_looks(&looks),
                spreads_typo: looks.spreads_typo,
                is_evident: looks.is_evident(),
                is_in_data,
                is_sound: !edit.negates_goal,
                removes_warning: false,
                outcome: Outcome::Unknown,
                edit,
            })
        };
        let misreadings = self.misreadings.iter().filter(|misreading| misreading.span == written.span);
        let cures = misreadings.flat_map(|misreading| {
            misreading
                .cures
                .iter()
                .cloned()
                .map(|(bytes, text)| Edit::new(bytes, text, Slip::Misreading, misreading.why.clone()))
        });
        cures.chain(edits::edits(written, usage)).filter_map(judge).collect()
    }

    /// Finds the outcomes of the candidates, from the first, while the budget lasts.
    pub(super) fn test(&self, candidates: &mut [Candidate]) {
        let tuning = self.tuning;
        let interrupt = self.engines.interrupt();
        let budget = tuning.trials_ticks;
        let trial = Trial::ground(&mut self.input.clone(), budget / tuning.fewest_trials, interrupt);
        if !trial.is_ground() || trial.ticks > budget / tuning.fewest_trials {
            return;
        }
        let mut spent = trial.ticks;
        let limit = tuning.trial_groundings * trial.ticks + budget / tuning.trial_divisor;
        let baseline = Baseline { generators: trial.generators(), trial, limit };
        let mut may_be_culprit = BTreeMap::new();
        for candidate in candidates {
            if spent >= budget || interrupt.is_raised() {
                break;
            }
            let written = &self.reading.texts[candidate.statement];
            // No change to a constraint helps, unless leaving it out does.
            let can_help = *may_be_culprit.entry(candidate.statement).or_insert_with(|| {
                !written.is_constraint() || {
                    let (trial, outcome) = self.attempt(written.span, "", limit);
                    spent += self.cost(&trial, outcome);
                    outcome != Outcome::Unsatisfiable
                }
            });
            if can_help || candidate.is_evident {
                spent += self.try_out(candidate, &baseline);
            } else {
                candidate.outcome = Outcome::Unsatisfiable;
            }
        }
    }

    fn attempt(&self, span: Span, text: &str, limit: u64) -> (Trial, Outcome) {
        let mut trial = Trial::ground(&mut self.input.edited(span, text), limit, self.engines.interrupt());
        let outcome = trial.solve(limit, self.engines);
        (trial, outcome)
    }

    fn cost(&self, trial: &Trial, outcome: Outcome) -> u64 {
        trial.ticks * if outcome == Outcome::Unknown { self.tuning.waste } else { 1 }
    }

    /// Returns what that has cost.
    fn try_out(&self, candidate: &mut Candidate, baseline: &Baseline) -> u64 {
        let written = &self.reading.texts[candidate.statement];
        let span = written.span;
        let Edit { bytes, text, .. } = &candidate.edit;
        let replaced = Span { start: span.start + bytes.start as u32, end: span.start + bytes.end as u32 };
        let edited = Span { start: span.start, end: span.end + text.len() as u32 - bytes.len() as u32 };
        let (mut trial, outcome) = self.attempt(replaced, text, baseline.limit);
        let (before, after): (GroundShape, GroundShape) = (baseline.trial.shape(span), trial.shape(edited));
        candidate.outcome = outcome;
        candidate.removes_warning = trial.is_ground() && after.warnings < before.warnings;
        candidate.score += score::of_effects(&before, &after);
        if candidate.works() && candidate.is_sound {
            let is_renamed = matches!(candidate.edit.slip, Slip::LooseName | Slip::Arity);
            let is_emptied = !is_renamed && trial.empties_one_of(&baseline.generators, baseline.limit);
            // A rule that has been mended may well be idle on these data.
            let may_be_idle =
                written.rule().is_none() || written.is_fact() || candidate.is_evident && !written.has_bound();
            candidate.is_sound =
                !is_emptied && (may_be_idle || !trial.can_do_without(edited, baseline.limit, self.engines));
        }
        self.cost(&trial, outcome)
    }
}
