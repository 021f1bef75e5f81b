//! Model rotation: from an interpretation that breaks one part, a few flips often lead to one that breaks another.
//!
//! Each such interpretation shows that its part is needed, and spares a search. The flips are a local search (Novelty)
//! over the rules and the supports of atoms. It does not see loops, so these are checked before a find counts.

use super::case::{Case, Part, Standing};
use sseq_solver::{Atom, Groups, Kind, Literal, Rule};

/// No more flips than this are weighed against each other.
const MOST_CANDIDATES: usize = 12;
/// One flip in so many is drawn blindly.
const WHIM: u32 = 100;

#[derive(Clone, Copy, Default)]
struct Occurrence {
    rule: u32,
    /// What the truth of the atom adds to the weight of the body. In a head, none.
    gain: Option<i64>,
    is_positive: bool,
}

pub(super) struct Rotation {
    occurrences: Groups<Occurrence>,
    values: Vec<bool>,
    /// For each rule: the weight that its body lacks, and how many of its heads are true.
    lacks: Vec<i64>,
    true_heads: Vec<u32>,
    /// For each atom: how many rules support it, and the step of its last flip.
    supports: Vec<u32>,
    flipped_at: Vec<u64>,
    /// The parts that fail, and the place of each among them.
    broken: Vec<Part>,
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

impl Rotation {
    pub fn new(case: &Case) -> Self {
        let occurrences = case.rules.iter().zip(0..).flat_map(|(rule, index)| {
            let heads =
                rule.heads().map(move |atom| (atom.index(), Occurrence { rule: index, ..Occurrence::default() }));
            heads.chain(rule.body.iter().enumerate().map(move |(at, literal)| {
                let gain = Some(if literal.wants() { weight(&rule, at) } else { -weight(&rule, at) });
                (literal.atom().index(), Occurrence { rule: index, gain, is_positive: literal.is_positive() })
            }))
        });
        let atoms = case.rules.atom_count();
        Rotation {
            occurrences: Groups::new(atoms, occurrences),
            values: Vec::new(),
            lacks: Vec::new(),
            true_heads: Vec::new(),
            supports: vec![0; atoms],
            flipped_at: vec![0; atoms],
            broken: Vec::new(),
            places: vec![None; case.standings.len()],
            candidates: Vec::new(),
            step: 0,
            random: fastrand::Rng::with_seed(0),
            ticks: 0,
        }
    }

    pub fn start_from(&mut self, case: &Case, is_true: impl Fn(Atom) -> bool) {
        self.values = case.rules.atoms().map(&is_true).collect();
        self.lacks =
            case.rules.iter().map(|rule| lack(&rule, |of| self.values[of.atom().index()] == of.wants())).collect();
        self.true_heads =
            case.rules.iter().map(|rule| rule.heads().filter(|&atom| is_true(atom)).count() as u32).collect();
        self.supports.fill(0);
        self.broken.drain(..).for_each(|part| self.places[part] = None);
        (0..case.rules.len()).for_each(|rule| self.count(case, rule, true));
        case.rules.atoms().for_each(|atom| self.judge(case, atom));
        self.ticks += case.cost() / 8;
    }

    /// The only part that fails, if `is_founded` agrees.
    pub fn sole_failure(&self) -> Option<Part> {
        if let [part] = self.broken[..] { Some(part) } else { None }
    }

    pub fn is_broken(&self, part: Part) -> bool {
        self.places[part].is_some()
    }

    /// Flips one atom so as to mend a broken part. Returns false if all that fails is a loop.
    pub fn advance(&mut self, case: &Case) -> bool {
        let Some(&part) = self.random.choice(&self.broken) else { return false };
        self.list_candidates(case, part);
        let (candidates, mut best) = (std::mem::take(&mut self.candidates), [None; 2]);
        for &atom in &candidates {
            self.flip(case, atom);
            let rank = Some(std::cmp::Reverse((self.broken.len(), self.flipped_at[atom.index()], atom)));
            self.flip(case, atom);
            best = if rank > best[0] { [rank, best[0]] } else { [best[0], best[1].max(rank)] };
        }
        let latest = candidates.iter().map(|atom| self.flipped_at[atom.index()]).max();
        let chosen = match best {
            _ if self.random.u32(..WHIM) == 0 => self.random.choice(candidates.iter().copied()),
            [Some(first), Some(second)] if Some(first.0.1) == latest && self.random.bool() => Some(second.0.2),
            [first, _] => first.map(|first| first.0.2),
        };
        self.candidates = candidates;
        self.step += 1;
        self.ticks += 1;
        if let Some(atom) = chosen {
            self.flipped_at[atom.index()] = self.step;
            self.flip(case, atom);
        }
        true
    }

    fn list_candidates(&mut self, case: &Case, part: Part) {
        self.candidates.clear();
        let holds = |literal: &&Literal| self.values[literal.atom().index()] == literal.wants();
        if let Some(atom) = case.atom_of(part) {
            let occurrences = &self.occurrences[atom.index()];
            self.ticks += occurrences.len() as u64 / 4;
            let near = occurrences.iter().filter(|at| at.gain.is_none() && self.lacks[at.rule as usize] == 1);
            let missing = near.flat_map(|at| case.rules.get(at.rule as usize).body).filter(|literal| !holds(literal));
            self.candidates.extend(missing.map(|literal| literal.atom()).chain([atom]));
        } else {
            let rule = case.rules.get(part);
            self.candidates.extend(rule.body.iter().filter(holds).map(|literal| literal.atom()).chain(rule.heads()));
        }
        self.candidates.retain(|&atom| Some(atom) != case.wanted);
        while self.candidates.len() > MOST_CANDIDATES {
            self.candidates.swap_remove(self.random.usize(..self.candidates.len()));
        }
    }

    fn flip(&mut self, case: &Case, atom: Atom) {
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
                        self.count(case, rule, false);
                    }
                    if std::mem::replace(&mut self.lacks[rule], lack) > 0 {
                        self.count(case, rule, true);
                    }
                }
                None => {
                    self.count(case, rule, false);
                    self.true_heads[rule] =
                        if is_rising { self.true_heads[rule] + 1 } else { self.true_heads[rule] - 1 };
                    self.count(case, rule, true);
                }
            }
        }
        self.values[atom.index()] = is_rising;
        self.judge(case, atom);
    }

    /// Adds or takes back what a rule does while its body holds: it fails without a true head, and supports a sole one.
    #[inline]
    fn count(&mut self, case: &Case, rule: usize, is_added: bool) {
        match self.true_heads[rule] {
            _ if self.lacks[rule] > 0 => {}
            0 => self.set_broken(rule, is_added && matches!(case.standings[rule], Standing::Suspect | Standing::Fixed)),
            // The other heads are false, and do not mind being counted.
            1 => case.rules.get(rule).heads().for_each(|head| {
                let supports = &mut self.supports[head.index()];
                *supports = if is_added { *supports + 1 } else { *supports - 1 };
                self.judge(case, head);
            }),
            _ => {}
        }
    }

    #[inline]
    fn judge(&mut self, case: &Case, atom: Atom) {
        let (part, is_loose) = (case.part_of(atom), self.values[atom.index()] && self.supports[atom.index()] == 0);
        self.set_broken(part, is_loose && case.standings[part] != Standing::Cleared);
    }

    #[inline]
    fn set_broken(&mut self, part: Part, is_broken: bool) {
        match (self.places[part], is_broken) {
            (None, true) => {
                self.places[part] = Some(self.broken.len() as u32);
                self.broken.push(part);
            }
            (Some(place), false) => {
                self.broken.swap_remove(place as usize);
                self.broken.get(place as usize).into_iter().for_each(|&moved| self.places[moved] = Some(place));
                self.places[part] = None;
            }
            _ => {}
        }
    }

    /// Whether each true atom is cleared, broken, or derived from such atoms by rules with no other true head.
    pub fn is_founded(&mut self, case: &Case) -> bool {
        self.ticks += case.cost() / 8;
        let is_given = |atom: Atom| {
            case.standings[case.part_of(atom)] == Standing::Cleared || self.places[case.part_of(atom)].is_some()
        };
        let mut waits: Vec<bool> =
            case.rules.atoms().map(|atom| self.values[atom.index()] && !is_given(atom)).collect();
        let counts = |literal: Literal| {
            self.values[literal.atom().index()] == literal.wants()
                && !(literal.is_positive() && waits[literal.atom().index()])
        };
        let may_found = |index: usize| self.lacks[index] <= 0 && self.true_heads[index] == 1;
        let lack_of = |index: usize| if may_found(index) { lack(&case.rules.get(index), counts) } else { i64::MAX };
        let mut lacks: Vec<i64> = (0..case.rules.len()).map(lack_of).collect();
        let mut firing: Vec<usize> = (0..lacks.len()).filter(|&index| lacks[index] <= 0).collect();
        while let Some(index) = firing.pop() {
            for head in case.rules.get(index).heads().filter(|head| std::mem::take(&mut waits[head.index()])) {
                for at in
                    self.occurrences[head.index()].iter().filter(|at| at.is_positive && may_found(at.rule as usize))
                {
                    let lack = &mut lacks[at.rule as usize];
                    let was_lacking = *lack > 0;
                    *lack -= at.gain.unwrap_or(0);
                    firing.extend((was_lacking && *lack <= 0).then_some(at.rule as usize));
                }
            }
        }
        !waits.contains(&true)
    }
}
