//! All models of one island, gap by gap: find a minimal gap, go through its models, then block it and its supersets.

use super::validity::Validity;
use super::{Context, is_satisfiable};
use crate::monitor::Stop;
use crate::program::{Island, Model};
use crate::rewrite::{Belief, Openness, Recipe, Soft, Worlds};
use crate::search::{Costs, ModelSearch, Semantics};
use bitvec::vec::BitVec;
use sseq_solver::{Atom, Budget, Engine, Enumerator, Hold, Lit, Witnesses};

/// The models of one minimal gap that are optimal for the user's weak constraints.
struct GapModels {
    gap: Vec<Lit>,
    /// Under these the engine has only such models. The last is a selector for the clauses that belong to the frame.
    assumptions: Vec<Lit>,
    selector: Lit,
}

/// An atom that can be believed, with its literal in each world.
struct TwoWorlds {
    atom: Atom,
    here: Lit,
    there: Lit,
}

pub(super) struct GapByGap<'a> {
    island: &'a Island<'a>,
    context: &'a Context<'a>,
    worlds: Worlds,
    engine: Engine,
    validity: Option<Validity>,
    /// All that can be in a gap, lowest level first.
    items: Vec<Lit>,
    costs: Costs,
    frame: Option<(GapModels, Enumerator)>,
}

impl Drop for GapByGap<'_> {
    fn drop(&mut self) {
        self.context.engines.count(&self.engine);
    }
}

impl<'a> GapByGap<'a> {
    pub fn new(island: &'a Island, context: &'a Context) -> Self {
        let semantics = context.settings.semantics;
        debug_assert_ne!(semantics, Semantics::Stable);
        let is_split = semantics == Semantics::Split;
        let openness = if is_split {
            Openness::by_components(island, context.settings.shortcut)
        } else {
            Openness::everything(island)
        };
        let constraints: Vec<u32> = island.constraints().collect();
        let closes_there = semantics != Semantics::SemiStable;
        let (rules, worlds) =
            Recipe { openness: &openness, soft: Soft::Exactly(&constraints), closes_there }.apply(island);
        let mut engine = context.engines.for_rules(&rules);
        let validity =
            (is_split && openness.levels.keys() > 0).then(|| Validity::new(island, &openness, &worlds, &engine));
        let violations: Vec<Lit> = worlds.violations.iter().map(|violation| engine.lit(violation.allowed_by)).collect();
        if context.settings.hard_constraints {
            violations.iter().for_each(|&lit| engine.add_clause(&[!lit]));
        }
        let items: Vec<Lit> = worlds
            .beliefs
            .iter()
            .flatten()
            .map(|belief| engine.lit(belief.gap_atom.positive()))
            .chain(violations)
            .collect();
        items.iter().for_each(|&item| engine.set_phase(!item, Hold::ByDefault));
        let costs = Costs::new(island, context.settings, |literal| engine.lit(worlds.there(literal)));
        GapByGap { island, context, worlds, engine, validity, items, costs, frame: None }
    }

    fn is_valid(&mut self) -> Result<bool, Stop> {
        self.validity.as_mut().map_or(Ok(true), |validity| validity.accepts(&mut self.engine))
    }

    fn find_valid(&mut self, assumptions: &[Lit], preferences: &[Lit]) -> Result<bool, Stop> {
        while is_satisfiable(self.engine.solve_preferring(assumptions, preferences, Budget::UNLIMITED))? {
            if self.is_valid()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn split_items(&self) -> (Vec<Lit>, Vec<Lit>) {
        self.items.iter().partition(|&&item| self.engine.holds(item))
    }

    /// A minimal gap inside the gap of some model that meets `wish`, among those not yet blocked.
    fn open_frame(&mut self, wish: &[Lit], improved: &mut dyn FnMut(Model)) -> Result<Option<GapModels>, Stop> {
        if !self.find_valid(wish, &[])? {
            return Ok(None);
        }
        let negated = |lits: &[Lit]| lits.iter().map(|&lit| !lit).collect::<Vec<_>>();
        let (gap, rest) = self.split_items();
        if !gap.is_empty() {
            self.find_valid(&negated(&rest), &negated(&gap))?;
        }
        let (gap, rest) = self.split_items();
        let mut assumptions = [gap.clone(), negated(&rest)].concat();
        let selector = self.engine.new_lit();
        let optimum = self.optimal_costs(&assumptions, improved)?;
        self.costs.bound_at_optimum(selector, &optimum, &mut self.engine);
        assumptions.push(selector);
        Ok(Some(GapModels { gap, assumptions, selector }))
    }

    /// Optimises on a copy of the engine, since the optimiser's own variables would make models repeat.
    fn optimal_costs(&mut self, assumptions: &[Lit], improved: &mut dyn FnMut(Model)) -> Result<Vec<i64>, Stop> {
        while !self.costs.is_empty() {
            let mut copy = self.engine.clone();
            assumptions.iter().for_each(|&lit| copy.add_clause(&[lit]));
            let mut tell = |engine: &Engine| improved(self.worlds.read(self.island, engine));
            let costs =
                ModelSearch::optimize(self.island, self.costs.clone(), &mut copy, None, &mut tell)?.unwrap_or_default();
            // The optimum counts only if a split model has it. If none does, the copy learns that on the next try.
            let selector = self.engine.new_lit();
            self.costs.bound_at_optimum(selector, &costs, &mut self.engine);
            let is_attained = self.validity.is_none() || self.find_valid(&[assumptions, &[selector]].concat(), &[])?;
            self.engine.add_clause(&[!selector]);
            if is_attained {
                return Ok(costs);
            }
        }
        Ok(Vec::new())
    }

    fn close_frame(&mut self, frame: GapModels) {
        self.engine.add_clause(&[!frame.selector]);
        self.engine.add_clause(&frame.gap.iter().map(|&item| !item).collect::<Vec<_>>());
    }

    /// The next model. With a `projection`, the next that differs on those atoms from the others of its gap.
    pub fn next(
        &mut self,
        projection: Option<&[Atom]>,
        improved: &mut dyn FnMut(Model),
    ) -> Result<Option<Model>, Stop> {
        loop {
            let (frame, mut enumerator) = match self.frame.take() {
                Some(open) => open,
                None => {
                    let Some(frame) = self.open_frame(&[], improved)? else { return Ok(None) };
                    let lits = |atoms: &[Atom]| atoms.iter().map(|atom| self.engine.lit(atom.positive())).collect();
                    let enumerator = match projection {
                        Some(atoms) => Enumerator::projected(&frame.assumptions, lits(atoms)),
                        None => Enumerator::new(&frame.assumptions),
                    };
                    (frame, enumerator)
                }
            };
            if self.next_valid(&mut enumerator)? {
                self.frame = Some((frame, enumerator));
                return Ok(Some(self.worlds.read(self.island, &self.engine)));
            }
            self.close_frame(frame);
        }
    }

    fn next_valid(&mut self, enumerator: &mut Enumerator) -> Result<bool, Stop> {
        while is_satisfiable(enumerator.next(&mut self.engine))? {
            if self.is_valid()? {
                return Ok(true);
            }
            enumerator.reject();
        }
        Ok(false)
    }

    /// What holds in some model (`is_brave`) or in all, for the atoms that are `wanted` and for the whole gap.
    ///
    /// Each step asks for a model that shows something new, so the number of steps is not the number of models.
    pub fn consequences(&mut self, is_brave: bool, wanted: &[Atom]) -> Result<Option<Model>, Stop> {
        let here = |atom: Atom| self.engine.lit(atom.positive());
        let in_both = |belief: &Belief| TwoWorlds {
            atom: belief.atom,
            here: here(belief.atom),
            there: self.engine.lit(self.worlds.there(belief.atom.positive())),
        };
        let open: Vec<TwoWorlds> = self.worlds.beliefs.iter().flatten().map(in_both).collect();
        let mut watched: Vec<Lit> = wanted.iter().map(|&atom| here(atom)).collect();
        watched.extend(open.iter().flat_map(|atom| [atom.here, atom.there]));
        watched.extend(self.worlds.violations.iter().map(|violation| self.engine.lit(violation.allowed_by)));
        let Some(unseen) = self.never_true(watched.iter().map(|lit| lit.when(is_brave)).collect())? else {
            return Ok(None);
        };
        debug_assert!(unseen.is_sorted());
        let holds = |lit: Lit| unseen.binary_search(&lit.when(is_brave)).is_ok() != is_brave;
        let mut model = Model { here: BitVec::repeat(false, self.island.rules.atom_count()), ..Model::default() };
        for atom in wanted {
            model.here.set(atom.index(), holds(self.engine.lit(atom.positive())));
        }
        let believed = open.iter().filter(|open| holds(open.there) && !holds(open.here));
        model.believed.extend(believed.map(|open| open.atom));
        let violated = self.worlds.violations.iter().filter(|violation| holds(self.engine.lit(violation.allowed_by)));
        model.violated.extend(violated.map(|violation| violation.constraint));
        Ok(Some(model))
    }

    /// Those of `lits` that are true in no model, sorted; none if there is no model.
    fn never_true(&mut self, lits: Vec<Lit>) -> Result<Option<Vec<Lit>>, Stop> {
        let mut witnesses = Witnesses::new(lits);
        let mut wish = None;
        while let Some(frame) = self.open_frame(wish.as_slice(), &mut drop)? {
            while is_satisfiable(witnesses.next(&mut self.engine, &frame.assumptions))? {
                if self.is_valid()? {
                    witnesses.record(&self.engine);
                }
            }
            self.close_frame(frame);
            // Only a gap with something new to show is worth opening.
            if witnesses.has_model() {
                let selector = self.engine.new_lit();
                if let Some(old) = wish.replace(selector) {
                    self.engine.add_clause(&[!old]);
                }
                self.engine.add_clause(&[witnesses.unseen(), &[!selector]].concat());
            }
        }
        Ok(witnesses.has_model().then(|| witnesses.unseen().to_vec()))
    }
}
