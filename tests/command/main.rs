//! The binary, as users run it.

#[cfg(unix)]
mod bench;
mod clingo;
#[cfg(unix)]
mod docs;
mod explain;
mod files;
mod language;
mod large;
mod limits;
mod messages;
mod misreadings;
mod plans;
mod schedules;
mod solve;
mod steps;
mod suspects;
mod tight;
#[cfg(windows)]
mod windows;

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

/// An emulator cannot start a foreign binary from another, so there a script stands in for it.
const SSEQ: &str = match option_env!("SSEQ_EMULATED") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_sseq"),
};

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().expect("no signal ends sseq"),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A usage error ends the process before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

fn sseq_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    feed(Command::new(SSEQ).current_dir(folder).args(shlex::split(arguments).unwrap()), input)
}

fn sseq(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    sseq_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, input)
}

/// All models as `true atoms; gap`, sorted. A violated constraint is `#LINE`.
fn models(flags: &str, program: impl AsRef<[u8]>) -> Vec<String> {
    let listed = |witness: &Value, field: &str| {
        let item = |item: &Value| item.as_str().map_or_else(|| format!("#{}", item["Line"]), str::to_owned);
        let mut items: Vec<String> = witness[field].as_array().into_iter().flatten().map(item).collect();
        items.sort();
        items
    };
    let show = |witness: &Value| {
        let gap = [listed(witness, "Believed"), listed(witness, "Violated")].concat();
        listed(witness, "Value").join(" ") + if gap.is_empty() { "" } else { "; " } + &gap.join(" ")
    };
    let answer = sseq(&format!("solve --output json {flags}"), program).json();
    let mut models: Vec<String> = answer["Call"][0]["Witnesses"].as_array().unwrap().iter().map(show).collect();
    models.sort();
    models
}
