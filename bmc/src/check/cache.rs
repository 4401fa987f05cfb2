//! A checker's use of the cache: it reads entries as it makes a plan, and writes its own now and then and at the end.

use super::{recall, store};
use crate::cache::{Folder, Name, Setting, Survey};
use crate::error::Error;
use crate::knowledge::{Knowledge, Reuse};
use crate::options::Options;
use crate::problem::{Problem, Scope};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};
use wordbmc_runtime::scheduler::Scheduler;

/// A run that is killed loses at most this much time, or a tenth of all.
const LEAST_INTERVAL: Duration = Duration::from_secs(10);
const INTERVALS: u32 = 10;

pub(super) struct Cache {
    problem: Arc<Problem>,
    folder: Folder,
    /// What the user is told of entries that could not be read or written.
    notes: BTreeSet<String>,
    /// Once there is a plan.
    run: Option<Run>,
}

/// The checks of one plan.
pub(super) struct Run {
    pub survey: Survey,
    pub setting: Setting,
    /// By position: the index of the property's first group, if it has one.
    pub group_of: Vec<Option<usize>>,
    /// By first group: the indices of its constraints.
    pub constraints: Vec<Vec<usize>>,
    name: Name,
    began: Instant,
    next_write: Duration,
}

impl Cache {
    pub fn open(problem: &Arc<Problem>) -> Result<Option<Cache>, Error> {
        let Options { cache: Some(path), cache_mib, .. } = &problem.options else { return Ok(None) };
        let folder = Folder::open(path, *cache_mib)?;
        Ok(Some(Cache { problem: problem.clone(), folder, notes: BTreeSet::new(), run: None }))
    }

    /// Enters what earlier runs have left. It comes before the groups are added.
    pub fn read(&mut self, bound: Option<usize>, groups: &[Scope], known: &mut Knowledge) {
        let mut run = Run::new(&self.problem, bound.is_none(), groups);
        if self.run.is_some() {
            // What the other kind of run has proved counts too, so induction is no longer on its own.
            run.setting.exact_induction = None;
        }
        let run = self.run.insert(run);
        let (entries, notes) = self.folder.read(&run.name);
        self.notes.extend(notes);
        recall::enter(&entries, run, &self.problem.options, bound, known);
    }

    pub fn reuse(&self, known: &Knowledge) -> Reuse {
        Reuse { notes: self.notes.iter().cloned().collect(), ..known.reuse.clone() }
    }

    pub fn write_if_due(&mut self, scheduler: &Scheduler<Knowledge>) {
        if self.run.as_ref().is_some_and(|run| run.began.elapsed() >= run.next_write) {
            self.write(scheduler);
        }
    }

    pub fn write(&mut self, scheduler: &Scheduler<Knowledge>) {
        let Some(run) = &mut self.run else { return };
        let entry = store::entry(run, scheduler.read(store::Snapshot::of));
        self.notes.extend(self.folder.write(&run.name, &entry).err());
        let elapsed = run.began.elapsed();
        run.next_write = elapsed + LEAST_INTERVAL.max(elapsed / INTERVALS);
    }
}

impl Run {
    fn new(problem: &Problem, is_unbounded: bool, groups: &[Scope]) -> Run {
        let options = &problem.options;
        let exact_induction = (options.prove && !is_unbounded).then(|| options.skipped_passes.clone());
        let setting = Setting { first_frame: options.first_frame, is_unbounded, exact_induction };
        let mut group_of = vec![None; problem.properties.len()];
        for (index, group) in groups.iter().enumerate() {
            group.positions.iter().for_each(|&position| group_of[position] = Some(index));
        }
        let constraints = groups.iter().map(|group| group.roots.constraints.clone()).collect();
        let survey = Survey::new(&problem.model.system, problem.roots());
        let name = Name::new(&survey, &kind_of_run(problem, &setting));
        Run { survey, setting, group_of, constraints, name, began: Instant::now(), next_write: LEAST_INTERVAL }
    }
}

/// Runs that differ in this do not overwrite each other's entries.
fn kind_of_run(problem: &Problem, setting: &Setting) -> String {
    let options = &problem.options;
    let Setting { first_frame, is_unbounded, exact_induction } = setting;
    let shard = options.shard.map(|shard| [shard.number(), shard.count()]);
    let trust = [options.certificate, options.solver.self_check];
    let (model, purpose, question) = (problem.model.name(), &options.purpose, options.question);
    format!("{:?}", (model, purpose, question, first_frame, is_unbounded, exact_induction, shard, trust))
}
