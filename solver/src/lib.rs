//! The engine of sseq: numbered atoms and rules in, answer sets and cores out.
//!
//! It knows no text, no file and no gap. The crate is internal to sseq and promises no stable interface.

mod cdcl;
mod count;
mod differences;
mod engine;
mod enumerate;
mod hosting;
mod lists;
mod lit;
mod local;
mod loops;
mod misses;
mod optimize;
mod options;
mod propagator;
mod rules;
mod sat;
mod scheduler;
mod statistics;
mod steps;
mod team;
mod trail;
mod translate;
mod tuning;
mod tuning_table;
mod witness;

pub use cdcl::{
    Budget, DomainRule, Expectation, Fluent, Guest, Interests, Modifier, Occasion, Outcome, Permanence, Visit,
};
pub use count::{Count, CountedRow};
pub use differences::{Difference, Overload, Task, least_values};
pub use engine::{Engine, Hint, Hold, Objective, Proof};
pub use enumerate::Enumerator;
pub use lists::Groups;
pub use lit::Lit;
pub use local::Blueprint;
pub use misses::{Demand, Miss, Way};
pub use optimize::{Choices, Optimizer, Progress, Strategy};
pub use options::{Chance, Interrupt, Options, Techniques};
pub use propagator::{Assignment, Contradiction, Inference, Lifetime, Propagator};
pub use rules::{Atom, Kind, Literal, Rule, Rules, Sign};
pub use sat::SatSolver;
pub use scheduler::{Merit, Scheduler};
pub use statistics::Statistics;
pub use steps::Step;
pub use tuning::Tuning;
pub use tuning_table::{TuningError, parse_tuned};
pub use witness::Witnesses;
