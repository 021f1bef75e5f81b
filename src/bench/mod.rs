//! `sseq bench`: any solvers over folders of instances, each run a process of its own under limits.

mod campaign;
mod inputs;
mod journal;
mod plots;
mod process;
mod report;
mod slurm;
mod verdict;
mod whole_file;

use campaign::{Campaign, Instance, Solver};
use journal::{Journal, Record};
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

#[derive(Debug, clap::Args)]
pub struct Options {
    /// Each folder of instances in here is a family, with its encoding.lp or encoding.asp if it has one
    folder: PathBuf,
    /// A name and a command, run without a shell and with the files added at the end
    #[arg(long = "solver", value_name = "NAME=COMMAND", required_unless_present = "preset")]
    solvers: Vec<Solver>,
    /// A ready-made list of solvers, before any others
    #[arg(long, value_enum)]
    preset: Option<Preset>,
    /// Wall-clock time for each run
    #[arg(long, value_name = "SECONDS", default_value = "1200", value_parser = crate::units::seconds)]
    time_limit: Duration,
    /// Resident memory for each run, all of its processes together
    #[arg(long, value_name = "SIZE", default_value = "8G", value_parser = crate::units::bytes)]
    memory_limit: u64,
    /// Where the results go. The same command takes up a campaign that it finds there
    #[arg(long, value_name = "FOLDER", default_value = "results")]
    out: PathBuf,
    /// Runs at a time
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Do only the I-th of N shares, from 1. The command without this flag merges the shares
    #[arg(long, value_name = "I/N", conflicts_with_all = ["slurm", "merge", "report_only"])]
    shard: Option<Shard>,
    /// Also take in the results in this folder, from shares that were run elsewhere
    #[arg(long, value_name = "FOLDER")]
    merge: Vec<PathBuf>,
    /// Run nothing, and report on the results so far
    #[arg(long, conflicts_with = "slurm")]
    report_only: bool,
    /// Submit the campaign as a Slurm job array of at most this many shares, and a job for the report
    #[arg(long, value_name = "SHARES", num_args = 0..=1, require_equals = true, default_missing_value = "100", value_parser = clap::value_parser!(u16).range(1..))]
    slurm: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Preset {
    /// The split method with and without its shortcut, and the three baselines of the paper
    Paper,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    index: usize,
    count: usize,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text
            .split_once('/')
            .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, as in 2/8")
    }
}

#[derive(Debug)]
pub enum Error {
    Usage(String),
    Input(String),
    Output(io::Error),
    Interrupted,
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Error::Output(error)
    }
}

fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot read {}: {cause}", path.display()))
}

pub fn run(options: &Options, stop: &AtomicBool, out: &mut dyn Write) -> Result<(), Error> {
    if cfg!(windows) && options.slurm.is_some() {
        return Err(Error::Usage("`--slurm` does not work on Windows; run it on a node of the cluster".to_owned()));
    }
    let campaign = Campaign::new(options)?;
    let instances = campaign::instances(&options.folder, &options.out)?;
    campaign.establish(&options.out)?;
    let digests = inputs::Digests::of(&instances)?;
    digests.establish(&options.out)?;
    let runs: Vec<(&Solver, &Instance)> =
        instances.iter().flat_map(|instance| campaign.solvers.iter().map(move |solver| (solver, instance))).collect();
    if let Some(shares) = options.slurm {
        return slurm::submit(options, &campaign, instances.len(), shares.into(), out);
    }
    let mut journal = Journal::open(&options.out, options.shard)?;
    let mut known = journal::read_all(&options.out)?;
    for folder in &options.merge {
        campaign.require_same(folder)?;
        digests.require_same(folder)?;
        known.extend(journal::read_all(folder)?);
    }
    if options.shard.is_none() {
        journal.take_in(&known)?;
    }
    let done: HashSet<(&str, &str, &str)> = known.iter().map(Record::key).collect();
    // All solvers meet an instance in one shard, and so on one machine.
    let is_ours = |number: usize| {
        options.shard.is_none_or(|shard| number / campaign.solvers.len() % shard.count + 1 == shard.index)
    };
    let is_due = |(number, (solver, instance)): &(usize, &(&Solver, &Instance))| {
        is_ours(*number) && !done.contains(&(&solver.name, &instance.family, &instance.name))
    };
    let due: Vec<_> = runs.iter().enumerate().filter(is_due).map(|(_, run)| *run).collect();
    if !options.report_only {
        execute(&due, options, &mut journal, stop)?;
    }
    match options.shard {
        Some(shard) => writeln!(
            out,
            "share {}/{} is done; the same command without --shard writes the report",
            shard.index, shard.count
        )?,
        None => {
            let present: HashSet<(&str, &str)> = instances.iter().map(|one| (&*one.family, &*one.name)).collect();
            journal.records.retain(|record| present.contains(&(&record.family, &record.instance)));
            report::write(&campaign, &journal.records, runs.len(), &options.out, out)?
        }
    }
    Ok(out.flush()?)
}

fn execute(
    due: &[(&Solver, &Instance)],
    options: &Options,
    journal: &mut Journal,
    stop: &AtomicBool,
) -> Result<(), Error> {
    let style = indicatif::ProgressStyle::with_template("{bar:30} {pos}/{len} runs, about {eta} left  {wide_msg}");
    let progress = indicatif::ProgressBar::new(due.len() as u64)
        .with_style(style.unwrap_or_else(|_| indicatif::ProgressStyle::default_bar()));
    let queue = Mutex::new(due.iter());
    let journal = Mutex::new(journal);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || -> Result<(), Error> {
        while let Some((solver, instance)) = next() {
            progress.set_message(format!("{} on {}/{}", solver.name, instance.family, instance.name));
            let record = process::run(solver, instance, options, stop)?;
            journal.lock().unwrap_or_else(PoisonError::into_inner).append(record)?;
            progress.inc(1);
        }
        Ok(())
    };
    let work_or_stop_all = || work().inspect_err(|_| stop.store(true, Ordering::Relaxed));
    let mut failures: Vec<Error> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..options.jobs).map(|_| scope.spawn(work_or_stop_all)).collect();
        workers.into_iter().filter_map(|worker| worker.join().ok()?.err()).collect()
    });
    progress.finish_and_clear();
    failures.sort_by_key(|failure| matches!(failure, Error::Interrupted));
    failures.into_iter().next().map_or(Ok(()), Err)
}
