//! Values under the grounder's limits: what is undefined, too large or too deep, and when a run should stop.

use super::rule::Expr;
use super::store::Store;
use super::{DEEPEST_TERM, Mode};
use crate::monitor::Stop;
use crate::program::Origin;
use crate::source::{Diagnostic, Span, Topic};
use crate::symbol::{Fault, Symbol};
use crate::syntax::Node;
use crate::syntax::evaluate;

/// A statement with this many instances is taken to blow up.
const ALARMING_INSTANCES: u64 = 1 << 24;

impl Store {
    /// The value of a term; none if it is undefined.
    #[inline(always)]
    pub fn value(&mut self, expr: &[Node], slots: &[Symbol]) -> Result<Option<Symbol>, Stop> {
        match *expr {
            [Node::Slot(slot)] => Ok(Some(slots[slot as usize])),
            [Node::Value(value)] => Ok(Some(value)),
            _ => self.compound_value(expr, slots),
        }
    }

    fn compound_value(&mut self, expr: &[Node], slots: &[Symbol]) -> Result<Option<Symbol>, Stop> {
        match evaluate(expr, slots, &mut self.program.symbols, &mut self.scratch.stack) {
            Ok(value) if self.program.symbols.depth(value) <= DEEPEST_TERM => Ok(Some(value)),
            Ok(value) if self.options.growth_limit.is_none() => Ok(Some(value)),
            Ok(_) => self.fault(Fault::TooDeep, slots),
            Err(fault) => self.fault(fault, slots),
        }
    }

    /// Replaces `out` by the values of `exprs`. Returns false if one is undefined.
    #[inline]
    pub fn values(&mut self, exprs: &[Expr], slots: &[Symbol], out: &mut Vec<Symbol>) -> Result<bool, Stop> {
        out.clear();
        for expr in exprs {
            let Some(value) = self.value(expr, slots)? else { return Ok(false) };
            out.push(value);
        }
        Ok(true)
    }

    /// Warns once for each statement of what is undefined, and fails on the other faults.
    #[cold]
    pub fn fault<T>(&mut self, fault: Fault, slots: &[Symbol]) -> Result<Option<T>, Stop> {
        let statement = self.current.statement;
        if fault == Fault::Undefined && !self.census.warned.insert(self.program.span(statement)) {
            return Ok(None);
        }
        let origin = if fault == Fault::TooDeep || slots.is_empty() {
            Origin::of(statement)
        } else {
            self.program.record(statement, slots)
        };
        let values: Vec<String> =
            self.program.bindings(origin).iter().map(|(name, value)| format!("{name}={value}")).collect();
        let span = self.program.span(statement);
        let label = if values.is_empty() { String::new() } else { format!("with {}", values.join(", ")) };
        let error = match fault {
            Fault::Undefined => {
                let warning = Diagnostic::warning("an operation is undefined, so the instance is dropped")
                    .at(span, label)
                    .about(Topic::OperationUndefined);
                let extreme = self.program.binding_values(origin).find_map(|(name, value)| {
                    let (function, value) = self.program.symbols.as_empty_extreme(value)?;
                    Some(format!(
                        "`{value}` is the `{function}` of an empty set; `{name} != {value}` leaves that case out"
                    ))
                });
                let usual =
                    || "arithmetic, intervals and weights need integers, and a divisor must not be 0".to_owned();
                self.census.warnings.push(warning.help(extreme.unwrap_or_else(usual)));
                return Ok(None);
            }
            Fault::Overflow => Diagnostic::error("an integer does not fit 64 bits").at(span, label),
            Fault::TooDeep => endless(span, &format!("a term is nested more than {DEEPEST_TERM} deep")),
        };
        Err(error.into())
    }

    /// Counts an instance of the current statement, and now and then looks whether the run should stop.
    #[inline]
    pub fn count_instance(&mut self) -> Result<(), Stop> {
        let statement = self.current.statement.index();
        if statement >= self.census.instances.len() {
            self.census.instances.resize(statement + 1, 0);
        }
        self.census.instances[statement] += 1;
        if self.census.instances[statement].is_multiple_of(1 << 12) {
            self.report(self.census.instances[statement])
        } else {
            Ok(())
        }
    }

    #[cold]
    fn report(&mut self, instances: u64) -> Result<(), Stop> {
        if instances > self.census.most_instances + self.census.most_instances / 8 {
            self.census.most_instances = instances;
            let sources = &self.program.sources;
            let span = self.program.span(self.current.statement);
            let text: String = sources.text(span).chars().take(100).map(|c| if c == '\n' { ' ' } else { c }).collect();
            let rule = Some((format!("{}  {text}", sources.place(span)), instances));
            self.monitor.status().heaviest_rule = rule;
        }
        self.update_profile(false);
        if instances == ALARMING_INSTANCES {
            self.sound_alarm(
                &format!("it has passed {ALARMING_INSTANCES} instances"),
                "each variable multiplies the instances; derive a part of the body, with fewer variables, in a rule of\n\
                 its own, or count in place of comparing pairs, as in `:- slot(S), #count { E : at(E,S) } > 1.`",
            );
        }
        self.monitor.check()
    }

    /// Warns at once, and once, that the current statement blows up.
    #[cold]
    pub fn sound_alarm(&mut self, sign: &str, help: &str) {
        let span = self.program.span(self.current.statement);
        if self.census.alarmed.insert(span) && self.options.mode != Mode::Explain {
            let warning = Diagnostic::warning("the grounding of this rule is very large").at(span, sign).help(help);
            self.census.warnings.extend(self.monitor.sound(warning, &self.program.sources));
        }
    }
}

pub fn endless(span: Span, sign: &str) -> Diagnostic {
    Diagnostic::error("grounding does not seem to end")
        .at(span, format!("this rule keeps growing: {sign}"))
        .help("bound the new values, as in `X < 100`; if the rule does end, lift the limit with `--grounding-limit 0`")
}
