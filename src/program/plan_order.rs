//! Which of two plans is the closer: by their beliefs, the misses of each tier, their changes, and their costs.

use super::{Model, Origin, Program, StatementId, Violation};
use crate::source::Diagnostic;
use crate::syntax::MarkKind;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// How readily a constraint is given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Firmness {
    Hard,
    Kept,
    Unmarked,
    Soft,
}

/// The constraints whose misses are added up. The least tier matters most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Kept,
    Unmarked,
    Priority(Reverse<i64>),
}

impl Tier {
    pub fn priority(self) -> Option<i64> {
        if let Tier::Priority(Reverse(priority)) = self { Some(priority) } else { None }
    }
}

/// What it costs to miss an instance by 1.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    /// A place in `PlanOrder::tiers`.
    pub tier: usize,
    pub weight: i64,
}

/// By how much a plan misses a tier.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shortfall {
    pub total: i64,
    pub largest: i64,
}

/// A plan that is to be changed little.
#[derive(Clone, Debug)]
pub struct EarlierPlan {
    /// What it shows, as sseq prints that.
    pub atoms: Vec<String>,
    /// Changes rank just below this priority, or else below all.
    pub priority: Option<i64>,
}

#[derive(Debug)]
pub struct PlanOrder {
    /// What flags say, which overrides marks.
    flagged: FxHashMap<StatementId, Firmness>,
    /// In order.
    pub tiers: Vec<Tier>,
    pub earlier: Option<EarlierPlan>,
}

impl PlanOrder {
    pub fn new(
        program: &Program,
        flagged: FxHashMap<StatementId, Firmness>,
        earlier: Option<EarlierPlan>,
    ) -> Result<Self, Diagnostic> {
        let mut order = PlanOrder { flagged, tiers: vec![Tier::Kept, Tier::Unmarked], earlier };
        for (_, origin) in program.rules.iter().zip(program.origins.iter()).filter(|(rule, _)| rule.is_constraint()) {
            let (tier, _) = order.tier_and_weight(program, origin)?;
            if let Err(place) = order.tiers.binary_search(&tier) {
                order.tiers.insert(place, tier);
            }
        }
        Ok(order)
    }

    pub fn firmness(&self, program: &Program, origin: Origin) -> Firmness {
        let by_mark = || match program.mark(origin).map(|mark| &mark.kind) {
            Some(MarkKind::Hard) => Firmness::Hard,
            Some(MarkKind::Soft | MarkKind::Optional(_)) => Firmness::Soft,
            Some(MarkKind::Words) | None => Firmness::Unmarked,
        };
        self.flagged.get(&origin.statement).copied().unwrap_or_else(by_mark)
    }

    fn tier_and_weight(&self, program: &Program, origin: Origin) -> Result<(Tier, i64), Diagnostic> {
        Ok(match self.firmness(program, origin) {
            Firmness::Hard | Firmness::Kept => (Tier::Kept, 1),
            Firmness::Unmarked => (Tier::Unmarked, 1),
            Firmness::Soft => {
                let (weight, priority) = program.weight_and_priority(origin)?;
                (Tier::Priority(Reverse(priority)), weight)
            }
        })
    }

    pub fn price(&self, program: &Program, origin: Origin) -> Price {
        let (tier, weight) = self.tier_and_weight(program, origin).expect("all weights were checked with the order");
        debug_assert!(self.tiers.contains(&tier) && weight >= 0);
        Price { tier: self.tiers.partition_point(|&other| other < tier), weight }
    }

    /// By tier.
    pub fn shortfalls(&self, program: &Program, violations: &[Violation]) -> Vec<Shortfall> {
        let mut shortfalls = vec![Shortfall::default(); self.tiers.len()];
        for violation in violations {
            let Price { tier, weight } = self.price(program, violation.origin);
            let Shortfall { total, largest } = &mut shortfalls[tier];
            *total = total.saturating_add(weight.saturating_mul(violation.miss));
            *largest = violation.miss.max(*largest);
        }
        shortfalls
    }

    /// How many tiers matter more than the changes.
    pub fn tiers_above_changes(&self) -> usize {
        let priority = self.earlier.as_ref().and_then(|earlier| earlier.priority).unwrap_or(i64::MIN);
        self.tiers.partition_point(|&tier| tier <= Tier::Priority(Reverse(priority)))
    }

    /// What `model` shows and the earlier plan does not, and the reverse.
    pub fn changes(&self, program: &Program, model: &Model) -> Option<[Vec<String>; 2]> {
        let earlier = &self.earlier.as_ref()?.atoms;
        let before = FxHashSet::from_iter(earlier.iter().map(String::as_str));
        let mut now = FxHashSet::default();
        let mut added = Vec::new();
        model.for_each_shown(program, false, |atom| {
            if now.insert(atom.to_owned()) && !before.contains(atom) {
                added.push(atom.to_owned());
            }
        });
        Some([added, earlier.iter().filter(|&atom| now.insert(atom.clone())).cloned().collect()])
    }

    /// The closer plan has the lesser rank.
    pub fn rank(&self, program: &Program, model: &Model) -> Vec<i64> {
        let mut rank = vec![model.beliefs(program).count() as i64];
        rank.extend(
            self.shortfalls(program, &program.violations(model)).iter().flat_map(|one| [one.total, one.largest]),
        );
        if let Some([added, removed]) = self.changes(program, model) {
            rank.insert(1 + 2 * self.tiers_above_changes(), (added.len() + removed.len()) as i64);
        }
        [rank, model.costs(program)].concat()
    }
}
