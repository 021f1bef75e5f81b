//! The command line, for a host that runs scripts.

use super::{Host, Steps};
use crate::cli::{self, Scripting};
use crate::clingo::Options;
use crate::session::Session;
use std::ffi::OsString;
use std::sync::Arc;

/// A host that can also hand a whole run to the function `main` of a script.
pub trait MainHost: Host {
    fn has_main(&self) -> bool;

    fn main(&self, steps: Steps) -> Result<(), String>;
}

impl<H: MainHost> Scripting for H {
    fn has_main(&self) -> bool {
        MainHost::has_main(self)
    }

    fn main(&self, session: Session, options: &Options) -> Result<(), String> {
        MainHost::main(self, Steps::around(session, options.clone()))
    }
}

/// Runs a command line, whose first word is the name of the command, and exits.
pub fn run_command(words: Vec<OsString>, host: Option<impl MainHost + 'static>) -> ! {
    cli::run(words, host.map(|host| Arc::new(host) as Arc<dyn Scripting>))
}
