//! What is printed of a run, and when. `text` and `json` lay it out.

use super::options::{Layout, Options, Printed};
use super::results::{Answer, Estimate, Totals};
use super::{json, text};
use crate::search::{Conclusion, Enumeration, Event, Found};
use std::io::{self, Write};
use std::time::Instant;

pub struct Printer<W> {
    out: W,
    options: Options,
    start: Instant,
    /// When the open call began, and when it last had a model.
    call: Option<(f64, f64)>,
    has_witnesses: bool,
    /// What is printed only of the last model.
    held: Option<Answer>,
    totals: Totals,
}

impl<W: Write> Printer<W> {
    pub fn new(mut out: W, options: Options) -> io::Result<Self> {
        match options.layout {
            Layout::Json => json::opening(&options, &mut out)?,
            _ => text::opening(&options, &mut out)?,
        }
        Ok(Printer {
            out,
            options,
            start: Instant::now(),
            call: None,
            has_witnesses: false,
            held: None,
            totals: Totals::default(),
        })
    }

    fn now(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub fn take(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Started => self.started(),
            Event::Found(found) => self.found(found),
            Event::Concluded(conclusion) => self.concluded(conclusion),
            Event::Grounded(..)
            | Event::SeeksAnyGap(_)
            | Event::Provisional(_)
            | Event::Bounded(_)
            | Event::MissesBounded(_) => Ok(()),
        }
    }

    fn started(&mut self) -> io::Result<()> {
        self.totals.calls += 1;
        self.call = Some((self.now(), self.now()));
        self.has_witnesses = false;
        self.totals.last = Conclusion::default();
        match self.options.layout {
            Layout::Json => json::call(self.totals.calls, self.now(), &mut self.out),
            _ => text::comment(&self.options, "Solving...", &mut self.out),
        }
    }

    /// How much of the models and of their costs is printed.
    fn printed(&self, has_costs: bool) -> [Printed; 2] {
        // The competition wants one answer, however many better ones came before it.
        let usual = if self.options.layout == Layout::Competition && has_costs { Printed::Last } else { Printed::All };
        let models = self.options.printed[0].unwrap_or(usual);
        let both = [models, self.options.printed[1].unwrap_or(models)];
        if self.options.layout == Layout::Nothing { [Printed::None; 2] } else { both }
    }

    fn found(&mut self, model: &Found) -> io::Result<()> {
        let found = model.standing;
        let now = self.now();
        let totals = &mut self.totals;
        if let Some((start, last_model)) = &mut self.call {
            *last_model = now;
            if totals.last.models == 0 {
                totals.first_model = now - *start;
            }
        }
        (totals.models, totals.last.models) = (totals.models + 1, totals.last.models + 1);
        totals.optimal_models += u64::from(found.is_optimal);
        (totals.kind, totals.last.has_optimum) = (found.kind, found.is_optimal);
        totals.last.costs.clone_from(&found.costs);
        let estimate = (found.kind != Enumeration::Models).then(|| estimate(model));
        totals.estimate = estimate.unwrap_or_default();
        // Each optimal model is as good as a last one.
        let is_final = found.is_optimal && estimate.is_none();
        let [models, costs] = self
            .printed(!found.costs.is_empty())
            .map(|how| if how == Printed::Last && is_final { Printed::All } else { how });
        let part = |wanted: Printed| {
            // The last model has its costs with it, even if they have been printed already.
            let costs = if models == wanted && costs == Printed::All { wanted } else { costs };
            let answer = Answer {
                number: found.number,
                seconds: now,
                atoms: (models == wanted).then(|| shown(model)),
                assignment: (models == wanted && estimate.is_none() && model.program.numbers.is_used()).then(|| {
                    let values = model.program.assignment(&model.model()).into_iter();
                    values.map(|(name, value)| (model.program.symbols.show(name), value)).collect()
                }),
                costs: if costs == wanted { found.costs.clone() } else { Vec::new() },
                estimate: estimate.filter(|_| costs == wanted),
            };
            Some(answer)
                .filter(|answer| answer.atoms.is_some() || !answer.costs.is_empty() || answer.estimate.is_some())
        };
        self.held = part(Printed::Last);
        part(Printed::All).map_or(Ok(()), |answer| self.print(&answer))
    }

    fn print(&mut self, answer: &Answer) -> io::Result<()> {
        match self.options.layout {
            Layout::Json => json::witness(answer, !std::mem::replace(&mut self.has_witnesses, true), &mut self.out),
            _ => text::answer(&self.options, answer, &mut self.out),
        }
    }

    fn concluded(&mut self, conclusion: &Conclusion) -> io::Result<()> {
        let totals = &mut self.totals;
        totals.optimal_models += u64::from(conclusion.optimal_models == 1 && !totals.last.has_optimum);
        totals.last = conclusion.clone();
        totals.statistics = conclusion.statistics;
        totals.atoms = conclusion.atoms;
        totals.rules = conclusion.rules;
        totals.variables = conclusion.variables;
        if conclusion.is_exhausted {
            // What no model has refuted is a cautious consequence, and what none has shown is no brave one.
            let open = std::mem::take(&mut totals.estimate.open);
            if totals.kind == Enumeration::Cautious {
                totals.estimate.sure += open;
            }
        }
        self.end_call()
    }

    fn end_call(&mut self) -> io::Result<()> {
        let Some((start, last_model)) = self.call.take() else { return Ok(()) };
        self.totals.solving += self.now() - start;
        self.totals.after_last_model = if self.totals.last.is_exhausted { self.now() - last_model } else { 0.0 };
        self.held.take().map_or(Ok(()), |answer| self.print(&answer))?;
        if self.options.layout == Layout::Json {
            json::end_call(self.has_witnesses, self.now(), &mut self.out)?;
        }
        Ok(())
    }

    /// Prints the summary of a run that an error has ended.
    pub fn fail(&mut self) -> io::Result<()> {
        self.totals.last = Conclusion::default();
        self.finish(false).map(drop)
    }

    /// Prints the summary, and returns what the last call has come to.
    pub fn finish(&mut self, is_stopped: bool) -> io::Result<Conclusion> {
        if self.totals.calls == 0 && self.options.layout == Layout::Json {
            self.started()?;
        }
        self.end_call()?;
        self.totals.total = self.now();
        self.totals.calls = self.totals.calls.max(1);
        self.totals.last.is_interrupted = is_stopped;
        self.totals.is_timed_out =
            is_stopped && self.options.time_limit.is_some_and(|limit| self.start.elapsed() >= limit);
        match self.options.layout {
            Layout::Json => json::summary(&self.options, &self.totals, &mut self.out)?,
            _ => text::summary(&self.options, &self.totals, &mut self.out)?,
        }
        self.out.flush().map(|()| self.totals.last.clone())
    }
}

/// 10 for a model, 20 if the search is complete, and 1 if it was stopped, all added up.
pub fn exit_status(last: &Conclusion, is_stopped: bool) -> i32 {
    10 * i32::from(last.models > 0) + 20 * i32::from(last.is_exhausted) + i32::from(is_stopped)
}

fn shown(found: &Found) -> (String, Vec<usize>) {
    let program = found.program;
    let mut text = String::new();
    let mut ends = Vec::new();
    for &atom in program.shown.iter().filter(|&&atom| found.is_true(atom)) {
        program.print_atom(atom, &mut text);
        ends.push(text.len());
    }
    for &(term, _) in program.shown_terms.iter().filter(|&&(_, atom)| found.is_true(atom)) {
        program.symbols.print(term, &mut text);
        ends.push(text.len());
    }
    for term in found.extension {
        text += &term.to_string();
        ends.push(text.len());
    }
    (text, ends)
}

fn estimate(found: &Found) -> Estimate {
    let program = found.program;
    let atoms = program.shown.iter().copied().chain(program.shown_terms.iter().map(|&(_, atom)| atom));
    let is_sure = |&atom: &_| found.is_true(atom) && !found.is_in_doubt(atom);
    Estimate {
        sure: atoms.clone().filter(is_sure).count(),
        open: atoms.filter(|&atom| found.is_in_doubt(atom)).count(),
    }
}
