//! Reading a solver's verdict from the text or JSON of sseq and clingo, or from the competition's format.

use std::io::{self, BufRead};

const VERDICTS: [&str; 4] = ["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "PARACOHERENT"];
const OPTIMUM: &str = VERDICTS[2];

/// One of `VERDICTS`; an optimum is followed by its costs.
pub(super) fn read(mut output: impl BufRead) -> io::Result<Option<String>> {
    let (verdict, costs) = if output.fill_buf()?.starts_with(b"{") { from_json(output) } else { from_lines(output)? };
    let costs = costs.into_iter().filter(|_| verdict == Some(OPTIMUM)).map(|cost| format!(" {cost}"));
    Ok(verdict.map(|verdict| verdict.to_owned() + &costs.collect::<String>()))
}

fn known(word: &str) -> Option<&'static str> {
    VERDICTS.into_iter().find(|&verdict| verdict == word)
}

fn from_json(output: impl BufRead) -> (Option<&'static str>, Vec<i64>) {
    let answer: serde_json::Value = serde_json::from_reader(output).unwrap_or_default();
    let costs = answer["Models"]["Costs"].as_array().into_iter().flatten().filter_map(serde_json::Value::as_i64);
    (answer["Result"].as_str().and_then(known), costs.collect())
}

fn from_lines(output: impl BufRead) -> io::Result<(Option<&'static str>, Vec<i64>)> {
    let mut verdict = None;
    let mut costs = Vec::new();
    let mut has_gap = false;
    for line in output.split(b'\n') {
        let line = String::from_utf8_lossy(&line?).trim().to_owned();
        has_gap = line != "ANSWER" && (has_gap || line.starts_with("#gap(") || line.contains(" #gap("));
        if let Some(listed) =
            line.strip_prefix("COST ").or_else(|| line.strip_prefix("Optimization")?.trim_start().strip_prefix(':'))
        {
            costs = listed.split_whitespace().filter_map(|cost| cost.split('@').next()?.parse().ok()).collect();
        }
        verdict = match line.as_str() {
            "ANSWER" => known("SATISFIABLE"),
            "INCONSISTENT" => known("UNSATISFIABLE"),
            "OPTIMUM" if has_gap => known("PARACOHERENT"),
            "OPTIMUM" => Some(OPTIMUM),
            "UNKNOWN" => None,
            other => known(other).or(verdict),
        };
    }
    // A model whose costs or gap were never shown to be the least is no answer to the question.
    let is_unfinished = verdict == known("SATISFIABLE") && (has_gap || !costs.is_empty());
    Ok((verdict.filter(|_| !is_unfinished), costs))
}

/// Whether two verdicts cannot both be right. Grounders differ on whether a level that costs nothing exists.
pub(super) fn contradict(a: &str, b: &str) -> bool {
    let has_answer_set = |verdict: &str| verdict == "SATISFIABLE" || verdict.starts_with(OPTIMUM);
    let costs = |verdict: &str| {
        Some(
            verdict.strip_prefix(OPTIMUM)?.split_whitespace().filter(|&cost| cost != "0").collect::<Vec<_>>().join(" "),
        )
    };
    has_answer_set(a) != has_answer_set(b) || costs(a).zip(costs(b)).is_some_and(|(a, b)| a != b)
}
