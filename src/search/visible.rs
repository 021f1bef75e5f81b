//! The atoms that tell models apart under projection, and those of which consequences are asked.

use super::{Projection, Settings};
use crate::program::Program;
use rustc_hash::FxHashSet;
use sseq_solver::Atom;

/// For the consequences if those are wanted, and else for the projection of the settings. They may repeat.
pub fn visible_atoms(program: &Program, settings: &Settings) -> Vec<Atom> {
    let is_projection = !settings.enumeration_of(program).is_consequences();
    let terms = || program.shown_terms.iter().map(|(term, atom)| (atom, Some(*term)));
    let shown = || program.shown.iter().map(|atom| (atom, None)).chain(terms());
    let declared = program.projected.as_ref().filter(|_| !program.has_query);
    match (settings.projection, declared) {
        (None | Some(Projection::Declared | Projection::Either), Some(declared)) if is_projection => declared.clone(),
        (None | Some(Projection::Declared | Projection::Either), Some(declared)) => {
            let facts: FxHashSet<Atom> =
                program.rules.iter().filter(|rule| rule.is_fact()).flat_map(|rule| rule.heads()).collect();
            declared.iter().chain(shown().map(|(atom, _)| atom).filter(|atom| facts.contains(atom))).copied().collect()
        }
        (Some(Projection::Declared), None) if is_projection => Vec::new(),
        _ if settings.show_all => program.rules.atoms().filter(|&atom| program.atoms.has_name(atom)).collect(),
        _ => {
            let takes_all = settings.projects_private || !is_projection;
            let name =
                |atom, term: Option<_>| term.map_or_else(|| program.show_atom(atom), |term| program.symbols.show(term));
            shown()
                .filter(|&(&atom, term)| takes_all || !name(atom, term).starts_with('_'))
                .map(|(&atom, _)| atom)
                .collect()
        }
    }
}
