//! Every tuned number of the engine. None of them changes an answer.

crate::tuning_table! {
    /// Counts are of conflicts, unless their name says otherwise.
    Tuning {
        // The translation.

        /// Fewer bounds on the same terms do better alone, where their weights are trimmed and many turn out to be
        /// clauses.
        shortest_ladder: usize = 3, hurried 2;
        /// With more bodies than this for each atom, their variables cost more in propagation than they gain in
        /// learning.
        dense_bodies: usize = 16, hurried 0;
        /// A head with fewer bodies gives them variables even in a dense program.
        fewest_watched_bodies: usize = 4, hurried 0;
        /// Longer heads are shifted through running conjunctions, which keeps the size linear.
        long_head: usize = 16;
        /// A conflict makes a body this much as active as an atom. Deciding atoms does better on plans and paths.
        body_weight: f32 = 0.1;

        // Restarts, modes and activities.

        /// How long the first search mode runs. The ticks that it took are the unit for the later ones.
        first_mode: u64 = 1000, hurried 2;
        /// The n-th mode is as long as the first, times n to this power. The other `growth`s are read alike.
        mode_growth: f64 = 1.5;
        luby_unit: u64 = 80, hurried 1;
        /// In focused mode, the bounds on the conflicts between restarts. The lower one holds while recent glue is
        /// worse than usual by the margin.
        shortest_restart: u64 = 8;
        longest_restart: u64 = 1000;
        restart_margin: f64 = 1.1;
        /// Over so many conflicts the recent and the usual glue are averaged.
        recent_glue_window: u64 = 32;
        usual_glue_window: u64 = 8192;
        /// One in so many restarts keeps no free decision, so that new phases and local search get their turn.
        restarts_per_full: u64 = 8;
        rephase_interval: f64 = 1000.0, hurried 1.0;
        /// One in so many rephasings goes back to the default phases; fewer where a model takes long to fit together.
        rephasings_per_reset: u32 = 2;
        deep_rephasings_per_reset: u32 = 8;
        /// How much of an activity is left after a conflict.
        decay: f32 = 0.94;
        /// What `Engine::bump` adds to the activity of a variable.
        bump: f32 = 20.0;

        // Learning.

        /// How many steps back from a learnt clause variables are bumped, and how many a step adds for each literal.
        reason_depth: usize = 2;
        reasons_by_literal: usize = 10;
        /// Where conflicts are rarer, the search is building a large model, and bumping reasons only distracts it.
        most_decisions_by_conflict: u64 = 10;
        /// Past this many levels or literals, undoing them costs more than the implications that chronological
        /// backtracking misses.
        long_jump_levels: u32 = 100, hurried 1;
        long_jump_literals: u32 = 50_000, hurried 1;
        reduce_interval: f64 = 200.0, hurried 0.25;
        reduce_growth: f64 = 0.5;
        /// Clauses up to this glue are kept for good.
        core_tier: u32 = 2;
        /// Clauses up to this glue are kept while they are used now and then.
        middle_tier: u32 = 6;
        /// A reduction keeps one in so many of the clauses that it may drop.
        reduce_divisor: usize = 4;
        /// A traced search can make tags only on level 1, so it restarts for more: first after this many conflicts.
        first_tags: u64 = 256, hurried 1;

        // Inprocessing.

        inprocess_interval: f64 = 500.0, hurried 2.0;
        inprocess_growth: f64 = 0.7;
        /// Probing and vivification each get one tick in so many of the search.
        probing_divisor: u64 = 20;
        vivification_divisor: u64 = 10;
        /// Clauses up to this glue are vivified.
        vivified_glue: u32 = 4, hurried 6;
        /// Elimination and cleaning wait until the search has cost as much as so many passes over the clauses.
        passes_before_elimination: u64 = 2;
        passes_between_cleanings: u64 = 10;
        elimination_rounds: usize = 2;
        /// The resolutions of a round may cost so many passes over the clauses.
        passes_by_round: u64 = 8;
        /// Variables with more pairs of clauses than this are not tried.
        most_pairs: usize = 2000;
        longest_resolvent: usize = 100;
        /// Trying each variable of a longer clause would take time quadratic in its length.
        longest_resolved: usize = 1000;
        /// Binary clauses are not removed as blocked, since they cost little and propagate much.
        shortest_blocked: usize = 3;
        /// A clause is tried for being blocked against at most so many others for each of its literals.
        partners_by_literal: usize = 2;
        /// A literal can be queued again and again, so that work is cut off after so many passes over the clauses.
        blocking_passes: u64 = 4;

        // Local search over clauses.

        /// The first walk takes this many ticks for each literal, and the search runs so many times as long before it.
        first_walk_length: f64 = 20.0;
        first_walk_wait: f64 = 3.0;
        /// A walk that fails makes the next longer by this factor.
        walk_growth: f64 = 1.3;
        /// A walk that ends with more false clauses than this is taken to be hopeless.
        near_walk: usize = 10;
        /// By these factors the wait grows after a hopeless walk, and after one that has come near.
        wait_after_hopeless_walk: f64 = 3.0;
        wait_after_near_walk: f64 = 1.1;
        /// The variables of a walk's model are bumped by this much, so that they are decided first.
        walk_bump: f32 = 100.0;

        // Mutex groups.

        /// Of so many kinds of fluents, each subset is tried. Of more, only the whole and the single ones.
        most_combined_kinds: u32 = 4;
        /// The work of a proof is quadratic in its cases.
        most_mutex_cases: usize = 4096;
        /// From a support to its action, to the precondition of that, and to the fluents in it.
        mutex_depth: usize = 3;
        most_mutex_consequences: usize = 128;

        // Counting.

        /// The search runs this many times as long as the counting: right after a count, at first, and at most.
        least_count_wait: f64 = 0.125;
        first_count_wait: f64 = 16.0;
        longest_count_wait: f64 = 256.0;
        /// While a count looks likely, the wait is this many times shorter.
        count_haste: f64 = 8.0;
        /// Assumptions that are refuted within this many conflicts, times the wait, need no count.
        count_patience: f64 = 64.0;
        /// The first attempt gives up after this many steps of the relaxation, and each later one after twice as many.
        first_count_steps: u64 = 2000;
        /// What counting gets each time where it need not earn its ticks. That is enough for a tiny program.
        unearned_count_ticks: u64 = 1000;
        /// The search cannot go on while the cliques of one literal are grown, at a cost quadratic in their size.
        most_ticks_for_seed: u64 = 4_000_000;
        /// Rows whose violations add up to less, in units of their heaviest terms, are taken to be satisfied.
        count_tolerance: f64 = 1e-3;
        /// A count is likely if twice the steps leave the first share of the violation, and the multiplied rows demand
        /// the second share of what their terms can give.
        stagnant_violation: f64 = 0.6;
        nearly_enough: f64 = 0.93;
        /// A step of the relaxation handles this many terms in the time of one tick.
        terms_per_tick: usize = 16;

        // Threads and listing.

        /// A call that ends within this many conflicts does not pay for starting threads.
        solo: u64 = 200, hurried 1;
        /// Threads tell each other the clauses up to this glue and this length.
        shared_glue: u32 = 4;
        shared_length: usize = 40;
        /// With a partner, no call of the optimiser takes more, so that its news is seen within a fraction of a second.
        ticks_between_news: u64 = 4_000_000;
        /// So many consequences are asked about at a time. A clause over all for each model needs quadratic memory.
        witness_chunk: usize = 256;

        // The searches of the optimiser.

        /// What the plain search gets for a first model, before cores and neighbourhoods alternate with it.
        head_start: u64 = 2000, hurried 0;
        head_start_of_plans: u64 = 200, hurried 0;
        /// A better model that took fewer conflicts than this suggests that a far better one is as easy.
        effortless: u64 = 10;
        /// A model under the assumptions of core-guided search can be as hard to find as an optimal one. After this
        /// long the search goes on without it.
        stratum_patience: u64 = 1000, hurried 1;
        /// For each attempt to drop a literal from a core.
        shrink_conflicts: u64 = 100;
        /// Longer cores are only trimmed, since shrinking is quadratic.
        longest_shrunk: usize = 200;
        /// Shrinking a core may take as many ticks as finding it did, and these.
        spare_shrink_ticks: u64 = 200_000;
        /// Above this length a totalizer has more variables than it is worth, and a sum counts instead.
        longest_totalizer: usize = 500;
        /// What a neighbourhood gets for a better model, for another that is as good, and for a first model.
        neighbourhood_conflicts: u64 = 300;
        sidestep_conflicts: u64 = 100;
        construction_conflicts: u64 = 1000;
        /// What a neighbourhood may take even at the end of a slice.
        least_neighbourhood_ticks: u64 = 5_000_000;
        /// The share of the choices that is freed at first, and the factor by which it follows the outcome.
        first_freed_share: f64 = 0.1;
        freed_adaptation: f64 = 1.15;
        /// How much of an operator's record is left after each try.
        operator_memory: f64 = 0.95;

        /// So many digits of a miss count in ones.
        unary_digits: usize = 6, hurried 2;

        // Local search.

        /// A move has at most so many repairs, each the best of at most so many.
        longest_chain: u32 = 4;
        repair_samples: u32 = 4;
        /// In a row with so many terms, every other repair looks for a group that has no member yet.
        long_row: usize = 200, hurried 2;
        /// The share of the moves that begin at a row that is missed.
        aimed_moves: f64 = 0.5;
        /// A cycle visits each term so often at first. Each further one on the same objective is longer, and one on an
        /// objective that ranks lower is shorter.
        first_cycle_visits: f64 = 200.0, hurried 5.0;
        cycle_growth: f64 = 1.4;
        lower_focus_share: f64 = 0.7;
        /// The hottest start of a cycle, in mean steps of its objective, and its end, in the least.
        first_temperature: f64 = 0.5;
        last_temperature: f64 = 0.12;
        /// A step of a penalty at first counts so many of the next. It adapts by this factor after each period.
        first_penalty: f64 = 2.0;
        penalty_adaptation: f64 = 1.05;
        /// A cycle has so many periods, unless one would then take more visits than this.
        periods: u64 = 500;
        longest_period: u64 = 500_000;
        /// No hard row gains weight beyond this, from 16.
        most_row_weight: u32 = 256;

        // The linear relaxation.

        /// It is solved when no row is missed by more than this, and its two estimates are this near; or after these
        /// steps.
        linear_tolerance: f64 = 1e-3;
        linear_gap: f64 = 0.05;
        most_linear_steps: u64 = 20_000, hurried 64;
        /// Rounding has so many rounds of at most so many steps. Each shifts costs by this share of the least weight.
        rounding_rounds: u32 = 30, hurried 2;
        rounding_steps: u64 = 256;
        rounding_push: f64 = 0.01;

        // How those searches share their time.

        /// The ticks of the first round: at least so many, and so many for each variable. Any model costs some for
        /// each, and a search that has no room for a few ends at its first conflict.
        first_round_ticks: f64 = 200_000.0, hurried 1.0;
        first_round_ticks_by_variable: f64 = 30.0, hurried 0.0;
        round_growth: f64 = 1.3;
        /// The weights before the first model. Where any is hard to find, a cheap one is often no harder, so cores get
        /// most.
        first_cores_weight: f64 = 2.0;
        first_models_weight: f64 = 1.0;
        first_neighbours_weight: f64 = 0.5;
        /// The bounds of the weights once there is a model. Neighbourhoods are at their most while they find better
        /// ones, and halve with each round that they do not.
        least_cores_weight: f64 = 0.125;
        most_cores_weight: f64 = 2.0;
        least_models_weight: f64 = 0.1;
        most_models_weight: f64 = 2.0;
        least_neighbours_weight: f64 = 0.125;
        most_neighbours_weight: f64 = 1.5;
        /// Local search and the relaxation are set up after so many ticks, and so many for each atom occurrence. The
        /// network of the first takes so many.
        hybrid_delay: u64 = 3_000_000, hurried 0;
        hybrid_delay_by_size: u64 = 30, hurried 0;
        network_ticks_by_size: u64 = 5;
        /// They start with the first weight. It grows by a factor after each round with a gain, up to the second, and
        /// decays after each without, down to the third.
        trial_weight: f64 = 0.3;
        gainful_weight: f64 = 6.0;
        idle_weight: f64 = 0.02;
        gainful_growth: f64 = 4.0;
        growth_without_model: f64 = 3.0;
        /// Without a model, local search gains if its deficit falls to this share of what it was.
        steep_fall: f64 = 0.7;
        fruitless_decay: f64 = 0.5;
        /// What local search keeps in a long run with no proof in sight, while the best model is its own.
        record_weight: f64 = 2.0;
        /// On plans they start at their most, and decay more slowly.
        decay_on_plans: f64 = 0.8;
        least_local_weight: f64 = 4.0;
        most_local_weight: f64 = 16.0;
        least_relaxation_weight: f64 = 2.0;
        most_relaxation_weight: f64 = 12.0;
        /// What is left to a relaxation that has been solved and rounded, to look for a model that meets its bound.
        probing_weight: f64 = 1.0;
        /// Cores have weight 1 if they close this share of the distance between the bounds in a round.
        fair_pace: f64 = 0.25;
        /// Or if the glue of their clauses is lower by this factor than that of the search for better models.
        fair_glue_ratio: f64 = 3.2;
        /// The search for better models has weight 1 at this mean glue.
        fair_glue: f64 = 16.0;
        /// How much of a pace or a glue is left after a round. A bound that moves in whole steps stands still for
        /// several.
        round_memory: f64 = 0.65;
        /// Neighbourhoods prove nothing, and serve only a run that is stopped. Few are in their first seconds, so the
        /// weight of neighbourhoods grows from a tenth to the whole over so many ticks.
        long_run: f64 = 2e8;
    }
}
