//! Whether a model is *split*: in each component, no smaller gap exists over the same lower atoms.

use super::is_satisfiable;
use crate::monitor::Stop;
use crate::program::Island;
use crate::rewrite::{Belief, Openness, Worlds};
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Budget, Engine, Lit};

/// The cache of passed checks is emptied at this size, so that memory does not grow with the models.
const MOST_REMEMBERED: usize = 1 << 16;

struct Layer {
    beliefs: Vec<Lit>,
    /// *Here* and *there* of the lower atoms that its rules read.
    inputs: Vec<Lit>,
}

pub(super) struct Validity {
    /// The rewritten program with nothing added, in which every assignment of lower components goes on upwards.
    checker: Engine,
    layers: Vec<Layer>,
    passed: FxHashSet<Vec<Lit>>,
}

impl Validity {
    pub fn new(island: &Island, openness: &Openness, worlds: &Worlds, engine: &Engine) -> Self {
        let layer = |(beliefs, rules): (&[Belief], &[u32])| {
            let rules = rules.iter().map(|&index| island.rules.get(index as usize));
            let own: FxHashSet<Atom> = rules.clone().flat_map(|rule| rule.heads()).collect();
            let lower =
                rules.flat_map(|rule| rule.body).map(|literal| literal.atom()).filter(|atom| !own.contains(atom));
            let mut inputs: Vec<Lit> = lower
                .flat_map(|atom| [atom.positive(), worlds.there(atom.positive())])
                .map(|l| engine.lit(l))
                .collect();
            inputs.sort_unstable();
            inputs.dedup();
            Layer { beliefs: beliefs.iter().map(|belief| engine.lit(belief.gap_atom.positive())).collect(), inputs }
        };
        Validity {
            checker: engine.clone(),
            layers: worlds.beliefs.iter().zip(openness.rules.iter()).map(layer).collect(),
            passed: Default::default(),
        }
    }

    /// Checks the last model of `engine`. If it is not split, rules out all models that fail for the same reason.
    pub fn accepts(&mut self, engine: &mut Engine) -> Result<bool, Stop> {
        for layer in &self.layers {
            let (gap, rest): (Vec<Lit>, Vec<Lit>) = layer.beliefs.iter().partition(|&&belief| engine.holds(belief));
            let inputs = || layer.inputs.iter().map(|&lit| lit.when(engine.holds(lit)));
            let key: Vec<Lit> = if gap.is_empty() {
                continue;
            } else {
                gap.iter().copied().chain([Lit::TRUE]).chain(inputs()).collect()
            };
            if self.passed.contains(&key) {
                continue;
            }
            let assumptions: Vec<Lit> = inputs().chain(rest.iter().map(|&belief| !belief)).collect();
            let preferences: Vec<Lit> = gap.iter().map(|&belief| !belief).collect();
            is_satisfiable(self.checker.solve_preferring(&assumptions, &preferences, Budget::UNLIMITED))?;
            let (enough, needless): (Vec<Lit>, Vec<Lit>) = gap.iter().partition(|&&belief| self.checker.holds(belief));
            if !needless.is_empty() {
                let reason: Vec<Lit> = inputs().chain(enough).map(|lit| !lit).collect();
                for belief in needless {
                    engine.add_clause(&[&reason[..], &[!belief]].concat());
                }
                return Ok(false);
            }
            if self.passed.len() >= MOST_REMEMBERED {
                self.passed.clear();
            }
            self.passed.insert(key);
        }
        Ok(true)
    }
}
