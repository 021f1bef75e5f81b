//! A way out for rules that are only to be written, so that a large program never has to be held.

use super::Program;
use sseq_solver::Rule;
use std::io;

pub trait Outlet: Send + Sync {
    /// Returns false for a rule that has to wait in the program until all atoms are known.
    fn take(&mut self, rule: Rule) -> bool;

    /// Writes the rest, which `program` holds. A failure of `take` shows only here.
    fn finish(self: Box<Self>, program: &Program) -> io::Result<()>;
}
