//! What the grounding for an explanation can do without: the instances of large constraints that one proof has not used.

use super::advice::Adviser;
use crate::ground::{Economy, Mode};
use crate::input::Input;
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::lazy::{Instances, Wanted};
use crate::program::{Island, Program};
use crate::search::UsedInstances;
use sseq_solver::{Budget, Outcome};
use std::sync::Arc;

/// `program` is what `input` has given with the utmost economy, and has no answer set.
pub(super) fn for_one_conflict(
    mut program: Program,
    input: &mut Input,
    adviser: &Adviser,
    monitor: &Monitor,
) -> Result<Economy, Stop> {
    let economy = Economy { bounds_sums: program.has_bounded_sums, defers: false, ..Economy::utmost() };
    // A folded constraint cannot say which of its instances matter. A lazy one can, but may take far longer to refute.
    let mut patience = u64::MAX;
    if program.has_folded_constraints {
        program = input
            .ground_sparing(Mode::Stable, Economy { prefers_lazy: true, ..Economy::utmost() }, monitor)?
            .into_program();
        monitor.enter(Phase::Explaining);
        patience = adviser.tuning.longest_pass;
    }
    if program.lazy.is_empty() {
        return Ok(economy);
    }
    let used = UsedInstances::default();
    let mut engine = adviser.engines.noting_instances(&Island::whole(&program), &[], Some(used.clone()));
    while engine.solve(&[], Budget::ticks(adviser.tuning.glance_ticks)) == Outcome::Unknown {
        monitor.check()?;
        if engine.ticks() > patience || used.count() > adviser.tuning.most_used_instances {
            return Ok(economy);
        }
    }
    let mut wanted: Wanted = program.lazy.iter().map(|constraint| (constraint.key, Instances::default())).collect();
    program.want(used.take(), &mut wanted);
    Ok(Economy { defers: true, wanted: Arc::new(wanted), ..economy })
}
