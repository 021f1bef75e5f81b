//! clingo's command line and output, for the scripts and tools that were written against them.

mod flags;
mod ground;
mod help;
mod json;
mod options;
mod output;
mod results;
mod text;

pub use flags::AS_GRINGO;
pub use ground::write_ground;
pub use help::HELP;
pub use options::semantics;
pub use options::{Format, Job, Muted, Options, defaults, is_domain_heuristic};
pub use output::{Printer, exit_status};
