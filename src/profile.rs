//! Where the grounding goes: for each statement its instances and its time. It can be read at any moment, by any thread.

use crate::source::Span;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::fmt::Write;
use web_time::Instant;

/// The text has so many statements, and advice only for those with this share of the time or a size of their own.
const MOST_TOLD: usize = 10;
const NOTABLE_SHARE: f64 = 0.1;
const NOTABLE_INSTANCES: u64 = 50_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Treatment {
    #[default]
    Plain,
    /// With an estimate of the instances that are spared.
    Lazy(u64),
    Folded,
    Decomposed,
    Bounded,
}

/// The goal of a join that has most ways to extend a match of those before it.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Growth {
    pub literal: String,
    /// An estimate; none for the values of an aggregate.
    pub factor: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub file: String,
    pub line: usize,
    pub rule: String,
    /// Those of its body, and of the conditions within it.
    pub instances: u64,
    pub seconds: f64,
    pub growth: Option<Growth>,
    pub treatment: Treatment,
    pub advice: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Profile {
    pub entries: FxHashMap<Span, Entry>,
    /// The statement that is being grounded, since when, and how many of its instances are in its entry.
    pub running: Option<(Span, Instant, u64)>,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Line<'a> {
    file: &'a str,
    line: usize,
    rule: &'a str,
    instances: u64,
    seconds: f64,
    share: f64,
    growth: &'a Option<Growth>,
    lazy: bool,
    treatment: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    spared: Option<u64>,
    advice: Option<&'static str>,
}

impl Profile {
    /// The dearest first.
    fn lines(&self) -> Vec<Line<'_>> {
        let seconds = |span: &Span, entry: &Entry| match self.running {
            Some((running, start, _)) if running == *span => entry.seconds + start.elapsed().as_secs_f64(),
            _ => entry.seconds,
        };
        let timed: Vec<(&Entry, f64)> =
            self.entries.iter().map(|(span, entry)| (entry, seconds(span, entry))).collect();
        let total = timed.iter().map(|(_, seconds)| seconds).sum::<f64>().max(f64::MIN_POSITIVE);
        let mut lines: Vec<Line> =
            timed.into_iter().map(|(entry, seconds)| entry.line(seconds, seconds / total)).collect();
        lines.sort_by(|a, b| b.seconds.total_cmp(&a.seconds).then((a.file, a.line).cmp(&(b.file, b.line))));
        lines
    }

    pub fn json(&self) -> String {
        serde_json::json!({"Profile": self.lines()}).to_string()
    }

    pub fn text(&self) -> String {
        let lines = self.lines();
        let total: f64 = lines.iter().map(|line| line.seconds).sum();
        let mut text = format!("Grounding took {total:.3} s:\n time   instances  statement");
        for (_, line) in lines.iter().enumerate().filter(|(rank, line)| *rank < MOST_TOLD || line.lazy) {
            let Line { file, rule, instances, share, .. } = line;
            _ = write!(text, "\n{:4.0}% {instances:11}  {file}:{}  {rule}", 100.0 * share, line.line);
            line.remarks().iter().for_each(|remark| _ = write!(text, "\n{:21}{remark}", ""));
        }
        let rest = lines.iter().skip(MOST_TOLD).filter(|line| !line.lazy).count();
        if rest > 0 {
            _ = write!(text, "\n{:19}and {rest} more", "");
        }
        text
    }
}

impl Entry {
    fn line(&self, seconds: f64, share: f64) -> Line<'_> {
        let (treatment, spared) = match self.treatment {
            Treatment::Plain => ("plain", None),
            Treatment::Lazy(spared) => ("lazy", Some(spared)),
            Treatment::Folded => ("folded", None),
            Treatment::Decomposed => ("decomposed", None),
            Treatment::Bounded => ("bounded", None),
        };
        let is_notable = spared.is_some() || share >= NOTABLE_SHARE && self.instances >= NOTABLE_INSTANCES;
        let Entry { file, line, rule, instances, growth, .. } = self;
        let advice = self.advice.filter(|_| is_notable);
        Line {
            file,
            line: *line,
            rule,
            instances: *instances,
            seconds,
            share,
            growth,
            lazy: spared.is_some(),
            treatment,
            spared,
            advice,
        }
    }
}

impl Line<'_> {
    fn remarks(&self) -> Vec<String> {
        let treatment = match (self.spared, self.treatment) {
            (Some(spared), _) => Some(format!("lazy: about {spared} instances are left to the search")),
            (_, "folded") => Some("folded: a chain stands for the pairs that it compares".to_owned()),
            (_, "decomposed") => Some("decomposed: its body is grounded in parts".to_owned()),
            (_, "bounded") => Some("bounded: its sum is only compared, and has no instance for each value".to_owned()),
            _ => None,
        };
        let is_large = self.lazy || self.instances >= NOTABLE_INSTANCES;
        let growth = self.growth.iter().filter(|_| is_large).map(|Growth { literal, factor }| match factor {
            Some(factor) => format!("the join grows most at {literal}, about {factor} times"),
            None => format!("the join grows most at {literal}"),
        });
        treatment.into_iter().chain(growth).chain(self.advice.map(|advice| format!("advice: {advice}"))).collect()
    }
}
