//! One run: a process group under limits, which is ended as a whole however the run ends.

use super::campaign::{Instance, Solver};
use super::journal::{Record, RunStatus};
use super::{Error, Options, verdict};
use crate::os;
use std::io::{self, BufReader, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(2);
const MEMORY_POLL: Duration = Duration::from_millis(50);
/// With these, sseq, clingo and the competition's solvers say that they have finished, and that memory ran out.
const FINISHED: [i32; 4] = [0, 10, 20, 30];
const OUT_OF_MEMORY: i32 = 33;

struct Ended {
    exit: ExitStatus,
    /// The limit at which the run was ended, if it was.
    limit: Option<RunStatus>,
    time: Duration,
    peak: u64,
}

pub(super) fn run(solver: &Solver, instance: &Instance, options: &Options, stop: &AtomicBool) -> Result<Record, Error> {
    // A file, because a stray process could keep a pipe open for ever.
    let mut output = tempfile::tempfile_in(&options.out)?;
    let program = if solver.command[0] == "sseq" { std::env::current_exe()? } else { solver.command[0].clone().into() };
    let mut command = Command::new(program);
    command
        .args(&solver.command[1..])
        .args(&instance.files)
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(Stdio::null());
    os::isolate(&mut command);
    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| {
        Error::Input(format!("cannot start `{}` for the solver `{}`: {error}", solver.command[0], solver.name))
    })?;
    let ended = supervise(&mut child, start, options, stop);
    os::kill_group(&mut child);
    let Ended { exit, limit, time, peak } = ended?;
    if stop.load(Ordering::Relaxed) {
        return Err(Error::Interrupted);
    }
    output.rewind()?;
    let has_finished = limit.is_none() && exit.code().is_some_and(|code| FINISHED.contains(&code));
    let verdict = if has_finished { verdict::read(BufReader::new(output))? } else { None };
    let status = match limit {
        Some(limit) => limit,
        None if peak > options.memory_limit || exit.code() == Some(OUT_OF_MEMORY) => RunStatus::Memout,
        None if verdict.is_some() => RunStatus::Solved,
        None => RunStatus::Error,
    };
    Ok(Record {
        solver: solver.name.clone(),
        family: instance.family.clone(),
        instance: instance.name.clone(),
        status,
        seconds: time.as_millis() as f64 / 1000.0,
        megabytes: (peak as f64 / f64::from(1 << 20) * 10.0).round() / 10.0,
        verdict: verdict.filter(|_| status == RunStatus::Solved).unwrap_or_default(),
    })
}

fn supervise(child: &mut Child, start: Instant, options: &Options, stop: &AtomicBool) -> io::Result<Ended> {
    let (mut limit, mut peak, mut next_look) = (None, 0, MEMORY_POLL);
    loop {
        let time = start.elapsed();
        if let Some((exit, own_peak)) = os::try_reap(child)? {
            return Ok(Ended { exit, limit, time, peak: own_peak.max(peak) });
        }
        if time >= next_look {
            (peak, next_look) = (os::group_memory(child).max(peak), time + MEMORY_POLL);
        }
        if limit.is_none() && peak > options.memory_limit {
            limit = Some(RunStatus::Memout);
        } else if limit.is_none() && time >= options.time_limit {
            limit = Some(RunStatus::Timeout);
        }
        if limit.is_some() || stop.load(Ordering::Relaxed) {
            os::kill_group(child);
        }
        std::thread::sleep(POLL);
    }
}
