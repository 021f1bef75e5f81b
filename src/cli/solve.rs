//! `sseq solve`.

use super::args::Solve;
use super::last_resort::LastResort;
use super::question;
use super::{MONITOR, memory, or_exit, status, watch};
use crate::clingo::Muted;
use crate::driver;
use crate::monitor::Phase;
use crate::output::{self, Ending, Format, Style, Verdict};
use crate::search::{Conclusion, Event, Listener, Optimization, Provisional, Settings};
use crate::source::Diagnostic;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

type Printer = output::Printer<Box<dyn io::Write + Send>>;

/// How long a stop waits for a model that is being written to a reader that does not read.
const WRITE_PATIENCE: Duration = Duration::from_millis(700);

/// The output of a run, which the search and the watching thread share. Whoever ends it exits while holding the lock.
#[derive(Clone)]
struct SharedOutput {
    printer: Arc<Mutex<Printer>>,
    format: Format,
    fail_on_gap: bool,
    /// Whether `-n` wants more than the one optimum that `--opt-mode opt` ends with.
    asks_for_several: bool,
    muted: Muted,
    start: Instant,
    time_limit: Option<Duration>,
    /// Until it is started.
    last_resort: Arc<Mutex<Option<LastResort>>>,
}

impl SharedOutput {
    fn printer(&self) -> MutexGuard<'_, Printer> {
        self.printer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn last_resort(&self) -> MutexGuard<'_, Option<LastResort>> {
        self.last_resort.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start_last_resort(&self, is_due: impl FnOnce(&mut LastResort) -> bool) {
        let Some(last_resort) = self.last_resort().take_if(is_due) else { return };
        let output = self.clone();
        last_resort.start(move |program, model| {
            let mut printer = output.printer();
            if !printer.has_model() {
                or_exit(printer.take(Event::Provisional(Provisional::new(program, model))));
            }
        });
    }

    fn tick(&self) -> Option<String> {
        let mut printer = self.printer.try_lock().ok()?;
        if let Some(limit) = self.time_limit.filter(|_| !printer.has_model()) {
            self.start_last_resort(|last_resort| last_resort.is_due(limit.saturating_sub(self.start.elapsed())));
        }
        or_exit(printer.flush());
        printer.progress()
    }

    fn end(&self, printer: &mut Printer, conclusion: Option<&Conclusion>) -> ! {
        watch::end_progress();
        let ending = or_exit(printer.finish(conclusion));
        if conclusion.is_none() && matches!(MONITOR.status().phase, Phase::Reading | Phase::Grounding) {
            watch::report_stop();
        }
        if ending.verdict == Verdict::Paracoherent && self.format == Format::Text && io::stdout().is_terminal() {
            super::say("There is no answer set. To see why, run `sseq explain` on the same files.");
            if ending.largest_miss > 1 && !ending.is_plan {
                super::say(&format!(
                    "A bound is missed by {}. `--closest` finds the plan that misses by least.",
                    ending.largest_miss
                ));
            }
        }
        watch::exit(self.status(&ending))
    }

    fn status(&self, ending: &Ending) -> i32 {
        let is_competition = self.format == Format::Competition;
        match ending.verdict {
            Verdict::Unknown if is_competition && ending.models > 0 => status::STOPPED_WITH_MODEL,
            Verdict::Unknown => status::STOPPED,
            Verdict::Paracoherent if self.fail_on_gap => status::NO_MODEL,
            Verdict::Unsatisfiable if self.fail_on_gap || is_competition => status::NO_MODEL,
            _ if !is_competition => status::DONE,
            Verdict::Satisfiable if !ending.is_exhausted => status::MODEL,
            _ => status::COMPLETE,
        }
    }

    fn stop(&self) -> i32 {
        // The search gives way once it sees this, should it be printing model after model.
        MONITOR.interrupt.raise();
        let start = Instant::now();
        let mut had_model = None;
        while start.elapsed() < WRITE_PATIENCE {
            // A search without a model is given that time to make rough ones. It then ends the run itself.
            let is_searching = matches!(MONITOR.status().phase, Phase::Solving | Phase::Shrinking);
            let may_wait = is_searching && start.elapsed() < WRITE_PATIENCE - Duration::from_millis(20);
            if let Ok(mut printer) = self.printer.try_lock() {
                if *had_model.get_or_insert(printer.has_model()) || !may_wait {
                    self.end(&mut printer, None);
                }
                self.start_last_resort(|_| true);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
        status::STOPPED
    }
}

impl Listener for SharedOutput {
    fn hear(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Grounded(program, warnings) => {
                super::warn(&self.muted, warnings, &program.sources);
                if self.asks_for_several && !program.weak.is_empty() && program.order.is_none() {
                    let warning = Diagnostic::warning("under weak constraints, `-n` does not list the optimal models")
                        .help("the search ends at one optimum; `--opt-mode optN` lists all that are as good");
                    super::warn(&self.muted, &[warning], &program.sources);
                }
            }
            Event::SeeksAnyGap(program) => *self.last_resort() = Some(LastResort::new(program, self.start.elapsed())),
            _ => {}
        }
        or_exit(self.printer().take(event));
        ControlFlow::Continue(())
    }
}

pub(super) fn run(mut flags: Solve) -> i32 {
    let mut settings = match question::settings(&mut flags) {
        Ok(settings) => settings,
        Err(message) => return super::usage_error(&message),
    };
    memory::set_limit(flags.common.memory_limit);
    super::warn_at_once(flags.common.muted());
    let inputs = flags.common.paths().iter().map(|path| path.display().to_string()).collect();
    let style = Style {
        format: flags.output,
        quiet: flags.quiet,
        is_terse: flags.verbose == Some(0),
        statistics: flags.stats,
        colour: super::wants_colour(),
        inputs,
    };
    let printer = Arc::new(Mutex::new(Printer::new(Box::new(super::standard_output()), style, settings.clone())));
    let mut report = SharedOutput {
        printer,
        format: flags.output,
        fail_on_gap: flags.fail_on_gap,
        asks_for_several: flags.models.is_some_and(|models| models != 1)
            && settings.optimization == Optimization::Improve
            && flags.enum_mode.is_none(),
        muted: flags.common.muted(),
        start: Instant::now(),
        time_limit: flags.common.time_limit(),
        last_resort: Arc::default(),
    };
    let (ticking, stopping) = (report.clone(), report.clone());
    watch::start(flags.common.time_limit(), move || ticking.tick(), move || stopping.stop());
    let mut input = flags.common.read();
    if let Err(status) = question::complete(&flags, &mut settings, &mut input) {
        return status;
    }
    // A script that does the solving counts its models as clingo does.
    let mut options = crate::clingo::Options::around(&Settings { models: flags.models, ..settings.clone() });
    options.muted = flags.common.muted();
    let solved = super::session_for_main(&mut input, &options.settings).and_then(|session| match session {
        Some(session) => super::clingo::hand_to_main(session, &options),
        None => driver::run(&mut input, &settings, &MONITOR, &mut report),
    });
    match solved {
        Ok(conclusion) => report.end(&mut report.printer(), Some(&conclusion)),
        Err(crate::monitor::Stop::Interrupted) => report.end(&mut report.printer(), None),
        Err(stop) => {
            or_exit(report.printer().flush());
            super::stopped(&stop, &input.sources)
        }
    }
}
