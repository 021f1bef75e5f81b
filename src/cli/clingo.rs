//! `sseq clingo`.

use super::{MONITOR, SCRIPTING, memory, or_exit, profile, status, watch};
use crate::clingo::{self, Format, HELP, Job, Options};
use crate::driver;
use crate::formats::Reification;
use crate::input::Input;
use crate::monitor::{Phase, Stop};
use crate::program::Program;
use crate::search::{Event, Listener};
use crate::session::Session;
use crate::source::{Diagnostic, Layout, Sources};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::process::exit;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a stop waits for the search to end by itself, with its bounds and figures.
const GRACE: Duration = Duration::from_millis(300);

/// The output, which the search and the watching thread share. Whoever ends it exits while holding the lock.
#[derive(Clone)]
struct Screen(Arc<Mutex<clingo::Printer<Box<dyn Write + Send>>>>);

impl Screen {
    fn new(options: &Options) -> Self {
        let printer = clingo::Printer::new(Box::new(super::standard_output()) as Box<_>, options.clone());
        Screen(Arc::new(Mutex::new(or_exit(printer))))
    }

    fn run_main(&self, mut session: Session, options: &Options) -> ! {
        let scripting = SCRIPTING.get().expect("only a script has a function `main`");
        session.listener = Some(Box::new(Unbuffered(self.clone())));
        or_exit(self.printer().flush());
        session.expect_steps().unwrap_or_else(|stop| self.fail(&stop, session.sources()));
        let ran = scripting.main(session, options).map_err(script_failure);
        ran.unwrap_or_else(|stop| self.fail(&stop, &Sources::default()));
        self.end(MONITOR.interrupt.is_raised())
    }

    fn printer(&self) -> MutexGuard<'_, clingo::Printer<Box<dyn Write + Send>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn end(&self, is_stopped: bool) -> ! {
        watch::end_progress();
        let mut printer = self.printer();
        let last = or_exit(printer.finish(is_stopped));
        if last.is_satisfiable() == Some(false) && io::stdout().is_terminal() {
            super::say("To see why there is no answer set, run `sseq explain` on the same files.");
        }
        watch::exit(clingo::exit_status(&last, is_stopped))
    }

    fn fail(&self, stop: &Stop, sources: &Sources) -> ! {
        if let Stop::Interrupted = stop {
            self.end(true);
        }
        let status = super::stopped(stop, sources);
        or_exit(self.printer().fail());
        profile::print();
        exit(status)
    }
}

/// Keeps the output in step with what a script prints.
struct Unbuffered(Screen);

impl Listener for Unbuffered {
    fn hear(&mut self, event: Event) -> ControlFlow<()> {
        let mut printer = self.0.printer();
        or_exit(printer.take(event).and_then(|()| printer.flush()));
        ControlFlow::Continue(())
    }
}

/// Lets the function `main` of a script do the solving, with clingo's output and exit status.
pub(super) fn hand_to_main(session: Session, options: &Options) -> ! {
    watch::end_progress();
    Screen::new(options).run_main(session, options)
}

fn refuse(message: &str) -> ! {
    super::say(&format!("error: {message}\n\nFor more information, try 'sseq clingo --help'."));
    // As in clingo, where wrong usage has no status of its own.
    exit(status::STOPPED)
}

pub(super) fn run(arguments: &[OsString]) -> ! {
    if !io::stderr().is_terminal() {
        _ = super::MESSAGE_LAYOUT.set(Layout::ForTools);
    }
    let words: Option<Vec<String>> = arguments.iter().map(|word| word.to_str().map(str::to_owned)).collect();
    let words = words.unwrap_or_else(|| refuse("the arguments must be UTF-8 text"));
    let options = Options::parse(&words).unwrap_or_else(|message| refuse(&message));
    if options.semantics.is_some_and(|semantics| semantics != crate::Semantics::Stable) {
        refuse("`sseq clingo` prints answer sets only; `sseq solve` has the other semantics");
    }
    memory::set_limit(options.memory_limit);
    super::warn_at_once(options.muted.clone());
    if let Some(is_json) = options.profiles_as_json {
        profile::keep(if is_json { profile::Layout::Json } else { profile::Layout::Text });
    }
    match options.job {
        Job::Solve => solve(&options),
        Job::Ground => ground(&options),
        Job::Help => or_exit(writeln!(io::stdout(), "{HELP}")),
        // Tools look for the version of clingo here, to choose their flags.
        Job::Version => or_exit(writeln!(
            io::stdout(),
            "sseq version {}, in place of clingo version 5.8.0",
            env!("CARGO_PKG_VERSION")
        )),
    }
    watch::exit(status::DONE)
}

fn read(options: &Options) -> Input {
    let mut input = options.input();
    input.set_host(super::host());
    options.files.iter().for_each(|file| input.add_file(Path::new(file)));
    if options.files.is_empty() {
        input.add_file(Path::new("-"));
    }
    input
}

fn solve(options: &Options) -> ! {
    let screen = Screen::new(options);
    let (ticking, stopping) = (screen.clone(), screen.clone());
    let flush = move || {
        if let Ok(mut printer) = ticking.0.try_lock() {
            or_exit(printer.flush());
        }
        None
    };
    // Tools read the models as they come, so no progress line stands among them.
    watch::end_progress();
    watch::start(options.time_limit, flush, move || {
        MONITOR.interrupt.raise();
        std::thread::sleep(GRACE);
        stopping.end(true)
    });
    let mut input = read(options);
    let mut print = |event: Event| {
        if let Event::Grounded(program, warnings) = event {
            super::warn(&options.muted, warnings, &program.sources);
        }
        or_exit(screen.printer().take(event));
        ControlFlow::Continue(())
    };
    let ran = super::session_for_main(&mut input, &options.settings).and_then(|session| match session {
        Some(session) => screen.run_main(session, options),
        None => driver::run(&mut input, &options.settings, &MONITOR, &mut print),
    });
    ran.unwrap_or_else(|stop| screen.fail(&stop, &input.sources));
    screen.end(false)
}

fn ground(options: &Options) {
    watch::start(
        options.time_limit,
        || None,
        || {
            watch::report_stop();
            status::STOPPED
        },
    );
    let mut input = read(options);
    input.theory_policy = crate::program::TheoryPolicy::Write;
    let opened = Session::open(&mut input, options.settings.clone(), MONITOR.clone());
    let mut session = opened.unwrap_or_else(|stop| exit(super::stopped(&stop, &input.sources)));
    let (format, reification) = (options.format, options.reification);
    session.writer = Some(Box::new(move |program| write(program, format, reification)));
    if let Some(scripting) = SCRIPTING.get().filter(|scripting| scripting.has_main()) {
        session.expect_steps().unwrap_or_else(|stop| exit(super::stopped(&stop, session.sources())));
        let ran = scripting.main(session, options).map_err(script_failure);
        return ran.unwrap_or_else(|stop| exit(super::stopped(&stop, &Sources::default())));
    }
    let grounded = session.ground_once();
    super::warn(&options.muted, &session.take_warnings(), session.sources());
    grounded.and_then(|()| session.write()).unwrap_or_else(|stop| exit(super::stopped(&stop, session.sources())));
}

fn script_failure(message: String) -> Stop {
    Diagnostic::error(format!("the script has failed: {message}")).into()
}

fn write(program: &mut Program, format: Format, reification: Reification) {
    MONITOR.enter(Phase::Writing);
    or_exit(clingo::write_ground(program, format, reification, &mut super::standard_output()));
    watch::end_progress();
}
