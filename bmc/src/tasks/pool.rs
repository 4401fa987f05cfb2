//! Runs several tasks at a time, each on a thread of its own, while the caller's thread keeps the limits.

use super::task::Job;
use super::{TaskFile, TaskReport};
use crate::check::Progress;
use crate::error::Error;
use crate::limits::Stop;
use crate::options::{Options, Shard};
use crate::reading::Limit;
use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Sender, channel};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};
use wordbmc_frontends::sby::TaskStatus;
use wordbmc_runtime::Interrupt;

const POLL: Duration = Duration::from_millis(10);
/// With so many threads, a task that is left over at the end still has both engines at work.
const FEWEST_THREADS: usize = 2;

pub(crate) enum Event<'a> {
    /// How far the task of this name is, and how many tasks have not ended.
    Progress(Option<&'a str>, Progress, usize),
    Ended(&'a TaskReport),
}

/// From the thread of the job at a position.
enum Message {
    Progress(usize, Progress),
    Ended(usize, Box<TaskReport>),
}

struct Pool<'a> {
    file: &'a TaskFile,
    jobs: &'a [Job],
    options: &'a Options,
    began: Instant,
    /// These three know a job by its position.
    waiting: VecDeque<usize>,
    running: BTreeMap<usize, Interrupt>,
    ended: BTreeMap<usize, TaskReport>,
    stop: Option<Stop>,
}

pub(super) fn run(
    file: &TaskFile,
    jobs: &[Job],
    options: &Options,
    limit: Limit,
    tell: &mut dyn FnMut(Event),
) -> Result<Vec<TaskReport>, Error> {
    let waiting = (0..jobs.len()).filter(|&position| belongs(&jobs[position], position, options.shard)).collect();
    let (running, ended) = Default::default();
    let mut pool = Pool { file, jobs, options, began: Instant::now(), waiting, running, ended, stop: None };
    let (send, receive) = channel();
    thread::scope(|scope| {
        while !pool.waiting.is_empty() || !pool.running.is_empty() {
            pool.stop = pool.stop.or_else(|| limit(0));
            pool.start_jobs(scope, &send);
            pool.interrupt_needless_jobs();
            match receive.recv_timeout(POLL) {
                Ok(Message::Progress(position, progress)) => {
                    let open = pool.waiting.len() + pool.running.len();
                    tell(Event::Progress(jobs[position].name.as_deref(), progress, open))
                }
                Ok(Message::Ended(position, report)) => tell(Event::Ended(pool.end(position, *report))),
                Err(_) => {}
            }
        }
    });
    Ok(pool.ended.into_values().collect())
}

/// Each shard checks a part of a task's properties. A task that may end otherwise than with a pass has to be judged
/// whole, and so belongs to one shard.
fn belongs(job: &Job, position: usize, shard: Option<Shard>) -> bool {
    is_divided(job) || shard.is_none_or(|shard| position % shard.count() == shard.number() - 1)
}

fn is_divided(job: &Job) -> bool {
    job.task.as_ref().is_ok_and(|task| task.settings.expected == [TaskStatus::Pass])
}

impl<'a> Pool<'a> {
    fn start_jobs<'scope>(&mut self, scope: &'scope Scope<'scope, 'a>, send: &Sender<Message>) {
        let cores = self.options.jobs.unwrap_or_else(crate::options::default_job_count);
        while self.running.len() < cores {
            let sharers = cores.min(self.waiting.len() + self.running.len());
            let Some(position) = self.waiting.pop_front() else { return };
            let (file, job, interrupt) = (self.file, &self.jobs[position], Interrupt::new());
            self.running.insert(position, interrupt.clone());
            let end = {
                let send = send.clone();
                move |report| _ = send.send(Message::Ended(position, Box::new(report)))
            };
            if self.stop.is_some() || self.is_cancelled(position) {
                let blank = job.blank_report();
                end(TaskReport { stopped: blank.error.is_none().then_some(Stop::Interrupt), ..blank });
                continue;
            }
            let options = Options {
                jobs: Some(cores.div_ceil(sharers).max(FEWEST_THREADS).min(self.options.job_count())),
                timeout: self.options.timeout.map(|timeout| timeout.saturating_sub(self.began.elapsed())),
                shard: self.options.shard.filter(|_| is_divided(job)),
                ..self.options.clone()
            };
            let (send, end_at_once) = (send.clone(), end.clone());
            let work = move || {
                let tell = |progress| _ = send.send(Message::Progress(position, progress));
                let outcome = catch_unwind(AssertUnwindSafe(|| job.run(file, options, interrupt, &tell)));
                end(outcome.unwrap_or_else(|panic| broken(job, Error::panic("a task", &*panic))));
            };
            if let Err(error) = thread::Builder::new().spawn_scoped(scope, work) {
                end_at_once(broken(job, Error::Internal(format!("cannot start a thread: {error}"))));
            }
        }
    }

    fn interrupt_needless_jobs(&self) {
        let needless = self.running.iter().filter(|&(&position, _)| self.stop.is_some() || self.is_cancelled(position));
        needless.for_each(|(_, interrupt)| interrupt.raise());
    }

    fn is_cancelled(&self, position: usize) -> bool {
        let Ok(task) = &self.jobs[position].task else { return false };
        let others = self.ended.values().filter(|other| other.status != TaskStatus::Cancelled);
        others.filter_map(|other| other.name.as_ref()).any(|name| task.cancelled_by.contains(name))
    }

    /// Only the pool knows why it has interrupted a task.
    fn end(&mut self, position: usize, mut report: TaskReport) -> &TaskReport {
        self.running.remove(&position);
        if report.stopped == Some(Stop::Interrupt) {
            report.stopped = self.stop;
            report.status = if self.stop.is_some() { TaskStatus::Unknown } else { TaskStatus::Cancelled };
        }
        self.ended.entry(position).or_insert(report)
    }
}

fn broken(job: &Job, error: Error) -> TaskReport {
    TaskReport { status: TaskStatus::Error, error: Some(error), ..job.blank_report() }
}
