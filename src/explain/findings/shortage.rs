//! A proof by counting, in words: which statements ask for how much, and which leave room for how much.

use crate::explain::search::Conflict;
use crate::explain::search::ConflictSearch;
use crate::output::Instance;
use crate::program::{Origin, Program, StatementId};
use rustc_hash::FxHashMap;
use serde::Serialize;
use sseq_solver::{Atom, Groups, Kind, Lit};
use std::collections::BTreeMap;

/// Whole multipliers are sought with the commonest one of the limits at each of these.
const SCALES: std::ops::RangeInclusive<i128> = 1..=12;

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Shortage {
    pub needed: i128,
    pub room: i128,
    pub demands: Vec<Share>,
    pub limits: Vec<Share>,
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
}

/// An inequality over the user's atoms: the weights of the true ones add up to at least `bound`.
struct Inequality {
    terms: Vec<(Lit, i128)>,
    /// Above 0 the row is a demand, and below 0 a limit.
    bound: i128,
    multiplier: i128,
    statement: Option<StatementId>,
}

/// What the rows demand together, and what their terms can give. None on an overflow.
fn totals(rows: &[Inequality], multipliers: &[i128]) -> Option<(i128, i128)> {
    let (mut needed, mut room, mut weights) = (0i128, 0i128, FxHashMap::<Lit, i128>::default());
    for (row, &multiplier) in rows.iter().zip(multipliers) {
        let side = if row.bound > 0 { &mut needed } else { &mut room };
        *side = side.checked_add(multiplier.checked_mul(row.bound.abs())?)?;
        for &(lit, weight) in &row.terms {
            let sum = weights.entry(lit).or_default();
            *sum = sum.checked_add(multiplier.checked_mul(weight)?)?;
        }
    }
    Some((needed, weights.values().try_fold(room, |room, &weight| room.checked_add(weight.max(0)))?))
}

/// Small multipliers under which the rows still clash. Those of the proof are rounded, or only those of its limits are,
/// and each demand is then taken as often as the limits on its atoms allow.
fn whole_multipliers(rows: &[Inequality]) -> Option<Vec<i128>> {
    let mut of_limits: Vec<i128> = rows.iter().filter(|row| row.bound < 0).map(|row| row.multiplier).collect();
    of_limits.sort_unstable();
    let unit = *of_limits.get(of_limits.len() / 2)? as f64;
    let rounded = |scale: i128| {
        rows.iter().map(|row| (row.multiplier as f64 / unit * scale as f64).round() as i128).collect::<Vec<_>>()
    };
    let fitted = |mut multipliers: Vec<i128>| {
        let mut left: FxHashMap<Lit, i128> = FxHashMap::default();
        for (row, multiplier) in rows.iter().zip(&multipliers).filter(|(row, _)| row.bound <= 0) {
            row.terms
                .iter()
                .for_each(|&(lit, weight)| *left.entry(lit).or_default() -= weight.saturating_mul(*multiplier));
        }
        for (row, multiplier) in rows.iter().zip(&mut multipliers).filter(|(row, _)| row.bound > 0) {
            let allowed = row
                .terms
                .iter()
                .filter(|&&(_, weight)| weight > 0)
                .map(|(lit, weight)| left.get(lit).unwrap_or(&0) / weight);
            *multiplier = allowed.min().unwrap_or(0).max(0);
            row.terms
                .iter()
                .for_each(|&(lit, weight)| *left.entry(lit).or_default() -= weight.saturating_mul(*multiplier));
        }
        multipliers
    };
    let ones = vec![1; rows.len()];
    let scaled = SCALES.chain([100, 10_000]).flat_map(|scale| [rounded(scale), fitted(rounded(scale))]);
    let clashes = |multipliers: &Vec<i128>| totals(rows, multipliers).is_some_and(|(needed, room)| needed > room);
    [ones.clone(), fitted(ones)].into_iter().chain(scaled).find(clashes)
}

/// What the atoms have in common, as in `at(_,a,1)`.
fn pattern(atoms: &[Atom], program: &Program) -> String {
    let mut by_predicate: BTreeMap<u32, Vec<Atom>> = BTreeMap::new();
    atoms.iter().for_each(|&atom| by_predicate.entry(program.atoms.predicate_id(atom)).or_default().push(atom));
    let common = |atoms: &Vec<Atom>| {
        let (first, signature) = (program.atoms.args(atoms[0]), program.atoms.predicate(atoms[0]).signature);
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

pub fn find(search: &ConflictSearch, conflict: &Conflict, defining: &Groups<u32>) -> Option<Shortage> {
    let program = search.program;
    let (count, statements, mut atoms) = search.count(conflict)?;
    // Of the atoms that one variable stands for, the user thinks of the one that is shown or chosen.
    let shown: rustc_hash::FxHashSet<&Atom> = program.shown.iter().collect();
    let is_chosen =
        |atom: Atom| defining[atom.index()].iter().any(|&rule| program.rules.get(rule as usize).kind == Kind::Choice);
    atoms.retain(|&(atom, _)| !program.atoms.is_auxiliary(atom));
    atoms.sort_by_key(|&(atom, _)| (is_chosen(atom), shown.contains(&atom), std::cmp::Reverse(atom)));
    let mut names: FxHashMap<Lit, Atom> = FxHashMap::default();
    for (atom, lit) in atoms {
        names.remove(&!lit);
        names.insert(lit, atom);
    }
    let row = |counted: &sseq_solver::CountedRow| {
        let is_upright = |lit: Lit| names.contains_key(&lit) || !names.contains_key(&!lit) && lit.is_positive();
        let upright = |&(lit, weight): &(Lit, i64)| {
            if is_upright(lit) { (lit, i128::from(weight)) } else { (!lit, -i128::from(weight)) }
        };
        let terms: Vec<(Lit, i128)> = counted.terms.iter().map(upright).collect();
        let bound = i128::from(counted.bound) + terms.iter().map(|&(_, weight)| weight.min(0)).sum::<i128>();
        let defined_by = || {
            Some(
                program
                    .origins
                    .get(*defining[terms.iter().find_map(|(lit, _)| names.get(lit))?.index()].first()?)
                    .statement,
            )
        };
        let statement =
            counted.premises.iter().filter_map(|premise| statements.get(premise)).max().copied().or_else(defined_by);
        Inequality { bound, multiplier: counted.multiplier, statement, terms }
    };
    let rows: Vec<Inequality> = count.rows.iter().map(row).collect();
    let multipliers = whole_multipliers(&rows)?;
    let (needed, room) = totals(&rows, &multipliers)?;
    let side = |sign: i128| {
        let mut members: BTreeMap<StatementId, Vec<(Vec<Atom>, i128)>> = BTreeMap::new();
        for (row, &multiplier) in
            rows.iter().zip(&multipliers).filter(|&(row, &multiplier)| row.bound * sign * multiplier > 0)
        {
            let mut atoms: Vec<Atom> = row
                .terms
                .iter()
                .filter(|&&(_, weight)| weight * sign > 0)
                .filter_map(|(lit, _)| names.get(lit).copied())
                .collect();
            atoms.sort_unstable();
            row.statement
                .into_iter()
                .for_each(|of| members.entry(of).or_default().push((atoms.clone(), multiplier * row.bound.abs())));
        }
        let share = |(statement, mut members): (StatementId, Vec<(Vec<Atom>, i128)>)| {
            members.sort();
            Share {
                instance: Instance::new(program, Origin::of(statement)),
                total: members.iter().map(|&(_, amount)| amount).sum(),
                members: members.into_iter().map(|(atoms, amount)| (pattern(&atoms, program), amount)).collect(),
            }
        };
        members.into_iter().map(share).collect::<Vec<_>>()
    };
    Some(Shortage { needed, room, demands: side(1), limits: side(-1) }).filter(|shortage| !shortage.demands.is_empty())
}
