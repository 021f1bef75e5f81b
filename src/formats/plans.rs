//! The atoms of a plan, read back from what a solver has printed.

use crate::syntax::{is_ground_term, words};

/// Of several answers, that is the best: the first of sseq's options, or the last of clingo's models. None if `text` is
/// no such output, and an error if it is one without an answer.
pub fn printed_plan(text: &str) -> Option<Result<Vec<String>, &'static str>> {
    let best = |answers: Vec<Vec<String>>, is_clingo: bool| {
        let best = if is_clingo { answers.into_iter().last() } else { answers.into_iter().next() };
        let atoms = best.ok_or("it is the output of a run that printed no answer")?;
        atoms.iter().all(|atom| is_ground_term(atom)).then_some(atoms).ok_or("its answer is no list of atoms")
    };
    if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        let Ok(output) = serde_json::from_str::<serde_json::Value>(text) else {
            return Some(Err("it is no whole JSON"));
        };
        let witnesses = output["Call"].as_array().and_then(|calls| calls.last()?["Witnesses"].as_array());
        let atoms = |witness: &serde_json::Value| serde_json::from_value(witness["Value"].clone()).ok();
        let answers = witnesses.into_iter().flatten().filter_map(atoms).collect();
        return Some(best(answers, output["Solver"].as_str().is_some_and(|solver| solver.contains("clingo"))));
    }
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let after =
        |is_heading: fn(&str) -> bool| lines.windows(2).filter(move |pair| is_heading(pair[0])).map(|pair| pair[1]);
    let atoms = |line: &str| {
        words(line).map(|word| word.trim_end_matches('.').to_owned()).filter(|word| !word.starts_with("#gap")).collect()
    };
    if lines.contains(&"ANSWER") {
        return Some(best(after(|line| line == "ANSWER").map(atoms).collect(), true));
    }
    let verdict = lines
        .iter()
        .position(|line| ["SATISFIABLE", "OPTIMUM FOUND", "PARACOHERENT", "UNKNOWN", "UNSATISFIABLE"].contains(line));
    let mut answers: Vec<Vec<String>> = after(|line| line.starts_with("Answer: ")).map(atoms).collect();
    // Under `-V0` the answer has no heading.
    if answers.is_empty() && verdict? > 0 {
        answers.push(atoms(lines[0]));
    }
    Some(best(answers, lines.contains(&"Solving...")))
}
