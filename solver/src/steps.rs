//! Programs that grow. Each step is translated on its own, over just the atoms that it mentions, so it costs what it
//! adds. The search keeps all that it has learnt.

use crate::engine::Engine;
use crate::lit::Lit;
use crate::rules::{Atom, Literal, Rule, Rules};
use crate::translate::{Interface, translate};
use rustc_hash::FxHashMap;

/// The rules of a step, over atoms that are numbered anew: first the new ones in their order, then the earlier ones.
struct Renumbered {
    rules: Rules,
    first_new: u32,
    earlier: Vec<Atom>,
    numbers: FxHashMap<Atom, Atom>,
}

impl Renumbered {
    fn atom(&mut self, atom: Atom) -> Atom {
        if atom.0 >= self.first_new {
            return Atom(atom.0 - self.first_new);
        }
        *self.numbers.entry(atom).or_insert_with(|| {
            self.earlier.push(atom);
            self.rules.new_atom()
        })
    }

    fn push(&mut self, rule: Rule, scratch: &mut Vec<Literal>) {
        scratch.clear();
        scratch.extend(rule.head.iter().chain(rule.body).map(|literal| self.atom(literal.atom()).with(literal.sign())));
        let (head, body) = scratch.split_at(rule.head.len());
        self.rules.push(Rule { head, body, ..rule });
    }
}

/// What a step adds to the rules so far.
pub struct Step<'a> {
    /// The whole program, of which the engine has the rules before `first_rule`.
    pub rules: &'a Rules,
    pub first_rule: usize,
    pub first_difference: usize,
    /// The new atoms that are left open. A rule with such a head must be idle, and is left out.
    pub externals: &'a [Atom],
    /// The externals of earlier steps that this one closes: from now on they hold only if its rules derive them.
    pub closed: &'a [Atom],
}

impl Engine {
    /// Adds a step. No other atom of an earlier step may be a head in it, and no positive loop may reach into one.
    pub fn extend(&mut self, step: Step) {
        self.add_rules(&step);
        self.add_differences_of(step.rules, step.first_difference);
    }

    fn add_rules(&mut self, step: &Step) {
        let cdcl = self.team.alone();
        if self.atoms.is_empty() && step.first_rule == 0 {
            let interface = Interface { given: Vec::new(), open: step.externals.to_vec() };
            self.atoms = translate(step.rules, |_| true, &interface, cdcl);
            return;
        }
        let new_atoms = step.rules.atom_count() - self.atoms.len();
        let mut local = Renumbered {
            rules: Rules::with_atoms(new_atoms),
            first_new: self.atoms.len() as u32,
            earlier: Vec::new(),
            numbers: FxHashMap::default(),
        };
        step.closed.iter().for_each(|&atom| _ = local.atom(atom));
        let closed = local.earlier.len();
        let mut scratch = Vec::new();
        step.rules.iter_from(step.first_rule).for_each(|rule| local.push(rule, &mut scratch));
        let open = step.externals.iter().map(|&atom| local.atom(atom)).collect();
        let mut interface = Interface { given: Vec::new(), open };
        for (at, atom) in local.earlier.iter().enumerate() {
            let (number, lit): (Atom, Lit) = (local.numbers[atom], self.atoms[atom.index()]);
            interface.given.push((number, lit));
            if at < closed || cdcl.trail.is_fixed(!lit) {
                continue;
            } else if cdcl.trail.is_fixed(lit) {
                local.rules.push(Rule::basic(&[number.positive()], &[]));
            } else {
                interface.open.push(number);
            }
        }
        self.atoms.extend_from_slice(&translate(&local.rules, |_| true, &interface, cdcl)[..new_atoms]);
    }
}
