//! From a program to one whose answer sets are its here-and-there models, with new atoms for the gap.

mod es;
mod ht;
mod open;
mod print;

pub use es::{Belief, Recipe, Soft, SoftConstraint, Worlds};
pub use open::Openness;
pub use print::{Transformation, write_rewriting};
