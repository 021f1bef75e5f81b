//! Every tuned number of the searches for gaps and for conflicts. The engine has a table of its own.

sseq_solver::tuning_table! {
    /// Work is counted in ticks. The yardsticks are the proof that there is no answer set, and the building of an
    /// engine.
    Tuning {
        // The search for a gap.

        /// Islands with fewer atom occurrences are solved together, since an engine would cost more than they do.
        smallest_island: usize = 2000, hurried 4;
        /// A search for an answer set is taken to be long after so many ticks, plus so many for each atom occurrence.
        patience: u64 = 30_000_000;
        patience_by_size: u64 = 100;
        /// It then pauses for a rough model, and goes on for so many times what it has spent until the next.
        rough_interval: u64 = 7;
        /// A rough model gets these ticks, as much as its engine took, and one tick in so many of the work so far.
        rough_ticks: u64 = 100_000;
        rough_divisor: u64 = 32;
        /// A stage ends where the next statement would make it this many times as large as its first did.
        stage_growth: usize = 8;
        /// A stage that is slow is left after so many proofs, about a second, and so many times the ticks of
        /// building the next engine.
        stage_proofs: u64 = 2;
        stage_ticks: u64 = 40_000_000;
        stage_builds: u64 = 16;
        /// A gap of fewer items than this has the more time for its proof the shorter it is.
        short_gap: usize = 8;
        /// A first round has room for a model and a few conflicts: these ticks, and one in so many of the proof.
        first_gap_round: u64 = 50_000;
        first_round_divisor: u64 = 20;
        gap_round_growth: f64 = 1.5;
        /// In each round, the search that is likeliest to get further gets this many times as much as the other.
        main_factor: f64 = 14.0;
        /// The other searches get up to as much. A share grows by a factor after a turn that has shortened the gap, and
        /// decays after any other.
        gainful_turn_growth: f64 = 3.0;
        fruitless_turn_decay: f64 = 0.5;
        /// Where the gap must be minimal by count, the optimiser is likeliest to prove that, and keeps the first
        /// weight. The others decay to the second.
        proving_weight: f64 = 4.0;
        side_weight: f64 = 0.75;
        /// The search for a subset moves to a copy of the engine after so many times the ticks of building it. For its
        /// memory, an island with more atom occurrences than this is not copied.
        builds_before_copy: u64 = 4, hurried 0;
        largest_copied: usize = 1_000_000;
        /// A turn that rules out so many hitting sets counts as a gain.
        brisk_sets: u32 = 3;
        /// A set that outlasts a turn gets so many turns' ticks for a count. Mostly it soon shows that there is none.
        counting_turns: u64 = 3;
        /// A person has to read the gap. So once one is minimal, a shorter one gets one tick in so many of the work so
        /// far, and enough for small programs to get the shortest.
        polish_divisor: u64 = 30;
        polish_ticks: u64 = 300_000;
        /// The misses within a minimal gap are lessened for these ticks, and one in so many of the proof.
        lessening_ticks: u64 = 3_000_000;
        lessening_divisor: u64 = 20;
        /// With more levels than this, all of them are first tried in one ordered search.
        many_levels: usize = 8;

        // The search for a conflict. An allowance is so many ticks, and so many times those of loading a subprogram
        // and proving it once.

        /// Within these ticks of loading, each statement can be tested against all instances of the others.
        small_subprogram: u64 = 1_000_000;
        /// A proof is hard if it takes so many times the ticks of loading.
        hard_proof: u64 = 15;
        /// Switches fill the learnt clauses of a hard search, so no more than this are in one engine.
        width: usize = 100;
        /// A glance takes these ticks, and one in so many of a proof.
        glance_ticks: u64 = 100_000;
        glance_divisor: u64 = 50;
        /// The allowance of a test at first. Each further try may take twice as long.
        test_ticks: u64 = 5_000_000;
        test_proofs: u64 = 3;
        /// How long the tests go on before a new proof is traced.
        retrace_ticks: u64 = 2_000_000;
        retrace_proofs: u64 = 5;
        /// The allowances of the pass over statements, and of that over instances.
        statements_ticks: u64 = 6_000_000;
        statements_proofs: u64 = 2;
        instances_ticks: u64 = 5_000_000;
        instances_proofs: u64 = 1;
        /// The second pass is not begun unless its budget is enough for so many proofs.
        fewest_proofs: u64 = 4;
        /// No traced proof and no pass takes more ticks than this, however hard the program is.
        longest_pass: u64 = 100_000_000;
        /// Tracing makes a proof slower. With no more statements than this, it is cheaper to test each of them.
        few_statements: u64 = 8;
        /// A trace is short within so many times the cost of loading. For its memory, none takes more ticks than this.
        short_trace: u64 = 16;
        longest_trace: u64 = 1_000_000_000;
        /// The ticks for a count in words, where the proof was a count and where it was not.
        longest_count: u64 = 500_000_000;
        short_count: u64 = 300_000;
        /// The light statements have at most one in so many rules.
        light_divisor: usize = 6;
        /// An atom with more rules than this costs much to keep founded.
        many_rules: usize = 16;
        /// A round that finds less than one in so many rules to be idle is the last.
        least_gain_divisor: usize = 200;
        /// A unit is kept, though not known to be needed, once so many tests of it have run out of patience.
        most_tries: u32 = 4;
        /// No test takes more than one in so many ticks of the budget, and progress is judged after one in so many.
        test_divisor: u64 = 8;
        review_divisor: u64 = 4;
        /// Needed units are rare if there is at most one among so many.
        rare_divisor: usize = 16;
        /// How many models a wholesale test may meet before it gives up.
        most_wholesale_models: usize = 4;
        /// A rotation ends once it has found nothing for one in so many ticks of its test.
        rotation_divisor: u64 = 10;
        /// It weighs no more flips than this against each other, and draws one in so many blindly.
        most_flips: usize = 12;
        whim: u32 = 100;
        /// A proof that uses more instances of lazy constraints than this spares too few of them.
        most_used_instances: usize = 4_000_000;
        /// The search for a further conflict gives up after this many tries in a row that find none.
        most_failed_tries: usize = 100;

        // The search for repairs.

        /// The ticks of all trials together. None is made unless they suffice for so many.
        trials_ticks: u64 = 30_000_000;
        fewest_trials: u64 = 25;
        /// A trial may take so many times the ticks of grounding the program, plus one in so many of the budget.
        trial_groundings: u64 = 4;
        trial_divisor: u64 = 100;
        /// A trial that ends without an outcome counts so many times, since the next ones are likely to do the same.
        waste: u64 = 8;
        /// The search for nearest values gets these ticks and so many proofs, but those for no longer than a pass. One
        /// trial gets one in so many of what is left.
        nearest_ticks: u64 = 20_000_000;
        nearest_proofs: u64 = 8;
        nearest_divisor: u64 = 3;
        /// A glance at a version of the data takes so many times the ticks that the earlier data did.
        version_glances: u64 = 2;
    }
}

impl Tuning {
    /// With so many times as long for making a conflict minimal, and for trying repairs.
    pub fn with_effort(mut self, effort: u16) -> Self {
        let Tuning { test_ticks, test_proofs, statements_ticks, statements_proofs, .. } = &mut self;
        for number in [test_ticks, test_proofs, statements_ticks, statements_proofs] {
            *number *= u64::from(effort);
        }
        let Tuning {
            instances_ticks, instances_proofs, longest_pass, trials_ticks, nearest_ticks, nearest_proofs, ..
        } = &mut self;
        for number in [instances_ticks, instances_proofs, longest_pass, trials_ticks, nearest_ticks, nearest_proofs] {
            *number *= u64::from(effort);
        }
        self
    }
}
