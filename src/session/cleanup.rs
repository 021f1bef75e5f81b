//! What the searches have settled for good, given back to the grounder. An atom that is false frees its name, and one
//! that is true becomes a fact.

use super::Session;
use super::snapshot::PastEvent;
use crate::input::Grounded;
use crate::program::Program;
use sseq_solver::{Atom, Engine, Lit};

/// Finds the atoms whose truth is fixed, at a cost that grows only with what is new.
#[derive(Default)]
pub(super) struct FixedAtoms {
    /// The open atoms of one variable form a list. These are by variable, and by atom.
    first: Vec<Option<Atom>>,
    next: Vec<Option<Atom>>,
    /// So many fixed literals of the engine, and so many released externals, have been seen.
    literals: usize,
    releases: usize,
    /// True atoms that may rest on an open external. A rule for that could not use them as facts.
    waiting: Vec<Atom>,
}

impl FixedAtoms {
    fn take_news(&mut self, program: &Program, engine: &mut Engine) -> Vec<Atom> {
        for &atom in
            &program.externals.released[std::mem::replace(&mut self.releases, program.externals.released.len())..]
        {
            if atom.index() < engine.atom_count() {
                engine.add_clause(&[engine.lit(atom.negative())]);
            }
        }
        self.first.resize(engine.variables(), None);
        let mut news = Vec::new();
        let fixed = engine.fixed();
        for lit in &fixed[std::mem::replace(&mut self.literals, fixed.len())..] {
            news.extend(std::iter::successors(self.first[lit.variable()].take(), |atom| self.next[atom.index()]));
        }
        for atom in (self.next.len()..engine.atom_count()).map(|index| Atom(index as u32)) {
            let lit: Lit = engine.lit(atom.positive());
            let is_named = program.atoms.has_name(atom);
            let is_fixed = engine.is_fixed(lit) || engine.is_fixed(!lit);
            self.next.push(if is_named && !is_fixed { self.first[lit.variable()].replace(atom) } else { None });
            news.extend((is_named && is_fixed).then_some(atom));
        }
        news
    }
}

impl Session {
    /// Has no effect while a search is open.
    pub fn clean_up(&mut self) {
        let (Grounded::Text(grounding), None) = (&mut self.grounded, &self.call) else { return };
        let solver = &mut self.solver;
        if !solver.is_reliable() || solver.engine.atom_count() == 0 {
            return;
        }
        let news = solver.fixed.take_news(grounding.program(), &mut solver.engine);
        if !solver.is_reliable() {
            return;
        }
        let mut retired = Vec::new();
        for atom in news {
            if solver.engine.is_fixed(solver.engine.lit(atom.positive())) {
                solver.fixed.waiting.extend((!grounding.atoms().is_certain(atom)).then_some(atom));
            } else if !grounding.program().externals.open.contains_key(&atom) && grounding.retire(atom) {
                retired.push(atom);
            }
        }
        if grounding.program().externals.open.is_empty() {
            solver.fixed.waiting.drain(..).for_each(|atom| grounding.note_fact(atom));
        }
        self.history.extend((!retired.is_empty()).then_some(PastEvent::Retired(retired)));
    }
}
