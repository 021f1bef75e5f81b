//! What clingo's flags mean.

use super::flags::{self, Flag, Treatment, Word};
use crate::formats::Reification;
use crate::ground::DEFAULT_GROWTH_LIMIT;
use crate::input::Input;
use crate::search::{Defaults, Enumeration, Optimization, Projection, Semantics, Settings};
use crate::source::{Diagnostic, Topic};
use crate::units;
use std::collections::BTreeMap;
use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Job {
    #[default]
    Solve,
    Ground,
    Help,
    Version,
}

/// Of a ground program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Aspif,
    Text,
    Smodels,
    Reified,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Layout {
    #[default]
    Text,
    Competition,
    Json,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Printed {
    All,
    Last,
    None,
}

/// The warnings that are switched off.
#[derive(Clone, Debug, Default)]
pub struct Muted(Vec<Topic>);

impl Muted {
    /// Takes a value of `--warn`. Returns none if it is not one.
    pub fn apply(&mut self, value: &str) -> Option<()> {
        let all = vec![Topic::Other, Topic::Mark, Topic::AtomUndefined, Topic::OperationUndefined];
        let topics = match value.strip_prefix("no-").unwrap_or(value) {
            "none" | "all" => all,
            "atom-undefined" => vec![Topic::AtomUndefined],
            "operation-undefined" => vec![Topic::OperationUndefined],
            "other" => vec![Topic::Other, Topic::Mark],
            "file-included" | "global-variable" | "variable-unbounded" => Vec::new(),
            _ => return None,
        };
        self.0.retain(|topic| !topics.contains(topic));
        if value == "none" || value.starts_with("no-") {
            self.0.extend(topics);
        }
        Some(())
    }

    pub fn lets_through(&self, warning: &Diagnostic) -> bool {
        !self.0.contains(&warning.topic)
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    pub job: Job,
    /// The last value of each flag, as it was written.
    pub given: BTreeMap<&'static str, String>,
    pub files: Vec<String>,
    pub constants: Vec<String>,
    pub settings: Settings,
    /// If it is given. Only a library can be asked for more than answer sets.
    pub semantics: Option<Semantics>,
    pub muted: Muted,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<u64>,
    /// None without `--profile`.
    pub profiles_as_json: Option<bool>,
    pub(super) grounding_limit: Option<u64>,
    pub(super) shows_costs: bool,
    pub format: Format,
    pub reification: Reification,
    /// The name and the version of the program.
    pub banner: String,
    /// It is printed before and after the atoms of each model.
    pub model_fence: &'static str,
    pub(super) layout: Layout,
    pub(super) verbosity: Option<u64>,
    pub(super) has_statistics: bool,
    /// For models, their costs, and the calls.
    pub(super) printed: [Option<Printed>; 3],
    pub(super) atom_format: Option<(String, String)>,
    pub(super) separator: Option<String>,
}

fn one_of<T: Copy>(value: &str, choices: &[(&str, T)]) -> Option<T> {
    choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(value)).map(|&(_, choice)| choice)
}

fn numbers(list: &str) -> Option<Vec<i64>> {
    list.split(',').filter(|item| !item.is_empty()).map(|item| item.trim().parse().ok()).collect()
}

/// A count, or none for one of clingo's words for no limit.
fn limit(value: &str) -> Option<Option<u64>> {
    if ["umax", "imax", "-1", "no"].contains(&value) { Some(None) } else { value.parse().ok().map(Some) }
}

pub fn semantics(word: &str) -> Option<Semantics> {
    use Semantics::{SemiStable, Seq, Split, Stable};
    one_of(word, &[("split", Split), ("seq", Seq), ("semi-stable", SemiStable), ("stable", Stable)])
}

/// Whether a value of `--heuristic` asks for the domain heuristic; none if it is no such value.
pub fn is_domain_heuristic(value: &str) -> Option<bool> {
    let name = value.split(',').next()?.to_lowercase();
    ["domain", "berkmin", "vmtf", "vsids", "unit", "none", "auto"].contains(&&*name).then(|| name == "domain")
}

/// Reads a value of `--dom-mod`, in words or in numbers.
pub fn defaults(value: &str) -> Option<Defaults> {
    let place = |word: &str, names: &[&str]| names.iter().position(|name| name.eq_ignore_ascii_case(word));
    let mut words = value.split(',');
    let first = words.next()?;
    let modifier = place(first, &Defaults::MODIFIERS).or_else(|| first.parse().ok().filter(|&number| number < 8))?;
    let bits = |word: &str| match place(word, &Defaults::KINDS) {
        Some(bit) => Some(1 << bit),
        None if word == "all" => Some(0),
        None => word.parse().ok().filter(|&bits| bits < 32),
    };
    Some(Defaults { modifier, kinds: words.try_fold(0, |kinds, word| Some(kinds | bits(word)?))? })
}

fn unescape(text: &str) -> String {
    text.replace("\\n", "\n").replace("\\t", "\t").replace("\\v", "\u{b}")
}

impl Options {
    /// What no flag changes, beside `settings`.
    pub fn around(settings: &Settings) -> Self {
        Options {
            job: Job::default(),
            given: BTreeMap::new(),
            files: Vec::new(),
            constants: Vec::new(),
            settings: settings.as_in_clingo(),
            semantics: None,
            muted: Muted::default(),
            time_limit: None,
            memory_limit: None,
            profiles_as_json: None,
            grounding_limit: None,
            shows_costs: false,
            format: Format::default(),
            reification: Reification::default(),
            banner: concat!("sseq version ", env!("CARGO_PKG_VERSION")).to_owned(),
            model_fence: "",
            layout: Layout::default(),
            verbosity: None,
            has_statistics: false,
            printed: [None; 3],
            atom_format: None,
            separator: None,
        }
    }

    pub fn parse(arguments: &[String]) -> Result<Self, String> {
        let mut options = Options::around(&Settings::default());
        for word in flags::read(arguments)? {
            match word {
                Word::Flag(flag, value) => options.take(flag, value.as_deref())?,
                Word::Bare(word) if word.parse::<u64>().is_ok() => options.set("models", &word)?,
                Word::Bare(file) => options.files.push(file),
            }
        }
        Ok(options)
    }

    /// Does what `--name=value` does.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.take(Flag::named(name)?, Some(value))
    }

    fn take(&mut self, flag: Flag, value: Option<&str>) -> Result<(), String> {
        let invalid = || format!("'{}' is no valid value for --{}", value.unwrap_or_default(), flag.name);
        match flag.treatment {
            Treatment::Ignored => {}
            Treatment::Refused => return Err(format!("sseq does not have the option --{}", flag.name)),
            Treatment::Works => self.apply(flag.name, value).ok_or_else(invalid)?,
        }
        let implicit = if flag.name == "stats" { "1" } else { "auto" };
        self.given.insert(flag.name, value.unwrap_or(implicit).trim().to_owned());
        Ok(())
    }

    fn apply(&mut self, name: &str, value: Option<&str>) -> Option<()> {
        let text = value.unwrap_or_default().trim();
        let (first, rest) = text.split_once(',').unwrap_or((text, ""));
        match name {
            "const" => self.constants.push(text.contains('=').then(|| text.to_owned())?),
            "file" => self.files.push(text.to_owned()),
            "help" => self.job = Job::Help,
            "version" => self.job = Job::Version,
            "mode" => match one_of(text, &[("clingo", Job::Solve), ("clasp", Job::Solve), ("gringo", Job::Ground)])? {
                Job::Ground if self.job == Job::Solve => self.job = Job::Ground,
                _ => {}
            },
            "text" => (self.job, self.format) = (Job::Ground, Format::Text),
            "output" => {
                let formats = [
                    ("intermediate", Format::Aspif),
                    ("text", Format::Text),
                    ("smodels", Format::Smodels),
                    ("reify", Format::Reified),
                ];
                self.job = Job::Ground;
                self.format = one_of(text, &formats)?;
            }
            "minimize-variable" => self.settings.minimized = Some(crate::search::MinimizedVariable::parse(text)?),
            "rewrite-minimize" => self.shows_costs = true,
            "reify-sccs" => self.reification.with_components = true,
            "reify-steps" => self.reification.with_steps = true,
            "warn" => self.muted.apply(text)?,
            "semantics" => {
                self.semantics = Some(semantics(text)?);
            }
            "time-limit" => self.time_limit = Some(units::seconds(text).ok()?).filter(|limit| !limit.is_zero()),
            "memory-limit" => self.memory_limit = Some(units::bytes(text).ok()?),
            "profile" => {
                self.profiles_as_json = Some(one_of(value.unwrap_or("text"), &[("text", false), ("json", true)])?)
            }
            "grounding-limit" => self.grounding_limit = Some(text.parse().ok()?),
            "outf" => {
                let layouts =
                    [("0", Layout::Text), ("1", Layout::Competition), ("2", Layout::Json), ("3", Layout::Nothing)];
                self.layout = one_of(text, &layouts)?;
            }
            "verbose" => self.verbosity = Some(value.map_or(Some(u64::MAX), |_| text.parse().ok())?),
            "stats" => self.has_statistics = value.is_none() || first.parse::<u8>().ok()? > 0,
            "quiet" => {
                let level = |word| one_of(word, &[("0", Printed::All), ("1", Printed::Last), ("2", Printed::None)]);
                let levels: Vec<Printed> = value.map_or("2", |_| text).split(',').map(level).collect::<Option<_>>()?;
                self.printed = std::array::from_fn(|at| levels.get(at).copied());
            }
            "out-atomf" => {
                let (before, after) = value?.split_once("%s").or_else(|| value?.split_once("%0"))?;
                self.atom_format = Some((unescape(before), unescape(after)));
            }
            "out-ifs" => self.separator = Some(unescape(value?)),
            _ => return self.apply_to_settings(name, first, rest),
        }
        Some(())
    }

    /// `first` and `rest` are the value before and after its first comma.
    fn apply_to_settings(&mut self, name: &str, first: &str, rest: &str) -> Option<()> {
        let settings = &mut self.settings;
        match name {
            "models" if rest.is_empty() => settings.models = limit(first)?,
            "opt-mode" => {
                let modes = [
                    ("opt", Optimization::Improve),
                    ("optN", Optimization::AllOptima),
                    ("enum", Optimization::Enumerate),
                    ("ignore", Optimization::Ignore),
                ];
                settings.optimization = one_of(first, &modes)?;
                settings.bound = numbers(rest)?;
            }
            "opt-stop" if first == "no" => settings.enough.clear(),
            "opt-stop" => settings.enough = [numbers(first)?, numbers(rest)?].concat(),
            "enum-mode" => {
                let modes = [
                    ("auto", Enumeration::Models),
                    ("bt", Enumeration::Models),
                    ("record", Enumeration::Models),
                    ("brave", Enumeration::Brave),
                    ("cautious", Enumeration::Cautious),
                    ("query", Enumeration::Cautious),
                    ("domRec", Enumeration::Preferred),
                ];
                settings.enumeration = one_of(first, &modes)?;
            }
            "project" => {
                let either = Some(Projection::Either);
                let shown = Some(Projection::Shown);
                let declared = Some(Projection::Declared);
                let kinds = [
                    ("", either),
                    ("auto", either),
                    ("show", shown),
                    ("project", declared),
                    ("no", None),
                    ("off", None),
                    ("false", None),
                    ("0", None),
                ];
                settings.projection = one_of(first, &kinds).or_else(|| first.parse::<u8>().ok().map(|_| either))?;
            }
            "heuristic" => settings.follows_heuristics = is_domain_heuristic(first)?,
            "dom-mod" => settings.defaults = defaults([first, rest].join(",").trim_end_matches(','))?,
            "parallel-mode" => settings.threads = first.parse().ok().filter(|threads| (1..=64).contains(threads))?,
            "sign-def" => {
                let signs = [("asp", None), ("auto", None), ("rnd", None), ("pos", Some(true)), ("neg", Some(false))];
                settings.sign = one_of(first, &signs)?;
                settings.chance.of_values = first.eq_ignore_ascii_case("rnd");
            }
            "rand-freq" if ["no", "auto"].contains(&first) => settings.chance.of_variables = 0.0,
            "rand-freq" => {
                settings.chance.of_variables = first.parse().ok().filter(|share| (0.0..=1.0).contains(share))?
            }
            "seed" => settings.seed = limit(first)?.unwrap_or(0),
            "solve-limit" => {
                // sseq restarts at its own pace, so a limit on restarts counts as a hundred conflicts each.
                let restarts = if rest.is_empty() { None } else { limit(rest)? };
                settings.conflict_limit =
                    limit(first)?.into_iter().chain(restarts.map(|count| count.saturating_mul(100))).min();
            }
            _ => return None,
        }
        Some(())
    }

    /// An input with the constants, and no files yet.
    pub fn input(&self) -> Input {
        let mut input = Input::default();
        input.growth_limit = Some(self.grounding_limit.unwrap_or(DEFAULT_GROWTH_LIMIT)).filter(|&limit| limit > 0);
        input.dialect.prefers_working_directory = true;
        input.dialect.forgives_marks = true;
        input.theory_policy = crate::program::TheoryPolicy::Leave;
        input.dialect.shows_costs = self.shows_costs;
        self.constants.iter().for_each(|constant| input.add_constant(constant));
        input
    }
}
