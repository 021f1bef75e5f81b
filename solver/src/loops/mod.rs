//! Positive loops, which the completion of a program does not see.

mod adder;
mod components;
mod head_cycles;
mod minimality;
mod unfounded;

pub(crate) use components::{ACYCLIC, cyclic_components};
pub(crate) use head_cycles::{Component, CycleRule, HeadCycles};
pub(crate) use unfounded::{Supports, Term, Unfounded};
