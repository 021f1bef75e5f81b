//! The one way from an input and `Settings` to `Event`s, under every command, library and page.
//!
//! Every semantics agrees with the answer sets where there are any. So the program is first solved as it is, and only
//! if that fails is it rewritten, or grounded again with less simplification.

mod answers;
mod limited;
mod plans;
#[cfg(test)]
mod tests;

pub use limited::{BestSoFar, Limited, run_limited};
pub use plans::{read_plan, seeks_closest};

use crate::ground::Mode;
use crate::input::Input;
use crate::monitor::{Monitor, Phase, Stop};
use crate::program::{Island, Program};
use crate::reason::Context;
use crate::search::{Conclusion, Event, Listener, Reports, Semantics, Settings, search_through};
use crate::session::{Session, finish_last_step};
use crate::source::Diagnostic;
use answers::Answers;
use std::ops::ControlFlow;
use std::sync::Arc;

/// Returns the conclusion of the last search.
pub fn run(
    input: &mut Input,
    settings: &Settings,
    monitor: &Monitor,
    listener: &mut dyn Listener,
) -> Result<Conclusion, Stop> {
    let mut opened = input.open(settings.first_mode(), monitor)?;
    let mode = if seeks_closest(&opened, settings)? { Mode::Closest } else { settings.first_mode() };
    opened.set_mode(mode);
    opened.set_economy(settings.economy(mode));
    if opened.has_steps() && settings.reports == Reports::Everything {
        let mut session = Session::around(opened, input, settings.clone(), monitor.clone());
        let ran = session.run(&mut |session| session.solve(listener));
        input.sources = session.sources().clone();
        return ran;
    }
    let (mut grounded, answer_set) = finish_last_step(opened, input, mode, monitor)?;
    let warnings = grounded.take_warnings();
    if mode == Mode::Closest {
        grounded.program_mut().order = Some(plans::order(grounded.program(), settings)?);
    }
    let program = Arc::new(grounded.into_program());
    _ = listener.hear(Event::Grounded(&program, &warnings));
    if let Some(span) = program.first_extension.filter(|_| settings.semantics == Semantics::SemiStable) {
        let error = Diagnostic::error("semi-stable models are not defined for choices, aggregates and double negation");
        return Err(error.at(span, "").help("`--semantics seq` and `--semantics split` cover them").into());
    }
    settings.minimized.iter().try_for_each(|variable| variable.number(&program).map(drop))?;
    if settings.minimized.is_some() && settings.near.is_some() {
        let error = Diagnostic::error("a variable cannot be minimised while a plan is mended");
        return Err(error.help("leave out `--minimize-variable` or `--near`").into());
    }
    monitor.enter(Phase::Solving);
    let context = &Context::new(settings, monitor, listener);
    context.tell(Event::Started);
    let conclusion = match settings.reports {
        Reports::Everything => report_everything(&program, context),
        Reports::Answers => Answers::new(context).find(program, answer_set, input)?,
    };
    context.tell(Event::Concluded(&conclusion));
    if conclusion.is_interrupted { Err(Stop::Interrupted) } else { Ok(conclusion) }
}

fn report_everything(program: &Program, context: &Context) -> Conclusion {
    let engine = context.engines.for_answer_sets(&Island::whole(program));
    search_through(engine, program, context.settings, &context.engines, &mut |search, found| match found {
        Some(found) => context.offer(found),
        None => {
            context.tell(Event::Bounded(&search.conclusion().lower_bounds));
            ControlFlow::Continue(())
        }
    })
}
