//! The section `[options]`, and the few words of `[engines]` that change what is asked.

use super::Line;
use crate::verilog::Fault;
use crate::{InputError, input, quoted};
use std::fmt;
use std::time::Duration;

const DEFAULT_DEPTH: usize = 20;
/// Each costs a register for every failure.
const MAX_APPENDED: usize = 10_000;

/// These choose among SymbiYosys's programs, or shape the files that those write.
const WITHOUT_EFFECT: [&str; 11] = [
    "aigfolds",
    "aigsmt",
    "aigsyms",
    "aigvmap",
    "cycle_width",
    "fst",
    "make_model",
    "tbtop",
    "vcd_sim",
    "wait",
    "witrename",
];
/// With one of these `smtbmc` would answer another question.
const REFUSED_FLAGS: [&str; 6] = ["--smtc", "--noinit", "--final-only", "--assume-skipped", "--cex", "--yw"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Bmc,
    Prove,
    Cover,
    Live,
    /// The design is only read.
    Prep,
}

const MODES: [Mode; 5] = [Mode::Bmc, Mode::Prove, Mode::Cover, Mode::Live, Mode::Prep];

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// How a task ends, in the words of SymbiYosys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TaskStatus {
    /// Its assertions hold, or its goals are reached.
    Pass,
    /// An assertion fails, or a goal is not reached.
    Fail,
    /// It ended with no verdict.
    Unknown,
    /// It cannot be read, or its assumptions leave nothing to check.
    Error,
    /// It reached its own time limit.
    Timeout,
    /// Another task has ended, and made it needless.
    Cancelled,
}

const STATUSES: [TaskStatus; 6] = [
    TaskStatus::Pass,
    TaskStatus::Fail,
    TaskStatus::Unknown,
    TaskStatus::Error,
    TaskStatus::Timeout,
    TaskStatus::Cancelled,
];

impl fmt::Display for TaskStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub mode: Mode,
    pub expected: Vec<TaskStatus>,
    /// How many steps are checked, with those that are skipped.
    pub depth: usize,
    pub skip: usize,
    pub timeout: Option<Duration>,
    pub is_multiclock: bool,
    /// Whether an assumption in a clocked block counts in the step whose values it sees.
    pub assumes_early: bool,
    /// Whether assertions have to hold on the way to a goal.
    pub covers_assert: bool,
    /// How many steps a trace goes on after its failure or its goal.
    pub append: usize,
    /// Whether the assumptions hold in those steps.
    pub append_assumes: bool,
    /// Whether the script gives a design that is prepared already.
    pub skips_preparation: bool,
    pub writes_waveforms: bool,
    pub keeps_going: bool,
    pub allows_dead_ends: bool,
}

pub fn read(options: &[Line], engines: &[Line]) -> Result<Settings, Fault> {
    let mut settings = Settings {
        mode: Mode::Bmc,
        expected: vec![TaskStatus::Pass],
        depth: DEFAULT_DEPTH,
        skip: 0,
        timeout: None,
        is_multiclock: false,
        assumes_early: true,
        covers_assert: false,
        append: 0,
        append_assumes: true,
        skips_preparation: false,
        writes_waveforms: true,
        keeps_going: false,
        allows_dead_ends: false,
    };
    let mut has_mode = false;
    for line in options {
        let no_value = || line.fault(format!("the option {} has no value", quoted(&line.text)));
        let (name, value) = line.text.split_once(char::is_whitespace).ok_or_else(no_value)?;
        settings.set(name, value.trim()).map_err(|cause| line.fault(format!("the option {} {cause}", quoted(name))))?;
        has_mode |= name == "mode";
    }
    if !has_mode {
        return Err(Fault::Refused(None, InputError::whole("the task has no `mode` in [options]")));
    }
    if settings.skip >= settings.depth && !matches!(settings.mode, Mode::Live | Mode::Prep) {
        let Settings { depth, skip, .. } = settings;
        return Err(Fault::Refused(
            None,
            InputError::whole(format!("depth {depth} and skip {skip} leave no step to check")),
        ));
    }
    engines.iter().try_for_each(|line| settings.follow_engine(line))?;
    Ok(settings)
}

impl Settings {
    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let number = || input::unsigned::<usize>(value).ok_or_else(|| format!("takes a number, not {}", quoted(value)));
        let switch = || one_of(&["on", "off"], value).map(|word| word == "on");
        match name {
            "mode" => self.mode = one_of(&MODES, value)?,
            "expect" => {
                let statuses = value.split(',').map(|word| one_of(&STATUSES, &word.trim().to_uppercase()));
                self.expected = statuses.collect::<Result<_, _>>()?;
            }
            "depth" => self.depth = number()?,
            "skip" => self.skip = number()?,
            "timeout" => self.timeout = Some(Duration::from_secs(number()? as u64)),
            "multiclock" => self.is_multiclock = switch()?,
            "assume_early" => self.assumes_early = switch()?,
            "cover_assert" => self.covers_assert = switch()?,
            "append" if number()? > MAX_APPENDED => return Err(format!("is past the limit of {MAX_APPENDED}")),
            "append" => self.append = number()?,
            "append_assume" => self.append_assumes = switch()?,
            "skip_prep" => self.skips_preparation = switch()?,
            "vcd" => self.writes_waveforms = switch()?,
            "smtc" => return Err("cannot be honoured: it states constraints for `smtbmc` alone".into()),
            _ if WITHOUT_EFFECT.contains(&name) => {}
            _ => return Err("is not known".into()),
        }
        Ok(())
    }

    fn follow_engine(&mut self, line: &Line) -> Result<(), Fault> {
        for word in line.text.split_whitespace() {
            let flag = word.split_once('=').map_or(word, |(flag, _)| flag);
            self.keeps_going |= flag == "--keep-going";
            self.allows_dead_ends |= flag == "--nopresat";
            if REFUSED_FLAGS.contains(&flag) {
                return Err(line.fault(format!("the engine's flag {} cannot be honoured", quoted(flag))));
            }
        }
        Ok(())
    }
}

fn one_of<T: Copy + fmt::Display>(choices: &[T], word: &str) -> Result<T, String> {
    let names: Vec<String> = choices.iter().map(T::to_string).collect();
    let position = names.iter().position(|name| name == word);
    position.map(|at| choices[at]).ok_or_else(|| format!("takes one of {}, not {}", names.join(", "), quoted(word)))
}
