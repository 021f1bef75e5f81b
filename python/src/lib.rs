//! `sseq._core`: symbols, sessions and their models. The package `sseq` puts clingo's interface on top of it.

mod application;
mod atoms;
mod backend;
mod command;
mod findings;
mod guest;
mod host;
mod model;
mod observed;
mod session;
mod shared;
mod supervisor;
mod symbol;
mod trees;
mod wishes;

use pyo3::prelude::*;

/// It counts, so that a run can be stopped before the system's memory is gone.
#[global_allocator]
static ALLOCATOR: sseq::cli::Allocator = sseq::cli::Allocator;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::application::Run;
    #[pymodule_export]
    use crate::atoms::Atoms;
    #[pymodule_export]
    use crate::backend::Backend;
    #[pymodule_export]
    use crate::command::run_command;
    #[pymodule_export]
    use crate::findings::{Problem, Solved, Witness};
    #[pymodule_export]
    use crate::guest::Seat;
    #[pymodule_export]
    use crate::model::{Assignment, Outcome};
    #[pymodule_export]
    use crate::session::Session;
    #[pymodule_export]
    use crate::symbol::{Symbol, function, number, parse, string, tuple};
    #[pymodule_export]
    use crate::trees::{Trees, Whereabouts};

    #[pymodule_export]
    use crate::supervisor::used_memory;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
