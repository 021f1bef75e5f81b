//! Positive loops, which the completion of a program does not see.

mod adder;
mod component;
mod head_cycles;
mod minimality;
mod supports;
mod tarjan;
mod unfounded;

pub(crate) use component::{Component, CycleRule};
pub(crate) use head_cycles::HeadCycles;
pub(crate) use supports::{Supports, Term};
pub(crate) use tarjan::{ACYCLIC, cyclic_components};
pub(crate) use unfounded::Unfounded;
