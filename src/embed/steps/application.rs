//! A run that a host's own `main` steers, with the flags and the output of `sseq clingo`.

use super::{Flags, Steps};
use crate::clingo::{Format, HELP, Job, Options, Printer, write_ground};
use crate::embed::Failure;
use crate::formats::Reification;
use crate::ground::Mode;
use crate::search::{Event, Listener};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// It stands before and after the atoms of each model, for a host that prints those in its own way.
pub const MODEL_FENCE: &str = "\0";

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What has been printed, and not been taken by the host yet.
#[derive(Clone, Default)]
struct Page(Arc<Mutex<Vec<u8>>>);

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn written<T>(result: io::Result<T>) -> T {
    result.expect("writing to memory does not fail")
}

#[derive(Clone)]
struct SharedPrinter(Arc<Mutex<Printer<Page>>>);

impl Listener for SharedPrinter {
    fn hear(&mut self, event: Event) -> ControlFlow<()> {
        written(lock(&self.0).take(event));
        ControlFlow::Continue(())
    }
}

pub struct Application {
    options: Options,
    page: Page,
    /// None if nothing is solved.
    printer: Option<SharedPrinter>,
}

impl Application {
    /// `banner` names the program and its version. An error is its message.
    pub fn new(arguments: &[String], banner: String) -> Result<Self, String> {
        let mut options = Options::parse(arguments)?;
        options.banner = banner;
        options.model_fence = MODEL_FENCE;
        let page = Page::default();
        let printer = (options.job == Job::Solve).then(|| written(Printer::new(page.clone(), options.clone())));
        Ok(Application { options, page, printer: printer.map(|printer| SharedPrinter(Arc::new(Mutex::new(printer)))) })
    }

    pub fn files(&self) -> &[String] {
        &self.options.files
    }

    pub fn seconds_allowed(&self) -> Option<f64> {
        self.options.time_limit.map(|limit| limit.as_secs_f64())
    }

    /// The text on the flags, if that is all that is asked for.
    pub fn help(&self) -> Option<&'static str> {
        (self.options.job == Job::Help).then(|| &HELP[HELP.find("Input:").unwrap_or(0)..])
    }

    pub fn wants_version(&self) -> bool {
        self.options.job == Job::Version
    }

    pub fn flags(&self) -> Flags {
        Flags(self.options.clone())
    }

    /// Has the searches of `steps` printed, or else its ground program.
    pub fn attend(&self, steps: &mut Steps) {
        let format = self.options.format;
        let reification = self.options.reification;
        let mut page = self.page.clone();
        match &self.printer {
            Some(printer) => steps.session.listener = Some(Box::new(printer.clone())),
            None => {
                steps.session.writer =
                    Some(Box::new(move |program| written(write_ground(program, format, reification, &mut page))))
            }
        }
    }

    pub fn take_text(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *lock(&self.page.0))).into_owned()
    }

    /// Prints the summary, and returns clingo's exit status.
    pub fn finish(&self, is_stopped: bool) -> i32 {
        let last = self.printer.as_ref().map(|printer| written(lock(&printer.0).finish(is_stopped)));
        crate::clingo::exit_status(&last.unwrap_or_default(), is_stopped)
    }

    /// Prints the summary of a run that an error has ended.
    pub fn fail(&self) {
        self.printer.iter().for_each(|printer| written(lock(&printer.0).fail()));
    }
}

impl Steps {
    /// All that is ground so far as one program: in aspif, in smodels, or as facts with these options.
    pub fn export(&self, is_smodels: bool, reified: Option<(bool, bool)>) -> Result<Vec<u8>, Failure> {
        let mut input = self.session.snapshot(&[]);
        input.theory_policy = crate::program::TheoryPolicy::Write;
        let grounded = input.ground(Mode::Stable, &self.session.monitor);
        let mut program = grounded.map_err(|stop| Failure::new(stop, &input.sources))?.into_program();
        let (with_components, with_steps) = reified.unwrap_or_default();
        let format = match reified {
            Some(_) => Format::Reified,
            None if is_smodels => Format::Smodels,
            None => Format::Aspif,
        };
        let mut bytes = Vec::new();
        written(write_ground(&mut program, format, Reification { with_components, with_steps }, &mut bytes));
        Ok(bytes)
    }
}
