//! What a worker calls: one function, which does a job of `package/src/protocol.ts` and tells its events as JSON.

mod events;
mod page;

use events::Event;
use js_sys::Function;
use serde::Deserialize;
use sseq::embed::{self, Format, Interrupt, Problem, Question, Refusal, Wishes};
use std::ops::ControlFlow;
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Job {
    Solve(Wishes),
    Explain(Asked),
    Run(page::Run),
    Why { constants: Vec<String>, atom: String, state: String },
    Ground { constants: Vec<String> },
    Decode,
}

/// The options of `explain`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
struct Asked {
    constants: Vec<String>,
    why: Option<String>,
    why_not: Vec<String>,
    trust: Vec<String>,
    conflicts: Option<usize>,
    effort: Option<u16>,
    time_limit: Option<f64>,
}

/// Messages cite `text` as `name`.
#[wasm_bindgen]
pub fn perform(name: &str, text: Vec<u8>, job: &str, listener: Function) {
    events::tell_to(listener);
    let job = serde_json::from_str(job).map_err(|error| Refusal::Usage(error.to_string()));
    job.and_then(|job| last_event(name, text, job)).unwrap_or_else(Event::from).tell();
}

fn last_event(name: &str, text: Vec<u8>, job: Job) -> Result<Event, Refusal> {
    // Only the page shows progress.
    let is_watched = matches!(job, Job::Run(_) | Job::Ground { .. });
    let mut problem = Problem::new(if is_watched { events::ticking_interrupt() } else { Interrupt::default() }, None);
    problem.add_text(name, text);
    if is_watched {
        events::watch(&problem);
    }
    let text = match job {
        Job::Run(run) => return run.perform(problem),
        Job::Why { constants, atom, state } => {
            constants.iter().for_each(|constant| problem.add_constant(constant));
            return Ok(Event::Derivation(problem.derive(&atom, &state)?.view()));
        }
        Job::Solve(wishes) => {
            wishes.apply(&mut problem)?;
            problem.solve(Some(Format::Json), |_| ControlFlow::Continue(()))?.text
        }
        Job::Explain(asked) => explain(problem, asked)?,
        Job::Ground { constants } => {
            constants.iter().for_each(|constant| problem.add_constant(constant));
            problem.ground_text()?
        }
        Job::Decode => problem.first_text()?,
    };
    Ok(Event::Output { text })
}

fn explain(mut problem: Problem, asked: Asked) -> Result<String, Refusal> {
    asked.constants.iter().for_each(|constant| problem.add_constant(constant));
    let usual = Question::default();
    let question = Question {
        why: asked.why,
        why_not: asked.why_not,
        trusted: embed::places(&asked.trust),
        conflicts: asked.conflicts.unwrap_or(usual.conflicts),
        effort: asked.effort.unwrap_or(usual.effort).max(1),
        ..usual
    };
    let explained = problem.explain(&question, embed::time_limit(asked.time_limit)?)?;
    Ok(explained.map_or_else(
        || r#"{"Result": "UNKNOWN", "Conflicts": [], "Hints": [], "Suspects": [], "Nearest": []}"#.to_owned(),
        |explained| explained.json(),
    ))
}
