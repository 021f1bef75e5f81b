//! Model rotation: from an interpretation that breaks one premise, a few flips often lead to one that breaks another.
//!
//! Each such interpretation shows that its premise is needed, and spares a search. The flips are a local search
//! (Novelty) over the rules and the supports of atoms. It does not see loops, so these are checked before a find
//! counts.

use super::subprogram::{Premise, Standing, Subprogram};
use crate::tuning::Tuning;
use sseq_solver::{Atom, Groups, Kind, Literal, Rule};

#[derive(Clone, Copy, Default)]
struct Occurrence {
    rule: u32,
    /// What the truth of the atom adds to the weight of the body. In a head, none.
    gain: Option<i64>,
    is_positive: bool,
}

/// Less is better: fewer broken premises, and then a longer time since the atom was flipped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Flip {
    broken: usize,
    last_made: u64,
    atom: Atom,
}

pub(super) struct Rotation<'a> {
    tuning: &'a Tuning,
    occurrences: Groups<Occurrence>,
    values: Vec<bool>,
    /// For each rule: the weight that its body lacks, and how many of its heads are true.
    lacks: Vec<i64>,
    true_heads: Vec<u32>,
    /// For each atom: how many rules support it, and the step of its last flip.
    supports: Vec<u32>,
    flipped_at: Vec<u64>,
    /// The premises that fail, and the place of each among them.
    broken: Vec<Premise>,
    places: Vec<Option<u32>>,
    candidates: Vec<Atom>,
    step: u64,
    random: fastrand::Rng,
    pub ticks: u64,
}

fn weight(rule: &Rule, at: usize) -> i64 {
    rule.weights.get(at).copied().unwrap_or(1)
}

/// The weight that the body of `rule` lacks, if the literals count that `counts` accepts.
fn lack(rule: &Rule, counts: impl Fn(Literal) -> bool) -> i64 {
    let bound = if rule.kind == Kind::Sum { rule.bound.max(0) } else { rule.body.len() as i64 };
    bound - (0..rule.body.len()).filter(|&at| counts(rule.body[at])).map(|at| weight(rule, at)).sum::<i64>()
}

impl<'a> Rotation<'a> {
    pub fn new(subprogram: &Subprogram, tuning: &'a Tuning) -> Self {
        let occurrences = subprogram.rules.iter().zip(0..).flat_map(|(rule, index)| {
            let heads =
                rule.heads().map(move |atom| (atom.index(), Occurrence { rule: index, ..Occurrence::default() }));
            heads.chain(rule.body.iter().enumerate().map(move |(at, literal)| {
                let gain = Some(if literal.wants() { weight(&rule, at) } else { -weight(&rule, at) });
                (literal.atom().index(), Occurrence { rule: index, gain, is_positive: literal.is_positive() })
            }))
        });
        let atoms = subprogram.rules.atom_count();
        Rotation {
            tuning,
            occurrences: Groups::new(atoms, occurrences),
            values: Vec::new(),
            lacks: Vec::new(),
            true_heads: Vec::new(),
            supports: vec![0; atoms],
            flipped_at: vec![0; atoms],
            broken: Vec::new(),
            places: vec![None; subprogram.standings.len()],
            candidates: Vec::new(),
            step: 0,
            random: fastrand::Rng::with_seed(0),
            ticks: 0,
        }
    }

    pub fn start_from(&mut self, subprogram: &Subprogram, is_true: impl Fn(Atom) -> bool) {
        self.values = subprogram.rules.atoms().map(&is_true).collect();
        self.lacks = subprogram
            .rules
            .iter()
            .map(|rule| lack(&rule, |of| self.values[of.atom().index()] == of.wants()))
            .collect();
        self.true_heads =
            subprogram.rules.iter().map(|rule| rule.heads().filter(|&atom| is_true(atom)).count() as u32).collect();
        self.supports.fill(0);
        self.broken.drain(..).for_each(|premise| self.places[premise] = None);
        (0..subprogram.rules.len()).for_each(|rule| self.count(subprogram, rule, true));
        subprogram.rules.atoms().for_each(|atom| self.judge(subprogram, atom));
        self.ticks += subprogram.cost() / 8;
    }

    /// The only premise that fails, if `is_founded` agrees.
    pub fn sole_failure(&self) -> Option<Premise> {
        if let [premise] = self.broken[..] { Some(premise) } else { None }
    }

    pub fn is_broken(&self, premise: Premise) -> bool {
        self.places[premise].is_some()
    }

    /// Flips one atom so as to mend a broken premise. Returns false if all that fails is a loop.
    pub fn advance(&mut self, subprogram: &Subprogram) -> bool {
        let Some(&premise) = self.random.choice(&self.broken) else { return false };
        self.list_candidates(subprogram, premise);
        let candidates = std::mem::take(&mut self.candidates);
        let chosen = self.choose(subprogram, &candidates);
        self.candidates = candidates;
        self.step += 1;
        self.ticks += 1;
        if let Some(atom) = chosen {
            self.flipped_at[atom.index()] = self.step;
            self.flip(subprogram, atom);
        }
        true
    }

    /// The best flip, or half of the time the second best if the best would undo the latest.
    fn choose(&mut self, subprogram: &Subprogram, candidates: &[Atom]) -> Option<Atom> {
        let (mut best, mut second): (Option<Flip>, Option<Flip>) = (None, None);
        for &atom in candidates {
            self.flip(subprogram, atom);
            let flip = Flip { broken: self.broken.len(), last_made: self.flipped_at[atom.index()], atom };
            self.flip(subprogram, atom);
            if best.is_none_or(|best| flip < best) {
                second = best.replace(flip);
            } else if second.is_none_or(|second| flip < second) {
                second = Some(flip);
            }
        }
        let latest = candidates.iter().map(|atom| self.flipped_at[atom.index()]).max();
        match (best, second) {
            _ if self.random.u32(..self.tuning.whim) == 0 => self.random.choice(candidates.iter().copied()),
            (Some(best), Some(second)) if Some(best.last_made) == latest && self.random.bool() => Some(second.atom),
            _ => best.map(|best| best.atom),
        }
    }

    fn list_candidates(&mut self, subprogram: &Subprogram, premise: Premise) {
        self.candidates.clear();
        let holds = |literal: &&Literal| self.values[literal.atom().index()] == literal.wants();
        if let Some(atom) = subprogram.atom_of(premise) {
            let occurrences = &self.occurrences[atom.index()];
            self.ticks += occurrences.len() as u64 / 4;
            let near = occurrences.iter().filter(|at| at.gain.is_none() && self.lacks[at.rule as usize] == 1);
            let missing =
                near.flat_map(|at| subprogram.rules.get(at.rule as usize).body).filter(|literal| !holds(literal));
            self.candidates.extend(missing.map(|literal| literal.atom()).chain([atom]));
        } else {
            let rule = subprogram.rules.get(premise);
            self.candidates.extend(rule.body.iter().filter(holds).map(|literal| literal.atom()).chain(rule.heads()));
        }
        self.candidates.retain(|&atom| Some(atom) != subprogram.wanted);
        while self.candidates.len() > self.tuning.most_flips {
            self.candidates.swap_remove(self.random.usize(..self.candidates.len()));
        }
    }

    fn flip(&mut self, subprogram: &Subprogram, atom: Atom) {
        let is_rising = !self.values[atom.index()];
        let count = self.occurrences[atom.index()].len();
        self.ticks += 1 + count as u64 / 4;
        for at in 0..count {
            let Occurrence { rule, gain, .. } = self.occurrences[atom.index()][at];
            let rule = rule as usize;
            match gain {
                Some(gain) => {
                    let lack = if is_rising { self.lacks[rule] - gain } else { self.lacks[rule] + gain };
                    if lack > 0 {
                        self.count(subprogram, rule, false);
                    }
                    if std::mem::replace(&mut self.lacks[rule], lack) > 0 {
                        self.count(subprogram, rule, true);
                    }
                }
                None => {
                    self.count(subprogram, rule, false);
                    self.true_heads[rule] =
                        if is_rising { self.true_heads[rule] + 1 } else { self.true_heads[rule] - 1 };
                    self.count(subprogram, rule, true);
                }
            }
        }
        self.values[atom.index()] = is_rising;
        self.judge(subprogram, atom);
    }

    /// Adds or takes back what a rule does while its body holds: it fails without a true head, and supports a sole one.
    #[inline]
    fn count(&mut self, subprogram: &Subprogram, rule: usize, is_added: bool) {
        match self.true_heads[rule] {
            _ if self.lacks[rule] > 0 => {}
            0 => self.set_broken(
                rule,
                is_added && matches!(subprogram.standings[rule], Standing::Suspect | Standing::Fixed),
            ),
            // The other heads are false, and do not mind being counted.
            1 => subprogram.rules.get(rule).heads().for_each(|head| {
                let supports = &mut self.supports[head.index()];
                *supports = if is_added { *supports + 1 } else { *supports - 1 };
                self.judge(subprogram, head);
            }),
            _ => {}
        }
    }

    #[inline]
    fn judge(&mut self, subprogram: &Subprogram, atom: Atom) {
        let premise = subprogram.premise_of(atom);
        let is_loose = self.values[atom.index()] && self.supports[atom.index()] == 0;
        self.set_broken(premise, is_loose && subprogram.standings[premise] != Standing::Cleared);
    }

    #[inline]
    fn set_broken(&mut self, premise: Premise, is_broken: bool) {
        match (self.places[premise], is_broken) {
            (None, true) => {
                self.places[premise] = Some(self.broken.len() as u32);
                self.broken.push(premise);
            }
            (Some(place), false) => {
                self.broken.swap_remove(place as usize);
                if let Some(&moved) = self.broken.get(place as usize) {
                    self.places[moved] = Some(place);
                }
                self.places[premise] = None;
            }
            _ => {}
        }
    }

    /// Whether each true atom is cleared, broken, or derived from such atoms by rules with no other true head.
    pub fn is_founded(&mut self, subprogram: &Subprogram) -> bool {
        self.ticks += subprogram.cost() / 8;
        let is_given = |atom: Atom| {
            subprogram.standings[subprogram.premise_of(atom)] == Standing::Cleared
                || self.places[subprogram.premise_of(atom)].is_some()
        };
        let mut waits: Vec<bool> =
            subprogram.rules.atoms().map(|atom| self.values[atom.index()] && !is_given(atom)).collect();
        let counts = |literal: Literal| {
            self.values[literal.atom().index()] == literal.wants()
                && !(literal.is_positive() && waits[literal.atom().index()])
        };
        let may_found = |index: usize| self.lacks[index] <= 0 && self.true_heads[index] == 1;
        let lack_of =
            |index: usize| if may_found(index) { lack(&subprogram.rules.get(index), counts) } else { i64::MAX };
        let mut lacks: Vec<i64> = (0..subprogram.rules.len()).map(lack_of).collect();
        let mut firing: Vec<usize> = (0..lacks.len()).filter(|&index| lacks[index] <= 0).collect();
        while let Some(index) = firing.pop() {
            for head in subprogram.rules.get(index).heads().filter(|head| std::mem::take(&mut waits[head.index()])) {
                for at in
                    self.occurrences[head.index()].iter().filter(|at| at.is_positive && may_found(at.rule as usize))
                {
                    let lack = &mut lacks[at.rule as usize];
                    let was_lacking = *lack > 0;
                    *lack -= at.gain.unwrap_or(0);
                    if was_lacking && *lack <= 0 {
                        firing.push(at.rule as usize);
                    }
                }
            }
        }
        !waits.contains(&true)
    }
}
