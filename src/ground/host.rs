//! The program that sseq is a part of, where that can run scripts and `@` functions.

use super::KnownAtoms;
use super::store::Store;
use crate::monitor::Stop;
use crate::source::{Diagnostic, Place};
use crate::symbol::{Fault, OwnedSymbol, Symbol};
use std::sync::Arc;

/// An error of a host is its message.
pub trait Host: Send + Sync {
    /// Runs the code of a `#script` block, which begins at `place`.
    fn run(&self, language: &str, code: &str, place: Place) -> Result<(), String>;

    /// The values of `@name(arguments)`; none if there is no such function.
    fn call(
        &self,
        name: &str,
        arguments: &[OwnedSymbol],
        atoms: KnownAtoms,
    ) -> Result<Option<Vec<OwnedSymbol>>, String>;
}

impl Store {
    /// The values of `@` before the function `term`, from the last to the first.
    pub fn call(&mut self, term: Symbol, slots: &[Symbol]) -> Result<Vec<Symbol>, Stop> {
        let term = self.program.symbols.export(term);
        let host = self.host.clone();
        let call = |(host, name): (Arc<dyn Host>, _)| host.call(name, &term.arguments(), KnownAtoms(self));
        match host.zip(term.name()).map_or(Ok(None), call) {
            Ok(Some(values)) => Ok(values.iter().rev().map(|value| self.program.symbols.import(value)).collect()),
            Ok(None) => self.fault(Fault::Undefined, slots).map(Option::unwrap_or_default),
            Err(message) => {
                let span = self.program.span(self.current.statement);
                Err(Diagnostic::error(format!("`@{term}` has failed: {message}")).at(span, "").into())
            }
        }
    }
}
