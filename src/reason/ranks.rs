//! `--keep` and `--relax`: which constraints are given up last, and which first.

use crate::program::{Island, Model, Program, StatementId};
use crate::search::{Place, Settings};
use crate::source::Diagnostic;
use crate::syntax::on_one_line;
use rustc_hash::FxHashMap;

const NEAREST: usize = 3;

impl Place {
    /// The constraints that stand here. It is an error of `flag` if there are none.
    pub(crate) fn constraints(&self, flag: &str, program: &Program) -> Result<Vec<StatementId>, Diagnostic> {
        let instantiated = program.rules.iter().zip(program.origins.iter()).filter(|(rule, _)| rule.is_constraint());
        let mut constraints: Vec<StatementId> = instantiated.map(|(_, origin)| origin.statement).collect();
        constraints.extend(&program.constraints);
        constraints.sort_unstable();
        constraints.dedup();
        let distance = self.distances(&program.sources);
        let distance = |id: StatementId| distance(program.span(id));
        let named: Vec<StatementId> = constraints.iter().copied().filter(|&id| distance(id) == Some(0)).collect();
        if named.is_empty() {
            constraints.sort_by_cached_key(|&id| (distance(id).is_none(), distance(id)));
            return Err(no_constraint(self, flag, &constraints, program));
        }
        Ok(named)
    }
}

/// The levels of constraints, in the order in which their violations are minimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Kept,
    Ordinary,
    Relaxed,
}

#[derive(Debug, Default)]
pub(super) struct Ranks(FxHashMap<StatementId, Rank>);

impl Ranks {
    /// A narrower place overrides a wider one.
    pub fn new(program: &Program, settings: &Settings) -> Result<Self, Diagnostic> {
        let ranked = |places: &[Place], rank| places.iter().map(|place| (place.clone(), rank)).collect::<Vec<_>>();
        let mut places = [ranked(&settings.keep, Rank::Kept), ranked(&settings.relax, Rank::Relaxed)].concat();
        places.sort_by_key(|(place, _)| (place.line.is_some(), place.column.is_some()));
        let mut ranks = Ranks::default();
        for (place, rank) in places {
            let named = place.constraints(if rank == Rank::Kept { "--keep" } else { "--relax" }, program)?;
            ranks.0.extend(named.into_iter().map(|id| (id, rank)));
        }
        Ok(ranks)
    }

    /// Whether a gap that is least among those that keep the lazy constraints is sure to be least among all.
    pub fn may_keep_lazy(&self, program: &Program, model: &Model, fewest: bool) -> bool {
        let Some(lazy) = program.lazy.iter().map(|constraint| self.of(constraint.statement)).max() else { return true };
        let ranks: Vec<Rank> =
            model.violated.iter().map(|&rule| self.of(program.origins.get(rule).statement)).collect();
        // One lazy instance could stand in for several others, or for one and so spare those of later ranks.
        ranks.iter().all(|&rank| rank >= lazy) && (!fewest || ranks.len() == 1 || !ranks.contains(&lazy))
    }

    /// For a model that `may_keep_lazy` has rejected: the constraints that a better one could give up beside lazy ones.
    pub fn rivals_of_lazy(&self, program: &Program, model: &Model) -> Vec<u32> {
        let rank = |rule: u32| self.of(program.origins.get(rule).statement);
        let earliest = model.violated.iter().map(|&rule| rank(rule)).min();
        Island::whole(program).constraints().filter(|&rule| Some(rank(rule)) > earliest).collect()
    }

    pub fn is_flat(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, statement: StatementId) -> Rank {
        self.0.get(&statement).copied().unwrap_or(Rank::Ordinary)
    }
}

fn no_constraint(place: &Place, flag: &str, nearest: &[StatementId], program: &Program) -> Diagnostic {
    let show = |&near: &StatementId| {
        let span = program.span(near);
        format!("\n{}  {}", program.sources.place(span), on_one_line(program.sources.text(span)))
    };
    let listed: String = nearest.iter().take(NEAREST).map(show).collect();
    let help = if listed.is_empty() {
        "the program has no constraints".to_owned()
    } else {
        format!("the nearest ones are:{listed}")
    };
    Diagnostic::error(format!("`{flag} {place}` names no constraint")).help(help)
}
