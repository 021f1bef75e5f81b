//! The `sseq` command: flags, signals, messages and the exit status.

mod args;
mod commands;
mod memory;
mod solve;
mod watch;

pub use memory::Allocator;

use crate::monitor::{Monitor, Stop};
use crate::source::{Diagnostic, Sources};
use args::{Cli, Command, Warnings};
use clap::{CommandFactory, Parser};
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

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

/// Runs the command line, and exits.
pub fn main() -> ! {
    LazyLock::force(&MONITOR);
    crate::os::tune_allocator();
    if std::env::args_os().len() == 1 && io::stdin().is_terminal() {
        say(&Cli::command().render_help().to_string());
        std::process::exit(status::USAGE);
    }
    let cli = Cli::parse();
    std::process::exit(match cli.command.unwrap_or(Command::Solve(cli.solve)) {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Explain(arguments) => commands::explain(&arguments),
        Command::Ground(arguments) => commands::ground(&arguments),
        Command::Rewrite(arguments) => commands::rewrite(&arguments),
        Command::Bench(options) => commands::bench(&options),
        Command::Generate { shell } => commands::generate(shell),
    })
}

/// Writes a line to standard error. If that fails, there is nobody left to tell.
fn say(text: &str) {
    watch::without_progress(|| _ = writeln!(anstream::stderr(), "{text}"));
}

fn report(diagnostics: &[Diagnostic], sources: &Sources) {
    diagnostics.iter().for_each(|diagnostic| say(&(diagnostic.render(sources, true) + "\n")));
}

fn warn(level: Warnings, warnings: &[Diagnostic], sources: &Sources) {
    if level == Warnings::All {
        report(warnings, sources);
    }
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

fn usage_error(message: &str) -> i32 {
    say(&format!("error: {message}\n\nFor more information, try '--help'."));
    status::USAGE
}

/// Standard output, buffered, which keeps clear of the progress line.
fn standard_output() -> io::BufWriter<impl Write + Send> {
    struct Screen;

    impl Write for Screen {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let write = || io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
            if io::stdout().is_terminal() { watch::without_progress(write) } else { write() }.map(|()| bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    io::BufWriter::with_capacity(1 << 16, Screen)
}

fn wants_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}
