//! The engine as its callers see it: an incremental solver whose models are the answer sets of the given rules.

use crate::cdcl::{Budget, Cdcl, DomainRule, Expectation, Fluent, Outcome};
use crate::count::Count;
use crate::lit::{Lit, total_weight};
use crate::misses::{Measure, tighten};
use crate::options::Options;
use crate::propagator::Propagator;
use crate::rules::{Atom, Literal, Rules};
use crate::statistics::Statistics;
use crate::team::{Call, Team};
use crate::trail::TRUE;
use crate::translate::{Interface, translate};
use crate::tuning::Tuning;
use std::sync::Arc;

/// Literals that each cost their weight when true. No weight is negative, and the total fits 64 bits.
pub type Objective = Vec<(Lit, i64)>;

/// Where a search stands with one atom, so that another over the same atoms can start there.
#[derive(Clone, Copy, Debug)]
pub struct Hint {
    phase: bool,
    activity: f32,
}

impl Hint {
    pub fn is_true(&self) -> bool {
        self.phase
    }
}

/// How firmly a variable keeps the phase that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// Until the search learns better.
    ForNow,
    /// The same, and again whenever the phases are reset.
    ByDefault,
    /// It is never decided the other way.
    Always,
}

/// What a traced search has come to.
pub struct Proof {
    pub outcome: Outcome,
    /// After `Outcome::Unsatisfiable`, the premises that it rests on, the most used first.
    pub core: Vec<Lit>,
    pub ticks: u64,
    /// How many proofs by counting are a part of it.
    pub counts: u64,
}

#[derive(Clone)]
pub struct Engine {
    pub(crate) team: Team,
    pub(crate) atoms: Vec<Lit>,
    /// The last model, by literal.
    pub(crate) model: Vec<i8>,
    pub(crate) measures: Arc<Vec<Measure>>,
    /// The work of the engine that this one is a branch of.
    inherited: Statistics,
}

impl Engine {
    pub fn new(rules: &Rules, options: &Options) -> Self {
        Engine::with_some(rules, |_| true, options)
    }

    /// An engine for the rules whose index `include` accepts.
    pub fn with_some(rules: &Rules, include: impl Fn(usize) -> bool, options: &Options) -> Self {
        let mut cdcl = Cdcl::new(options.clone());
        let atoms = translate(rules, include, &Interface::default(), &mut cdcl);
        let mut engine = Engine {
            team: Team::new(cdcl),
            atoms,
            model: Vec::new(),
            measures: Arc::default(),
            inherited: Statistics::default(),
        };
        engine.add_differences_of(rules, 0);
        engine
    }

    /// The literal of the search that is true exactly when `literal` is.
    #[inline]
    pub fn lit(&self, literal: Literal) -> Lit {
        self.atoms[literal.atom().index()].when(literal.wants())
    }

    /// A copy whose statistics count from here.
    pub fn branch(&self) -> Self {
        assert!(!self.has_guests(), "a guest cannot follow two searches");
        let mut copy = self.clone();
        copy.team.alone();
        copy.inherited = copy.team.leader().statistics;
        copy
    }

    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    /// Lets the engine eliminate variables. From then on only `kept` and the results of `new_lit` may be used in
    /// assumptions, clauses and sums, and models must not be enumerated.
    pub fn allow_elimination(&mut self, kept: impl IntoIterator<Item = Lit>) {
        let kept: Vec<Lit> = kept.into_iter().collect();
        self.team.change(|cdcl| {
            cdcl.elimination.allowed = true;
            kept.iter().for_each(|lit| cdcl.elimination.freeze(lit.var()));
        });
    }

    /// Takes guesses at what cannot hold together in one state, and keeps those that it can prove. Each family is
    /// sorted by step.
    pub fn add_mutexes(&mut self, families: &[Vec<Fluent>]) {
        self.team.change(|cdcl| cdcl.add_mutexes(families));
    }

    /// Adds a constraint of any kind. Each thread gets a clone.
    pub fn add_propagator(&mut self, propagator: impl Propagator + Clone) {
        self.team.change(|cdcl| {
            cdcl.settle();
            propagator.lits().into_iter().for_each(|lit| cdcl.elimination.freeze(lit.var()));
            cdcl.propagators.add(Box::new(propagator.clone()));
        });
    }

    pub fn new_lit(&mut self) -> Lit {
        self.team.change(|cdcl| cdcl.new_lit())
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.team.change(|cdcl| cdcl.add_clause(lits));
    }

    /// If `selector`, then the weights of the true `terms` add up to at most `most`. No weight may be negative.
    pub fn add_at_most(&mut self, selector: Lit, terms: &[(Lit, i64)], most: i64) {
        let (spared, least) = complement(terms, most);
        self.team.change(|cdcl| cdcl.add_sum(selector, &spared, least));
    }

    pub(crate) fn add_at_least(&mut self, selector: Lit, terms: &[(Lit, i64)], least: i64) {
        self.team.change(|cdcl| cdcl.add_sum(selector, terms, least));
    }

    /// If `selector`, then the costs of `levels` are at most `bounds`, compared as words in a dictionary are.
    pub fn add_bound(&mut self, mut selector: Lit, levels: &[Objective], bounds: &[i64]) {
        for (level, &bound) in levels.iter().zip(bounds) {
            self.add_at_most(selector, level, bound);
            let is_below = self.new_lit();
            let (spared, least) = complement(level, bound.saturating_sub(1));
            self.team.change(|cdcl| {
                cdcl.add_sum(is_below, &spared, least);
                cdcl.add_sum(!is_below, level, bound);
            });
            selector = self.conjunction(&[selector, !is_below]);
        }
    }

    /// A literal that is true exactly when all `lits` are.
    pub fn conjunction(&mut self, lits: &[Lit]) -> Lit {
        match *lits {
            [] => Lit::TRUE,
            [only] => only,
            _ => {
                let whole = self.new_lit();
                lits.iter().for_each(|&lit| self.add_clause(&[!whole, lit]));
                self.add_clause(&lits.iter().map(|&lit| !lit).chain([whole]).collect::<Vec<_>>());
                whole
            }
        }
    }

    /// Like `add_at_most`, for a new `selector`. Returns a handle for `lower_limit`.
    pub(crate) fn add_limit(&mut self, selector: Lit, terms: &[(Lit, i64)], most: i64) -> usize {
        let (spared, least) = complement(terms, most);
        self.team.change(|cdcl| cdcl.add_rising(selector, &spared, least))
    }

    pub(crate) fn lower_limit(&mut self, limit: usize, by: i64) {
        self.team.change(|cdcl| cdcl.raise_rising(limit, by));
    }

    /// Stops propagating a limit that follows from others. It must not be lowered afterwards.
    pub(crate) fn ignore_limit(&mut self, limit: usize) {
        self.team.change(|cdcl| cdcl.ignore_rising(limit));
    }

    /// Makes `lit` the value that its variable is decided to.
    pub fn set_phase(&mut self, lit: Lit, hold: Hold) {
        self.team.change(|cdcl| match hold {
            Hold::ForNow => cdcl.phases.suggest(lit),
            Hold::ByDefault => cdcl.phases.set_default(lit),
            Hold::Always => cdcl.phases.pin(lit),
        });
    }

    /// Has the next search start at a known model, of which `lits` are enough to imply the rest.
    pub fn start_at(&mut self, lits: &[Lit]) {
        self.team.change(|cdcl| cdcl.suggest_closure(lits));
    }

    pub fn add_domain_rule(&mut self, steering: DomainRule) {
        self.team.change(|cdcl| cdcl.add_domain_rule(steering));
    }

    pub fn set_threads(&mut self, threads: usize) {
        if threads != self.options().threads && !self.has_guests() {
            self.team.alone().options.threads = threads;
        }
    }

    /// After `conflicts` more, all calls end as if they were interrupted. `u64::MAX` lifts the limit.
    pub fn limit_conflicts(&mut self, conflicts: u64) {
        self.team.change(|cdcl| cdcl.conflict_limit = cdcl.statistics.conflicts.saturating_add(conflicts));
    }

    /// Says which literals are true only at a price, so that counting can put a lower bound on that.
    pub fn set_costly(&mut self, lits: &[Lit]) {
        self.team.change(|cdcl| cdcl.counting.costly = lits.to_vec());
    }

    /// Has the engine count early and much, because another on much the same rules has found a count.
    pub fn expect_counts(&mut self) {
        self.team.change(|cdcl| cdcl.counting.expect_counts());
    }

    /// Says what the next calls are likely to come to, which calls for one kind of search or another.
    pub fn expect(&mut self, expectation: Expectation) {
        self.team.leader_mut().schedule.expect(expectation);
    }

    /// The last proof by counting, if there has been one.
    pub fn count(&self) -> Option<&Count> {
        self.team.members.iter().find_map(|member| member.counting.found.as_ref())
    }

    /// A proof by counting alone that `assumptions` cannot hold.
    pub fn count_under(mut self, assumptions: &[Lit], ticks: u64) -> Option<Count> {
        self.team.alone().count_under(assumptions, ticks)
    }

    /// Has the variable of `lit` decided early, until conflicts point elsewhere.
    pub fn bump(&mut self, lit: Lit) {
        self.team.change(|cdcl| cdcl.order.bump(lit.var(), cdcl.tuning().bump));
    }

    /// Starts from where another engine over the same atoms stands: its phases and its active variables.
    pub fn take_hints(&mut self, hints: &[Hint]) {
        self.team.change(|cdcl| {
            for (&lit, &Hint { phase, activity }) in self.atoms.iter().zip(hints) {
                cdcl.phases.suggest(lit.when(phase));
                cdcl.order.bump(lit.var(), activity);
            }
        });
    }

    /// The phase and the activity of each atom, for `take_hints`.
    pub fn hints(&self) -> Vec<Hint> {
        let cdcl = self.team.leader();
        let hint = |&lit: &Lit| Hint {
            phase: cdcl.phases.best_known(lit.var()) == lit,
            activity: cdcl.order.score(lit.var()),
        };
        self.atoms.iter().map(hint).collect()
    }

    pub fn solve(&mut self, assumptions: &[Lit], budget: Budget) -> Outcome {
        self.solve_preferring(assumptions, &[], budget)
    }

    /// Finds the model that is best by `preferences`: each is true unless those before it rule that out.
    pub fn solve_preferring(&mut self, assumptions: &[Lit], preferences: &[Lit], budget: Budget) -> Outcome {
        if self.is_interrupted() {
            return Outcome::Unknown;
        }
        let outcome = self.team.solve(Call { assumptions, preferences }, budget);
        if outcome == Outcome::Satisfiable {
            self.take_model();
        }
        outcome
    }

    /// A short search for a model with `held`. It proves nothing, and leaves nothing learnt of them.
    pub(crate) fn solve_holding(&mut self, held: &[Lit], budget: Budget) -> Outcome {
        let selector = self.new_lit();
        let outcome = self.team.solve_holding(selector, held, budget);
        if outcome == Outcome::Satisfiable {
            self.take_model();
        }
        self.add_clause(&[!selector]);
        outcome
    }

    fn take_model(&mut self) {
        self.model.clone_from(&self.team.winner().model);
        tighten(&self.measures, &mut self.model);
    }

    /// Counts the work of a search beside the engine as its own.
    pub(crate) fn add_ticks(&mut self, ticks: u64) {
        self.team.leader_mut().add_ticks(ticks);
    }

    /// Changes between two sets of activities and phases. It is for searches that only the leader makes.
    pub(crate) fn swap_heuristic_state(&mut self) {
        self.team.leader_mut().swap_heuristic_state();
    }

    /// Like `solve`, for more assumptions than a learnt clause could hold. It takes one thread.
    pub fn solve_tracing(mut self, premises: &[Lit], ticks: u64) -> Proof {
        let cdcl = self.team.alone();
        let outcome = cdcl.solve_tracing(premises, ticks);
        Proof { outcome, core: std::mem::take(&mut cdcl.core), ticks: cdcl.ticks(), counts: cdcl.statistics.counts }
    }

    /// Whether `lit` is true in the last model found.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.model.get(lit.index()) == Some(&TRUE)
    }

    #[inline]
    pub fn is_true(&self, atom: Atom) -> bool {
        self.holds(self.atoms[atom.index()])
    }

    /// Whether `lit` is known to be true in every model.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.team.leader().trail.is_fixed(lit)
    }

    /// The literals that are known to be true in every model, in the order in which that has become known.
    pub fn fixed(&mut self) -> &[Lit] {
        self.team.change(|cdcl| _ = cdcl.settle());
        &self.team.leader().trail.lits
    }

    /// Whether it is known that there is no model, whatever is assumed.
    pub fn is_refuted(&self) -> bool {
        self.team.members.iter().any(|member| member.inconsistent)
    }

    /// After `Outcome::Unsatisfiable`, assumptions that cannot hold together.
    pub fn core(&self) -> &[Lit] {
        &self.team.winner().core
    }

    pub(crate) fn free_decisions(&self) -> impl Iterator<Item = Lit> {
        self.team.winner().free_decisions()
    }

    /// Literals of `projection`, as the last model has them, that leave the others no choice under its assumptions.
    pub(crate) fn decisions_on(&mut self, projection: &[Lit]) -> Vec<Lit> {
        // True atoms go first, since they tend to imply most.
        let model = &self.model;
        let with_value = |value| projection.iter().filter(move |lit| (model[lit.index()] == TRUE) == value);
        self.team.winner_mut().decisions_for(with_value(true).copied().chain(with_value(false).map(|&lit| !lit)))
    }

    pub fn options(&self) -> &Options {
        &self.team.leader().options
    }

    pub(crate) fn tuning(&self) -> &'static Tuning {
        self.team.leader().tuning()
    }

    pub fn is_interrupted(&self) -> bool {
        self.team.leader().is_interrupted()
    }

    /// The work done so far, in the unit of `Budget::ticks`.
    pub fn ticks(&self) -> u64 {
        self.team.leader().ticks()
    }

    /// How many clauses the leader has learnt, and their glues added up.
    pub(crate) fn learnt(&self) -> (u64, u64) {
        (self.team.leader().statistics.conflicts, self.team.leader().total_glue)
    }

    pub fn variables(&self) -> usize {
        self.team.leader().trail.vars()
    }

    /// The binary clauses, the ternary ones that were not learnt, and the longer of those.
    pub fn constraint_counts(&self) -> [usize; 3] {
        self.team.leader().clause_counts()
    }

    pub fn statistics(&self) -> Statistics {
        let mut total = Statistics::default();
        self.team.members.iter().for_each(|member| total += member.statistics);
        total.since(self.inherited)
    }
}

/// At most `most` of the weight is true exactly when at least the rest is false.
fn complement(terms: &[(Lit, i64)], most: i64) -> (Vec<(Lit, i64)>, i64) {
    let total = total_weight(terms);
    (terms.iter().map(|&(lit, weight)| (!lit, weight)).collect(), total.saturating_sub(most))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_lowered_in_a_helper_that_has_left_out_an_earlier_sum() {
        let mut engine = Engine::new(&Rules::with_atoms(0), &Options::default());
        let terms: Vec<(Lit, i64)> = (0..4).map(|_| (engine.new_lit(), 1)).collect();
        let (idle, selector) = (engine.new_lit(), engine.new_lit());
        let mut helper = engine.team.leader().clone();
        helper.add_clause(&[!idle]);
        engine.team.members.push(helper);
        engine.add_at_most(idle, &terms, 2);
        let limit = engine.add_limit(selector, &terms, 3);
        engine.lower_limit(limit, 3);
        for member in &mut engine.team.members {
            assert_eq!(member.solve(&[selector], &[], Budget::UNLIMITED), Outcome::Satisfiable);
            assert_eq!(member.solve(&[selector, terms[0].0], &[], Budget::UNLIMITED), Outcome::Unsatisfiable);
        }
    }
}
