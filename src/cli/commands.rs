//! The commands other than `solve`.

use super::args::{Cli, Common, Explain, Ground, GroundFormat, Rewrite};
use super::{MONITOR, memory, status, watch};
use crate::ground::Mode;
use crate::input::{Grounded, Input};
use crate::monitor::{Phase, Stop};
use crate::rewrite::{Transformation, write_rewriting};
use crate::search::Settings;
use crate::session::finish_last_step;
use crate::source::Diagnostic;
use crate::symbol::Symbols;
use crate::syntax::{self, Heading};
use crate::{bench, explain, formats};
use clap::CommandFactory;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// After a stop, `explain` has this long to print the conflict as it stands.
const GRACE: Duration = Duration::from_millis(800);

static IS_STOPPED: AtomicBool = AtomicBool::new(false);

/// Runs `job` under the limits. It gives a bad input as an error, or else the result of writing its output.
fn supervised(common: &Common, job: impl FnOnce(&mut Input, &mut dyn Write) -> Result<io::Result<()>, Stop>) -> i32 {
    memory::set_limit(common.memory_limit);
    super::warn_at_once(common.muted());
    watch::start(
        common.time_limit(),
        || None,
        || {
            watch::end_progress();
            let phase = MONITOR.status().phase;
            if phase == Phase::Explaining {
                IS_STOPPED.store(true, Ordering::Relaxed);
                MONITOR.interrupt.raise();
            }
            watch::report_stop();
            if phase == Phase::Explaining {
                std::thread::sleep(GRACE);
            }
            status::STOPPED
        },
    );
    let mut input = common.read();
    let mut out = super::standard_output();
    let result = match super::session_for_main(&mut input, &Settings::default()) {
        Ok(None) => job(&mut input, &mut out),
        Ok(Some(_)) => Err(Diagnostic::error("only `solve` and `clingo` can run the function `main` of a script")
            .help("within `main`, `print(control.explain())` tells why there is no answer set")
            .into()),
        Err(stop) => Err(stop),
    };
    let written = result.map(|written| written.and_then(|()| out.flush()));
    watch::end_progress();
    match written {
        Ok(Ok(())) if IS_STOPPED.load(Ordering::Relaxed) => status::STOPPED,
        Ok(Ok(())) => status::DONE,
        Ok(Err(error)) => super::write_failed(&error),
        Err(stop) => super::stopped(&stop, &input.sources),
    }
}

fn ground_and_warn(opened: Grounded, input: &mut Input, mode: Mode, common: &Common) -> Result<Grounded, Stop> {
    let (mut grounded, _) = finish_last_step(opened, input, mode, &MONITOR)?;
    super::warn(&common.muted(), &grounded.take_warnings(), &input.sources);
    MONITOR.enter(Phase::Writing);
    Ok(grounded)
}

/// Output without which there is no point in going on.
struct OrExit<W>(W);

impl<W: Write> Write for OrExit<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        Ok(super::or_exit(self.0.write(bytes)))
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.0.flush()
    }
}

pub(super) fn ground(flags: &Ground) -> i32 {
    let write = match flags.output {
        GroundFormat::Text => formats::write_text,
        GroundFormat::Aspif => formats::write_aspif,
        GroundFormat::Smodels => formats::write_smodels,
    };
    supervised(&flags.common, |input, out| {
        input.theory_policy = crate::program::TheoryPolicy::Write;
        let mut opened = input.open(Mode::Stable, &MONITOR)?;
        if matches!(flags.output, GroundFormat::Aspif) && !opened.is_incremental() {
            opened.drain_to(Box::new(formats::AspifOutlet::new(OrExit(super::standard_output()))));
        }
        let mut grounded = ground_and_warn(opened, input, Mode::Stable, &flags.common)?;
        let written = match grounded.take_outlet() {
            Some(outlet) => outlet.finish(grounded.program()),
            None => write(grounded.program(), out),
        };
        // The process is about to end, which frees everything at once.
        std::mem::forget(grounded);
        Ok(written)
    })
}

pub(super) fn rewrite(flags: &Rewrite) -> i32 {
    supervised(&flags.common, |input, out| {
        let opened = input.open(Mode::OneModel, &MONITOR)?;
        let program = ground_and_warn(opened, input, Mode::OneModel, &flags.common)?.into_program();
        if let Some((_, origin)) = program.theory.atoms.first() {
            return Err(Diagnostic::error("theory atoms cannot be rewritten")
                .at(program.span(origin.statement), "")
                .into());
        }
        if let Some(span) = program.first_extension.filter(|_| flags.transformation == Transformation::Ht) {
            let error =
                Diagnostic::error("the `ht` transformation is not defined for choices, aggregates and double negation");
            return Err(error.at(span, "").help("`--transformation es` covers them").into());
        }
        Ok(write_rewriting(&program, flags.transformation, !flags.no_shortcut, out))
    })
}

pub(super) fn reprint(common: &Common) -> i32 {
    supervised(common, |input, out| {
        let symbols = &mut Symbols::default();
        let mut text = String::new();
        if let Grounded::Text(mut grounding) = input.open(Mode::Stable, &MONITOR)? {
            grounding.check()?;
        }
        for file in &input.files {
            let (tree, errors) = syntax::parse(file, &Heading::default(), input.dialect, symbols);
            if errors.iter().any(|one| one.is_error) {
                return Err(Stop::BadInput(errors));
            }
            text += &syntax::Printer { symbols }.tree(&tree, &input.sources);
        }
        Ok(out.write_all(text.as_bytes()))
    })
}

/// The columns of standard output, if that is a terminal of some use.
fn text_width() -> usize {
    const NARROWEST: usize = 40;
    let columns = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    columns.filter(|&columns| columns >= NARROWEST).unwrap_or(explain::USUAL_WIDTH)
}

pub(super) fn explain(flags: &Explain) -> i32 {
    let mut settings = Settings::default();
    if let Err(message) = settings.tune(&flags.tune) {
        return super::usage_error(&message);
    }
    supervised(&flags.common, |input, out| {
        let question = explain::Question {
            why: flags.why.clone(),
            why_not: flags.why_not.clone(),
            trusted: flags.trust.clone(),
            since: flags.since.clone().map(explain::Earlier::File),
            conflicts: flags.conflicts,
            effort: flags.effort,
            with_model: flags.output == explain::Format::Html,
            settings,
        };
        let report = explain::explain(input, &question, &MONITOR)?;
        super::warn(&flags.common.muted(), &report.warnings, &input.sources);
        Ok(explain::write(&report, flags.output, text_width(), out))
    })
}

pub(super) fn bench(options: &bench::Options) -> i32 {
    match bench::run(options, &watch::stop_flag(), &mut super::standard_output()) {
        Ok(()) => status::DONE,
        Err(bench::Error::Usage(message)) => super::usage_error(&message),
        Err(bench::Error::Interrupted) => {
            super::say("stopped; the same command goes on from here");
            status::STOPPED
        }
        Err(bench::Error::Input(message)) => {
            super::say(&format!("error: {message}"));
            status::BAD_INPUT
        }
        Err(bench::Error::Output(error)) => super::write_failed(&error),
    }
}

pub(super) fn generate(shell: Option<clap_complete::Shell>) -> i32 {
    let mut text = Vec::new();
    let rendered = match shell {
        Some(shell) => Ok(shell).map(|shell| clap_complete::generate(shell, &mut Cli::command(), "sseq", &mut text)),
        None => clap_mangen::Man::new(Cli::command()).render(&mut text),
    };
    rendered
        .and_then(|()| io::stdout().write_all(&text))
        .map_or_else(|error| super::write_failed(&error), |()| status::DONE)
}
