//! Islands of a program that share no atom, facts aside. Their models combine freely, so each is solved on its own.

use super::{Model, Origin, Program};
use bitvec::vec::BitVec;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Groups, Literal, Rule, Rules};
use std::borrow::Cow;

/// The atom and the rule of the program for each of an island.
struct Numbering {
    atoms: Vec<Atom>,
    rules: Vec<u32>,
}

/// Some rules of a program, over atoms that are numbered anew.
pub struct Island<'a> {
    pub program: &'a Program,
    pub rules: Cow<'a, Rules>,
    /// None if the island is the whole.
    numbering: Option<Numbering>,
    /// The user's weak constraints, highest priority first.
    pub weak: Vec<Vec<(Literal, i64)>>,
    /// Places among the lazy constraints of the program.
    pub lazy: Vec<usize>,
}

impl<'a> Island<'a> {
    pub fn whole(program: &'a Program) -> Self {
        let weak = program.weak.iter().map(|level| level.terms.clone()).collect();
        Island {
            program,
            rules: Cow::Borrowed(&program.rules),
            numbering: None,
            weak,
            lazy: (0..program.lazy.len()).collect(),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.numbering.is_none()
    }

    pub fn global(&self, atom: Atom) -> Atom {
        self.numbering.as_ref().map_or(atom, |numbering| numbering.atoms[atom.index()])
    }

    fn global_rule(&self, rule: usize) -> u32 {
        self.numbering.as_ref().map_or(rule as u32, |numbering| numbering.rules[rule])
    }

    pub fn origin(&self, rule: usize) -> Origin {
        self.program.origins.get(self.global_rule(rule))
    }

    pub fn is_auxiliary(&self, atom: Atom) -> bool {
        self.program.atoms.is_auxiliary(self.global(atom))
    }

    /// The indices of the constraints that can be given up.
    pub fn constraints(&self) -> impl Iterator<Item = u32> {
        let can_be_given_up = |origin: Origin| !origin.is_structural() && !origin.is_folded();
        let is_soft = move |(index, rule): &(usize, Rule)| rule.is_constraint() && can_be_given_up(self.origin(*index));
        self.rules.iter().enumerate().filter(is_soft).map(|(index, _)| index as u32)
    }

    /// Whether it has constraints that cannot be given up only because their instances are not there.
    pub fn has_implicit_constraints(&self) -> bool {
        let is_folded = |index: usize| self.origin(index).is_folded();
        !self.lazy.is_empty() || self.program.has_folded_constraints && (0..self.rules.len()).any(is_folded)
    }

    /// Joins one model of each island to a model of `program`.
    pub fn combine<'m>(program: &Program, models: impl Iterator<Item = (&'m Island<'m>, &'m Model)>) -> Model {
        let mut whole = Model { here: BitVec::repeat(false, program.rules.atom_count()), ..Model::default() };
        for (island, model) in models {
            debug_assert_eq!(model.here.len(), island.rules.atom_count());
            model.here.iter_ones().for_each(|atom| whole.here.set(island.global(Atom(atom as u32)).index(), true));
            whole.believed.extend(model.believed.iter().map(|&atom| island.global(atom)));
            whole.violated.extend(model.violated.iter().map(|&rule| island.global_rule(rule as usize)));
        }
        whole.believed.sort_unstable();
        whole.violated.sort_unstable();
        whole
    }

    /// Splits a program. Islands of fewer than `least` atom occurrences are put together, as the first, with all facts.
    /// With `open_world`, an atom without rules can be believed, and so ties together the rules that mention it.
    pub fn split(program: &'a Program, least: usize, open_world: bool) -> Vec<Island<'a>> {
        let rules = &program.rules;
        // Numbers tie atoms together that no rule does.
        if !rules.differences().is_empty() {
            return vec![Island::whole(program)];
        }
        let mut facts = FxHashMap::default();
        let mut links = vec![open_world; rules.atom_count()];
        for (index, rule) in rules.iter().enumerate() {
            if rule.is_fact() {
                facts.insert(rule.head[0].atom(), index as u32);
            } else {
                rule.heads().for_each(|atom| links[atom.index()] = true);
            }
        }
        if open_world {
            facts.keys().for_each(|atom| links[atom.index()] = false);
        }
        let mut classes = UnionFind::<u32>::new(rules.atom_count());
        let linked = |rule: Rule<'a>| {
            rule.head.iter().chain(rule.body).map(|literal| literal.atom().0).filter(|&atom| links[atom as usize])
        };
        for rule in rules.iter() {
            let mut atoms = linked(rule);
            let Some(first) = atoms.next() else { continue };
            for atom in atoms {
                classes.union(first, atom);
            }
        }
        let lazy_atoms =
            |place: usize| program.lazy[place].atoms().map(|atom| atom.0).filter(|&atom| links[atom as usize]);
        for place in 0..program.lazy.len() {
            _ = lazy_atoms(place).reduce(|first, atom| {
                classes.union(first, atom);
                first
            });
        }
        let classes = classes.into_labeling();
        let class_of = |rule: Rule<'a>| linked(rule).next().map(|atom| classes[atom as usize] as usize);
        let mut sizes = vec![0; rules.atom_count()];
        for rule in rules.iter() {
            if let Some(class) = class_of(rule) {
                sizes[class] += rule.head.len() + rule.body.len();
            }
        }
        let mut large: Vec<usize> = (0..sizes.len()).filter(|&class| sizes[class] >= least.max(1)).collect();
        large.sort_by_key(|&class| sizes[class]);
        let is_beside = |rule: Rule<'a>| rule.is_fact() || class_of(rule) == large.first().copied();
        if large.len() <= 1 && rules.iter().all(is_beside) {
            return vec![Island::whole(program)];
        }
        let mut places = vec![0; rules.atom_count()];
        large.iter().zip(1..).for_each(|(&class, place)| places[class] = place);
        let members = Groups::new(
            large.len() + 1,
            rules.iter().zip(0..).map(|(rule, index)| (class_of(rule).map_or(0, |class| places[class]), index)),
        );
        let mut local = vec![None; rules.atom_count()];
        let mut islands: Vec<Island> =
            members.iter().map(|members| Island::extract(program, members, &facts, &links, &mut local)).collect();
        for place in 0..program.lazy.len() {
            islands[lazy_atoms(place).next().map_or(0, |atom| places[classes[atom as usize] as usize])]
                .lazy
                .push(place);
        }
        for (level, weak) in program.weak.iter().enumerate() {
            for &(literal, weight) in weak.terms.iter().filter(|(literal, _)| links[literal.atom().index()]) {
                let island = &mut islands[places[classes[literal.atom().index()] as usize]];
                if let Some(atom) = local[literal.atom().index()] {
                    island.weak[level].push((atom.with(literal.sign()), weight));
                }
            }
        }
        islands
    }

    /// `local` keeps the new numbers of the atoms in `links`. The others are shared, so each island has its own copy.
    fn extract(
        program: &'a Program,
        members: &[u32],
        facts: &FxHashMap<Atom, u32>,
        links: &[bool],
        local: &mut [Option<Atom>],
    ) -> Self {
        let mut rules = Rules::default();
        let mut atoms = Vec::new();
        let mut indices = Vec::new();
        let mut literals = Vec::new();
        for &index in members {
            let rule = program.rules.get(index as usize);
            literals.clear();
            for literal in rule.head.iter().chain(rule.body) {
                let atom = *local[literal.atom().index()].get_or_insert_with(|| {
                    atoms.push(literal.atom());
                    rules.new_atom()
                });
                literals.push(atom.with(literal.sign()));
            }
            let (head, body) = literals.split_at(rule.head.len());
            rules.push(Rule { head, body, ..rule });
            indices.push(index);
        }
        for (own, atom) in rules.atoms().zip(&atoms).filter(|(_, atom)| !links[atom.index()]) {
            local[atom.index()] = None;
            if let Some(&fact) = facts.get(atom) {
                rules.push(Rule::basic(&[own.positive()], &[]));
                indices.push(fact);
            }
        }
        Island {
            program,
            rules: Cow::Owned(rules),
            numbering: Some(Numbering { atoms, rules: indices }),
            weak: vec![Vec::new(); program.weak.len()],
            lazy: Vec::new(),
        }
    }
}
