//! Submitting a campaign to Slurm: a job array of shares, and a job that writes the report once they have ended.

use super::campaign::Campaign;
use super::{Error, Options};
use std::io::Write;
use std::path::absolute;
use std::process::{Command, Stdio};

pub(super) fn submit(
    options: &Options,
    campaign: &Campaign,
    instances: usize,
    shares: usize,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let shares = shares.min(instances);
    let folder = absolute(&options.out)?;
    let command = shell_command(options, campaign)?;
    let runs = instances.div_ceil(shares) * campaign.solvers.len();
    let jobs = runs.min(options.jobs.into());
    let minutes = ((options.time_limit.as_secs_f64() + 1.0) * runs.div_ceil(jobs) as f64 / 60.0).ceil() as u64 + 2;
    // In a pattern for the names of logs, `%` is special.
    let log = |name: &str| format!("--output={}/{name}", folder.display().to_string().replace('%', "%%"));
    let array = [
        format!("--array=1-{shares}"),
        format!("--time={minutes}"),
        format!("--cpus-per-task={jobs}"),
        log("slurm-%a.log"),
    ];
    let memory = format!("--mem={}M", (options.memory_limit >> 20) * jobs as u64 + 100);
    let array =
        sbatch(&[&array[..], &[memory]].concat(), &format!("{command} --shard \"$SLURM_ARRAY_TASK_ID/{shares}\""))?;
    let report = [
        format!("--dependency=afterany:{array}"),
        "--time=10".to_owned(),
        "--mem=500M".to_owned(),
        log("slurm-report.log"),
    ];
    let report = sbatch(&report, &format!("{command} --report-only"))?;
    writeln!(
        out,
        "submitted job array {array} with {shares} shares, and job {report} for the report in {}",
        folder.display()
    )?;
    Ok(out.flush()?)
}

/// The command for this campaign, with every word quoted for the shell.
fn shell_command(options: &Options, campaign: &Campaign) -> Result<String, Error> {
    let unquotable = || Error::Usage("with `--slurm`, paths and commands must be UTF-8 text".to_owned());
    let text = |path: std::path::PathBuf| path.into_os_string().into_string().map_err(|_| unquotable());
    let join = |words: &[String]| shlex::try_join(words.iter().map(String::as_str)).map_err(|_| unquotable());
    let mut words = vec![text(std::env::current_exe()?)?, "bench".to_owned(), text(absolute(&options.folder)?)?];
    words.push(format!("--out={}", text(absolute(&options.out)?)?));
    words.extend([format!("--time-limit={}", campaign.time_limit_seconds), format!("--jobs={}", options.jobs)]);
    words.push(format!("--memory-limit={}K", options.memory_limit as f64 / 1024.0));
    for solver in &campaign.solvers {
        words.push(format!("--solver={}={}", solver.name, join(&solver.command)?));
    }
    join(&words)
}

/// Submits a script of one command, and returns the id of its job.
fn sbatch(flags: &[String], command: &str) -> Result<String, Error> {
    let started = Command::new("sbatch")
        .args(["--parsable", "--job-name=sseq-bench"])
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let mut child = started.map_err(|error| Error::Input(format!("cannot start `sbatch`: {error}")))?;
    // If `sbatch` ends without reading, its own message says more than a broken pipe would.
    _ = child.stdin.take().map(|mut script| writeln!(script, "#!/bin/sh\nexec {command}"));
    let answer = child.wait_with_output()?;
    let id = String::from_utf8_lossy(&answer.stdout).trim().split(';').next().unwrap_or_default().to_owned();
    if answer.status.success() {
        Ok(id)
    } else {
        Err(Error::Input(format!("`sbatch` refused the job: {}", String::from_utf8_lossy(&answer.stderr).trim())))
    }
}
