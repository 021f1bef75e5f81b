//! The ground constraints of one statement, by the atoms that they read.

use crate::program::{Program, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};
use sseq_solver::{Atom, Groups};

/// So many atom occurrences of a statement are looked at.
const MOST_READ: usize = 1_000_000;

pub struct Instances {
    /// Each constraint, with the atoms in its body and behind the auxiliary ones there.
    read: Vec<(u32, FxHashSet<Atom>)>,
    /// Places among those.
    by_atom: FxHashMap<Atom, Vec<usize>>,
}

impl Instances {
    pub fn of(statement: StatementId, defining: &Groups<u32>, program: &Program) -> Self {
        let mut instances = Instances { read: Vec::new(), by_atom: FxHashMap::default() };
        let all = (0..).zip(program.rules.iter().zip(program.origins.iter()));
        let mut left = MOST_READ;
        for (index, _) in all.filter(|(_, (rule, origin))| origin.statement == statement && rule.is_constraint()) {
            let mut pending = vec![index];
            let mut read = FxHashSet::default();
            while let Some(rule) = pending.pop() {
                let body = program.rules.get(rule as usize).body.iter().map(|literal| literal.atom());
                let auxiliary = body.filter(|&atom| read.insert(atom) && program.atoms.is_auxiliary(atom));
                pending.extend(auxiliary.flat_map(|atom| &defining[atom.index()]));
            }
            let Some(rest) = left.checked_sub(read.len()) else { break };
            left = rest;
            read.iter().for_each(|&atom| instances.by_atom.entry(atom).or_default().push(instances.read.len()));
            instances.read.push((index, read));
        }
        instances
    }

    /// The one that reads all of `atoms`, and fewest others.
    pub fn reading(&self, atoms: &[Atom]) -> Option<u32> {
        let some = self.by_atom.get(atoms.first()?)?.iter().map(|&place| &self.read[place]);
        let all = some.filter(|(_, read)| atoms.iter().all(|atom| read.contains(atom)));
        all.min_by_key(|(rule, read)| (read.len(), *rule)).map(|&(rule, _)| rule)
    }

    /// The atoms that each of them reads.
    pub fn common(&self) -> impl Iterator<Item = Atom> {
        self.by_atom.iter().filter(|(_, places)| places.len() == self.read.len()).map(|(&atom, _)| atom)
    }
}
