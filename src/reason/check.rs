//! `--check`: tests a model against the ground program, straight from the definition and with nothing of the search.
//!
//! *There* must satisfy the rules, the listed constraints must be the violated ones, and *here* must be a minimal model
//! of the reduct. That the gap is minimal is not tested: that would be as hard as the search itself.

use crate::program::{Model, Program};
use sseq_solver::{Atom, Kind, Rule};

pub fn check(program: &Program, model: &Model, closes_there: bool) -> Result<(), String> {
    for (rule, index) in program.rules.iter().zip(0..) {
        let fires_there = closes_there && rule.body_holds(|literal| model.holds_there(literal));
        let fires_here = rule.body_holds(|literal| model.holds_here(literal));
        let origin = program.origins.get(index);
        let is_met = match rule.kind {
            _ if origin.is_structural() => !fires_here,
            _ if rule.is_constraint() => (fires_there || fires_here) == model.violated.contains(&index),
            Kind::Choice => !fires_here || !model.holds_there(rule.head[0]) || model.holds_here(rule.head[0]),
            _ => {
                (!fires_there || rule.head.iter().any(|&head| model.holds_there(head)))
                    && (!fires_here || rule.heads().any(|atom| model.is_true(atom)))
            }
        };
        if !is_met {
            return Err(format!(
                "it is wrong about the statement at {}",
                program.sources.place(program.span(origin.statement))
            ));
        }
    }
    if let Some(constraint) = program.lazy.iter().find(|one| one.is_violated(|atom| model.holds_there(atom.positive())))
    {
        return Err(format!(
            "it is wrong about the statement at {}",
            program.sources.place(program.span(constraint.statement))
        ));
    }
    let holding = || program.rules.differences().iter().filter(|edge| model.holds_there(edge.condition));
    let values = if holding().next().is_some() { program.values(model) } else { Vec::new() };
    if holding().any(|edge| values[edge.to as usize] < values[edge.from as usize] + edge.least) {
        return Err("its values break a difference".to_owned());
    }
    match Reduct::new(program, model).needless_atom() {
        Some(atom) => Err(format!("{} is true without need", program.show_atom(atom))),
        None => Ok(()),
    }
}

/// A rule of the reduct, over the true atoms: a head is kept once the weights of the kept body atoms reach the bound.
struct ReductRule {
    heads: Vec<Atom>,
    body: Vec<(Atom, i64)>,
    /// The bound less the weights of the kept atoms.
    lacking: i64,
    kept_heads: usize,
}

/// A search for a smaller model of the reduct, by unit propagation and backtracking.
struct Reduct {
    implications: Vec<ReductRule>,
    in_bodies: Vec<Vec<(usize, i64)>>,
    in_heads: Vec<Vec<usize>>,
    true_atoms: Vec<Atom>,
    /// By atom: whether the smaller model keeps it, once that is decided.
    kept: Vec<Option<bool>>,
    kept_count: usize,
    trail: Vec<Atom>,
    queue: Vec<usize>,
}

impl Reduct {
    fn new(program: &Program, model: &Model) -> Self {
        let implication = |rule: Rule| {
            let weight = |at: usize| rule.weights.get(at).copied().unwrap_or(1);
            let held = rule.body.iter().enumerate().filter(|(_, literal)| model.holds_here(**literal));
            let given: i64 = held.clone().filter(|(_, literal)| !literal.is_positive()).map(|(at, _)| weight(at)).sum();
            let body = held
                .filter(|(_, literal)| literal.is_positive())
                .map(|(at, literal)| (literal.atom(), weight(at)))
                .collect();
            let bound = if rule.kind == Kind::Sum { rule.bound } else { rule.body.len() as i64 };
            ReductRule {
                heads: rule.heads().filter(|&atom| model.is_true(atom)).collect(),
                body,
                lacking: bound - given,
                kept_heads: 0,
            }
        };
        let matters = |rule: &Rule| {
            rule.heads().any(|atom| model.is_true(atom)) && rule.body_holds(|literal| model.holds_here(literal))
        };
        let implications: Vec<ReductRule> = program.rules.iter().filter(matters).map(implication).collect();
        let mut in_bodies = vec![Vec::new(); model.here.len()];
        let mut in_heads = vec![Vec::new(); model.here.len()];
        for (at, implication) in implications.iter().enumerate() {
            implication.body.iter().for_each(|&(atom, weight)| in_bodies[atom.index()].push((at, weight)));
            implication.heads.iter().for_each(|atom| in_heads[atom.index()].push(at));
        }
        let true_atoms = model.here.iter_ones().map(|atom| Atom(atom as u32)).collect();
        let queue = (0..implications.len()).collect();
        Reduct {
            implications,
            in_bodies,
            in_heads,
            true_atoms,
            kept: vec![None; model.here.len()],
            kept_count: 0,
            trail: vec![],
            queue,
        }
    }

    /// Counts an atom as kept (`step` 1), or takes that back (`step` -1).
    fn count(&mut self, atom: Atom, step: isize) {
        self.kept_count = self.kept_count.wrapping_add_signed(step);
        self.in_bodies[atom.index()]
            .iter()
            .for_each(|&(at, weight)| self.implications[at].lacking -= step as i64 * weight);
        for &at in &self.in_heads[atom.index()] {
            self.implications[at].kept_heads = self.implications[at].kept_heads.wrapping_add_signed(step);
        }
    }

    fn decide(&mut self, atom: Atom, keep: bool) {
        self.kept[atom.index()] = Some(keep);
        self.trail.push(atom);
        if keep {
            self.count(atom, 1);
            self.queue.extend(self.in_bodies[atom.index()].iter().map(|&(rule, ..)| rule));
        } else {
            self.queue.extend(&self.in_heads[atom.index()]);
        }
    }

    fn open_heads(&self, implication: &ReductRule) -> Vec<Atom> {
        implication.heads.iter().copied().filter(|head| self.kept[head.index()].is_none()).collect()
    }

    /// Returns false if the decisions allow no smaller model.
    fn propagate(&mut self) -> bool {
        while let Some(at) = self.queue.pop() {
            let implication = &self.implications[at];
            let is_fatal =
                |&&(atom, weight): &&(Atom, i64)| self.kept[atom.index()].is_none() && weight >= implication.lacking;
            match (implication.lacking <= 0, &self.open_heads(implication)[..]) {
                _ if implication.kept_heads > 0 => {}
                (true, []) => return false,
                (true, &[only]) => self.decide(only, true),
                (false, []) => implication
                    .body
                    .iter()
                    .find(is_fatal)
                    .copied()
                    .into_iter()
                    .for_each(|(atom, _)| self.decide(atom, false)),
                _ => {}
            }
        }
        self.kept_count < self.true_atoms.len()
    }

    /// A true atom that some smaller model lacks.
    fn needless_atom(&mut self) -> Option<Atom> {
        // For each guess, the length of the trail before it. A guess drops its atom; the second try keeps it.
        let mut guesses: Vec<usize> = Vec::new();
        loop {
            if self.propagate() {
                let unmet = self
                    .implications
                    .iter()
                    .filter(|implication| implication.lacking <= 0 && implication.kept_heads == 0);
                let busiest = unmet
                    .flat_map(|implication| self.open_heads(implication))
                    .max_by_key(|head| self.in_bodies[head.index()].len());
                let Some(atom) = busiest else {
                    return self.true_atoms.iter().copied().find(|atom| self.kept[atom.index()] != Some(true));
                };
                guesses.push(self.trail.len());
                self.decide(atom, false);
                continue;
            }
            self.queue.clear();
            let undone = self.trail.split_off(guesses.pop()?);
            for &atom in &undone {
                if self.kept[atom.index()].take() == Some(true) {
                    self.count(atom, -1);
                }
            }
            self.decide(undone[0], true);
        }
    }
}
