//! `#heuristic`, and the defaults of `--dom-mod`, as domain rules of the engine.

use crate::program::{Heuristic, MODIFIERS, Program, strong_components};
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, DomainRule, Engine, Hold, Lit, Literal, Modifier};

/// What is said of whole kinds of atoms, before the program has its say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Defaults {
    /// A place in `Defaults::MODIFIERS`.
    pub modifier: usize,
    /// A bit for each of `Defaults::KINDS`. With none, all atoms are meant.
    pub kinds: u32,
}

impl Defaults {
    pub const MODIFIERS: [&str; 8] = ["no", "level", "pos", "true", "neg", "false", "init", "factor"];
    pub const KINDS: [&str; 5] = ["scc", "hcc", "disj", "opt", "show"];

    fn settings(self) -> &'static [(Modifier, i64)] {
        match Self::MODIFIERS[self.modifier] {
            "level" => &[(Modifier::Level, 1)],
            "pos" => &[(Modifier::Sign, 1)],
            "true" => &[(Modifier::Level, 1), (Modifier::Sign, 1)],
            "neg" => &[(Modifier::Sign, -1)],
            "false" => &[(Modifier::Level, 1), (Modifier::Sign, -1)],
            "init" => &[(Modifier::Init, 100)],
            "factor" => &[(Modifier::Factor, 2)],
            _ => &[],
        }
    }

    /// The literals that are meant, over the atoms from `first` on.
    fn literals(self, program: &Program, first: usize) -> Vec<Literal> {
        let has =
            |kind: &str| Self::KINDS.iter().zip(0..).any(|(&name, bit)| name == kind && self.kinds >> bit & 1 == 1);
        let mut atoms = Vec::<Atom>::new();
        let disjunctions = program.rules.iter().filter(|rule| rule.head.len() > 1);
        if self.modifier == 0 {
            return Vec::new();
        } else if self.kinds == 0 {
            atoms.extend(program.rules.atoms().skip(first).filter(|&atom| !program.atoms.is_auxiliary(atom)));
        }
        if has("show") {
            atoms.extend(program.shown.iter().copied().chain(program.shown_terms.iter().map(|&(_, atom)| atom)));
        }
        if has("disj") {
            atoms.extend(disjunctions.clone().flat_map(|rule| rule.heads()));
        }
        if has("scc") || has("hcc") {
            let edges = program.rules.iter().flat_map(|rule| {
                rule.heads().flat_map(move |head| rule.positive_body().map(move |atom| (head.0, atom.0)))
            });
            let loops = strong_components(program.rules.atom_count(), edges);
            let mut with_head_cycle = FxHashSet::default();
            for rule in disjunctions {
                let mut seen = FxHashSet::default();
                with_head_cycle.extend(rule.heads().map(|atom| loops.of[atom.index()]).filter(|&of| !seen.insert(of)));
            }
            let meant = (0..)
                .zip(loops.members.iter())
                .filter(|(of, members)| members.len() > 1 && (has("scc") || with_head_cycle.contains(of)));
            atoms.extend(meant.flat_map(|(_, members)| members).map(|&member| Atom(member)));
        }
        let weak = program.weak.iter().filter(|_| has("opt")).flat_map(|level| &level.terms);
        let costly = weak.map(|&(literal, weight)| if weight < 0 { literal.negated() } else { literal });
        atoms.into_iter().map(Atom::positive).chain(costly).filter(|literal| literal.atom().index() >= first).collect()
    }
}

/// How many atoms and `#heuristic` instances an engine has been steered by.
#[derive(Default)]
pub struct Cursor {
    atoms: usize,
    instances: usize,
    /// The literal by which each atom is steered, and the variables that are taken by those.
    handles: FxHashMap<Atom, Lit>,
    taken: FxHashSet<usize>,
}

impl Cursor {
    /// Atoms that share a variable may be steered in different ways, so all but the first get a copy of it.
    fn handle(&mut self, literal: Literal, engine: &mut Engine) -> Lit {
        let handle = self.handles.entry(literal.atom()).or_insert_with(|| {
            let shared = engine.lit(literal.atom().positive());
            if engine.is_fixed(shared) || engine.is_fixed(!shared) || self.taken.insert(shared.variable()) {
                return shared;
            }
            let copy = engine.new_lit();
            engine.add_clause(&[!copy, shared]);
            engine.add_clause(&[copy, !shared]);
            copy
        });
        handle.when(literal.wants())
    }
}

fn settings(heuristic: &Heuristic) -> Vec<(Modifier, i64)> {
    match MODIFIERS[heuristic.modifier] {
        "level" => vec![(Modifier::Level, heuristic.value)],
        "sign" => vec![(Modifier::Sign, heuristic.value)],
        "factor" => vec![(Modifier::Factor, heuristic.value)],
        "init" => vec![(Modifier::Init, heuristic.value)],
        truth => vec![(Modifier::Level, heuristic.value), (Modifier::Sign, if truth == "true" { 1 } else { -1 })],
    }
}

/// Follows the domain heuristic if there are `defaults`, and decides atoms to the truth `sign` where that says nothing.
pub(super) fn steer(
    engine: &mut Engine,
    program: &Program,
    defaults: Option<Defaults>,
    sign: Option<bool>,
    cursor: &mut Cursor,
) {
    let first_atom = std::mem::replace(&mut cursor.atoms, program.rules.atom_count());
    let first_instance = std::mem::replace(&mut cursor.instances, program.heuristics.len());
    if let Some(sign) = sign {
        let named = program.rules.atoms().skip(first_atom).filter(|&atom| program.atoms.has_name(atom));
        named.for_each(|atom| engine.set_phase(engine.lit(atom.positive()).when(sign), Hold::Always));
    }
    let Some(defaults) = defaults else { return };
    let mut apply = |engine: &mut Engine, literal, settings: &[(Modifier, i64)], priority: i64, condition| {
        let lit = cursor.handle(literal, engine);
        for &(modifier, value) in settings {
            let value = value.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
            let priority = priority.clamp(0, u32::MAX.into()) as u32;
            engine.add_domain_rule(DomainRule { lit, modifier, value, priority, condition });
        }
    };
    for literal in defaults.literals(program, first_atom) {
        apply(engine, literal, defaults.settings(), 0, Lit::TRUE);
    }
    for heuristic in &program.heuristics[first_instance..] {
        let condition: Vec<Lit> = heuristic.condition.iter().map(|&literal| engine.lit(literal)).collect();
        let condition = engine.conjunction(&condition);
        apply(engine, heuristic.atom.positive(), &settings(heuristic), heuristic.priority, condition);
    }
}

/// The literals that are decided first and true, whatever else holds.
pub(super) fn preferred(engine: &Engine, program: &Program, defaults: Defaults) -> Vec<Lit> {
    // By atom and modifier, the priority and the value in force.
    let mut in_force: FxHashMap<(Atom, Modifier), (i64, i64)> = FxHashMap::default();
    for literal in defaults.literals(program, 0) {
        for &(modifier, value) in defaults.settings() {
            let is_mirrored = modifier == Modifier::Sign && !literal.wants();
            in_force.insert((literal.atom(), modifier), (0, if is_mirrored { -value } else { value }));
        }
    }
    let holds =
        |heuristic: &&Heuristic| heuristic.condition.iter().all(|&literal| engine.is_fixed(engine.lit(literal)));
    for heuristic in program.heuristics.iter().filter(holds) {
        for (modifier, value) in settings(heuristic) {
            let known = in_force.entry((heuristic.atom, modifier)).or_insert((heuristic.priority, value));
            if matches!(*known, (priority, _) if priority <= heuristic.priority) {
                *known = (heuristic.priority, value);
            }
        }
    }
    let value = |atom, modifier| in_force.get(&(atom, modifier)).map_or(0, |&(_, value)| value);
    let first =
        program.rules.atoms().filter(|&atom| value(atom, Modifier::Level) > 0 && value(atom, Modifier::Sign) != 0);
    let lits = first.map(|atom| engine.lit(atom.positive()).when(value(atom, Modifier::Sign) > 0));
    lits.filter(|&lit| !engine.is_fixed(lit) && !engine.is_fixed(!lit)).collect()
}
