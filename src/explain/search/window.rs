//! An engine in which a few units have switches, so that their tests share what they learn.

use super::subprogram::{Premise, Standing, Subprogram};
use super::switched::{Switch, SwitchedEngine};
use super::units::{Necessity, Unit, Units};
use crate::search::Engines;
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Budget, Engine, Kind, Lit, Literal, Outcome};

pub(super) struct Window {
    engine: Engine,
    /// The work of assuming the switches, which the engine does not count.
    own_ticks: u64,
    /// The units that are not settled in the engine, in the order in which they are to be tried.
    switches: Vec<(Unit, Lit)>,
}

/// What a test shows.
pub(super) enum Finding {
    Model,
    /// There is no model without these units either.
    Spare(Vec<Unit>),
    Nothing,
}

/// What is true of each model without `unit`, given that there is none with it: a sole premise has to fail.
fn failure(unit: Unit, units: &Units, subprogram: &Subprogram) -> Vec<Literal> {
    let [premise] = units.members[unit] else { return Vec::new() };
    if let Some(atom) = subprogram.atom_of(premise) {
        return vec![atom.positive()];
    }
    let rule = subprogram.rules.get(premise);
    let body = if rule.kind == Kind::Sum { &[] } else { rule.body };
    body.iter().copied().chain(rule.heads().map(Atom::negative)).collect()
}

impl Window {
    pub fn new(switched: &[Unit], units: &Units, subprogram: &Subprogram, engines: &Engines) -> Self {
        let numbers: FxHashMap<Unit, usize> = switched.iter().copied().zip(0..).collect();
        let number = |premise: Premise| numbers.get(&units.of(premise)?).copied();
        let SwitchedEngine { mut engine, switches } = SwitchedEngine::new(
            subprogram,
            switched.len(),
            |premise| number(premise).map_or(Switch::On, Switch::By),
            engines,
        );
        let failures =
            switched.iter().flat_map(|&unit| failure(unit, units, subprogram)).map(|literal| engine.lit(literal));
        engine.allow_elimination(failures.chain(switches.iter().copied()).collect::<Vec<_>>());
        Window { engine, own_ticks: 0, switches: switched.iter().copied().zip(switches).collect() }
    }

    pub fn units(&self) -> Vec<Unit> {
        self.switches.iter().map(|&(unit, _)| unit).collect()
    }

    pub fn ticks(&self) -> u64 {
        self.engine.ticks() + self.own_ticks
    }

    /// In the last model.
    pub fn is_true(&self, atom: Atom) -> bool {
        self.engine.is_true(atom)
    }

    /// Looks for a model without the units that are `off`. One of them may be taken to be `failing`.
    pub fn test(
        &mut self,
        off: &[Unit],
        failing: Option<Unit>,
        units: &Units,
        subprogram: &Subprogram,
        ticks: u64,
    ) -> Finding {
        self.settle(units, subprogram);
        let failure = failing.into_iter().flat_map(|unit| failure(unit, units, subprogram));
        let failure: Vec<Lit> = failure.map(|literal| self.engine.lit(literal)).collect();
        let settings = self.switches.iter().rev().map(|&(unit, on)| on.when(!off.contains(&unit)));
        let assumptions: Vec<Lit> = settings.chain(failure.iter().copied()).collect();
        self.own_ticks += assumptions.len() as u64;
        match self.engine.solve(&assumptions, Budget::ticks(ticks)) {
            Outcome::Satisfiable => Finding::Model,
            Outcome::Unknown => Finding::Nothing,
            Outcome::Unsatisfiable => {
                let core: FxHashSet<Lit> = self.engine.core().iter().copied().collect();
                if failure.iter().any(|lit| core.contains(lit)) {
                    // The unit follows from the others, which tells nothing of the rest.
                    return Finding::Spare(Vec::from_iter(failing));
                }
                // Switches that can never be on share one literal, so the core may seem to hold one that was off.
                let is_spare = |(unit, on): &&(Unit, Lit)| off.contains(unit) || !core.contains(on);
                Finding::Spare(self.switches.iter().filter(is_spare).map(|&(unit, _)| unit).collect())
            }
        }
    }

    fn settle(&mut self, units: &Units, subprogram: &Subprogram) {
        for (unit, on) in self.switches.extract_if(.., |&mut (unit, _)| !units.is_open(unit)) {
            let is_idle = units.members[unit].iter().all(|&premise| subprogram.standings[premise] == Standing::Idle);
            self.engine.add_clause(&[on.when(units.necessities[unit] == Necessity::Needed || is_idle)]);
        }
    }
}
