//! The engine of a session, and how much of the program it has.
//!
//! Mostly it is only told what a step adds, and keeps what it has learnt. Where that would be wrong or slow, it is built
//! anew from the whole program.

use super::cleanup::FixedAtoms;
use crate::program::{Program, strong_components};
use crate::search::{Cursor, Engines};
use crate::source::Diagnostic;
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Engine, Lit, Rule, Rules, Step};

/// How much of the program the engine has.
#[derive(Default)]
struct Loaded {
    rules: usize,
    closed_externals: usize,
    differences: usize,
    lazy: usize,
    steering: Cursor,
    /// The size of the bounds and clauses of searches that have ended, which later ones have to step over.
    dead_weight: u64,
    /// By atom, whether some loaded statement mentions it. It is worked out when first needed.
    mentioned: Option<Vec<bool>>,
    is_outdated: bool,
}

pub(super) struct Solver {
    pub engines: Engines,
    pub engine: Box<Engine>,
    /// Assumed in each search, for the clauses that are to last only as long as it does.
    pub selector: Lit,
    pub fixed: FixedAtoms,
    loaded: Loaded,
    /// The rules before this are known to define no atom anew.
    checked_rules: usize,
    has_empty_constraint: bool,
}

impl Solver {
    pub fn new(engines: Engines) -> Self {
        Solver {
            engine: Box::new(engines.for_rules(&Rules::default())),
            engines,
            selector: Lit::FALSE,
            fixed: FixedAtoms::default(),
            loaded: Loaded::default(),
            checked_rules: 0,
            has_empty_constraint: false,
        }
    }

    pub fn is_conflicting(&self) -> bool {
        self.has_empty_constraint || self.engine.is_refuted()
    }

    /// Whether the engine takes the atom to be defined for good. A further rule cannot change one that is true already.
    fn is_closed(&self, atom: Atom, program: &Program) -> bool {
        atom.index() < self.engine.atom_count()
            && !program.externals.open.contains_key(&atom)
            && !self.engine.is_fixed(self.engine.lit(atom.positive()))
    }

    /// Whether it is a number that a backend has taken, and that no earlier step has used.
    fn is_reserved(&mut self, atom: Atom, program: &Program) -> bool {
        let mentioned = self.loaded.mentioned.get_or_insert_with(|| {
            let mut mentioned = vec![false; self.engine.atom_count()];
            for rule in program.rules.iter().take(self.loaded.rules) {
                rule.head.iter().chain(rule.body).for_each(|literal| mentioned[literal.atom().index()] = true);
            }
            mentioned
        });
        !program.atoms.has_name(atom) && !mentioned[atom.index()]
    }

    /// Looks at the rules that have come since the last call.
    pub fn forbid_redefinitions(&mut self, program: &Program) -> Result<(), Diagnostic> {
        let first = std::mem::replace(&mut self.checked_rules, program.rules.len());
        for (rule, index) in program.rules.iter_from(first).zip(first..) {
            self.has_empty_constraint |= rule.head.is_empty() && rule.body.is_empty();
            for atom in rule.heads() {
                if !self.is_closed(atom, program) {
                    continue;
                } else if !self.is_reserved(atom, program) {
                    let span = program.span(program.origins.get(index as u32).statement);
                    return Err(Diagnostic::error(format!("redefinition of the atom `{}`", program.show_atom(atom)))
                        .at(span, "an earlier step has defined it, and has been solved")
                        .help(
                            "give the atom the step as an argument, or declare it `#external` until its rules come",
                        ));
                }
                self.loaded.is_outdated = true;
            }
        }
        Ok(())
    }

    /// Whether the engine may be asked what holds for good.
    pub fn is_reliable(&self) -> bool {
        !self.loaded.is_outdated && !self.is_conflicting()
    }

    /// Takes note of a search that has worked for `ticks`, and has left `size` literals behind.
    pub fn bury(&mut self, size: usize, ticks: u64, program: &Program) {
        self.loaded.dead_weight += size as u64;
        // A new engine then costs less than a few more searches lose, and what is forgotten was soon learnt.
        if self.loaded.dead_weight > ticks + 16 * program.rules.size() as u64 && !self.engine.has_guests() {
            self.loaded.is_outdated = true;
        }
    }

    /// Whether a new rule for one of the externals `closed` completes a positive loop, which may reach into earlier steps.
    fn closes_loop(&self, closed: &[Atom], program: &Program) -> bool {
        let closed: FxHashSet<Atom> = closed.iter().copied().collect();
        let may_loop = |rule: Rule| rule.heads().any(|atom| closed.contains(&atom)) && rule.positive_body().count() > 0;
        if closed.is_empty() || !program.rules.iter_from(self.loaded.rules).any(may_loop) {
            return false;
        }
        let edges = (program.rules.iter())
            .flat_map(|rule| rule.heads().flat_map(move |head| rule.positive_body().map(move |atom| (head.0, atom.0))));
        let loops = strong_components(program.rules.atom_count(), edges);
        closed.iter().any(|atom| loops.members[loops.of[atom.index()] as usize].len() > 1)
    }

    fn closed_externals(&self, program: &Program) -> Vec<Atom> {
        let closed = program.externals.closed[self.loaded.closed_externals..].iter().copied();
        closed.filter(|atom| atom.index() < self.engine.atom_count()).collect()
    }

    /// Brings the engine up to a program whose step has ended, as one of `engines`.
    pub fn load(&mut self, program: &Program, engines: Engines) -> Result<(), Diagnostic> {
        engines.add(self.engines.spent());
        let is_alike = std::mem::replace(&mut self.engines, engines).searches_like(&self.engines);
        let is_outdated = self.loaded.is_outdated || self.closes_loop(&self.closed_externals(program), program);
        if self.engine.has_guests() && is_outdated {
            let error = Diagnostic::error("this step changes what an earlier one has left to its propagators");
            return Err(error.help("it gives rules to an atom of that step, or closes a positive loop through it"));
        } else if !self.engine.has_guests() && (is_outdated || !is_alike) {
            self.engines.count(&self.engine);
            *self = Solver { checked_rules: self.checked_rules, ..Solver::new(std::mem::take(&mut self.engines)) };
        }
        let known = Atom(self.engine.atom_count() as u32);
        let closed = self.closed_externals(program);
        let externals: Vec<Atom> = program.externals.open.range(known..).map(|(&atom, _)| atom).collect();
        if (self.loaded.rules, known.index()) != (program.rules.len(), program.rules.atom_count()) || !closed.is_empty()
        {
            let (first_rule, first_difference) = (self.loaded.rules, self.loaded.differences);
            let step =
                Step { rules: &program.rules, first_rule, first_difference, externals: &externals, closed: &closed };
            self.engines.extend(&mut self.engine, program, step);
            self.loaded.mentioned = None;
        }
        self.loaded.differences = program.rules.differences().len();
        self.engines.add_lazy(&mut self.engine, program, std::mem::replace(&mut self.loaded.lazy, program.lazy.len()));
        self.loaded.rules = program.rules.len();
        // The end of a step adds rules too, such as those that leave theory atoms free.
        self.checked_rules = program.rules.len();
        self.loaded.closed_externals = program.externals.closed.len();
        self.engines.steer(&mut self.engine, program, &mut self.loaded.steering);
        if self.engine.is_fixed(!self.selector) {
            self.selector = self.engine.new_lit();
        }
        Ok(())
    }
}
