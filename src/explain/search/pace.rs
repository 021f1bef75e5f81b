//! The thresholds and budgets of the search. They are values so that tests can send small programs down every path.

/// So many ticks, and so many times those of loading the subprogram and proving it once.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub ticks: u64,
    pub proofs: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// Within these ticks of loading, each statement can be tested against all instances of the others.
    pub small: u64,
    /// A proof is hard if it takes so many times the ticks of loading.
    pub hard: u64,
    /// Switches fill the learnt clauses of a hard search, so no more than this are in one engine.
    pub width: usize,
    /// A glance takes these ticks, and a small share of a proof.
    pub glance: u64,
    /// How long a test may take at first. Each further try may take twice as long.
    pub patience: Allowance,
    /// How long the tests go on before a new proof is traced.
    pub retrace: Allowance,
    /// The budgets of the two stages.
    pub statements: Allowance,
    pub instances: Allowance,
    /// No traced proof and no stage takes more ticks than this, however hard the program is.
    pub longest: u64,
}

impl Pace {
    pub fn with_effort(effort: u16) -> Self {
        let scaled = |ticks: u64, proofs: u64| Allowance {
            ticks: ticks * u64::from(effort),
            proofs: proofs * u64::from(effort),
        };
        Pace {
            small: 1_000_000,
            hard: 15,
            width: 100,
            glance: 100_000,
            patience: scaled(5_000_000, 3),
            retrace: Allowance { ticks: 2_000_000, proofs: 5 },
            statements: scaled(6_000_000, 2),
            instances: scaled(5_000_000, 1),
            longest: 100_000_000 * u64::from(effort),
        }
    }
}
