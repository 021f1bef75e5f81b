//! The command line, as clap reads it.

use crate::clingo::{Muted, defaults, is_domain_heuristic};
use crate::ground::DEFAULT_GROWTH_LIMIT;
use crate::input::Input;
use crate::output;
use crate::rewrite::Transformation;
use crate::search::{Algorithm, Defaults, Enumeration, MinimizedVariable, Place, Semantics};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  sseq solve encoding.lp instance.lp     an answer set, or else a split model with its gap
  sseq map.lp -n 0                       all of them; `solve` may be left out
  sseq solve plan.lp --keep plan.lp:12   give up the constraint on line 12 last
  sseq solve ward.lp --closest           the plan that misses its bounds by least
  sseq explain map.lp                    why there is no answer set
  gringo big.lp | sseq solve             aspif and smodels are read too";

/// An answer set solver that prints a split semi-equilibrium model where there is no answer set
#[derive(Debug, Parser)]
#[command(name = "sseq", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, infer_long_args = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Print an answer set if there is one, otherwise a split model
    #[command(after_help = EXAMPLES)]
    Solve(Solve),
    /// Say why there is no answer set, in the program's own lines
    #[command(
        after_help = "Examples:\n  sseq explain map.lp\n  sseq explain plan.lp --why-not 'at(home,3)'\n  sseq explain map.lp --output html > why.html"
    )]
    Explain(Explain),
    /// Print the ground program
    #[command(after_help = "Example:\n  sseq ground map.lp --output aspif | clasp")]
    Ground(Ground),
    /// Print a program whose optimal answer sets are split models, for any solver with weak constraints
    #[command(after_help = "Example:\n  sseq rewrite barber.lp | clingo")]
    Rewrite(Rewrite),
    /// Run solvers over folders of instances under limits, and draw the results
    #[command(
        after_help = "Examples:\n  sseq bench instances/suite --preset paper --time-limit 20 --out results\n  sseq bench FOLDER --solver 'sseq=sseq solve' --solver 'clingo=clingo -q' --jobs 4"
    )]
    Bench(crate::bench::Options),
    /// Behave as clingo does, for scripts and tools: its flags, output and exit status, and answer sets only
    #[command(disable_help_flag = true)]
    Clingo {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<std::ffi::OsString>,
    },
    /// Print the manual page or a shell's completions
    #[command(hide = true)]
    Generate {
        /// The manual page if none is given
        shell: Option<clap_complete::Shell>,
    },
    /// Print the syntax tree of a program as text again, to test the parser
    #[command(hide = true)]
    Reprint(Common),
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Input and limits")]
pub struct Common {
    /// ASP text, aspif or smodels; none, or -, is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Set a constant
    #[arg(short = 'c', long = "const", value_name = "NAME=TERM", value_parser = definition)]
    pub constants: Vec<String>,
    /// Which warnings to print: all, none, or no-atom-undefined, no-operation-undefined, no-other [default: all]
    #[arg(short = 'W', long, value_name = "WHICH", value_parser = warning)]
    warn: Vec<String>,
    /// Stop after this long, with the best result so far; 0 is no limit
    #[arg(long, value_name = "SECONDS", value_parser = crate::units::seconds)]
    time_limit: Option<Duration>,
    /// As in 500M or 8G [default: 80% of what is available]
    #[arg(long, value_name = "SIZE", value_parser = crate::units::bytes)]
    pub memory_limit: Option<u64>,
    /// Take a long recursion that invents values to be endless at this many atoms; 0 lifts this and the bound on depth
    #[arg(long, value_name = "ATOMS", default_value_t = DEFAULT_GROWTH_LIMIT)]
    grounding_limit: u64,
    /// Say on standard error where the grounding goes, statement by statement
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    profile: Option<super::profile::Layout>,
}

fn definition(text: &str) -> Result<String, &'static str> {
    if text.contains('=') { Ok(text.to_owned()) } else { Err("expected NAME=TERM, as in n=10") }
}

fn warning(text: &str) -> Result<String, &'static str> {
    Muted::default()
        .apply(text)
        .map(|()| text.to_owned())
        .ok_or("expected all, none, or a kind as in no-atom-undefined")
}

fn earlier_plan(text: &str) -> Result<(PathBuf, Option<i64>), std::convert::Infallible> {
    let ranked = text.rsplit_once('@').and_then(|(file, priority)| Some((file.into(), Some(priority.parse().ok()?))));
    Ok(ranked.unwrap_or((text.into(), None)))
}

fn heuristic(text: &str) -> Result<bool, &'static str> {
    is_domain_heuristic(text).ok_or("expected Domain, or another of clingo's heuristics, which all mean the default")
}

fn domain_defaults(text: &str) -> Result<Defaults, &'static str> {
    defaults(text).ok_or("expected a modifier and kinds of atoms, as in false,show")
}

impl Common {
    pub fn muted(&self) -> Muted {
        let mut muted = Muted::default();
        self.warn.iter().for_each(|value| _ = muted.apply(value));
        muted
    }

    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit.filter(|limit| !limit.is_zero())
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        if self.files.is_empty() { vec!["-".into()] } else { self.files.clone() }
    }

    pub fn read(&self) -> Input {
        self.profile.into_iter().for_each(super::profile::keep);
        let mut input = Input::default();
        input.set_host(super::host());
        input.growth_limit = Some(self.grounding_limit).filter(|&limit| limit > 0);
        self.paths().iter().for_each(|path| input.add_file(path));
        self.constants.iter().for_each(|constant| input.add_constant(constant));
        input
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Constraints {
    Soft,
    Hard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum OptMode {
    /// One optimal model
    Opt,
    /// The optimal models, as many as -n says [default: all]
    #[value(name = "optN", alias = "optn")]
    OptN,
    /// Leave the weak constraints out
    Ignore,
}

#[derive(Debug, Args)]
pub struct Solve {
    /// Which models count [default: split]
    #[arg(long, value_enum, help_heading = "Semantics")]
    pub semantics: Option<Semantics>,
    /// Whether constraints may be violated [default: soft; stable is always hard]
    #[arg(long, value_enum, help_heading = "Semantics")]
    pub constraints: Option<Constraints>,
    /// One of the paper's methods for one seq or semi-stable model
    #[arg(long, value_enum, help_heading = "Semantics")]
    pub algorithm: Option<Algorithm>,
    /// Make the gap minimal by count on each level, not only by inclusion
    #[arg(long, help_heading = "Semantics")]
    pub fewest: bool,
    /// Find the answer set in which this variable of `&diff` is least
    #[arg(long, value_name = "NAME[,MOST]", value_parser = minimized_variable, help_heading = "Semantics")]
    pub minimize_variable: Option<MinimizedVariable>,
    /// Give these constraints up last
    #[arg(long, value_name = "FILE[:LINE[:COLUMN]]", help_heading = "Semantics")]
    pub keep: Vec<Place>,
    /// Give these constraints up first
    #[arg(long, value_name = "FILE[:LINE[:COLUMN]]", help_heading = "Semantics")]
    pub relax: Vec<Place>,
    /// Treat every atom as open, as in the paper's ablation
    #[arg(long, help_heading = "Semantics")]
    pub no_shortcut: bool,
    /// Print the plan that misses its constraints by least. Marks such as `%sseq soft [1@2]` imply this, as do the next three
    #[arg(long, help_heading = "Plans")]
    pub closest: bool,
    /// Never violate these constraints
    #[arg(long, value_name = "FILE[:LINE[:COLUMN]]", help_heading = "Plans")]
    pub hard: Vec<Place>,
    /// Let the facts that match this be dropped, as in 'leave(N,D)'
    #[arg(long, value_name = "ATOM", allow_hyphen_values = true, help_heading = "Plans")]
    pub optional: Vec<String>,
    /// Change little of this plan: facts, or earlier output. The changes rank just below the priority, or else last
    #[arg(long, value_name = "FILE[@PRIORITY]", value_parser = earlier_plan, help_heading = "Plans")]
    pub near: Option<(PathBuf, Option<i64>)>,

    /// How many models, or options of a plan; 0 is all. A bare number means the same [default: 1]
    #[arg(short = 'n', long, value_name = "N", help_heading = "Models")]
    pub models: Option<u64>,
    /// What to do with weak constraints
    #[arg(long, value_enum, default_value = "opt", help_heading = "Models")]
    pub opt_mode: OptMode,
    /// Print consequences in place of models
    #[arg(short, long, value_enum, help_heading = "Models")]
    pub enum_mode: Option<Enumeration>,
    /// Count models once that show the same atoms and have the same gap
    #[arg(long, help_heading = "Models")]
    pub project: bool,
    /// Ignore #show
    #[arg(long, help_heading = "Output")]
    pub show_all: bool,
    /// The format of the answer
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub output: output::Format,
    /// Print no models
    #[arg(short, long, help_heading = "Output")]
    pub quiet: bool,
    /// With 0, leave out the lines `Answer: N`. -V0 means the same
    #[arg(long, value_name = "LEVEL", require_equals = true, help_heading = "Output")]
    pub verbose: Option<u8>,
    /// Print figures on the run
    #[arg(long, help_heading = "Output")]
    pub stats: bool,
    /// Exit with 20 if there is no answer set
    #[arg(long, help_heading = "Output")]
    pub fail_on_gap: bool,
    /// Threads; with one, a run repeats exactly
    #[arg(short = 't', long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256), help_heading = "Search")]
    pub threads: u16,
    /// With Domain, follow #heuristic
    #[arg(long, value_name = "NAME", value_parser = heuristic, help_heading = "Search")]
    pub heuristic: Option<bool>,
    /// Under --heuristic Domain, steer whole kinds of atoms, as in false,show
    #[arg(long, value_name = "HOW,WHICH", value_parser = domain_defaults, help_heading = "Search")]
    pub dom_mod: Option<Defaults>,
    /// Vary the search
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Search")]
    pub seed: u64,
    /// Test each model with an independent checker before printing it
    #[arg(long, help_heading = "Search")]
    pub check: bool,
    /// Set a tuned number, for benchmarks. The names change without notice
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', hide = true)]
    pub tune: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct Explain {
    /// Show one derivation of this atom, down to facts and choices
    #[arg(long, value_name = "ATOM", allow_hyphen_values = true)]
    pub why: Option<String>,
    /// Explain why no answer set has this; it may begin with `not` and have `_`. Repeat it to ask for several at once
    #[arg(long, value_name = "LITERAL", allow_hyphen_values = true)]
    pub why_not: Vec<String>,
    /// This is right, so suspect something else
    #[arg(long, value_name = "FILE[:LINE[:COLUMN]]")]
    pub trust: Vec<Place>,
    /// There was an answer set with these facts, in place of the files that hold only facts. Find the changes to undo
    #[arg(long, value_name = "FILE", conflicts_with_all = ["why", "why_not"])]
    pub since: Option<PathBuf>,
    /// How many conflicts; 0 is all that can be found
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    pub conflicts: usize,
    /// Work this many times as long on making a conflict minimal, and on trying repairs
    #[arg(long, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub effort: u16,
    /// The format of the explanation
    #[arg(long, value_enum, default_value_t)]
    pub output: crate::explain::Format,
    /// Set a tuned number, for benchmarks. The names change without notice
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', hide = true)]
    pub tune: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum GroundFormat {
    Text,
    Aspif,
    Smodels,
}

#[derive(Debug, Args)]
pub struct Ground {
    /// The format of the ground program
    #[arg(long, value_enum, default_value = "text")]
    pub output: GroundFormat,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct Rewrite {
    /// How beliefs are encoded
    #[arg(long, value_enum, default_value_t)]
    pub transformation: Transformation,
    /// Treat every atom as open
    #[arg(long)]
    pub no_shortcut: bool,
    #[command(flatten)]
    pub common: Common,
}

fn minimized_variable(text: &str) -> Result<MinimizedVariable, &'static str> {
    MinimizedVariable::parse(text).ok_or("expected a term, and perhaps a comma and a number")
}
