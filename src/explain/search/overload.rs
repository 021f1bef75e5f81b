//! The conflict of an overloaded resource. No search can shrink it, since the engine sees the overload only while each
//! pair of tasks is sure to exclude each other. So it is read off the overload, and then proven.

use super::subprogram::{Premise, Subprogram};
use super::switched::{Switch, SwitchedEngine};
use super::{Conflict, ConflictSearch};
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Budget, Outcome, Overload};

impl<'a> ConflictSearch<'a> {
    /// One that shows without any decision.
    fn overload_of(&self, subprogram: &Subprogram) -> Option<Overload> {
        let mut engine = SwitchedEngine::new(subprogram, 0, |_| Switch::On, &self.engines).engine;
        let is_refuted = engine.solve(&[], Budget { conflicts: 1, ticks: u64::MAX }) == Outcome::Unsatisfiable;
        engine.overload().filter(|_| is_refuted).cloned()
    }

    /// The differences of the overload, all that their conditions come from, and the constraints on nothing else.
    fn cut_to(&self, overload: &Overload, whole: &Subprogram<'a>) -> Subprogram<'a> {
        let (program, defining) = (self.program, self.program.defining_rules());
        let tasks: FxHashSet<u32> = overload.tasks.iter().map(|task| task.number).collect();
        let takes_part = |rule: u32| {
            let is_within =
                |from, to| tasks.contains(&from) && tasks.contains(&to) || overload.limits.contains(&(from, to));
            program.demanded(rule).map(|(comparison, _)| comparison.edges(()).any(|edge| is_within(edge.from, edge.to)))
        };
        let body = |rule: u32| program.rules.get(rule as usize).body.iter().map(|literal| literal.atom());
        let closure = |mut waiting: Vec<Atom>, goes_through: &dyn Fn(Atom) -> bool| {
            let mut reached = FxHashSet::default();
            while let Some(atom) = waiting.pop() {
                if reached.insert(atom) && goes_through(atom) {
                    waiting.extend(defining[atom.index()].iter().flat_map(|&rule| body(rule)));
                }
            }
            reached
        };
        let own = (0..program.rules.len() as u32).filter(|&rule| takes_part(rule) == Some(true));
        let sources = closure(own.flat_map(body).collect(), &|_| true);
        let is_auxiliary = |atom: Atom| program.atoms.is_auxiliary(atom);
        whole.narrowed(|premise: Premise| match whole.atom_of(premise) {
            Some(atom) => sources.contains(&atom),
            None if let Some(takes_part) = takes_part(premise as u32) => takes_part,
            None if program.rules.get(premise).is_constraint() => {
                let mentioned = closure(body(premise as u32).collect(), &is_auxiliary);
                mentioned.into_iter().all(|atom| is_auxiliary(atom) || sources.contains(&atom))
            }
            None => program.rules.get(premise).heads().any(|atom| sources.contains(&atom)),
        })
    }

    pub(super) fn overload_conflict(&self, whole: &Subprogram<'a>) -> Option<Conflict> {
        let overload = self.program.numbers.is_used().then(|| self.overload_of(whole))??;
        let cut = self.cut_to(&overload, whole);
        let subprogram = if self.overload_of(&cut).is_some() { &cut } else { whole };
        Some(Conflict { overload: Some(overload), ..self.conflict_of(subprogram) })
    }
}
