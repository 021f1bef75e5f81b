//! What a caller can set before the search starts.

use crate::tuning::Tuning;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that stops every search that holds a clone of it.
#[derive(Clone, Default)]
pub struct Interrupt {
    flag: Arc<AtomicBool>,
    poll: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl std::fmt::Debug for Interrupt {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.flag.fmt(out)
    }
}

impl Interrupt {
    /// For a host that has no thread to spare: `poll` is asked at every look at the flag, and raises it with true.
    pub fn polling(poll: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Interrupt { flag: Arc::default(), poll: Some(Arc::new(poll)) }
    }

    pub fn raise(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Lets the work go on. Returns whether the flag was raised.
    pub fn lower(&self) -> bool {
        self.flag.swap(false, Ordering::Relaxed)
    }

    pub fn is_raised(&self) -> bool {
        if self.poll.as_ref().is_some_and(|poll| poll()) {
            self.raise();
        }
        self.flag.load(Ordering::Relaxed)
    }
}

/// How much of a search is left to chance, for those who want to draw models at random.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Chance {
    /// The share of decisions whose variable is drawn.
    pub of_variables: f64,
    /// Whether the value of each decision is drawn.
    pub of_values: bool,
}

/// Techniques that change the speed and never the answers, so that tests can run with each on and off.
#[derive(Clone, Copy, Debug)]
pub struct Techniques {
    pub equivalences: bool,
    pub elimination: bool,
    pub vivification: bool,
    pub target_phases: bool,
    pub chronological_backtracking: bool,
    pub partial_checks: bool,
    pub watched_supports: bool,
    pub local_search: bool,
    pub counting: bool,
    pub neighbourhoods: bool,
    pub shrinking: bool,
    pub probing: bool,
    pub blocked_clauses: bool,
    pub reason_bumping: bool,
    pub trail_reuse: bool,
    pub mutexes: bool,
    pub annealing: bool,
    pub relaxation: bool,
    /// For tests: lowers every threshold, so that small programs meet all techniques.
    pub hurried: bool,
    /// In force unless `hurried`.
    pub tuning: &'static Tuning,
}

impl Techniques {
    const HURRIED: u8 = 18;

    /// One bit for each technique, in the order of the fields. The highest is `hurried`.
    pub fn from_bits(bits: u32) -> Self {
        let on = |bit: u8| bits >> bit & 1 == 1;
        Techniques {
            equivalences: on(0),
            elimination: on(1),
            vivification: on(2),
            target_phases: on(3),
            chronological_backtracking: on(4),
            partial_checks: on(5),
            watched_supports: on(6),
            local_search: on(7),
            counting: on(8),
            neighbourhoods: on(9),
            shrinking: on(10),
            probing: on(11),
            blocked_clauses: on(12),
            reason_bumping: on(13),
            trail_reuse: on(14),
            mutexes: on(15),
            annealing: on(16),
            relaxation: on(17),
            hurried: on(Self::HURRIED),
            tuning: &Tuning::USUAL,
        }
    }

    #[inline]
    pub(crate) fn tuning(self) -> &'static Tuning {
        if self.hurried { &Tuning::HURRIED } else { self.tuning }
    }
}

impl Default for Techniques {
    fn default() -> Self {
        Techniques::from_bits(!(1 << Self::HURRIED))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// 0 and 1 both mean one thread, which repeats exactly.
    pub threads: usize,
    pub seed: u64,
    pub chance: Chance,
    pub techniques: Techniques,
    pub interrupt: Interrupt,
}
