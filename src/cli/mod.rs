//! The `sseq` command: flags, signals, messages and the exit status.

mod args;
mod clingo;
mod commands;
mod last_resort;
mod memory;
mod profile;
mod question;
mod solve;
mod spellings;
mod values;
mod watch;

pub use memory::{Allocator, used_memory};

use crate::clingo::Muted;
use crate::ground::Host;
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::search::Settings;
use crate::session::Session;
use crate::source::{Diagnostic, Layout, Sources, render_all};
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

mod status {
    pub const DONE: i32 = 0;
    pub const STOPPED: i32 = 1;
    pub const USAGE: i32 = 2;
    pub const MODEL: i32 = 10;
    pub const STOPPED_WITH_MODEL: i32 = 11;
    pub const NO_MODEL: i32 = 20;
    pub const COMPLETE: i32 = 30;
    pub const OUT_OF_MEMORY: i32 = 33;
    pub const BAD_INPUT: i32 = 65;
    pub const CANNOT_WRITE: i32 = 74;
}

/// Global, because the allocator reports from it.
static MONITOR: LazyLock<Monitor> = LazyLock::new(Monitor::default);

static MESSAGE_LAYOUT: OnceLock<Layout> = OnceLock::new();

static SCRIPTING: OnceLock<Arc<dyn Scripting>> = OnceLock::new();

/// A host that can also hand a whole run to the function `main` of a script.
pub(crate) trait Scripting: Host {
    fn has_main(&self) -> bool;
    fn main(&self, session: Session, options: &crate::clingo::Options) -> Result<(), String>;
}

fn host() -> Option<Arc<dyn Host>> {
    SCRIPTING.get().map(|scripting| Arc::clone(scripting) as Arc<dyn Host>)
}

/// Runs the scripts of `input`. If one of them has a function `main`, returns the session that it is to work on.
fn session_for_main(input: &mut Input, settings: &Settings) -> Result<Option<Session>, Stop> {
    let Some(scripting) = SCRIPTING.get() else { return Ok(None) };
    if !input.may_have_scripts() {
        return Ok(None);
    }
    Ok(Some(Session::open(input, settings.as_in_clingo(), MONITOR.clone())?).filter(|_| scripting.has_main()))
}

/// Runs the command line of the process, and exits.
pub fn main() -> ! {
    // The shells of Windows leave it to a program to expand `*.lp`.
    run(wild::args_os().collect(), None)
}

/// Runs a command line, whose first word is the name of the command, and exits.
pub(crate) fn run(words: Vec<OsString>, scripting: Option<Arc<dyn Scripting>>) -> ! {
    LazyLock::force(&MONITOR);
    crate::os::tune_allocator();
    if let Some(scripting) = scripting {
        _ = SCRIPTING.set(scripting);
    }
    let name = words.first().and_then(|first| Path::new(first).file_stem()?.to_str());
    match (name, words.get(1).and_then(|second| second.to_str())) {
        (Some("gringo"), _) => clingo::run(&[&[crate::clingo::AS_GRINGO.into()], &words[1..]].concat()),
        (Some("clingo" | "clasp" | "clingo-dl"), _) => clingo::run(&words[1..]),
        (_, Some("clingo")) => clingo::run(&words[2..]),
        _ if words.len() == 1 && io::stdin().is_terminal() => {
            say(&Cli::command().render_help().to_string());
            std::process::exit(status::USAGE);
        }
        _ => {}
    }
    let cli = Cli::parse_from(spellings::respell(words));
    let status = match cli.command.unwrap_or(Command::Solve(cli.solve)) {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Explain(arguments) => commands::explain(&arguments),
        Command::Ground(arguments) => commands::ground(&arguments),
        Command::Rewrite(arguments) => commands::rewrite(&arguments),
        Command::Bench(options) => commands::bench(&options),
        Command::Clingo { arguments } => clingo::run(&arguments),
        Command::Generate { shell } => commands::generate(shell),
        Command::Reprint(common) => commands::reprint(&common),
    };
    profile::print();
    std::process::exit(status)
}

/// Writes a line to standard error. If that fails, there is nobody left to tell.
fn say(text: &str) {
    watch::without_progress(|| _ = writeln!(anstream::stderr(), "{text}"));
}

fn report(diagnostics: &[Diagnostic], sources: &Sources) {
    for text in render_all(diagnostics, sources, *MESSAGE_LAYOUT.get().unwrap_or(&Layout::Coloured)) {
        say(&(text + "\n"));
    }
}

fn warn(muted: &Muted, warnings: &[Diagnostic], sources: &Sources) {
    report(&warnings.iter().filter(|warning| muted.lets_through(warning)).cloned().collect::<Vec<_>>(), sources);
}

/// Has the warnings that cannot wait printed as they arise.
fn warn_at_once(muted: Muted) {
    MONITOR.on_alarm(move |warning, sources| warn(&muted, std::slice::from_ref(warning), sources));
}

fn stopped(stop: &Stop, sources: &Sources) -> i32 {
    watch::end_progress();
    let Stop::BadInput(errors) = stop else { return status::STOPPED };
    report(errors, sources);
    status::BAD_INPUT
}

/// A reader that has gone wants no more, and no message. Any other failure would leave a cut-off answer.
fn write_failed(error: &io::Error) -> i32 {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return status::DONE;
    }
    say(&format!("error: cannot write the output: {error}"));
    status::CANNOT_WRITE
}

fn or_exit<T>(result: io::Result<T>) -> T {
    result.unwrap_or_else(|error| std::process::exit(write_failed(&error)))
}

fn usage_error(message: &str) -> i32 {
    say(&format!("error: {message}\n\nFor more information, try '--help'."));
    status::USAGE
}

/// Standard output, buffered, which keeps clear of the progress line.
fn standard_output() -> io::BufWriter<impl Write + Send + Sync> {
    struct Screen;

    impl Write for Screen {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let write = || io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
            let written = if io::stdout().is_terminal() { watch::without_progress(write) } else { write() };
            watch::note_write();
            written.map(|()| bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    io::BufWriter::with_capacity(1 << 16, Screen)
}

/// On Windows, asking also switches the console's escape codes on.
fn wants_colour() -> bool {
    anstream::AutoStream::auto(io::stdout()).current_choice() == anstream::ColorChoice::AlwaysAnsi
}
