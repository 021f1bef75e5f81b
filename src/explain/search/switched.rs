//! An engine for a subprogram, in which each suspect is on, off, or left to a switch.

use super::subprogram::{Premise, Standing, Subprogram};
use crate::search::Engines;
use sseq_solver::{Atom, Engine, Kind, Lit, Literal, Rule, Rules};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Switch {
    On,
    Off,
    /// On where the switch of this number is.
    By(usize),
}

/// The atoms of the subprogram keep their numbers in `engine`.
pub(super) struct SwitchedEngine {
    pub engine: Engine,
    pub switches: Vec<Lit>,
}

impl SwitchedEngine {
    pub fn new(
        subprogram: &Subprogram,
        switches: usize,
        setting: impl Fn(Premise) -> Switch,
        engines: &Engines,
    ) -> Self {
        let setting = |premise: Premise| match subprogram.standings[premise] {
            Standing::Fixed | Standing::Idle => Switch::On,
            Standing::Suspect => setting(premise),
            Standing::Cleared => Switch::Off,
        };
        let mut writer = SwitchWriter::new(subprogram.rules.atom_count(), switches);
        subprogram.rules.differences().iter().for_each(|&edge| writer.out.add_difference(edge));
        subprogram.rules.atoms().for_each(|atom| writer.add_atom(atom, setting(subprogram.premise_of(atom))));
        subprogram.rules.iter().enumerate().for_each(|(index, rule)| writer.add_rule(rule, setting(index)));
        writer.close(subprogram.wanted);
        let mut engine = engines.for_rules(&writer.out);
        if subprogram.was_counted {
            engine.expect_counts();
        }
        SwitchedEngine {
            switches: (0..switches).map(|number| engine.lit(writer.switch(number).positive())).collect(),
            engine,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    /// The atom may have to be founded, so the bodies of its rules matter.
    Support,
    Nothing,
    /// It follows from facts by rules that are on. The grounder would have left it out of every body.
    Certain,
}

struct SwitchWriter {
    out: Rules,
    needs: Vec<Need>,
    body: Vec<Literal>,
}

impl SwitchWriter {
    fn new(atoms: usize, switches: usize) -> Self {
        let mut out = Rules::with_atoms(atoms + switches);
        out.atoms().skip(atoms).for_each(|switch| out.push(Rule::choice(&switch.positive(), &[])));
        SwitchWriter { out, needs: vec![Need::Support; atoms], body: Vec::new() }
    }

    fn switch(&self, number: usize) -> Atom {
        Atom((self.needs.len() + number) as u32)
    }

    fn add_atom(&mut self, atom: Atom, setting: Switch) {
        match setting {
            Switch::On => {}
            Switch::By(number) => self.out.push(Rule::choice(&atom.positive(), &[self.switch(number).negative()])),
            Switch::Off => self.needs[atom.index()] = Need::Nothing,
        }
    }

    fn add_rule(&mut self, rule: Rule, setting: Switch) {
        let has = |atom: Atom, need: Need| self.needs[atom.index()] == need;
        let may_support = rule.heads().any(|atom| has(atom, Need::Support));
        if setting == Switch::Off && !may_support || rule.heads().any(|atom| has(atom, Need::Certain)) {
            return;
        }
        self.body.clear();
        if rule.kind == Kind::Sum {
            if setting == Switch::On {
                return self.out.push(rule);
            }
            self.body.push(self.out.new_atom().positive());
            self.out.push(Rule { head: &self.body, ..rule });
        } else {
            for &literal in rule.body {
                match (has(literal.atom(), Need::Certain), literal.wants()) {
                    (true, true) => {}
                    (true, false) => return,
                    (false, _) => self.body.push(literal),
                }
            }
        }
        if let (Switch::On, [head], []) = (setting, rule.head, &self.body[..]) {
            self.needs[head.atom().index()] = Need::Certain;
            return self.out.push(Rule::basic(rule.head, &[]));
        } else if setting == Switch::On && may_support {
            return self.out.push(Rule::basic(rule.head, &self.body));
        } else if may_support {
            self.offer(rule.head);
        }
        self.body.extend(rule.heads().map(Atom::negative));
        match setting {
            Switch::Off => return,
            Switch::By(number) => self.body.push(self.switch(number).positive()),
            Switch::On => {}
        }
        self.out.push(Rule::basic(&[], &self.body));
    }

    /// Lets `body` found a head without forcing it.
    fn offer(&mut self, heads: &[Literal]) {
        if let [head] = heads {
            return self.out.push(Rule::choice(head, &self.body));
        }
        let none = self.out.new_atom();
        self.out.push(Rule::basic(&[none.positive()], &heads.iter().map(|head| head.negated()).collect::<Vec<_>>()));
        self.out.push(Rule::basic(heads, &[&self.body[..], &[none.negative()]].concat()));
    }

    fn close(&mut self, wanted: Option<Atom>) {
        for (atom, _) in self.out.atoms().zip(&self.needs).filter(|(_, need)| **need == Need::Nothing) {
            self.out.push(Rule::choice(&atom.positive(), &[]));
        }
        if let Some(atom) = wanted {
            self.out.push(Rule::basic(&[], &[atom.negative()]));
        }
    }
}
