//! A ground program in aspif or smodels as a part of a session, which text may precede and follow.

use super::{Backend, Session, symbol_of};
use crate::formats::{Numeric, TheoryAssembly, TheoryItem, TheoryNumbering};
use crate::monitor::Stop;
use crate::program::{GroundStatement, Program, TheoryPolicy};
use crate::source::{Diagnostic, File};
use sseq_solver::Atom;
use std::sync::Arc;

impl Session {
    pub(super) fn read_ground(&mut self, file: Arc<File>) -> Result<(), Stop> {
        let mut program = Program::default();
        program.sources.catch_up(&self.input.sources);
        program.theory.policy = TheoryPolicy::Write;
        let mut numeric = Numeric::new(file, program);
        while numeric.has_more() {
            numeric.read_step()?;
            numeric.end_step()?;
        }
        numeric.program_mut().forbid_cycles();
        self.backend(|backend| copy(numeric.program(), backend))
    }
}

/// A name that can be an atom becomes one. Any other is shown as a term.
fn copy(program: &Program, backend: &mut Backend) -> Result<(), Diagnostic> {
    let mut own = |atom: Atom| match symbol_of(atom, program) {
        Some(term) if term.name().is_none_or(str::is_empty) => {
            backend.atom(None).inspect(|&condition| backend.show(term, condition))
        }
        name => backend.atom(name.as_ref()),
    };
    let atoms: Vec<Atom> = program.rules.atoms().map(&mut own).collect::<Result<_, _>>()?;
    let literal = |literal: &sseq_solver::Literal| atoms[literal.atom().index()].with(literal.sign());
    let literals = |literals: &[_]| Vec::from_iter(literals.iter().map(literal));
    let mut numbering = TheoryNumbering::default();
    let mut assembly = TheoryAssembly::default();
    program.stream().try_for_each(|statement| match statement {
        GroundStatement::Theory(instance) => {
            numbering.items(&instance, &program.symbols).into_iter().try_for_each(|mut item| {
                match &mut item {
                    TheoryItem::Element(.., condition) => *condition = literals(condition),
                    TheoryItem::Atom(Some(atom), ..) => *atom = atoms[atom.index()],
                    _ => {}
                }
                backend.theory_item(item, &mut assembly)
            })
        }
        GroundStatement::Rule(rule) => {
            backend.ready_rule(sseq_solver::Rule { head: &literals(rule.head), body: &literals(rule.body), ..rule })
        }
        GroundStatement::Minimize { priority, terms } => {
            backend.minimize(priority, &Vec::from_iter(terms.iter().map(|(term, weight)| (literal(term), *weight))))
        }
        GroundStatement::External(atom, value) => backend.external(atoms[atom.index()], value),
        GroundStatement::Assume(assumed) => backend.assume(literal(&assumed)),
        GroundStatement::Project(some) => backend.project(&Vec::from_iter(some.iter().map(|one| atoms[one.index()]))),
        GroundStatement::Heuristic(heuristic) => backend.heuristic(crate::program::Heuristic {
            atom: atoms[heuristic.atom.index()],
            condition: literals(&heuristic.condition),
            ..heuristic.into_owned()
        }),
        GroundStatement::Edge { .. } | GroundStatement::Show(_) | GroundStatement::ShowTerm(..) => Ok(()),
    })
}
