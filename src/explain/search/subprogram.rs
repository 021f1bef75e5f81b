//! What is still under suspicion: a part of the program that has no model, with its atoms numbered anew.
//!
//! Its *premises* are its rules, each of which has to hold, and then its atoms, each of which has to be false or
//! founded. A rule that is cleared may still derive its head, but no longer has to. An atom that is cleared may be true
//! for no reason. So clearing a premise only ever adds models.

use crate::program::{Program, StatementId};
use crate::tuning::Tuning;
use sseq_solver::{Atom, Groups, Kind, Literal, Rule, Rules, Sign};
use std::borrow::Cow;

pub(super) type Premise = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// An auxiliary atom or its definition, which belong to the rules that use them.
    Fixed,
    Suspect,
    /// A rule that the conflict does not need, whatever else is cleared. It stays on, since it guides the search.
    Idle,
    Cleared,
}

#[derive(Clone)]
pub(super) struct Subprogram<'a> {
    pub program: &'a Program,
    pub rules: Cow<'a, Rules>,
    /// The atom of `--why-not`, which is taken to be true.
    pub wanted: Option<Atom>,
    /// For each premise.
    pub standings: Vec<Standing>,
    /// For each premise, the number of its rule or atom in the program.
    pub numbers: Vec<u32>,
    /// For each suspect, how many others the last traced proof used more often.
    pub ranks: Vec<u32>,
    /// The ticks of the last proof that the subprogram has no model.
    pub proof: u64,
    pub was_counted: bool,
}

fn standing(program: &Program, rule: Rule, index: usize) -> Standing {
    let is_auxiliary = |literal: &Literal| program.atoms.is_auxiliary(literal.atom());
    let is_definition = match (rule.head, rule.body) {
        ([head], _) => is_auxiliary(head),
        ([_, _], [goal]) => goal.sign() == Sign::NotNot && is_auxiliary(goal) && rule.head.iter().any(is_auxiliary),
        _ => program.origins.get(index as u32).is_structural(),
    };
    match rule.kind {
        Kind::Choice => Standing::Cleared,
        _ if is_definition => Standing::Fixed,
        _ => Standing::Suspect,
    }
}

impl<'a> Subprogram<'a> {
    pub fn whole(program: &'a Program, wanted: Option<Atom>) -> Self {
        let rules = &program.rules;
        let mut standings: Vec<Standing> =
            rules.iter().enumerate().map(|(index, rule)| standing(program, rule, index)).collect();
        let of_atom = |atom| if program.atoms.is_auxiliary(atom) { Standing::Fixed } else { Standing::Suspect };
        standings.extend(rules.atoms().map(of_atom));
        for rule in rules.iter().filter(|rule| rule.body.is_empty() && rule.head.len() == 1 && rule.bound == 0) {
            let always_founded = &mut standings[rules.len() + rule.head[0].atom().index()];
            if *always_founded == Standing::Suspect {
                *always_founded = Standing::Cleared;
            }
        }
        let numbers = (0..rules.len() as u32).chain(0..rules.atom_count() as u32).collect();
        Subprogram {
            program,
            rules: Cow::Borrowed(rules),
            wanted,
            ranks: vec![0; standings.len()],
            standings,
            numbers,
            proof: 0,
            was_counted: false,
        }
    }

    #[inline]
    pub fn premise_of(&self, atom: Atom) -> Premise {
        self.rules.len() + atom.index()
    }

    #[inline]
    pub fn atom_of(&self, premise: Premise) -> Option<Atom> {
        premise.checked_sub(self.rules.len()).map(|index| Atom(index as u32))
    }

    pub fn suspects(&self) -> impl Iterator<Item = Premise> + Clone {
        (0..self.standings.len()).filter(|&premise| self.standings[premise] == Standing::Suspect)
    }

    pub fn clear(&mut self, premise: Premise) {
        if self.standings[premise] != Standing::Fixed {
            self.standings[premise] = Standing::Cleared;
        }
    }

    /// The statement of a rule that is no fact.
    #[inline]
    pub fn statement(&self, premise: Premise) -> Option<StatementId> {
        let is_rule = premise < self.rules.len() && !self.rules.get(premise).is_fact();
        is_rule.then(|| self.program.origins.get(self.numbers[premise]).statement)
    }

    /// How many statements have a suspect rule that is no fact.
    pub fn statement_count(&self) -> u64 {
        let mut is_suspect = vec![false; self.program.statements.len()];
        let statements = self.suspects().filter_map(|premise| self.statement(premise));
        statements.filter(|&statement| !std::mem::replace(&mut is_suspect[statement.index()], true)).count() as u64
    }

    /// The ticks of loading the subprogram and proving it once.
    pub fn yardstick(&self) -> u64 {
        self.cost() + self.proof
    }

    pub fn allowance(&self, ticks: u64, proofs: u64) -> u64 {
        ticks.saturating_add(proofs.saturating_mul(self.yardstick()))
    }

    pub fn is_hard(&self, tuning: &Tuning) -> bool {
        self.proof >= tuning.hard_proof * self.cost()
    }

    /// The work of loading the subprogram into an engine, in ticks.
    pub fn cost(&self) -> u64 {
        2 * (self.rules.size() + self.standings.len()) as u64
    }

    /// Clears the suspects that `keeps` rejects, and leaves out what the others do not depend on.
    pub fn narrowed(&self, keeps: impl Fn(Premise) -> bool) -> Subprogram<'a> {
        let standing = |(premise, &standing): (Premise, &Standing)| match standing {
            Standing::Suspect if !keeps(premise) => Standing::Cleared,
            standing => standing,
        };
        let standings: Vec<Standing> = self.standings.iter().enumerate().map(standing).collect();
        let is_relevant = self.relevant(&standings);
        let premises = (0..standings.len()).filter(|&premise| is_relevant[premise]);
        let mut rules = Rules::default();
        let mut renamed = vec![Atom(0); self.rules.atom_count()];
        for atom in self.rules.atoms().filter(|&atom| is_relevant[self.premise_of(atom)]) {
            renamed[atom.index()] = rules.new_atom();
        }
        let mut literals = Vec::new();
        for rule in
            premises.clone().take_while(|&premise| premise < self.rules.len()).map(|premise| self.rules.get(premise))
        {
            literals.clear();
            literals.extend(rule.head.iter().chain(rule.body).map(|old| renamed[old.atom().index()].with(old.sign())));
            let (head, body) = literals.split_at(rule.head.len());
            rules.push(Rule { head, body, ..rule });
        }
        for edge in self.rules.differences().iter().filter(|edge| is_relevant[self.premise_of(edge.condition.atom())]) {
            rules.add_difference(edge.under(renamed[edge.condition.atom().index()].with(edge.condition.sign())));
        }
        Subprogram {
            program: self.program,
            rules: Cow::Owned(rules),
            wanted: self.wanted.map(|atom| renamed[atom.index()]),
            standings: premises.clone().map(|premise| standings[premise]).collect(),
            ranks: premises.clone().map(|premise| self.ranks[premise]).collect(),
            proof: self.proof,
            was_counted: self.was_counted,
            numbers: premises.map(|premise| self.numbers[premise]).collect(),
        }
    }

    /// Marks the suspect rules with their atoms, all that could found those, and the facts about any of them.
    fn relevant(&self, standings: &[Standing]) -> Vec<bool> {
        let mut is_relevant = vec![false; standings.len()];
        let mut pending: Vec<Atom> = Vec::new();
        let mut reach = |atom: Atom, pending: &mut Vec<Atom>| {
            if !std::mem::replace(&mut is_relevant[self.premise_of(atom)], true) {
                pending.push(atom);
            }
        };
        if let Some(atom) = self.wanted {
            reach(atom, &mut pending);
        }
        let mut taken = vec![false; self.rules.len()];
        let mut waiting = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            match standings[index] {
                Standing::Suspect if !rule.is_fact() => {
                    taken[index] = true;
                    rule.head.iter().chain(rule.body).for_each(|literal| reach(literal.atom(), &mut pending));
                }
                // A constraint that is fixed is about its first atom.
                Standing::Fixed if rule.is_constraint() => waiting.push((rule.body[0].atom().index(), index as u32)),
                standing => {
                    let needs_it = |&atom: &Atom| {
                        standing == Standing::Suspect || standings[self.premise_of(atom)] != Standing::Cleared
                    };
                    waiting.extend(rule.heads().filter(needs_it).map(|atom| (atom.index(), index as u32)));
                }
            }
        }
        let waiting = Groups::new(self.rules.atom_count(), waiting.iter().copied());
        while let Some(atom) = pending.pop() {
            for &index in &waiting[atom.index()] {
                if !std::mem::replace(&mut taken[index as usize], true) {
                    let rule = self.rules.get(index as usize);
                    rule.head.iter().chain(rule.body).for_each(|literal| reach(literal.atom(), &mut pending));
                }
            }
        }
        is_relevant[..taken.len()].copy_from_slice(&taken);
        is_relevant
    }
}
