//! A proof by counting, in words: which statements ask for how much, and which leave room for how much.

use super::argument::{self, ArgumentStep};
use super::instances::Instances;
use super::multipliers::{self, Inequality};
use crate::explain::search::{Conflict, ConflictSearch, CountScope, Counted};
use crate::output::Instance;
use crate::program::{Origin, Program, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use sseq_solver::{Atom, CountedRow, Groups, Kind, Lit};
use std::collections::{BTreeMap, BTreeSet};

/// So many instances of a share are spelt out.
const MOST_EXAMPLES: usize = 3;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Shortage {
    pub needed: i128,
    pub room: i128,
    pub demands: Vec<Share>,
    pub limits: Vec<Share>,
    /// The other statements that the count rests on.
    pub exclusions: Vec<Exclusion>,
    /// Whether some instances count several times, so that the numbers are multiples of the user's.
    #[serde(rename = "Weighted")]
    pub is_weighted: bool,
    /// The facts that its instances read.
    #[serde(skip)]
    pub given: Vec<ArgumentStep>,
}

/// A statement that has a part in a count without asking or allowing anything.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Exclusion {
    #[serde(flatten)]
    pub instance: Instance,
    /// The atoms that it helps to rule out.
    pub atoms: Vec<String>,
}

/// What the instances of one statement add to one side.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Share {
    #[serde(flatten)]
    pub instance: Instance,
    pub total: i128,
    /// Each a pattern of the atoms that one instance counts, with what it adds.
    pub members: Vec<(String, i128)>,
    /// The instances of the first members, as far as they are known.
    pub examples: Vec<Instance>,
}

/// What the atoms have in common, as in `at(_,a,1)`.
fn pattern(atoms: &[Atom], program: &Program) -> String {
    let mut by_predicate: BTreeMap<u32, Vec<Atom>> = BTreeMap::new();
    atoms.iter().for_each(|&atom| by_predicate.entry(program.atoms.predicate_id(atom)).or_default().push(atom));
    let common = |atoms: &Vec<Atom>| {
        let first = program.atoms.args(atoms[0]);
        let signature = program.atoms.predicate(atoms[0]).signature;
        let is_shared = |place: usize| atoms.iter().all(|&atom| program.atoms.args(atom)[place] == first[place]);
        if (0..first.len()).all(is_shared) || !(0..first.len()).any(is_shared) {
            return program.show_atom(atoms[0]) + if atoms.len() > 1 { " and others" } else { "" };
        }
        let argument =
            |place: usize| if is_shared(place) { program.symbols.show(first[place]) } else { "_".to_owned() };
        let arguments: Vec<String> = (0..first.len()).map(argument).collect();
        format!(
            "{}{}({})",
            if signature.negated { "-" } else { "" },
            program.symbols.names.text(signature.name),
            arguments.join(",")
        )
    };
    by_predicate.values().map(common).collect::<Vec<_>>().join(" or ")
}

/// Reads a proof by counting in the user's atoms and statements.
struct Reader<'a> {
    program: &'a Program,
    defining: &'a Groups<u32>,
    counted: &'a Counted,
    names: FxHashMap<Lit, Atom>,
    /// The atoms in the bodies of the instances that have been told so far.
    premises: BTreeSet<Atom>,
}

impl<'a> Reader<'a> {
    fn new(counted: &'a Counted, defining: &'a Groups<u32>, program: &'a Program) -> Self {
        // Of the atoms that one variable stands for, the user thinks of the one that is shown or chosen.
        let shown: FxHashSet<&Atom> = program.shown.iter().collect();
        let is_choice = |&rule: &u32| program.rules.get(rule as usize).kind == Kind::Choice;
        let is_chosen = |atom: Atom| defining[atom.index()].iter().any(is_choice);
        let mut atoms = counted.atoms.clone();
        atoms.retain(|&(atom, _)| !program.atoms.is_auxiliary(atom));
        atoms.sort_by_key(|&(atom, _)| (is_chosen(atom), shown.contains(&atom), std::cmp::Reverse(atom)));
        let mut names: FxHashMap<Lit, Atom> = FxHashMap::default();
        for (atom, lit) in atoms {
            names.remove(&!lit);
            names.insert(lit, atom);
        }
        Reader { program, defining, counted, names, premises: BTreeSet::new() }
    }

    fn inequality(&self, row: &CountedRow) -> Inequality {
        let is_upright =
            |lit: Lit| self.names.contains_key(&lit) || !self.names.contains_key(&!lit) && lit.is_positive();
        let upright = |&(lit, weight): &(Lit, i64)| {
            if is_upright(lit) { (lit, i128::from(weight)) } else { (!lit, -i128::from(weight)) }
        };
        let terms: Vec<(Lit, i128)> = row.terms.iter().map(upright).collect();
        let bound = i128::from(row.bound) + terms.iter().map(|&(_, weight)| weight.min(0)).sum::<i128>();
        Inequality { terms, bound, multiplier: row.multiplier }
    }

    fn statements_behind(&self, premise: Lit) -> impl Iterator<Item = StatementId> {
        self.counted.count.causes[&premise].iter().filter_map(|switch| self.counted.statements.get(switch).copied())
    }

    /// The statement that states a row. The other premises only say that some of its terms are false.
    fn owner(&self, row: &CountedRow) -> Option<StatementId> {
        let switched = row.premises.iter().filter_map(|premise| self.counted.statements.get(premise)).max().copied();
        let is_named = |lit: Lit| self.names.contains_key(&lit) || self.names.contains_key(&!lit);
        // The selector of a sum stands behind its terms.
        let selected = || self.statements_behind(*row.premises.iter().rfind(|&&lit| !is_named(lit))?).max();
        let defining = || {
            let atom = row.terms.iter().find_map(|&(lit, _)| self.names.get(&lit).or(self.names.get(&!lit)))?;
            Some(self.program.origins.get(*self.defining[atom.index()].first()?).statement)
        };
        switched.or_else(selected).or_else(defining)
    }

    /// For each list of atoms the instance that reads them, as far as there is one. Notes their bodies.
    fn trace<'m>(&mut self, statement: StatementId, members: impl Iterator<Item = &'m [Atom]>) -> Vec<u32> {
        let instances = Instances::of(statement, self.defining, self.program);
        let rules: Vec<u32> = members.map_while(|atoms| instances.reading(atoms)).collect();
        self.premises.extend(rules.iter().flat_map(|&rule| self.program.rules.get(rule as usize).positive_body()));
        if rules.is_empty() {
            self.premises.extend(instances.common());
        }
        rules
    }

    fn given(&self) -> Vec<ArgumentStep> {
        let is_fact = |&rule: &u32| self.program.rules.get(rule as usize).is_fact();
        let named = self.premises.iter().filter(|&&atom| !self.program.atoms.is_auxiliary(atom));
        let mut facts: Vec<u32> =
            named.filter_map(|atom| self.defining[atom.index()].iter().copied().find(is_fact)).collect();
        facts.sort_by_key(|&rule| (self.program.span(self.program.origins.get(rule).statement), rule));
        argument::steps(&facts, self.program)
    }

    /// `taken` has each row that counts, and how often. `sign` is 1 for the demands, and -1 for the limits.
    fn shares(&mut self, taken: &[(&CountedRow, &Inequality, i128)], sign: i128) -> Vec<Share> {
        let mut members: BTreeMap<StatementId, Vec<(Vec<Atom>, i128)>> = BTreeMap::new();
        for &(row, Inequality { terms, bound, .. }, multiplier) in
            taken.iter().filter(|(_, row, _)| row.bound * sign > 0)
        {
            let counted = terms.iter().filter(|&&(_, weight)| weight * sign > 0);
            let mut atoms: Vec<Atom> = counted.filter_map(|(lit, _)| self.names.get(lit).copied()).collect();
            atoms.sort_unstable();
            if let Some(owner) = self.owner(row) {
                members.entry(owner).or_default().push((atoms, multiplier * bound.abs()));
            }
        }
        let share = |(statement, mut members): (StatementId, Vec<(Vec<Atom>, i128)>)| {
            members.sort();
            let traced = self.trace(statement, members.iter().map(|(atoms, _)| &atoms[..]));
            let example = |&rule: &u32| Instance::new(self.program, self.program.origins.get(rule));
            Share {
                instance: Instance::new(self.program, Origin::of(statement)),
                total: members.iter().map(|&(_, amount)| amount).sum(),
                examples: traced.iter().take(MOST_EXAMPLES).map(example).collect(),
                members: members.iter().map(|(atoms, amount)| (pattern(atoms, self.program), *amount)).collect(),
            }
        };
        members.into_iter().map(share).collect()
    }

    fn exclusions(&mut self, taken: &[(&CountedRow, &Inequality, i128)]) -> Vec<Exclusion> {
        let owners: BTreeSet<StatementId> = taken.iter().filter_map(|(row, ..)| self.owner(row)).collect();
        let mut excluded: BTreeMap<StatementId, BTreeSet<Atom>> = BTreeMap::new();
        for &premise in taken.iter().flat_map(|(row, ..)| &row.premises) {
            for statement in self.statements_behind(premise).filter(|statement| !owners.contains(statement)) {
                excluded.entry(statement).or_default().extend(self.names.get(&!premise));
            }
        }
        let exclusion = |(statement, atoms): (StatementId, BTreeSet<Atom>)| {
            self.trace(statement, atoms.iter().map(std::slice::from_ref));
            Exclusion {
                instance: Instance::new(self.program, Origin::of(statement)),
                atoms: atoms.into_iter().map(|atom| self.program.show_atom(atom)).collect(),
            }
        };
        excluded.into_iter().map(exclusion).collect()
    }
}

impl Shortage {
    /// Whether each thing is counted once.
    fn is_plain(&self) -> bool {
        let has_repeats = |share: &Share| share.members.array_windows().any(|[first, second]| first.0 == second.0);
        !self.is_weighted && !self.limits.iter().any(has_repeats)
    }
}

/// With all instances of its statements, a count is mostly the one that the user would make. Where it is not, that of
/// the conflict alone is smaller, and may be.
pub fn find(search: &ConflictSearch, conflict: &Conflict, defining: &Groups<u32>) -> Option<Shortage> {
    let count = |scope| read(&search.count(conflict, scope)?, defining, search.program);
    let whole = count(CountScope::Statements)?;
    let narrow = (!whole.is_plain() && conflict.is_minimal).then(|| count(CountScope::Instances)).flatten();
    Some(narrow.filter(Shortage::is_plain).unwrap_or(whole))
}

fn read(counted: &Counted, defining: &Groups<u32>, program: &Program) -> Option<Shortage> {
    let mut reader = Reader::new(counted, defining, program);
    let rows: Vec<Inequality> = counted.count.rows.iter().map(|row| reader.inequality(row)).collect();
    let multipliers = multipliers::small(&rows)?;
    let (needed, room) = multipliers::totals(&rows, &multipliers)?;
    debug_assert!(needed > room);
    let all = counted.count.rows.iter().zip(&rows).zip(multipliers);
    let taken: Vec<_> =
        all.map(|((stated, row), times)| (stated, row, times)).filter(|&(.., times)| times > 0).collect();
    let shortage = Shortage {
        needed,
        room,
        demands: reader.shares(&taken, 1),
        limits: reader.shares(&taken, -1),
        exclusions: reader.exclusions(&taken),
        is_weighted: taken.iter().any(|&(_, row, times)| row.bound > 0 && times > 1),
        given: reader.given(),
    };
    // Rows that were pieced together from several statements can seem to set one against itself.
    let spans = |shares: &[Share]| Vec::from_iter(shares.iter().map(|share| share.instance.span));
    let is_muddled = spans(&shortage.demands) == spans(&shortage.limits) && !shortage.exclusions.is_empty();
    (!shortage.demands.is_empty() && !is_muddled).then_some(shortage)
}
