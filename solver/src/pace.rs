//! The thresholds below which a technique is not worth its price. They are values, so that tests can lower them all at
//! once and send tiny programs down every path.

/// Counts are of conflicts, unless their name says otherwise.
#[derive(Debug)]
pub(crate) struct Pace {
    /// The first intervals between reductions of the learnt clauses, between rephasings and between inprocessings.
    pub reduce_interval: f64,
    pub rephase_interval: f64,
    pub inprocess_interval: f64,
    /// How long the first search mode runs. The ticks that it took are the unit for the later ones.
    pub first_mode: u64,
    pub luby_unit: u64,
    /// Whether inprocessing, local search and counting wait until the search has done several times their cost.
    pub amortizes: bool,
    /// Past this many levels or literals, undoing them costs more than the implications that chronological
    /// backtracking misses.
    pub long_jump_levels: u32,
    pub long_jump_literals: u32,
    /// A traced search can make guards only on level 1, so it restarts for more: first after this many conflicts.
    pub first_guards: u64,
    /// A call that ends within this many conflicts does not pay for starting threads.
    pub solo: u64,

    /// Fewer bounds on the same terms do better alone, where their weights are trimmed and many turn out to be clauses.
    pub shortest_ladder: usize,
    /// With more bodies than this for each atom, their variables cost more in propagation than they gain in learning.
    pub dense_bodies: usize,
    /// A head with fewer bodies gives them variables even in a dense program.
    pub fewest_watched_bodies: usize,

    /// What the plain search gets for a first model, before cores and neighbourhoods alternate with it.
    pub head_start: u64,
    /// A model under the assumptions of core-guided search can be as hard to find as an optimal one. After this long the
    /// search goes on without it.
    pub stratum_patience: u64,
    /// The ticks of the optimiser's first round: at least so many, and so many for each variable. Any model costs some
    /// for each, and a search that has no room for a few ends at its first conflict.
    pub first_round_ticks: f64,
    pub first_round_ticks_by_variable: f64,

    /// Whether debug builds compare each fixpoint of propagation with its definition, which takes a pass over
    /// everything.
    pub checks_fixpoints: bool,
}

impl Pace {
    pub const USUAL: Pace = Pace {
        reduce_interval: 250.0,
        rephase_interval: 1000.0,
        inprocess_interval: 500.0,
        first_mode: 1000,
        luby_unit: 128,
        amortizes: true,
        long_jump_levels: 100,
        long_jump_literals: 50_000,
        first_guards: 256,
        solo: 200,
        shortest_ladder: 3,
        dense_bodies: 16,
        fewest_watched_bodies: 4,
        head_start: 2000,
        stratum_patience: 1000,
        first_round_ticks: 200_000.0,
        first_round_ticks_by_variable: 30.0,
        checks_fixpoints: false,
    };

    pub const HURRIED: Pace = Pace {
        reduce_interval: 0.25,
        rephase_interval: 1.0,
        inprocess_interval: 2.0,
        first_mode: 2,
        luby_unit: 1,
        amortizes: false,
        long_jump_levels: 1,
        long_jump_literals: 1,
        first_guards: 1,
        solo: 1,
        shortest_ladder: 2,
        dense_bodies: 0,
        fewest_watched_bodies: 0,
        head_start: 0,
        stratum_patience: 1,
        first_round_ticks: 1.0,
        first_round_ticks_by_variable: 0.0,
        checks_fixpoints: true,
    };
}
