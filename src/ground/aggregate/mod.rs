//! Aggregates and conditional literals in bodies.
//!
//! Both come down to *items* (a tuple or a condition, with the ways in which it can hold) and a formula of linear
//! bounds over those, which is then written as rules for auxiliary atoms.

mod conjunction;
mod formula;
mod items;
mod step;

pub use conjunction::ConjunctionStep;
pub use step::AggregateStep;
