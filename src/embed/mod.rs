//! What the Python module and the playground use. It is no part of the library's interface, and may change with them.
//!
//! A `Problem` is solved or explained whole. `Steps` is a program that grows, over numbered atoms. Both take `Settings`,
//! and give only plain data.

mod messages;
mod problem;
mod steps;
mod trees;
mod wishes;

pub use messages::{Failure, Messages};
pub use problem::{Answer, Explained, Problem, Solved, Update, Violation, Witness};
pub use steps::{Assignment, Assumption, Flags, NumberedBackend, Observation, Signature, Steps, TheoryPiece};
pub use trees::{NodeKind, TreeMaker, Trees};
pub use wishes::{Refusal, Wishes, places, time_limit};

pub use crate::driver::BestSoFar;
pub use crate::explain::view::ExplanationView;
pub use crate::explain::{Earlier, Question};
pub use crate::ground::{Host, KnownAtoms, LentAtoms};
pub use crate::input::Forgotten;
pub use crate::os::available_memory;
pub use crate::output::Format;
pub use crate::output::Measures;
pub use crate::output::view::ModelView;
pub use crate::search::{Closest, Conclusion, MinimizedVariable, Optimization, Place, Settings};
pub use crate::session::LentSearch;
pub use crate::source::{Citation, Extent, Place as SourcePlace, Position};
pub use sseq_solver::{Guest, Interests, Interrupt, Lifetime, Lit, Occasion, Permanence, Visit};

#[cfg(not(target_family = "wasm"))]
mod command;
#[cfg(not(target_family = "wasm"))]
pub use command::{MainHost, run_command};
#[cfg(not(target_family = "wasm"))]
pub use steps::{Application, MODEL_FENCE};
