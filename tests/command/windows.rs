//! What is different on Windows: paths, wildcards, the console's interrupts, and groups of processes.

use super::limits::DANCE;
use super::{SSEQ, feed, sseq_in};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::windows::process::CommandExt;
use std::process::{Command, Stdio};

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GenerateConsoleCtrlEvent(event: u32, group: u32) -> i32;
}

#[test]
fn a_place_may_have_a_drive_and_backslashes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("two rules.lp");
    fs::write(&file, "{ a }.\r\n:- a.\r\n:- not a.\r\n").unwrap();
    for (kept, violated) in [(2, 3), (3, 2)] {
        let place = format!("{}:{kept}", file.display());
        let run = feed(Command::new(SSEQ).arg(&file).args(["--output", "json", "--keep", &place]), "");
        assert_eq!(run.json()["Call"][0]["Witnesses"][0]["Violated"][0]["Line"], violated);
    }
}

#[test]
fn wildcards_are_expanded() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("one.lp"), "a.").unwrap();
    fs::write(folder.path().join("two.lp"), "b :- a.").unwrap();
    assert_eq!(sseq_in(folder.path(), "*.lp", "").out, "Answer: 1\na b\nSATISFIABLE\n");
}

/// Ctrl-C goes to all processes of a console, so the test runs in one of its own.
#[test]
fn ctrl_c_ends_the_run_with_its_best_model() {
    const HIDDEN_CONSOLE: u32 = 0x0800_0000;
    const IS_ALONE: &str = "SSEQ_TEST_HAS_OWN_CONSOLE";
    const CTRL_C: u32 = 0;
    if std::env::var_os(IS_ALONE).is_none() {
        let mut again = Command::new(std::env::current_exe().unwrap());
        let run = feed(again.arg("windows::ctrl_c").env(IS_ALONE, "1").creation_flags(HIDDEN_CONSOLE), "");
        assert!(run.status == 0 && run.out.contains("1 passed"), "{}", run.out);
        return;
    }
    ctrlc::set_handler(|| {}).unwrap();
    let mut command = Command::new(SSEQ);
    command.args(["--output", "competition"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(DANCE.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "ANSWER");
    assert_ne!(GenerateConsoleCtrlEvent(CTRL_C, 0), 0);
    assert!(lines.last().unwrap().contains("#gap(_violated("));
    assert_eq!(child.wait().unwrap().code(), Some(11));
}

#[test]
fn a_campaign_enforces_its_limits_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let family = folder.path().join("suite").join("deep").join("family");
    fs::create_dir_all(&family).unwrap();
    fs::write(family.join("easy.lp"), "p :- not p.").unwrap();
    fs::write(family.join("hard.lp"), DANCE).unwrap();
    fs::write(family.join("wide.lp"), "p(1..100000000).").unwrap();
    // The solver is a child of the shell, so only a limit on the whole group can reach it.
    let solver = format!("shell=cmd /c \"{SSEQ}\" --semantics stable");
    let mut bench = Command::new(SSEQ);
    bench.current_dir(&folder).args(["bench", "suite", "--solver", &solver]);
    bench.args(["--time-limit", "10", "--memory-limit", "100M"]);
    for _ in 0..2 {
        let run = feed(&mut bench, "");
        assert_eq!(run.status, 0, "{}", run.err);
        let results = fs::read_to_string(folder.path().join("results/results.csv")).unwrap();
        let rows = results.lines().skip(1).map(|row| row.split(',').take(4).collect::<Vec<_>>().join(" "));
        let expected = ["easy.lp solved", "hard.lp timeout", "wide.lp memout"];
        assert_eq!(rows.collect::<Vec<_>>(), expected.map(|row| format!("shell deep/family {row}")));
    }
}

#[test]
fn slurm_is_refused_by_name() {
    let run = super::sseq("bench instances/suite --preset paper --slurm", "");
    assert!(run.status == 2 && run.err.contains("`--slurm` does not work on Windows"), "{}", run.err);
}
