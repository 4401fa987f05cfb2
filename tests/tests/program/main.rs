//! Tests of the command, as users call it.

mod arithmetic;
mod assertions;
mod cache;
mod check;
mod deep;
mod display;
mod drop_ins;
mod equiv;
#[cfg(target_os = "linux")]
mod faults;
mod groups;
#[cfg(target_os = "linux")]
mod helpers;
mod liveness;
mod planted;
mod prove;
mod questions;
mod real;
mod rtl;
mod solve;
mod stale;
mod stored;
mod tasks;
mod unroll;
mod verilog;
mod wide;
mod witnesses;
mod words;

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use wordbmc_tests::data;

const ENGINES: [&str; 3] = ["mcsat", "bitblast", "portfolio"];

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no report: {}{}", self.out, self.err))
    }
}

/// The command with these words, in the folder of examples. Each `{}` takes the next path.
fn command(line: &str, paths: &[&Path]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wordbmc-under-test"));
    let mut paths = paths.iter();
    command
        .args(line.split_whitespace().map(|word| if word == "{}" { paths.next().unwrap() } else { Path::new(word) }));
    in_examples(command)
}

fn in_examples(mut command: Command) -> Command {
    command.current_dir(data::example("")).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn feed(mut command: Command, input: &str) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The command may rightly end without reading it all.
        scope.spawn(move || drop(stdin.write_all(input.as_bytes())));
        child.wait_with_output().unwrap().into()
    })
}

fn run(line: &str, paths: &[&Path]) -> Run {
    feed(command(line, paths), "")
}

/// The JSON report on a model's text.
fn report(model: &str, flags: &str) -> Value {
    feed(command(&format!("check - -q --json - {flags}"), &[]), model).json()
}

/// Each property's first failing frame, as in `3,-,1`.
fn frames(report: &Value) -> String {
    let frame = |property: &Value| match property["status"].as_str().unwrap() {
        "fail" => property["frame"].to_string(),
        "unknown" => "?".into(),
        _ => "-".into(),
    };
    report["properties"].as_array().unwrap().iter().map(frame).collect::<Vec<_>>().join(",")
}

/// Runs one of the scripts in the benchmark data.
fn tool(shared: &Path, script: &str, arguments: &[&str]) -> Run {
    Command::new("python3").arg("-B").arg(shared.join("tools").join(script)).args(arguments).output().unwrap().into()
}
