//! Dropping needless literals from cores. Small cores make for small counters, but where they are small as found,
//! shrinking would take most of the time.

use crate::cdcl::{Budget, Outcome};
use crate::engine::Engine;
use crate::lit::Lit;

#[derive(Default)]
pub(super) struct Shrinker {
    /// Grows by one with each core that did not shrink, and halves with each that did.
    failures: u32,
    /// So many of the next cores are taken as they are.
    skips: u32,
}

impl Shrinker {
    /// The engine's last core, which took `found_in` ticks. Shrinking it takes at most about `ticks`.
    pub fn last_core(&mut self, engine: &mut Engine, found_in: u64, ticks: u64) -> Vec<Lit> {
        if self.skips > 0 {
            self.skips -= 1;
            return engine.core().to_vec();
        }
        let length = engine.core().len();
        let core = shrink_core(engine, ticks.min(engine.tuning().spare_shrink_ticks + found_in));
        if length > 2 {
            self.failures = if core.len() < length { self.failures / 2 } else { self.failures + 1 };
            self.skips = self.failures;
        }
        core
    }
}

/// The engine's last core, with the literals dropped that a little search shows to be needless.
fn shrink_core(engine: &mut Engine, ticks: u64) -> Vec<Lit> {
    let last_tick = engine.ticks().saturating_add(ticks);
    let budget = Budget { conflicts: engine.tuning().shrink_conflicts, ticks };
    let mut core = engine.core().to_vec();
    while core.len() > 2 && engine.solve(&core, budget) == Outcome::Unsatisfiable && engine.core().len() < core.len() {
        core = engine.core().to_vec();
    }
    let mut tried = 0;
    while tried < core.len() && (2..=engine.tuning().longest_shrunk).contains(&core.len()) && engine.ticks() < last_tick
    {
        let dropped = core.remove(tried);
        if engine.solve(&core, budget) == Outcome::Unsatisfiable {
            tried = core[..tried].iter().filter(|lit| engine.core().contains(lit)).count();
            core.retain(|lit| engine.core().contains(lit));
        } else {
            core.insert(tried, dropped);
            tried += 1;
        }
    }
    core
}
