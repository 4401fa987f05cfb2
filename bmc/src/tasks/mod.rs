//! SymbiYosys's tasks. Each gets a model (`design`) and the checks of its mode (`modes`), on a share of the cores
//! (`pool`).

mod design;
mod ends;
mod modes;
mod pool;
mod report;
mod task;

pub(crate) use pool::Event;
pub(crate) use report::folder_name;
pub use report::{RunReport, TaskReport};

use crate::error::Error;
use crate::limits::Stop;
use crate::options::Options;
use crate::reading::{self, Limit};
use std::path::{Path, PathBuf};
use std::time::Instant;
use task::Job;
use wordbmc_frontends::sby::{self, Interpreter, Python};
use wordbmc_frontends::verilog::Fault;
use wordbmc_runtime::Interrupt;

/// A `.sby` file. It can hold Python and commands for Yosys, so to run it is to run a program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TaskFile {
    /// Where it is.
    pub path: PathBuf,
    /// The tasks to run. Empty means those that the file runs by default.
    pub tasks: Vec<String>,
    /// Have Yosys read every design, whatever its script is.
    pub yosys: bool,
    /// The Python for its blocks, which has `pyslang` too. Without it, that in `WORDBMC_PYTHON` is taken, or one is
    /// looked for.
    pub python: Option<PathBuf>,
}

/// Tasks that have been read, and not yet run.
pub(crate) struct Jobs {
    file: TaskFile,
    began: Instant,
    jobs: Vec<Job>,
    stopped: Option<Stop>,
}

impl TaskFile {
    /// The file at this path, with no other setting.
    pub fn new(path: impl Into<PathBuf>) -> TaskFile {
        TaskFile { path: path.into(), ..TaskFile::default() }
    }

    /// Runs the tasks. The time limit and the jobs are for all of them together. What is wrong with one task is told in
    /// its report, and the others still run.
    pub fn run(&self, options: &Options) -> Result<RunReport, Error> {
        self.run_with_interrupt(options, &Interrupt::new())
    }

    /// The same, until the flag is raised.
    pub fn run_with_interrupt(&self, options: &Options, interrupt: &Interrupt) -> Result<RunReport, Error> {
        self.run_until(options, &mut || interrupt.is_raised())
    }

    /// The same, until `is_interrupted` says so. That is asked on this thread, every few milliseconds.
    #[doc(hidden)]
    pub fn run_until(&self, options: &Options, is_interrupted: &mut dyn FnMut() -> bool) -> Result<RunReport, Error> {
        let began = Instant::now();
        let mut limit = |_| match is_interrupted() {
            true => Some(Stop::Interrupt),
            false => options.timeout.is_some_and(|timeout| began.elapsed() >= timeout).then_some(Stop::Timeout),
        };
        self.read(options, &mut limit)?.run(options, &mut limit, &mut |_| {})
    }

    pub(crate) fn read(&self, options: &Options, limit: Limit) -> Result<Jobs, Error> {
        refuse_what_tasks_set(options)?;
        let mut found = Jobs { file: self.clone(), began: Instant::now(), jobs: Vec::new(), stopped: None };
        let text = sby::TaskFile::read(&self.path).map_err(|error| Error::input(&self.name(), error))?;
        let mut names = self.tasks.clone();
        if names.is_empty() {
            match self.with_python(limit, |python| text.default_tasks(python))? {
                Ok(defaults) => names = defaults,
                Err(stop) => return Ok(Jobs { stopped: Some(stop), ..found }),
            }
        }
        let names = if names.is_empty() { vec![None] } else { names.into_iter().map(Some).collect() };
        for name in names {
            if found.jobs.iter().any(|job| job.name == name) {
                continue;
            }
            let task = match self.with_python(limit, |python| text.task(name.as_deref(), python)) {
                Ok(Ok(task)) => Ok(task),
                Ok(Err(stop)) => return Ok(Jobs { stopped: Some(stop), ..found }),
                Err(error @ Error::Input { .. }) => Err(error),
                Err(error) => return Err(error),
            };
            found.jobs.push(Job { name, task });
        }
        Ok(found)
    }

    fn with_python<T>(
        &self,
        limit: Limit,
        expand: impl FnOnce(&mut dyn Interpreter) -> Result<T, Fault>,
    ) -> Result<Result<T, Stop>, Error> {
        let (program, folder) = (self.python.as_deref(), self.folder());
        reading::until(&self.name(), limit, |host| expand(&mut Python { program, folder, host }))
    }

    fn name(&self) -> String {
        self.path.to_string_lossy().into()
    }

    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }
}

impl Jobs {
    pub fn names(&self) -> impl Iterator<Item = Option<&str>> {
        self.jobs.iter().map(|job| job.name.as_deref())
    }

    /// The files that no output may take the place of.
    pub fn files(&self) -> Vec<PathBuf> {
        let tasks = self.jobs.iter().filter_map(|job| job.task.as_ref().ok());
        tasks.flat_map(|task| task.copied_files(self.file.folder())).chain([self.file.path.clone()]).collect()
    }

    pub fn run(self, options: &Options, limit: Limit, tell: &mut dyn FnMut(Event)) -> Result<RunReport, Error> {
        let options =
            Options { timeout: options.timeout.map(|all| all.saturating_sub(self.began.elapsed())), ..options.clone() };
        let tasks = pool::run(&self.file, &self.jobs, &options, limit, tell)?;
        let stopped = self.stopped.or(tasks.iter().find_map(|task| task.stopped));
        Ok(RunReport { file: self.file.name(), tasks, stopped })
    }
}

fn refuse_what_tasks_set(options: &Options) -> Result<(), Error> {
    let given = [
        ("properties", !options.properties.is_empty()),
        ("resets", !options.resets.is_empty()),
        ("first_frame", options.first_frame > 0),
        ("prove", options.prove),
        ("certificate", options.certificate),
        ("induction_trace", options.induction_trace),
    ];
    match given.into_iter().find(|&(_, is_given)| is_given) {
        Some((name, _)) => Err(Error::Usage(format!("the option `{name}` does not go with a task file"))),
        None => crate::plan::validate(options),
    }
}
