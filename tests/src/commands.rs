//! Runs a case through the command and its drop-ins, each as a process of its own.

use crate::case::{Case, Question};
use crate::generate::Shape;
use crate::smtlib;
use crate::tally::Tally;
use fastrand::Rng;
use serde_json::Value;
use std::fs;
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// Starts `wordbmc`.
pub type Program = fn() -> Command;

/// A folder that has the design as the file `model`.
struct Shell<'a> {
    case: &'a Case<'a>,
    program: Program,
    folder: TempDir,
    tally: &'a mut Tally,
    last_line: String,
}

pub fn examine(case: &Case, program: Program, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    let mut shell = Shell { case, program, folder: TempDir::new().unwrap(), tally, last_line: String::new() };
    shell.write("model", &case.shape.text(case.net));
    let takes_no_flag = case.first_frame == 0 && (case.question == Question::Liveness || case.net.justice.is_empty());
    let outcome = match (rng.u8(..5), case.question) {
        (0, _) => shell.output("info model", 0).map(drop),
        (1, _) if takes_no_flag && case.shape == Shape::Gates => shell.aiger_drop_in(rng),
        (1, Question::Safety) if case.net.reset.is_none() && case.shape != Shape::Gates => shell.btormc(),
        (2, Question::Safety) if case.first_frame == 0 => shell.solve(rng),
        _ => shell.ask(rng),
    };
    outcome.map_err(|cause| format!("`{}`: {cause}", shell.last_line))
}

fn require(holds: bool, output: impl ToString) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("this is wrong: {:?}", output.to_string())) }
}

impl Shell<'_> {
    fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    /// The exit code and the standard output.
    fn run(&mut self, line: &str) -> Result<(i32, String), String> {
        self.last_line = line.into();
        self.tally.count(format!("runs of {}", line.split(' ').next().unwrap()));
        let mut command = (self.program)();
        let done =
            command.args(line.split_whitespace()).current_dir(&self.folder).stdin(Stdio::null()).output().unwrap();
        let code = done.status.code().filter(|code| [0, 1, 3].contains(code));
        let code = code.ok_or_else(|| format!("{}: {}", done.status, String::from_utf8_lossy(&done.stderr)))?;
        Ok((code, String::from_utf8(done.stdout).unwrap()))
    }

    fn output(&mut self, line: &str, expected: i32) -> Result<String, String> {
        let (code, output) = self.run(line)?;
        require(code == expected, format!("exit code {code}")).map(|()| output)
    }

    /// By property: the first failing frame up to a bound.
    fn failures(&self, bound: usize) -> Vec<Option<usize>> {
        self.case.truth.failures.iter().map(|frame| frame.filter(|&frame| frame <= bound)).collect()
    }

    /// `check`, `prove`, `live` or `cover` with every output, and then the commands that read those.
    fn ask(&mut self, rng: &mut Rng) -> Result<(), String> {
        let bound = rng.bool().then_some(self.case.bound);
        let mut line = String::from(match (self.case.question, bound) {
            (Question::Safety, Some(_)) => "check --prove --induction-vcd step",
            (Question::Safety, None) => "prove --shortest",
            (Question::Cover, _) => "cover",
            (Question::Liveness, _) => "live",
        });
        line += " model --all --json json --junit junit --witness witness --vcd vcd --certificate certificate";
        line += " --allow-dead-ends";
        let mut start = format!("--from {}", self.case.first_frame);
        start.extend(self.case.reset().map(|reset| format!(" --reset {reset}")));
        line += &format!(" {start} --jobs {} --seed {}", rng.usize(1..=8), rng.u32(..));
        line.extend(bound.map(|bound| format!(" -k {bound}")));
        let is_cut_short = rng.u8(..4) == 0;
        line += &format!(" --timeout {}", if is_cut_short { rng.f64() / 200.0 } else { 60.0 });
        let (code, _) = self.run(&line)?;
        let report: Value = serde_json::from_slice(&fs::read(self.folder.path().join("json")).unwrap()).unwrap();
        let is_stopped = !report["stopped"].is_null();
        let failures = self.failures(bound.unwrap_or(usize::MAX));
        for (property, real) in report["properties"].as_array().unwrap().iter().zip(&failures) {
            let is_open = property["status"] == "unknown" || property["shortest"] == false;
            require(if is_open { is_stopped } else { property["frame"] == Value::from(*real) }, &report)?;
        }
        let should_fail = match self.case.question {
            Question::Cover => failures.contains(&None),
            _ => failures.iter().any(Option::is_some),
        };
        require(code == i32::from(should_fail) || (code == 3 && is_stopped), format!("exit code {code}"))?;
        require(is_cut_short || !is_stopped, &report)?;
        let certify = format!("certify model certificate {start}");
        for (file, line) in [("witness", "replay model witness"), ("certificate", &certify)] {
            if self.folder.path().join(file).exists() {
                self.output(line, 0)?;
            }
        }
        Ok(())
    }

    fn solve(&mut self, rng: &mut Rng) -> Result<(), String> {
        let Case { net, bound, ref truth, .. } = *self.case;
        if rng.bool() {
            self.write("script", &smtlib::script(net, bound));
            let answers = self.output("solve script --timeout 60", 0)?;
            let found = smtlib::truth(net, bound, &answers).map(|found| (found.failures, found.dead_end));
            return require(found == Some((self.failures(bound), truth.dead_end)), answers);
        }
        let script = self.output(&format!("unroll model -k {bound}"), 0)?;
        self.write("script", &script);
        let answers = self.output("solve script --timeout 60", 0)?;
        let first = self.failures(bound).into_iter().flatten().min();
        require(answers.lines().position(|answer| answer == "sat") == first, answers)
    }

    fn btormc(&mut self) -> Result<(), String> {
        let Case { first_frame, bound, .. } = *self.case;
        let line = format!("btormc --stop-first 0 -kmin {first_frame} -kmax {bound} model");
        let witnesses = self.output(&format!("{line} --allow-dead-ends"), 0)?;
        let is_overconstrained = witnesses.is_empty() && self.case.truth.dead_end.is_some();
        self.output(&line, i32::from(is_overconstrained))?;
        require(self.replayed(&witnesses)? == self.failures(bound), &witnesses)?;
        if !witnesses.is_empty() {
            self.output("btorsim --states --vcd vcd model witness", 0)?;
        }
        Ok(())
    }

    fn aiger_drop_in(&mut self, rng: &mut Rng) -> Result<(), String> {
        let bound = self.case.bound;
        let (line, bound) = match (self.case.question, rng.u8(..4)) {
            (Question::Liveness, _) => ("suprove +simple_liveness".into(), usize::MAX),
            (_, 0) => (format!("aigbmc -q {bound}"), bound),
            (_, 1) => (format!("ric3 --witness -e bmc --end {bound}"), bound),
            (_, 2) => ("ric3 --witness".into(), usize::MAX),
            _ => ("suprove".into(), usize::MAX),
        };
        let answer = self.output(&format!("{line} --allow-dead-ends model"), 0)?;
        let failures = self.failures(bound);
        if failures.iter().all(Option::is_none) {
            return require(answer.starts_with(if bound == usize::MAX { '0' } else { '2' }), answer);
        }
        let found = self.replayed(&answer)?;
        let is_real =
            |(found, real): (&Option<usize>, &Option<usize>)| found.is_none() || (real.is_some() && found >= real);
        require(found.iter().any(Option::is_some) && found.iter().zip(&failures).all(is_real), answer)
    }

    /// By property: the last frame of its witness.
    fn replayed(&mut self, witnesses: &str) -> Result<Vec<Option<usize>>, String> {
        let mut frames = vec![None; self.case.truth.failures.len()];
        self.write("witness", witnesses);
        let said = if witnesses.is_empty() { String::new() } else { self.output("replay model witness", 0)? };
        for line in said.lines() {
            let numbers = Vec::from_iter(line[1..].split(' ').filter_map(|word| word.parse::<usize>().ok()));
            frames[numbers[0]] = numbers.last().copied();
        }
        Ok(frames)
    }
}
