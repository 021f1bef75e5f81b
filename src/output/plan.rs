//! What a closest plan gives up, tier by tier, and what it changes.

use super::gap::{Instance, in_words};
use crate::program::{Model, PlanOrder, Program, Tier, Violation};
use serde::Serialize;
use std::cmp::Reverse;
use std::io::{self, Write};

const MOST_LINES: usize = 20;
/// Places stand in a column behind the lines up to this length.
const WIDEST_COLUMN: usize = 72;

/// By how much a closest plan misses the constraints of one priority.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "PascalCase")]
#[non_exhaustive]
pub struct Misses {
    /// None for the constraints without a mark.
    pub priority: Option<i64>,
    /// Whether those are the ones to keep longest.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub kept: bool,
    /// The sum of weight times miss.
    pub total: i64,
    /// The largest miss of one instance.
    pub largest: i64,
    /// No plan that is as good on the higher priorities has a smaller total.
    pub lower: i64,
}

/// How a closest plan differs from the one that it was to stay near.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "PascalCase")]
#[non_exhaustive]
pub struct Changes {
    /// What only the new plan shows.
    pub added: Vec<String>,
    /// What only the earlier plan shows.
    pub removed: Vec<String>,
}

impl Changes {
    pub(crate) fn of(program: &Program, model: &Model) -> Option<Self> {
        program.order.as_ref()?.changes(program, model).map(|[added, removed]| Changes { added, removed })
    }
}

impl Misses {
    /// Those of the tiers that are missed at all. `proven` has a bound for each tier, and is none for a final plan.
    pub(crate) fn of(program: &Program, violations: &[Violation], proven: Option<&[i64]>) -> Vec<Self> {
        let Some(order) = &program.order else { return Vec::new() };
        let missed = order.shortfalls(program, violations).into_iter().enumerate().filter(|(_, one)| one.largest > 0);
        let all = missed.map(|(tier, shortfall)| Misses {
            priority: order.tiers[tier].priority(),
            kept: order.tiers[tier] == Tier::Kept,
            total: shortfall.total,
            largest: shortfall.largest,
            lower: proven
                .map_or(shortfall.total, |proven| proven.get(tier).map_or(0, |&bound| bound.min(shortfall.total))),
        });
        all.collect()
    }

    pub(super) fn title(&self) -> String {
        match self.priority {
            Some(priority) => format!("Priority {priority}"),
            None if self.kept => "Kept constraints".to_owned(),
            None => "Unmarked constraints".to_owned(),
        }
    }
}

/// Each tier that is missed, with its worst violations. `paint` sets a heading off.
pub(super) fn write_misses(
    (program, order): (&Program, &PlanOrder),
    mut violations: Vec<Violation>,
    proven: Option<&[i64]>,
    paint: impl Fn(&str) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let all = Misses::of(program, &violations, proven);
    let price = |violation: &Violation| order.price(program, violation.origin);
    let values = |violation: &Violation| program.slots(violation.origin).iter().copied();
    violations.sort_by(|a, b| {
        let by_values =
            values(a).zip(values(b)).map(|(a, b)| program.symbols.compare(a, b)).find(|order| order.is_ne());
        let span = |violation: &Violation| program.span(violation.origin.statement);
        span(a).cmp(&span(b)).then(by_values.unwrap_or(std::cmp::Ordering::Equal))
    });
    violations.sort_by_cached_key(|one| (price(one).tier, Reverse(price(one).weight.saturating_mul(one.miss))));
    for (misses, listed) in all.iter().zip(violations.chunk_by(|a, b| price(a).tier == price(b).tier)) {
        debug_assert_eq!(misses.priority, order.tiers[price(&listed[0]).tier].priority());
        let Misses { total, largest, lower, .. } = *misses;
        let bound = match proven {
            Some(_) if lower == total => "; that total is the least".to_owned(),
            Some(_) if lower > 0 => format!("; no total is below {lower}"),
            _ => String::new(),
        };
        let title = paint(&format!("{}:", misses.title()));
        writeln!(out, "{title} missed by {total} in all, and by at most {largest} in one place{bound}")?;
        let lines: Vec<(String, String)> = listed.iter().take(MOST_LINES).map(|one| line(program, one)).collect();
        let widths = lines.iter().map(|(words, _)| words.chars().count()).filter(|&width| width <= WIDEST_COLUMN);
        let width = widths.max().unwrap_or(0);
        lines.iter().try_for_each(|(words, place)| writeln!(out, "  {words:width$}  {place}"))?;
        if listed.len() > MOST_LINES {
            writeln!(out, "  ... and {} more", listed.len() - MOST_LINES)?;
        }
    }
    Ok(())
}

/// The words for a violation, and its place.
fn line(program: &Program, violation: &Violation) -> (String, String) {
    let instance = Instance::violated(program, violation);
    let words = match (&instance.message, in_words(program, violation)) {
        (Some(message), _) => message.clone(),
        _ if program.is_optional(violation.origin.statement) => format!("{}  is dropped", instance.rule),
        (None, Some(values)) => format!("{}  {values}", instance.short_rule()),
        (None, None) => instance.short_rule(),
    };
    (words, instance.place())
}

pub(super) fn write_changes(changes: &Changes, heading: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{heading} {} added, {} removed", changes.added.len(), changes.removed.len())?;
    for (sign, atoms) in
        [("+", &changes.added), ("-", &changes.removed)].into_iter().filter(|(_, atoms)| !atoms.is_empty())
    {
        let more = (atoms.len() > MOST_LINES).then(|| format!(" ... and {} more", atoms.len() - MOST_LINES));
        writeln!(out, "  {sign} {}{}", atoms[..atoms.len().min(MOST_LINES)].join(" "), more.unwrap_or_default())?;
    }
    Ok(())
}
