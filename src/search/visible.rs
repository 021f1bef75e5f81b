//! The atoms that tell models apart under projection, and those of which consequences are asked.

use super::{Projection, Settings};
use crate::program::Program;
use sseq_solver::Atom;

/// For the consequences if those are wanted, and else for the projection of the settings. They may repeat.
pub fn visible_atoms(program: &Program, settings: &Settings) -> Vec<Atom> {
    let is_projection = !settings.enumeration_of(program).is_consequences();
    let declared = program.projected.as_ref().filter(|_| !program.has_query);
    match (settings.projection, declared) {
        (None | Some(Projection::Declared | Projection::Either), Some(declared)) => declared.clone(),
        (Some(Projection::Declared), None) if is_projection => Vec::new(),
        _ if settings.show_all => program.rules.atoms().filter(|&atom| program.atoms.has_name(atom)).collect(),
        _ => {
            let shown = program.shown.iter().copied().chain(program.shown_terms.iter().map(|&(_, atom)| atom));
            let takes_all = settings.projects_private || !is_projection;
            shown.filter(|&atom| takes_all || !program.show_atom(atom).starts_with('_')).collect()
        }
    }
}
