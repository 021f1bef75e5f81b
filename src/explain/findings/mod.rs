//! What a conflict means in the terms of the user: its argument, its underivable atoms, its loops and its counts.

pub mod argument;
pub mod constants;
pub mod derivations;
pub mod forced;
pub mod graph;
pub mod hints;
mod instances;
pub mod loops;
mod multipliers;
pub mod roots;
pub mod shortage;
pub mod timeline;
pub mod why;
