//! The checker: a plan runs the strategies as workers of the scheduler, and the caller's thread keeps the limits.

mod cache;
mod fair_loop;
mod follow;
mod induction_trace;
mod limits;
mod recall;
mod report;
mod store;
mod vacuity;

pub(crate) use follow::News;
pub use follow::Progress;

use crate::error::Error;
use crate::knowledge::Knowledge;
use crate::limits::Stop;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::plan::{self, Plan};
use crate::problem::Problem;
use crate::report::{Report, Status};
use crate::strategies::{STRATEGIES, Strategy};
use cache::Cache;
use fair_loop::FairLoop;
use follow::Follower;
use limits::Limits;
use std::sync::Arc;
use std::time::{Duration, Instant};
use vacuity::Vacuity;
use wordbmc_runtime::Interrupt;
use wordbmc_runtime::scheduler::{Knowledge as _, Scheduler};

/// The workers leave their counters when they stop. One that is slower to stop than this is not waited for.
const PATIENCE: Duration = Duration::from_millis(100);

/// Checks one model, to a bound that can be raised without starting again.
pub struct Checker {
    problem: Arc<Problem>,
    scheduler: Scheduler<Knowledge>,
    interrupt: Interrupt,
    strategies: &'static [Strategy],
    /// Once there is a plan: whether it is for runs with no bound.
    is_planned_for_no_bound: Option<bool>,
    vacuity: Vacuity,
    cache: Option<Cache>,
}

impl Checker {
    /// A checker of the model as it is now. Later changes to the model do not reach it.
    pub fn new(model: &Model, options: Options) -> Result<Checker, Error> {
        Checker::with_interrupt(model, options, Interrupt::new())
    }

    /// A checker of the model's justice properties. A failure is a shortest lasso, and a bound limits its last frame.
    pub fn live(model: &Model, options: Options) -> Result<Checker, Error> {
        Checker::new(model, Options { question: Question::Liveness, ..options })
    }

    /// A checker that tries to reach each goal as early as it can. The goals are the `cover` statements of a Verilog
    /// design, and the properties of any other model.
    pub fn cover(model: &Model, options: Options) -> Result<Checker, Error> {
        Checker::new(model, Options { question: Question::Cover, ..options })
    }

    pub(crate) fn with_interrupt(model: &Model, options: Options, interrupt: Interrupt) -> Result<Checker, Error> {
        Checker::with_strategies(STRATEGIES, model, options, interrupt)
    }

    fn with_strategies(
        strategies: &'static [Strategy],
        model: &Model,
        options: Options,
        interrupt: Interrupt,
    ) -> Result<Checker, Error> {
        plan::validate(&options)?;
        let problem = Arc::new(Problem::new(model, options)?);
        let Problem { model, options, is_wanted, .. } = &*problem;
        let knowledge = Knowledge::new(is_wanted, !model.system.constraints.is_empty(), options);
        let scheduler = scheduler(knowledge, options);
        Ok(Checker {
            cache: Cache::open(&problem)?,
            problem,
            scheduler,
            interrupt,
            strategies,
            is_planned_for_no_bound: None,
            vacuity: Vacuity::default(),
        })
    }

    /// The flag that stops this checker, from any thread. Clear it to check on.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// Checks frames 0 to `bound`, both included. A check that is stopped still gives a report.
    pub fn check(&mut self, bound: usize) -> Result<Report, Error> {
        self.run(Some(bound), |_| {})
    }

    /// Like [`check`](Self::check). `follow` is called on this thread, for each settled frame and about ten times a
    /// second in between.
    pub fn check_with_progress(&mut self, bound: usize, follow: impl FnMut(Progress)) -> Result<Report, Error> {
        self.run(Some(bound), only_progress(follow))
    }

    /// Runs with no bound, until each property is proved or fails, or until it is stopped.
    pub fn prove(&mut self) -> Result<Report, Error> {
        self.run(None, |_| {})
    }

    /// Like [`prove`](Self::prove), with `follow` as in [`check_with_progress`](Self::check_with_progress).
    pub fn prove_with_progress(&mut self, follow: impl FnMut(Progress)) -> Result<Report, Error> {
        self.run(None, only_progress(follow))
    }

    pub(crate) fn run(&mut self, bound: Option<usize>, tell: impl FnMut(News)) -> Result<Report, Error> {
        let first = self.problem.options.first_frame;
        if let Some(bound) = bound.filter(|&bound| bound < first) {
            return Err(Error::Usage(format!("the first frame, {first}, is past the bound, {bound}")));
        }
        let began = Instant::now();
        let mut limits = Limits::start(&self.problem.options);
        let stopped = self.search(bound, &mut limits, tell)?;
        self.write_cache();
        if stopped.is_none() {
            self.look_for_triggers(bound, &limits)?;
        }
        let write = |known: &Knowledge| report::write(&self.problem, known, &self.vacuity, stopped);
        let mut report = self.scheduler.read(write)?;
        report.reuse = self.cache.as_ref().map(|cache| self.scheduler.read(|known| cache.reuse(known)));
        let options = &self.problem.options;
        let holds = matches!(report.result, Status::Pass | Status::Proved) && report.stopped.is_none();
        if holds && !report.properties.is_empty() && options.question == Question::Liveness && !options.allow_dead_ends
        {
            match self.fair_loop(limits.time_left())? {
                FairLoop::MayExist => {}
                FairLoop::Impossible => report::restate_as_unfair(&mut report),
                FairLoop::Stopped(stop) => report.stopped = Some(stop),
            }
        }
        if options.induction_trace && stopped.is_none() {
            report.induction_trace = self.induction_trace(&report, limits.time_left())?;
        }
        Ok(Report { elapsed: began.elapsed(), ..report })
    }

    /// Lets the strategies work until all is known that they can find. Returns the limit that came first, if one did.
    fn search(
        &mut self,
        bound: Option<usize>,
        limits: &mut Limits,
        mut tell: impl FnMut(News),
    ) -> Result<Option<Stop>, Error> {
        self.make_plan(bound)?;
        let mut follower = self.scheduler.change(|known| {
            known.set_bound(bound);
            Follower::new(known)
        });
        if !self.interrupt.is_raised() {
            self.scheduler.resume();
        }
        let stopped = loop {
            let is_done = self.scheduler.wait(limits.until_next_look()).map_err(Error::Internal)?;
            let news = self.scheduler.read(|known| follower.news(known, is_done));
            news.into_iter().for_each(&mut tell);
            if is_done || self.scheduler.is_stalled() {
                break None;
            } else if let Some(stop) = limits.reached(self) {
                self.scheduler.pause(PATIENCE);
                break Some(stop);
            } else if self.problem.given.is_verilog() && limits.has_just_passed_half_time() {
                // There may be no time left at the end.
                self.scheduler.change(|_| {});
                self.look_for_triggers(bound, limits)?;
                self.scheduler.resume();
            }
            self.cache.iter_mut().for_each(|cache| cache.write_if_due(&self.scheduler));
        };
        let news = self.scheduler.read(|known| follower.news(known, true));
        news.into_iter().for_each(tell);
        Ok(stopped.filter(|_| !self.scheduler.read(Knowledge::is_done)))
    }

    fn write_cache(&mut self) {
        self.cache.iter_mut().for_each(|cache| cache.write(&self.scheduler));
    }

    /// Makes a plan for this kind of run, unless the last run has. The workers of the other kind end, since they have
    /// other paces and may have given up. What they have found stays.
    fn make_plan(&mut self, bound: Option<usize>) -> Result<(), Error> {
        let is_unbounded = bound.is_none();
        if self.is_planned_for_no_bound == Some(is_unbounded) {
            return Ok(());
        }
        let options = &self.problem.options;
        let plan = Plan::new(&self.problem, self.strategies, is_unbounded)?;
        if self.is_planned_for_no_bound.replace(is_unbounded).is_some() {
            self.vacuity.forget_work();
            self.scheduler = scheduler(self.scheduler.read(|known| known.handed_over(options)), options);
        }
        let groups = plan.first_groups(is_unbounded);
        self.scheduler.change(|known| {
            self.cache.iter_mut().for_each(|cache| cache.read(bound, &groups, known));
            known.set_bound(bound);
            groups.into_iter().for_each(|scope| _ = known.add_group(scope));
        });
        self.scheduler.follow(plan);
        Ok(())
    }

    /// The longest that any worker took to stop. This waits for those that are still stopping.
    pub(crate) fn slowest_stop(&self) -> Duration {
        self.scheduler.pause(20 * PATIENCE);
        self.scheduler.slowest_stop()
    }

    pub(crate) fn problem(&self) -> Arc<Problem> {
        self.problem.clone()
    }
}

fn scheduler(knowledge: Knowledge, options: &Options) -> Scheduler<Knowledge> {
    Scheduler::new(knowledge, options.job_count(), options.tuning.turn_work)
}

fn only_progress(mut follow: impl FnMut(Progress)) -> impl FnMut(News) {
    move |news| {
        if let News::Progress(progress) = news {
            follow(progress);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::knowledge::Pace;
    use crate::strategies::{Replicas, Role};
    use wordbmc_engine::Engine;

    #[test]
    fn a_panic_in_one_strategy_is_never_a_verdict() {
        const BROKEN: &[Strategy] = &[Strategy {
            name: "broken",
            engines: &[Engine::Mcsat],
            role: Role::Checks,
            replicas: Replicas::Never,
            pace: |_, _| Some(Pace::Steady(1)),
            run: |_| panic!("planted"),
        }];
        let model = Model::from_bytes("test", b"1 sort bitvec 1\n2 zero 1\n3 bad 2").unwrap();
        let mut checker = Checker::with_strategies(BROKEN, &model, Options::default(), Interrupt::new()).unwrap();
        for _ in 0..2 {
            assert_eq!(checker.check(5).unwrap_err(), Error::Internal("broken on mcsat panicked: planted".into()));
        }
    }
}
