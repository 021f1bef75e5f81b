//! `sseq bench`, driven with solvers that answer, disagree, hang, crash, fork and eat memory.

use super::{SSEQ, sseq_in};
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

/// A folder with the family `suite/odd` and with one shell script for each of `scripts`, and their `--solver` flags.
fn setting(instances: usize, scripts: &[(&str, &str)]) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("suite/odd")).unwrap();
    fs::write(folder.path().join("suite/odd/encoding.lp"), "p :- d(_), not p.").unwrap();
    (0..instances).for_each(|number| fs::write(folder.path().join(format!("suite/odd/{number}.lp")), "d(1).").unwrap());
    scripts.iter().for_each(|(name, script)| fs::write(folder.path().join(name), script).unwrap());
    (folder, scripts.iter().map(|(name, _)| format!(" --solver '{name}=sh {name}'")).collect())
}

fn column(folder: &Path, columns: &[usize]) -> Vec<String> {
    let rows = csv::Reader::from_path(folder.join("results/results.csv")).unwrap().into_records().map(Result::unwrap);
    let mut rows: Vec<String> =
        rows.map(|row| columns.iter().map(|&at| &row[at]).collect::<Vec<_>>().join(" ").trim().to_owned()).collect();
    rows.sort();
    rows
}

fn wait_until(mut holds: impl FnMut() -> bool) {
    assert!((0..2000).any(|_| holds() || (std::thread::sleep(Duration::from_millis(10)), false).1));
}

fn is_gone(folder: &Path) -> bool {
    let id = fs::read_to_string(folder.join("child")).unwrap();
    fs::read_to_string(format!("/proc/{}/stat", id.trim())).map_or(true, |stat| stat.contains(") Z "))
}

#[test]
fn each_kind_of_solver_is_recorded_rightly() {
    let scripts = [
        ("competition", "echo INCONSISTENT; exit 20"),
        ("crashes", "echo UNSATISFIABLE; kill -SEGV $$"),
        ("disagrees", "echo SATISFIABLE; exit 10"),
        ("eats", "awk 'BEGIN { s = \"x\"; for (i = 0; i < 28; i++) s = s s; while (1) {} }' & wait"),
        ("forks", "sleep 600 & echo $! > child; echo UNSATISFIABLE"),
        ("hangs", "sleep 600"),
        ("silent", "true"),
    ];
    let (folder, solvers) = setting(1, &scripts);
    let run = sseq_in(
        folder.path(),
        &format!(
            "bench suite --solver 'json=sseq --output json' --solver 'text=sseq solve' {solvers} --time-limit 4 --memory-limit 100M -j 3"
        ),
        "",
    );
    let expected = [
        "competition solved UNSATISFIABLE",
        "crashes error",
        "disagrees solved SATISFIABLE",
        "eats memout",
        "forks solved UNSATISFIABLE",
        "hangs timeout",
        "json solved PARACOHERENT",
        "silent error",
        "text solved PARACOHERENT",
    ];
    assert_eq!(column(folder.path(), &[0, 3, 6]), expected);
    assert!(run.status == 0 && run.out.contains("disagree on odd/0.lp"), "{}{}", run.out, run.err);
    wait_until(|| is_gone(folder.path()));
}

#[test]
fn a_killed_campaign_resumes_with_no_run_lost_or_repeated() {
    let script = "case $2 in *3.lp) [ -e child ] || { echo $$ > child; exec sleep 600; };; esac; echo $2 >> log; echo UNSATISFIABLE";
    for signal in ["KILL", "INT"] {
        let (folder, solvers) = setting(6, &[("slow", script)]);
        let arguments = format!("bench suite {solvers}");
        let mut first = Command::new(SSEQ)
            .current_dir(&folder)
            .args(shlex::split(&arguments).unwrap())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        wait_until(|| fs::read_to_string(folder.path().join("child")).is_ok_and(|id| id.ends_with('\n')));
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", first.id())]).status().unwrap();
        first.wait().unwrap();
        wait_until(|| is_gone(folder.path()));
        let results = folder.path().join("results/results.csv");
        fs::write(&results, fs::read_to_string(&results).unwrap() + "slow,odd,3.l").unwrap();
        assert_eq!(sseq_in(folder.path(), &arguments, "").status, 0);
        assert_eq!(
            column(folder.path(), &[2, 3]),
            (0..6).map(|number| format!("{number}.lp solved")).collect::<Vec<_>>()
        );
        assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap().lines().count(), 6);
        assert_eq!(sseq_in(folder.path(), &format!("{arguments} --time-limit 5"), "").status, 2);
    }
}

#[test]
fn shares_merge_into_one_report() {
    let (folder, solvers) = setting(5, &[("logs", "echo $2 >> log; echo UNSATISFIABLE")]);
    for flags in ["--shard 1/3", "--shard 2/3", "--shard 3/3 --out elsewhere", "--merge elsewhere"] {
        assert_eq!(sseq_in(folder.path(), &format!("bench suite {solvers} {flags}"), "").status, 0);
    }
    assert_eq!(column(folder.path(), &[3]), ["solved"; 5]);
    assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap().lines().count(), 5);
}

#[test]
fn names_stay_text() {
    let (folder, _) = setting(0, &[]);
    fs::write(folder.path().join("suite/odd/=1+1,\"<b>\n.lp"), "d(1).").unwrap();
    for _ in 0..2 {
        assert_eq!(sseq_in(folder.path(), "bench suite --preset paper --solver '<script>=sseq'", "").status, 0);
    }
    assert_eq!(column(folder.path(), &[2, 6]), ["'=1+1,\"<b>\n.lp PARACOHERENT"; 6]);
    for file in ["report.html", "cactus.svg", "scatter-time.svg", "scatter-memory.svg"] {
        let text = fs::read_to_string(folder.path().join("results").join(file)).unwrap();
        assert!(text.contains("&lt;script&gt;") && !text.contains("<script>"), "{file}");
    }
}

#[test]
fn a_result_belongs_to_the_content_of_its_files() {
    let (folder, solvers) = setting(2, &[("says", "echo UNSATISFIABLE")]);
    let run = || sseq_in(folder.path(), &format!("bench suite {solvers}"), "");
    assert_eq!(run().status, 0);
    // A campaign of the first release has no digests, and is taken up all the same.
    fs::remove_file(folder.path().join("results/inputs.csv")).unwrap();
    assert_eq!((run().status, column(folder.path(), &[2]).len()), (0, 2));
    fs::remove_file(folder.path().join("suite/odd/1.lp")).unwrap();
    assert!(
        run().out.lines().any(|line| line.split_whitespace().take(4).eq(["odd", "says", "1/1", "0"])),
        "{}",
        run().out
    );
    fs::write(folder.path().join("suite/odd/0.lp"), "d(2).").unwrap();
    let refused = run();
    assert!(
        refused.status == 2 && refused.err.contains("odd/0.lp or its encoding has another content"),
        "{}",
        refused.err
    );
}

#[test]
fn all_solvers_meet_an_instance_in_one_share() {
    let (folder, solvers) = setting(2, &[("one", "echo UNSATISFIABLE"), ("two", "echo UNSATISFIABLE")]);
    assert_eq!(sseq_in(folder.path(), &format!("bench suite {solvers} --shard 1/2"), "").status, 0);
    let share = fs::read_to_string(folder.path().join("results/share-1-of-2.csv")).unwrap();
    assert!(share.contains("one,odd,0.lp") && share.contains("two,odd,0.lp") && !share.contains("1.lp"), "{share}");
}
