//! Where the grounder feeds the stream of ground statements, and its auxiliary atoms.

use super::extension::State;
use super::store::Store;
use crate::program::{GroundStatement, Origin};
use crate::source::Diagnostic;
use sseq_solver::{Literal, Rule};

impl Store {
    pub fn auxiliary(&mut self) -> Literal {
        self.known.states.push(State::Possible);
        self.program.new_auxiliary().positive()
    }

    /// A literal that stands for a body which is not worked out yet. It never reaches a rule.
    pub fn unknown(&mut self) -> Literal {
        let unknown = self.scratch.unknown.unwrap_or_else(|| self.auxiliary());
        *self.scratch.unknown.insert(unknown)
    }

    /// Passes a rule to the outlet, or else keeps it in the program.
    #[inline]
    pub fn emit(&mut self, rule: Rule, origin: Origin) {
        if !self.outlet.as_mut().is_some_and(|outlet| outlet.take(&GroundStatement::Rule(rule))) {
            self.program.push(rule, origin);
        }
    }

    /// Like `emit`, for any statement, as one of the current statement of the source.
    pub fn try_declare(&mut self, statement: GroundStatement) -> Result<(), Diagnostic> {
        if self.outlet.as_mut().is_some_and(|outlet| outlet.take(&statement)) {
            return Ok(());
        }
        self.program.add(statement, Origin::of(self.current.statement))
    }

    /// The same for a statement without weights.
    pub fn declare(&mut self, statement: GroundStatement) {
        self.try_declare(statement).expect("only weights can be at fault");
    }

    /// Adds a rule that only defines auxiliary atoms for the current statement.
    pub fn define(&mut self, rule: Rule) {
        self.emit(rule, Origin::of(self.current.statement));
    }

    /// One literal that holds exactly when all of `literals` do.
    pub fn conjoin(&mut self, literals: &[Literal]) -> Literal {
        if let [only] = literals {
            return *only;
        }
        let whole = self.auxiliary();
        self.define(Rule::basic(&[whole], literals));
        whole
    }
}
