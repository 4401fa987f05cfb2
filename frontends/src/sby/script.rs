//! Follows a script that only reads and elaborates, so that our own reader can take the place of Yosys.
//!
//! Each method gives `None` for a command, or a flag of one, that only Yosys can carry out.

use super::commands::{self, unquoted};
use super::macros::{Definitions, Macros};
use super::{Mode, Task};
use crate::verilog::{Shift, Sources, TaskRules, request, text};
use crate::{input, quoted};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// Each costs a register.
const MAX_SKIPPED: usize = 10_000;

/// Who reads a task's design.
pub enum Route {
    Own(Box<Sources>),
    /// With the reason.
    Yosys(String),
}

/// `folder` has the task's files.
pub fn route(task: &Task, folder: &Path) -> Route {
    if task.settings.skips_preparation {
        return Route::Yosys("the task has `skip_prep on`".into());
    }
    let mut script = Script::new(task, folder);
    for command in commands::split(&task.script) {
        if script.follow(&command.words).is_none() {
            return Route::Yosys(format!("line {} has {}", command.line.number, quoted(&command.words.join(" "))));
        }
    }
    let texts = script.macros.differ_between_files().then(|| texts_in(folder)).into_iter().flatten();
    if let Some(name) = texts.filter_map(|text| script.macros.contested_in(&text)).next() {
        return Route::Yosys(format!("both the script and a file define {}", quoted(name)));
    } else if let Some(module) = script.tuned.iter().find(|&module| Some(module) != script.sources.top.as_ref()) {
        return Route::Yosys(format!("`chparam` changes {}, which is not named as the top module", quoted(module)));
    }
    Route::Own(Box::new(Sources { task: Some(script.rules), ..script.sources }))
}

fn texts_in(folder: &Path) -> impl Iterator<Item = String> {
    WalkDir::new(folder).into_iter().flatten().filter_map(|entry| text::read(entry.path()).ok())
}

struct Script {
    mode: Mode,
    sources: Sources,
    rules: TaskRules,
    macros: Macros,
    /// The modules whose parameters are set.
    tuned: Vec<String>,
    has_verific: bool,
    is_elaborated: bool,
}

impl Script {
    fn new(task: &Task, folder: &Path) -> Script {
        let mut rules = TaskRules::default();
        rules.assumptions.is_early = task.settings.assumes_early && !task.settings.is_multiclock;
        let sources =
            Sources { folder: folder.into(), is_multiclock: task.settings.is_multiclock, ..Sources::default() };
        let (macros, tuned) = Default::default();
        Script { mode: task.settings.mode, sources, rules, macros, tuned, has_verific: false, is_elaborated: false }
    }

    fn follow(&mut self, words: &[&str]) -> Option<()> {
        match words {
            ["read", "-verific"] => self.has_verific = true,
            ["read", "-noverific"] => self.has_verific = false,
            ["read", "-define", macros @ ..] | ["verific", "-vlog-define", macros @ ..] => {
                macros.iter().try_for_each(|text| define(&mut self.macros.global, text))?
            }
            ["read", "-undef", names @ ..] => self.macros.global.retain(|name, _| !names.contains(&name.as_str())),
            ["read", "-incdir", folders @ ..] | ["verific", "-vlog-incdir", folders @ ..] => {
                folders.iter().for_each(|folder| self.include(folder))
            }
            ["verilog_defines", macros @ ..] => {
                macros.iter().try_for_each(|flag| define(&mut self.macros.global, flag.strip_prefix("-D")?))?
            }
            ["verific", "-import", top] => self.elaborate(&["-top", top])?,
            ["verific", arguments @ ..] => {
                self.has_verific = true;
                self.read(arguments)?
            }
            ["read" | "read_verilog", arguments @ ..] => self.read(arguments)?,
            ["hierarchy" | "prep", arguments @ ..] => self.elaborate(arguments)?,
            ["chparam", settings @ .., module] => self.set_parameters(settings, module)?,
            ["chformal", arguments @ ..] if self.mode != Mode::Live => self.change_statements(arguments)?,
            ["proc"] | ["proc", "-norom"] | ["flatten" | "clean" | "opt_clean" | "memory_nordff" | "check"] => {}
            ["stat" | "log" | "echo", ..] => {}
            _ => return None,
        }
        Some(())
    }

    fn read(&mut self, arguments: &[&str]) -> Option<()> {
        let mut own = Definitions::from([("YOSYS".into(), "1".into())]);
        let (mut is_formal, mut files) = (false, Vec::new());
        let mut words = arguments.iter();
        while let Some(&word) = words.next() {
            match word {
                "-formal" => is_formal = true,
                "-sv" | "-sv2005" | "-sv2009" | "-sv2012" | "-vlog95" | "-vlog2k" | "-defer" | "-noopt" => {}
                "-D" => define(&mut own, words.next()?)?,
                "-I" => self.include(words.next()?),
                _ if let Some(text) = word.strip_prefix("-D") => define(&mut own, text)?,
                _ if let Some(folder) = word.strip_prefix("-I") => self.include(folder),
                _ if word.starts_with(['-', '+', '<']) => return None,
                _ => files.extend(self.files(unquoted(word))),
            }
        }
        own.insert(if is_formal { "FORMAL" } else { "SYNTHESIS" }.into(), "1".into());
        own.extend(self.has_verific.then(|| ("VERIFIC".into(), "1".into())));
        for file in files {
            self.rules.preludes.push(self.macros.prelude(&own));
            self.sources.files.push(file);
        }
        (!self.is_elaborated).then_some(())
    }

    /// Those that a pattern matches, or else the word itself.
    fn files(&self, word: &str) -> Vec<PathBuf> {
        let folder = &self.sources.folder;
        let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(word);
        let found = glob::glob(&pattern.to_string_lossy()).into_iter().flatten().flatten();
        let found: Vec<PathBuf> = found.map(|path| path.strip_prefix(folder).unwrap_or(&path).into()).collect();
        if found.is_empty() { vec![word.into()] } else { found }
    }

    /// Yosys passes over a folder that is not there.
    fn include(&mut self, folder: &str) {
        let folder = PathBuf::from(unquoted(folder));
        self.sources.includes.extend(Some(folder).filter(|folder| self.sources.folder.join(folder).is_dir()));
    }

    fn elaborate(&mut self, arguments: &[&str]) -> Option<()> {
        let mut words = arguments.iter();
        while let Some(&word) = words.next() {
            match word {
                "-top" => {
                    let top = words.next()?;
                    (self.sources.top.get_or_insert_with(|| top.to_string()) == top).then_some(())?
                }
                "-chparam" => self.sources.params.push(parameter(words.next()?, words.next()?)?),
                "-auto-top" | "-check" | "-simcheck" | "-smtcheck" | "-flatten" | "-nordff" | "-nomem" => {}
                _ => return None,
            }
        }
        self.is_elaborated |= self.sources.top.is_some();
        Some(())
    }

    fn set_parameters(&mut self, settings: &[&str], module: &str) -> Option<()> {
        for setting in settings.chunks(3) {
            let ["-set", name, value] = setting else { return None };
            self.sources.params.push(parameter(name, value)?);
        }
        self.tuned.push(module.into());
        Some(())
    }

    fn change_statements(&mut self, arguments: &[&str]) -> Option<()> {
        let (kinds, action): (Vec<&str>, Vec<&str>) =
            arguments.iter().partition(|word| ["-assert", "-assume", "-cover", "-live", "-fair"].contains(word));
        let TaskRules { assertions, assumptions, goals, .. } = &mut self.rules;
        let all = [("-assert", assertions), ("-assume", assumptions), ("-cover", goals)];
        let chosen = all.into_iter().filter(|(kind, _)| kinds.is_empty() || kinds.contains(kind));
        chosen.map(|(_, shift)| shift).try_for_each(|shift| change(shift, &action))?;
        self.is_elaborated.then_some(())
    }
}

fn change(shift: &mut Shift, action: &[&str]) -> Option<()> {
    match action {
        ["-early"] => shift.is_early = true,
        ["-remove"] => shift.is_removed = true,
        ["-skip", steps] => shift.skipped = shift.skipped.max(input::unsigned(steps).filter(|&it| it <= MAX_SKIPPED)?),
        _ => return None,
    }
    Some(())
}

/// Takes `NAME=TEXT`, or `NAME` for a macro with no text.
fn define(macros: &mut Definitions, word: &str) -> Option<()> {
    request::define(word).ok()?;
    let (name, text) = word.split_once('=').unwrap_or((word, ""));
    macros.insert(name.into(), text.into());
    Some(())
}

/// Yosys takes any other word for a string or a signal.
fn parameter(name: &str, value: &str) -> Option<String> {
    let is_constant = input::unsigned::<i32>(value).is_some() || value.contains(['\'', '"']);
    Some(format!("{name}={value}")).filter(|setting| is_constant && request::param(setting).is_ok())
}
