//! A run of the page: one model first, and then either more of them, or why there is no answer set.

use crate::events::{self, Event};
use serde::Deserialize;
use sseq::Semantics;
use sseq::embed::{self, Closest, Failure, Problem, Question, Refusal, Solved, Update, Wishes};
use std::ops::ControlFlow;

#[derive(Deserialize)]
pub struct Run {
    /// For the answer sets, if there are any.
    wishes: Wishes,
    /// For the split model or the plan, if there are none.
    kept: Vec<String>,
    /// How many ways out a closest plan comes with.
    options: u64,
}

impl Run {
    pub fn perform(self, mut problem: Problem) -> Result<Event, Refusal> {
        self.wishes.apply(&mut problem)?;
        let mut listing = problem.settings.clone();
        listing.semantics = Semantics::Stable;
        listing.closest = Closest::Never;
        problem.settings.enumeration = Default::default();
        problem.settings.projection = None;
        problem.settings.models = Some(if problem.seeks_closest()? { self.options } else { 1 });
        self.keep(&mut problem)?;

        let mut solved = solve(&problem)?;
        if solved.models == 0 || solved.has_gap {
            Event::Explaining.tell();
            if let Some(explained) = problem.explain(&Question::default(), None)? {
                Event::Explanation(explained.view()).tell();
            }
        } else if listing.minimized.is_none() {
            Event::Listing.tell();
            problem.settings = listing;
            solved = solve(&problem)?;
        }
        Ok(Event::Done { verdict: solved.verdict, count: solved.models, exhausted: solved.is_exhausted })
    }

    /// A place at which an edit has left no constraint is given back to the page.
    fn keep(&self, problem: &mut Problem) -> Result<(), Failure> {
        let places = embed::places(&self.kept);
        if places.is_empty() {
            return Ok(());
        }
        let has_constraint = problem.has_constraints_at(&places)?;
        let kept = places.into_iter().zip(&has_constraint).filter(|&(_, &has)| has);
        problem.settings.keep = kept.map(|(place, _)| place).collect();
        Event::Kept { holds: has_constraint }.tell();
        Ok(())
    }
}

fn solve(problem: &Problem) -> Result<Solved, Failure> {
    events::restart_count();
    problem.solve(None, |update| {
        match update {
            Update::Warnings(warnings) => Event::Warnings(warnings).tell(),
            Update::Better(best) => events::note_better(best),
            Update::Found(answer) => events::note_found(&answer),
        }
        ControlFlow::Continue(())
    })
}
