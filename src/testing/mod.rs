//! What the seeded property tests share. Those stand beside their subjects, as `tests.rs`.
//!
//! `SSEQ_SEEDS` sets the number of seeds, `SSEQ_THREADS` the threads.

pub mod definitions;

use crate::driver;
use crate::input::Input;
use crate::monitor::Monitor;
use crate::output::Instance;
use crate::search::{Event, Settings};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

pub fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("SSEQ_SEEDS").map_or(default, |count| count.parse().unwrap())
}

/// A model by names. A violated constraint is `#LINE` in the gap.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Named {
    pub here: BTreeSet<String>,
    pub gap: BTreeSet<String>,
}

pub fn input(text: &str) -> Input {
    let mut input = Input::default();
    input.add_text("test.lp", text.into());
    input
}

/// Every technique on or off.
pub fn random_settings(rng: &mut Rng) -> Settings {
    let threads =
        std::env::var("SSEQ_THREADS").map_or(1 + usize::from(rng.u8(..16) == 0), |count| count.parse().unwrap());
    Settings {
        techniques: sseq_solver::Techniques::from_bits(rng.u32(..)),
        threads,
        check: true,
        ..Settings::default()
    }
}

/// The models with their costs, sorted. `label` names a violated instance.
pub fn solve_labelled(text: &str, settings: &Settings, label: fn(Instance) -> String) -> Vec<(Named, Vec<i64>)> {
    solve_input(input(text), settings, label)
}

pub fn solve_input(mut input: Input, settings: &Settings, label: fn(Instance) -> String) -> Vec<(Named, Vec<i64>)> {
    let mut models = Vec::new();
    let mut collect = |event: Event| {
        if let Event::Found(found) = event {
            let program = found.program;
            let model = found.model();
            let mut here = BTreeSet::new();
            model.for_each_shown(program, false, |atom| _ = here.insert(atom.to_owned()));
            let violated = model.violated.iter().map(|&rule| label(Instance::new(program, program.origins.get(rule))));
            let gap = model.beliefs(program).map(|atom| program.show_atom(atom)).chain(violated).collect();
            models.push((Named { here, gap }, model.costs(program)));
        }
        ControlFlow::Continue(())
    };
    if let Err(stop) = driver::run(&mut input, settings, &Monitor::default(), &mut collect) {
        panic!("{stop:?} on\n{}\nwith {settings:?}", input.files[0].text);
    }
    models.sort();
    models
}

pub fn solve(text: &str, settings: &Settings) -> Vec<Named> {
    solve_labelled(text, settings, |instance| format!("#{}", instance.line)).into_iter().map(|found| found.0).collect()
}
