//! A run that reports only what is final: one model, all models or the consequences, under each semantics.

use crate::ground::Mode;
use crate::input::Input;
use crate::monitor::{Phase, Stop};
use crate::program::{Firmness, Island, Model, Origin, PlanOrder, Program};
use crate::reason::{self, Context, News, Planner, Rest};
use crate::search::{Conclusion, Event, Found, Optimization, Provisional, Semantics, Standing, search_through};
use crate::source::Diagnostic;
use std::ops::ControlFlow;
use std::sync::Arc;

/// So often the instances of lazy constraints that stand in the way are grounded, before all are.
const MOST_REFINEMENTS: u32 = 100;

fn is_incomplete(program: &Program) -> bool {
    program.has_folded_constraints || program.has_bounded_sums || !program.lazy.is_empty()
}

pub(super) struct Answers<'a> {
    context: &'a Context<'a>,
    conclusion: Conclusion,
    /// Set if `--check` has rejected a model.
    failure: Option<Diagnostic>,
}

impl<'a> Answers<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Answers { context, conclusion: Conclusion::default(), failure: None }
    }

    /// `answer_set` is one that is known already.
    pub fn find(
        mut self,
        program: Arc<Program>,
        answer_set: Option<Model>,
        input: &mut Input,
    ) -> Result<Conclusion, Stop> {
        let settings = self.context.settings;
        let optimizes = settings.optimizes(&program);
        let rules = &program.rules;
        self.conclusion = Conclusion { atoms: rules.atom_count(), rules: rules.len(), ..Conclusion::default() };
        let (is_plan, has_lazy) = (program.order.is_some(), !program.lazy.is_empty());
        let mut rest = match (
            &program.order,
            answer_set.filter(|_| settings.wants_one(&program) && !optimizes && settings.minimized.is_none()),
        ) {
            (Some(order), _)
                if program
                    .lazy
                    .iter()
                    .any(|one| order.firmness(&program, Origin::of(one.statement)) == Firmness::Soft) =>
            {
                Rest::NoMore
            }
            (Some(order), _) => self.plans(&program, order)?,
            (None, Some(answer_set)) => self.deliver_any(&program, Some(answer_set)),
            (None, None) => self.search(program, input)?,
        };
        if is_plan && has_lazy && self.conclusion.models == 0 && self.failure.is_none() {
            rest = self.plans_of_all_instances(input)?;
        }
        if let Some(failure) = self.failure {
            return Err(failure.into());
        }
        // Nothing better follows an optimum, and that is all that `Optimization::Improve` asks for.
        let is_at_optimum = optimizes && settings.optimization == Optimization::Improve && !self.conclusion.has_gap;
        let is_at_optimum = is_at_optimum && !(is_plan && settings.near.is_some());
        Ok(Conclusion {
            is_exhausted: rest == Rest::NoMore || is_at_optimum,
            has_optimum: optimizes && self.conclusion.models > 0
                || !self.conclusion.costs.is_empty() && settings.minimized.is_some(),
            statistics: self.context.engines.spent(),
            ..self.conclusion
        })
    }

    fn search(&mut self, program: Arc<Program>, input: &mut Input) -> Result<Rest, Stop> {
        let Context { settings, monitor, .. } = *self.context;
        let wants_one = settings.wants_one(&program);
        if settings.minimized.is_some() {
            self.answer_sets(&program)?;
            if self.conclusion.models > 0 {
                return Ok(Rest::NoMore);
            }
        }
        let rest = if wants_one { self.one_model(&program)? } else { self.answer_sets(&program)? };
        if self.conclusion.models > 0 || self.failure.is_some() || settings.semantics == Semantics::Stable {
            return Ok(rest);
        }
        // What is left to do needs rules that the first grounding has simplified away.
        if wants_one && settings.may_have_any_gap() && is_incomplete(&program) {
            return self.one_model_of_more_instances(program, input);
        }
        drop(program);
        let is_split = settings.semantics == Semantics::Split;
        let mode = if is_split { Mode::AllSplit } else { Mode::AllBeliefs };
        let program = Arc::new(input.ground(mode, monitor)?.into_program());
        monitor.enter(Phase::Shrinking);
        let context = self.context;
        if wants_one && !is_split {
            let found = reason::one_of_all_beliefs(&program, context, &mut |model| context.improved(&program, model))?;
            return Ok(self.deliver_any(&program, found));
        }
        reason::list(&program, context, &mut |news| match news {
            News::Final(model) => self.deliver(&program, &model).is_continue() && !wants_one,
            News::Improved(model) => {
                context.improved(&program, model);
                true
            }
        })
    }

    /// For a program that has no model unless it believes something, or violates what it has no instances of. It is
    /// grounded again and again, each time with less left out.
    fn one_model_of_more_instances(&mut self, mut program: Arc<Program>, input: &mut Input) -> Result<Rest, Stop> {
        debug_assert!(is_incomplete(&program));
        let Context { settings, monitor, ref blocking, .. } = *self.context;
        let mut economy = settings.economy(Mode::OneModel);
        for round in 0.. {
            let has_grown = program.want(blocking.take(), Arc::make_mut(&mut economy.wanted));
            if !(program.has_folded_constraints || has_grown && round < MOST_REFINEMENTS) {
                economy.defers &= program.has_bounded_sums;
                economy.bounds_sums = false;
            }
            drop(program);
            program = Arc::new(input.ground_sparing(Mode::OneModel, economy.clone(), monitor)?.into_program());
            monitor.enter(Phase::Solving);
            let rest = self.one_model(&program)?;
            if self.conclusion.models > 0 || self.failure.is_some() || !is_incomplete(&program) {
                return Ok(rest);
            }
        }
        unreachable!("in the end nothing is left out")
    }

    fn plans_of_all_instances(&mut self, input: &mut Input) -> Result<Rest, Stop> {
        let Context { settings, monitor, .. } = *self.context;
        let mut program = input.ground(Mode::Closest, monitor)?.into_program();
        program.order = Some(super::plans::order(&program, settings)?);
        let program = Arc::new(program);
        monitor.enter(Phase::Solving);
        self.plans(&program, program.order.as_ref().expect("it has just been set"))
    }

    /// Delivers the closest plan, and its options.
    fn plans(&mut self, program: &Arc<Program>, order: &PlanOrder) -> Result<Rest, Stop> {
        let context = self.context;
        let mut planner = Planner::new(program, order, context);
        let Some(first) = planner.closest()? else { return Ok(Rest::NoMore) };
        // A program with answer sets keeps them.
        let has_to_choose = !context.settings.wants_one(program) || context.settings.minimized.is_some();
        if first.gap_size(program) == 0 && order.earlier.is_none() && has_to_choose {
            return self.answer_sets(program);
        } else if self.deliver(program, &first).is_break() {
            return Ok(Rest::PerhapsMore);
        }
        planner.list_options(&first, &mut |option| self.deliver(program, option))
    }

    /// Delivers one model, if the program as it is first grounded can show one.
    fn one_model(&mut self, program: &Arc<Program>) -> Result<Rest, Stop> {
        let context = self.context;
        let mut has_model = false;
        if context.settings.may_have_any_gap() {
            context.tell(Event::SeeksAnyGap(program));
        }
        let found = reason::one_model(program, context, &mut |model| {
            has_model = true;
            context.improved(program, model);
        });
        let is_empty_handed = matches!(found, Err(Stop::Interrupted)) && !has_model;
        if is_empty_handed && context.settings.may_have_any_gap() && context.settings.wants_parting_model {
            reason::parting_models(program, context.settings, &mut |model| context.improved(program, model));
        }
        Ok(self.deliver_any(program, found?))
    }

    /// Delivers the answer sets, or their consequences.
    fn answer_sets(&mut self, program: &Arc<Program>) -> Result<Rest, Stop> {
        let Context { settings, engines, .. } = self.context;
        let context = self.context;
        let mut estimate = None;
        let mut rest = Rest::NoMore;
        let engine = engines.for_answer_sets(&Island::whole(program));
        let conclusion = search_through(engine, program, settings, engines, &mut |search, found| {
            match found.map(|found| (found.model().into_owned(), found.standing.kind)) {
                None => {}
                Some((model, kind)) if kind.is_consequences() => estimate = Some(model),
                Some(_) if settings.enumeration_of(program).is_consequences() => {}
                Some((model, _)) if search.is_improving() => {
                    context.tell(Event::Provisional(Provisional::new(program, model)))
                }
                Some((model, _)) => {
                    rest = if self.deliver(program, &model).is_break() { Rest::PerhapsMore } else { rest };
                }
            }
            if rest == Rest::NoMore { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if rest == Rest::NoMore && !conclusion.is_exhausted {
            return Err(Stop::Interrupted);
        }
        self.deliver_any(program, estimate);
        Ok(rest)
    }

    fn deliver_any(&mut self, program: &Program, found: Option<Model>) -> Rest {
        let Some(model) = found else { return Rest::NoMore };
        _ = self.deliver(program, &model);
        Rest::PerhapsMore
    }

    /// Passes a final model on, and breaks if no more are wanted.
    fn deliver(&mut self, program: &Program, model: &Model) -> ControlFlow<()> {
        let settings = self.context.settings;
        let conclusion = &mut self.conclusion;
        let kind = settings.enumeration_of(program);
        if !kind.is_consequences() {
            model.assert_well_formed(program);
        }
        debug_assert!(settings.semantics != Semantics::Stable || model.gap_size(program) == 0);
        if settings.check
            && !kind.is_consequences()
            && let Err(flaw) = reason::check(program, model, settings.semantics != Semantics::SemiStable)
        {
            let error = Diagnostic::error(format!("the model that sseq found fails its check: {flaw}"));
            self.failure = Some(error.help("this is a fault in sseq; please report it with the input"));
            return ControlFlow::Break(());
        }
        let has_costs = settings.optimization != Optimization::Ignore && !kind.is_consequences();
        conclusion.models += 1;
        conclusion.has_gap |= model.gap_size(program) > 0;
        conclusion.costs = if has_costs { settings.costs(program, model) } else { Vec::new() };
        let is_optimal = settings.optimizes(program);
        let standing = Standing { number: conclusion.models, costs: conclusion.costs.clone(), is_optimal, kind };
        self.context.offer(&Found::whole(program, &standing, model))?;
        if conclusion.models == settings.models.unwrap_or(1) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
