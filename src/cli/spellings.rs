//! clingo's spellings of the flags that `sseq solve` has too.

use std::ffi::OsString;

/// These only tune clingo's search. Each has its value behind `=`, or in the next word.
const TUNING: [&str; 6] = ["configuration", "opt-strategy", "opt-heuristic", "opt-usc-shrink", "restarts", "trans-ext"];

/// Rewrites the words of a command line, if it is one that solves.
pub(super) fn respell(words: Vec<OsString>) -> Vec<OsString> {
    let second = words.get(1).and_then(|word| word.to_str());
    if matches!(second, Some("explain" | "ground" | "rewrite" | "bench" | "generate" | "reprint" | "help")) {
        return words;
    }
    let mut respelt = Vec::new();
    let mut rest = words.into_iter();
    while let Some(word) = rest.next() {
        let text = word.to_str().unwrap_or_default();
        let (name, value) = text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
        let first = value.and_then(|value| value.split(',').next());
        match (name, first) {
            ("--", _) => respelt.extend([word].into_iter().chain(&mut rest)),
            ("--outf", Some("0")) => respelt.push("--output=text".into()),
            ("--outf", Some("1")) => respelt.push("--output=competition".into()),
            ("--outf", Some("2")) => respelt.push("--output=json".into()),
            ("--parallel-mode", Some(threads)) => respelt.push(format!("--threads={threads}").into()),
            ("--stats", Some("0")) => {}
            ("--stats", Some(_)) => respelt.push("--stats".into()),
            // Only final models are printed in any case.
            ("--quiet", Some("2")) => respelt.push("--quiet".into()),
            ("--quiet", Some(_)) => {}
            ("-q0" | "-q1", _) => {}
            ("--verbose", Some(_)) => respelt.push(word),
            _ if let Some(level) = text.strip_prefix("-V").filter(|level| level.parse::<u8>().is_ok()) => {
                respelt.push(format!("--verbose={level}").into())
            }
            _ if let Some(count) = text.strip_prefix("-n ") => {
                respelt.push(format!("--models={}", count.trim()).into())
            }
            _ if name.strip_prefix("--").is_some_and(|name| TUNING.contains(&name)) => {
                if value.is_none() {
                    rest.next();
                }
            }
            _ => respelt.push(word),
        }
    }
    respelt
}
