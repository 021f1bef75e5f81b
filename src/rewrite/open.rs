//! Which atoms may have to be believed.
//!
//! A component is *safe* if it has an answer set whatever lies below it. It is *open* if it is not safe, or if one of
//! its rules has an open atom in its positive body. The paper's test, that there is no odd cycle, is not enough with
//! disjunction; two colours are.

use crate::program::{Components, Island};
use sseq_solver::{Atom, Groups, Kind, Rule};

#[derive(Debug, Default)]
pub struct Openness {
    /// By atom; empty if none is open.
    open: Vec<bool>,
    /// The atoms of each open component that can be believed, lowest component first.
    pub levels: Groups<Atom>,
    /// For each level, the rules of its component.
    pub rules: Groups<u32>,
}

impl Openness {
    pub fn is_open(&self, atom: Atom) -> bool {
        self.open.get(atom.index()) == Some(&true)
    }

    pub fn is_closed(&self) -> bool {
        !self.open.contains(&true)
    }

    /// Every atom is open, all on one level.
    pub fn everything(island: &Island) -> Self {
        Openness::on_one_level(island, vec![true; island.rules.atom_count()])
    }

    /// Every atom in a head is open, all on one level. Simplifying takes the others to be false, so a simplified
    /// program must not believe them. A gap that is minimal without them is minimal, since its subsets lack them too.
    pub fn heads(island: &Island) -> Self {
        let mut open = vec![false; island.rules.atom_count()];
        island.rules.iter().flat_map(|rule| rule.heads()).for_each(|atom| open[atom.index()] = true);
        Openness::on_one_level(island, open)
    }

    fn on_one_level(island: &Island, open: Vec<bool>) -> Self {
        let mut levels = Groups::default();
        levels.push(island.rules.atoms().filter(|&atom| open[atom.index()] && !island.is_auxiliary(atom)));
        Openness { open, levels, rules: Groups::default() }
    }

    pub fn by_components(island: &Island, shortcut: bool) -> Self {
        let components = Components::of_rules(&island.rules);
        let homes = island
            .rules
            .iter()
            .zip(0..)
            .filter_map(|(rule, index)| Some((components.of[rule.heads().next()?.index()] as usize, index)));
        let defining = Groups::new(components.members.keys(), homes);
        let mut openness = Openness { open: vec![false; island.rules.atom_count()], ..Openness::default() };
        let mut colours = Colours { parents: island.rules.atoms().map(|atom| (atom, false)).collect() };
        let mut levels = Vec::new();
        for (component, members) in components.members.iter().enumerate() {
            let rules = defining[component].iter().map(|&index| island.rules.get(index as usize));
            let is_inside = |atom: Atom| components.of[atom.index()] as usize == component;
            let inherits = || rules.clone().any(|rule| rule.positive_body().any(|atom| openness.is_open(atom)));
            if !shortcut || inherits() || !colours.is_safe(rules.clone(), is_inside) {
                members.iter().for_each(|&atom| openness.open[atom as usize] = true);
                let believable = members.iter().map(|&atom| Atom(atom)).find(|&atom| !island.is_auxiliary(atom));
                levels.extend(
                    believable.map(|atom| (island.program.atoms.predicate(island.global(atom)).rank, component)),
                );
            }
        }
        // Grounding may have cut a component in pieces. The ranks of the predicates keep those together.
        levels.sort_unstable();
        for (_, component) in levels {
            let mut atoms: Vec<Atom> = components.members[component].iter().map(|&atom| Atom(atom)).collect();
            atoms.sort_unstable();
            openness.levels.push(atoms.into_iter().filter(|&atom| !island.is_auxiliary(atom)));
            openness.rules.push(defining[component].iter().copied());
        }
        openness
    }
}

/// A forest of atoms, each with whether its colour differs from its parent's.
struct Colours {
    parents: Vec<(Atom, bool)>,
}

impl Colours {
    fn root(&mut self, mut atom: Atom) -> (Atom, bool) {
        let mut differs = false;
        while self.parents[atom.index()].0 != atom {
            let (parent, first) = self.parents[atom.index()];
            let (grandparent, second) = self.parents[parent.index()];
            self.parents[atom.index()] = (grandparent, first ^ second);
            atom = grandparent;
            differs = differs ^ first ^ second;
        }
        (atom, differs)
    }

    /// Returns false if the two atoms are already known to have the other relation.
    fn relate(&mut self, a: Atom, b: Atom, differ: bool) -> bool {
        let ((a, first), (b, second)) = (self.root(a), self.root(b));
        if a != b {
            self.parents[a.max(b).index()] = (a.min(b), first ^ second ^ differ);
        }
        a != b || first ^ second == differ
    }

    fn is_safe<'a>(&mut self, rules: impl Iterator<Item = Rule<'a>> + Clone, is_inside: impl Fn(Atom) -> bool) -> bool {
        let mut rules = rules.filter(|rule| rule.kind != Kind::Choice);
        let negates = |rule: Rule| rule.body.iter().any(|literal| !literal.is_positive() && is_inside(literal.atom()));
        !rules.clone().any(negates)
            || rules.all(|rule| {
                let head = rule.head[0].atom();
                let mut inside = rule.body.iter().filter(|literal| is_inside(literal.atom()));
                rule.head.len() <= 2
                    && rule.heads().skip(1).all(|other| self.relate(head, other, true))
                    && inside
                        .all(|literal| rule.heads().all(|head| self.relate(head, literal.atom(), !literal.wants())))
            })
    }
}
