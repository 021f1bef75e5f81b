//! One run: a process group under limits, which is ended as a whole however the run ends.

use super::campaign::{Instance, Solver};
use super::journal::{Record, RunStatus};
use super::{Error, Options, verdict};
use crate::os::ProcessGroup;
use std::io::{self, BufReader, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};
use wait4::{ResUse, Wait4};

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
    let start = Instant::now();
    let mut group = ProcessGroup::spawn(&mut command).map_err(|error| {
        Error::Input(format!("cannot start `{}` for the solver `{}`: {error}", solver.command[0], solver.name))
    })?;
    let ended = supervise(&mut group, start, options, stop);
    group.kill();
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

fn resident_bytes(group: &ProcessGroup) -> u64 {
    let Ok(mut system) = System::new() else { return 0 };
    let wanted = ProcessRefreshKind::nothing().with_memory().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
    let is_member = group.membership();
    let members = system.processes().iter().filter(|(id, _)| is_member(id.as_u32()));
    members.map(|(_, process)| process.memory()).sum()
}

fn supervise(group: &mut ProcessGroup, start: Instant, options: &Options, stop: &AtomicBool) -> io::Result<Ended> {
    let mut limit = None;
    let mut peak = 0;
    let mut next_look = MEMORY_POLL;
    loop {
        let time = start.elapsed();
        if let Some(ResUse { status, rusage }) = group.leader.try_wait4()? {
            return Ok(Ended { exit: status, limit, time, peak: rusage.maxrss.max(peak) });
        }
        if time >= next_look {
            peak = resident_bytes(group).max(peak);
            next_look = time + MEMORY_POLL;
        }
        if limit.is_none() && peak > options.memory_limit {
            limit = Some(RunStatus::Memout);
        } else if limit.is_none() && time >= options.time_limit {
            limit = Some(RunStatus::Timeout);
        }
        if limit.is_some() || stop.load(Ordering::Relaxed) {
            group.kill();
        }
        std::thread::sleep(POLL);
    }
}
