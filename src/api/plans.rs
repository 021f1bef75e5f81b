//! The methods of a `Solver` that ask for a closest plan.

use super::Solver;
use crate::program::EarlierPlan;
use crate::search::{Closest, Place};

impl Solver {
    /// Asks for the plan that misses its constraints by least, as a mark in the program does too. With
    /// [`models`](Self::models), the further ones are its options.
    ///
    /// ```
    /// let program = r#"
    ///     { on(ann,1..3) } 2.
    ///     %sseq soft [1@2] "ann is {miss} short"
    ///     :- #count { D : on(ann,D) } < 5."#;
    /// let solution = sseq::Solver::new().text("ward.lp", program).closest().solve()?;
    /// let plan = &solution.models[0];
    /// assert_eq!(plan.violated[0].message.as_deref(), Some("ann is 3 short"));
    /// assert_eq!((plan.misses[0].priority, plan.misses[0].total), (Some(2), 3));
    /// # Ok::<(), sseq::Error>(())
    /// ```
    pub fn closest(mut self) -> Self {
        self.settings.closest = Closest::Always;
        self
    }

    /// Asks for the answer set in which a variable of `&diff` is least.
    pub fn minimize_variable(mut self, name: crate::Symbol) -> Self {
        self.settings.minimized = Some(crate::search::MinimizedVariable { name, most: None });
        self
    }

    /// Asks for a closest plan in which the constraints on a line of a file, or in all of it, are soft.
    pub fn relax(mut self, file: &str, line: Option<usize>) -> Self {
        self.settings.relax.push(Place::new(file, line));
        self.closest()
    }

    /// Asks for a closest plan that gives those constraints up last.
    pub fn keep(mut self, file: &str, line: Option<usize>) -> Self {
        self.settings.keep.push(Place::new(file, line));
        self.closest()
    }

    /// Asks for a closest plan that never violates those constraints.
    pub fn hard(mut self, file: &str, line: Option<usize>) -> Self {
        self.settings.hard.push(Place::new(file, line));
        self.closest()
    }

    /// Asks for a closest plan that may drop the facts that match `atom`. A weight and a message may follow that, as in
    /// a mark.
    pub fn optional(mut self, atom: &str) -> Self {
        self.input.add_optional(atom);
        self.closest()
    }

    /// Asks for a closest plan that changes few of `atoms`, which are as in [`Model::atoms`](super::Model::atoms). The
    /// changes rank just below `priority`, or else below all misses.
    pub fn near(mut self, atoms: impl IntoIterator<Item = impl ToString>, priority: Option<i64>) -> Self {
        let atoms = atoms.into_iter().map(|atom| atom.to_string()).collect();
        self.settings.near = Some(EarlierPlan { atoms, priority });
        self.closest()
    }
}
