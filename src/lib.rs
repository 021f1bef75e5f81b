//! A solver for answer set programming. Where a program has no answer set, it finds a *split semi-equilibrium model*:
//! what still follows, and the least that must be believed or violated.
//!
//! ```
//! let program = "
//!     man(joe; paul).
//!     shaves(joe,M) :- man(M), not shaves(M,M).
//!     :- shaves(joe,M), M != joe.";
//! let solution = sseq::Solver::new().text("barber.lp", program).solve()?;
//! assert_eq!(solution.verdict, sseq::Verdict::Paracoherent);
//! for model in &solution.models {
//!     assert!(model.atoms.contains(&"shaves(joe,paul)".to_owned()));
//!     assert_eq!(model.believed, ["shaves(joe,joe)"]);
//!     assert_eq!(model.violated[0].line, 4);
//! }
//! # Ok::<(), sseq::Error>(())
//! ```

#![cfg_attr(not(feature = "embed"), warn(missing_docs))]
// Some parts are there only for the command line, and some only for `embed`. A build with both has no dead code.
#![cfg_attr(any(target_family = "wasm", not(feature = "embed")), allow(dead_code, unused_imports))]

mod api;
#[cfg(not(target_family = "wasm"))]
mod bench;
mod clingo;
mod driver;
mod explain;
mod formats;
mod ground;
mod input;
mod monitor;
mod os;
mod output;
mod profile;
mod program;
mod reason;
mod rewrite;
mod search;
mod session;
mod source;
mod symbol;
mod syntax;
mod tuning;
mod units;

/// The `sseq` binary's way in. It is no part of the library's interface.
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod cli;

#[cfg(feature = "embed")]
#[doc(hidden)]
pub mod embed;

pub use api::{AnswerSet, AnswerSets, CancelHandle, Control, Error, InputError, Model, Solution, Solver, Violation};
pub use output::{Bound, Changes, Misses, Verdict};
pub use search::Semantics;
pub use symbol::OwnedSymbol as Symbol;

#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(test)]
mod testing;
