//! Where the mistake most likely is, and what to write in its place.
//!
//! Each statement that can bear on the conflict gets small `edits`. Those that look likeliest are put on `trial` first,
//! for as long as the budget lasts. The ones that give an answer set are given a `score`, and vote for their statement.

mod edits;
mod score;
mod trial;
mod usage;
mod written;

use crate::ground::Grounding;
use crate::input::Input;
use crate::output::Instance;
use crate::program::Form;
use crate::search::Engines;
use crate::source::{LARGEST_REPAIRED, Sources, Span};
use crate::symbol::Symbols;
use crate::syntax::on_one_line;
use crate::tuning::Tuning;
use edits::{Edit, Slip};
use rustc_hash::FxHashSet;
use score::Looks;
use serde::Serialize;
use sseq_solver::Outcome;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use trial::Trial;
use usage::{NameAndArity, ProgramUsage};
use written::Written;

const MOST_SUSPECTS: usize = 3;
/// A conflict of more rules than this is no one slip, and its program was not written by hand.
const MOST_CLASHING_RULES: usize = 80;
/// Edits are made up for so many statements, of at most so many pieces. The others are generated, not written.
const MOST_STATEMENTS: usize = 1000;
const LONGEST_STATEMENT: usize = 120;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Suspect {
    #[serde(flatten)]
    pub instance: Instance,
    pub why: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repair: Option<Repair>,
    /// Whether the reason is a misunderstanding of the language, or a name that is out of place.
    #[serde(skip)]
    pub is_telling: bool,
}

/// A change with which the program has an answer set.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub(super) struct Repair {
    /// Bytes of the file as it is stored.
    pub start: usize,
    pub end: usize,
    pub text: String,
    /// The statement after the change.
    pub rule: String,
}

#[derive(Default)]
pub(super) struct Findings {
    pub suspects: Vec<Suspect>,
    /// The statements that some repair was found in.
    pub repairable: Vec<Span>,
}

/// The question, as the search for suspects needs it.
pub(super) struct Inquiry<'a> {
    /// What must have an answer set after a repair.
    pub input: &'a Input,
    pub grounding: &'a Grounding,
    /// The statements of the conflict.
    pub rules: &'a BTreeSet<Span>,
    /// Those, and the ones that could have derived what it lacks.
    pub clashing: &'a BTreeSet<Span>,
    pub is_count: bool,
    pub tuning: &'a Tuning,
    pub engines: &'a Engines,
}

struct Candidate {
    /// A place among the texts.
    statement: usize,
    edit: Edit,
    score: f64,
    spreads_typo: bool,
    /// Of the program with the edit.
    outcome: Outcome,
}

impl Candidate {
    fn works(&self) -> bool {
        self.outcome == Outcome::Satisfiable
    }
}

/// The places of the statements that derive what the conflict reads, or may be meant to, and the constants. Nearest
/// first.
fn bearing(texts: &[Written], clashing: &BTreeSet<Span>, program_usage: &ProgramUsage) -> Vec<usize> {
    let mut by_head: BTreeMap<NameAndArity, Vec<usize>> = BTreeMap::new();
    for (place, written) in texts.iter().enumerate() {
        written
            .atoms
            .iter()
            .filter(|atom| atom.is_head)
            .for_each(|atom| by_head.entry(written.predicate(atom)).or_default().push(place));
    }
    let is_stray = |written: &Written| {
        let is_unread =
            |atom: &written::WrittenAtom| atom.is_head && program_usage.predicates[&written.predicate(atom)].reads == 0;
        written.defined().is_some() || written.atoms.iter().any(is_unread)
    };
    let mut places: Vec<usize> = (0..texts.len()).filter(|&place| clashing.contains(&texts[place].span)).collect();
    let (mut seen, mut next): (FxHashSet<usize>, _) = (places.iter().copied().collect(), 0);
    while let Some(written) = places.get(next).map(|&place| &texts[place]) {
        let deriving = written.atoms.iter().filter_map(|atom| by_head.remove(&written.predicate(atom))).flatten();
        places.extend(deriving.filter(|&place| seen.insert(place)));
        next += 1;
    }
    places.extend((0..texts.len()).filter(|place| !seen.contains(place) && is_stray(&texts[*place])));
    places.truncate(MOST_STATEMENTS);
    places
}

impl Inquiry<'_> {
    pub fn findings(&self) -> Findings {
        let program = self.grounding.program();
        let budget = self.tuning.trials_ticks;
        let rules = program.statements.iter().filter(|one| one.form == Form::Rule && self.clashing.contains(&one.span));
        let is_written = rules.map(|rule| rule.span).collect::<FxHashSet<Span>>().len() <= MOST_CLASHING_RULES;
        let may_test = is_written
            && program.sources.size() <= LARGEST_REPAIRED
            && self.grounding.work() <= budget / self.tuning.fewest_trials;
        // Without tests only the conflict is looked at, so the rest need not be read again.
        let definitions = program.constants.iter().map(|constant| constant.statement);
        let all = program.statements.iter().map(|statement| statement.span).chain(definitions);
        let spans: BTreeSet<Span> =
            if may_test { all.collect() } else { self.clashing.iter().copied().take(MOST_STATEMENTS).collect() };
        let predicates = ProgramUsage::predicates(self.grounding);
        let mut symbols = Symbols::default();
        let written = |span: Span| Written::new(span, program.sources.text(span), &mut symbols);
        let is_users = |span: &Span| !program.sources.file_of(*span).is_made_up();
        let texts: Vec<Written> = spans.into_iter().filter(is_users).filter_map(written).collect();
        let program_usage = ProgramUsage::new(predicates, &texts, program);
        let mut candidates = if is_written { self.candidates(&texts, &program_usage) } else { Vec::new() };
        if may_test {
            self.test(&mut candidates, &texts, budget);
        }
        candidates.retain(|candidate| match candidate.outcome {
            Outcome::Satisfiable => true,
            Outcome::Unknown => candidate.score >= score::TELLING && candidate.edit.slip.shows_in_the_text(),
            Outcome::Unsatisfiable => false,
        });
        // Two names can be made to agree in two ways, and one of those would offer the typo as the cure.
        if candidates.iter().any(|candidate| candidate.edit.slip == Slip::LooseName && !candidate.spreads_typo) {
            candidates.retain(|candidate| !candidate.spreads_typo);
        }
        candidates.iter_mut().filter(|candidate| !candidate.works()).for_each(|guess| guess.score -= score::DOUBT);
        let repairs = candidates.iter().filter(|candidate| candidate.works());
        let repairable = repairs.map(|repair| texts[repair.statement].span).collect();
        let is_settled = candidates.iter().any(|candidate| candidate.works() && candidate.score >= score::TELLING);
        let mut suspects: Vec<Suspect> = best_by_statement(candidates)
            .into_iter()
            .map(|best| suspect(&texts[best.statement], best, &program.sources))
            .collect();
        if !is_settled {
            suspects.extend(self.strict_rules(&texts));
        }
        let mut lines = FxHashSet::default();
        suspects.retain(|suspect| lines.insert(suspect.instance.place()));
        suspects.truncate(MOST_SUSPECTS);
        Findings { suspects, repairable }
    }

    /// In the order in which to try them.
    fn candidates(&self, texts: &[Written], program_usage: &ProgramUsage) -> Vec<Candidate> {
        let mut statements = bearing(texts, self.clashing, program_usage);
        statements.retain(|&place| texts[place].pieces.len() <= LONGEST_STATEMENT);
        let (mut queue, mut symbols) = (Vec::<(f64, Candidate)>::new(), Symbols::default());
        for statement in statements {
            let written = &texts[statement];
            let before = program_usage.oddities(written, written);
            let judge = |edit: Edit| {
                let text = edit.apply(written.text);
                let edited = Written::new(written.span, &text, &mut symbols)?;
                let (old, new) = (&written.text[edit.bytes.clone()], &edit.text);
                let attested = |name: &str| (program_usage.frequency(name), name.len());
                let looks = Looks {
                    slip: edit.slip,
                    has_one_literal: written.atoms.iter().filter(|atom| !atom.is_head).count() == 1
                        && !written.has_braces(),
                    makes_odd_number: new == "0" || old == "1" && written.text[edit.bytes.end..].starts_with(".."),
                    spreads_typo: matches!(edit.slip, Slip::LooseName | Slip::Spelling)
                        && attested(new) < attested(old),
                    before,
                    after: program_usage.oddities(&edited, written),
                };
                let of_count = if self.is_count { score::of_count(edit.slip) } else { 0.0 };
                let is_portable = edited.loose_variables() <= written.loose_variables();
                is_portable.then(|| Candidate {
                    statement,
                    edit,
                    score: score::of_looks(&looks) + of_count,
                    spreads_typo: looks.spreads_typo,
                    outcome: Outcome::Unknown,
                })
            };
            let mut own: Vec<Candidate> = edits::edits(written, program_usage).into_iter().filter_map(judge).collect();
            own.sort_by(|a, b| b.score.total_cmp(&a.score));
            let is_clashing = self.clashing.contains(&written.span);
            queue.extend((0..).zip(own).map(|(rank, own)| (score::urgency(own.score, rank, is_clashing), own)));
        }
        queue.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        queue.into_iter().map(|(_, candidate)| candidate).collect()
    }

    /// Finds the outcomes of the candidates, from the first, while the budget lasts.
    fn test(&self, candidates: &mut [Candidate], texts: &[Written], budget: u64) {
        let original =
            Trial::ground(&mut self.input.clone(), budget / self.tuning.fewest_trials, self.engines.interrupt());
        if original.grounded.is_none() || original.ticks > budget / self.tuning.fewest_trials {
            return;
        }
        let (limit, spent) = (
            self.tuning.trial_groundings * original.ticks + budget / self.tuning.trial_divisor,
            Cell::new(original.ticks),
        );
        let attempt = |span: Span, text: &str, statement: Span| {
            let mut trial = Trial::ground(&mut self.input.edited(span, text), limit, self.engines.interrupt());
            let (outcome, shape) = trial.solve(statement, limit, self.engines);
            spent.set(spent.get() + trial.ticks * if outcome == Outcome::Unknown { self.tuning.waste } else { 1 });
            (outcome, shape)
        };
        let mut may_be_culprit = BTreeMap::new();
        for candidate in
            candidates.iter_mut().take_while(|_| spent.get() < budget && !self.engines.interrupt().is_raised())
        {
            let (written, Edit { bytes, text, .. }) = (&texts[candidate.statement], &candidate.edit);
            // No change to a constraint helps, unless leaving it out does.
            let can_help = || {
                !written.is_constraint()
                    || !matches!(attempt(written.span, "", Span::default()), (Outcome::Unsatisfiable, _))
            };
            if !*may_be_culprit.entry(candidate.statement).or_insert_with(can_help) {
                candidate.outcome = Outcome::Unsatisfiable;
                continue;
            }
            let Span { start, end } = written.span;
            let replaced = Span { start: start + bytes.start as u32, end: start + bytes.end as u32 };
            let edited = Span { start, end: end + text.len() as u32 - bytes.len() as u32 };
            let (outcome, shape) = attempt(replaced, text, edited);
            candidate.score += score::of_effects(&original.shape(written.span), &shape);
            candidate.outcome = outcome;
        }
    }

    /// The constraints and bounds of the conflict, for want of better suspects.
    fn strict_rules(&self, texts: &[Written]) -> Vec<Suspect> {
        let sources = &self.grounding.program().sources;
        let is_strict = |written: &&Written| written.is_constraint() || written.has_bound();
        let mut strict: Vec<&Written> =
            texts.iter().filter(is_strict).filter(|written| self.rules.contains(&written.span)).collect();
        // A goal has fewer variables than an invariant.
        strict.sort_by_key(|written| (!written.is_constraint(), written.variables().len()));
        let suspect = |written: &Written| Suspect {
            instance: Instance::at(sources, written.span),
            why: "this is part of the conflict, and may ask for too much".to_owned(),
            repair: None,
            is_telling: false,
        };
        strict.into_iter().map(suspect).collect()
    }
}

/// The best edit of each statement. The statement whose edits together are likeliest comes first.
fn best_by_statement(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut odds: BTreeMap<usize, f64> = BTreeMap::new();
    candidates.iter().for_each(|candidate| *odds.entry(candidate.statement).or_default() += candidate.score.exp());
    candidates.sort_by(|a, b| {
        odds[&b.statement]
            .total_cmp(&odds[&a.statement])
            .then(a.statement.cmp(&b.statement))
            .then(b.score.total_cmp(&a.score))
    });
    candidates.dedup_by_key(|candidate| candidate.statement);
    let least = odds.values().copied().fold(0.0, f64::max) / score::FAR_FETCHED.exp();
    candidates.retain(|candidate| odds[&candidate.statement] >= least);
    candidates
}

fn suspect(written: &Written, candidate: Candidate, sources: &Sources) -> Suspect {
    let (is_tested, edit) = (candidate.works(), candidate.edit);
    let offset = |byte: usize| sources.file_of(written.span).raw_offset(written.span.start + byte as u32);
    let repair = (is_tested && sources.file_of(written.span).is_as_written()).then(|| Repair {
        start: offset(edit.bytes.start),
        end: offset(edit.bytes.end),
        rule: on_one_line(&edit.apply(written.text)),
        text: edit.text.clone(),
    });
    let is_telling = matches!(edit.slip, Slip::Idiom | Slip::Choice | Slip::ChoiceOfOne | Slip::Scope);
    Suspect { instance: Instance::at(sources, written.span), why: edit.why, repair, is_telling }
}
