//! What a search has done, for `--stats`.

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub decisions: u64,
    pub conflicts: u64,
    pub restarts: u64,
    pub minimality_checks: u64,
    /// Proofs by counting.
    pub counts: u64,
}

impl Statistics {
    pub(crate) fn since(self, earlier: Statistics) -> Statistics {
        Statistics {
            decisions: self.decisions - earlier.decisions,
            conflicts: self.conflicts - earlier.conflicts,
            restarts: self.restarts - earlier.restarts,
            minimality_checks: self.minimality_checks - earlier.minimality_checks,
            counts: self.counts - earlier.counts,
        }
    }
}

impl std::ops::AddAssign for Statistics {
    fn add_assign(&mut self, other: Self) {
        self.decisions += other.decisions;
        self.conflicts += other.conflicts;
        self.restarts += other.restarts;
        self.minimality_checks += other.minimality_checks;
        self.counts += other.counts;
    }
}
