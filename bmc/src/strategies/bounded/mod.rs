//! The bounded check: one frame at a time, in one incremental solver. What any strategy has cleared is taken as given.

mod lesson;
mod plan;
mod task;

pub(super) use task::Task;

use super::{Context, Pace};
use crate::design::Design;
use crate::knowledge::Finding;
use crate::options::Options;
use crate::passes::Stage;
use crate::strategies::unrolling::{Paths, Style, goals_per_query};
use crate::unroll::{Start, step_of};
use lesson::Rehearsal;
use plan::Plan;
use wordbmc_engine::{Engine, Stats};
use wordbmc_runtime::Halt;

pub(super) struct Bounded<'a> {
    context: &'a Context<'a>,
    paths: Paths,
    /// The counters of the solvers that were given up.
    earlier: Stats,
    /// While the frames are named.
    rehearsal: Option<Rehearsal>,
}

/// Induction needs it for its base, and only it narrows a failure down to the first.
pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let is_wanted = !is_unbounded || options.shortest || options.allows("bounded") || options.allows("induction");
    is_wanted.then_some(if is_unbounded { Pace::Base } else { Pace::Racing })
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    // On a single core a second engine costs its unrolling for certain, and makes up for that only in a long search.
    let is_second = context.engine == Engine::Bitblast && context.options().solver.engine == Engine::Portfolio;
    if is_second && context.options().job_count() == 1 {
        context.wait_for_work(context.options().tuning.second_engine_after)?;
    }
    let earlier = try_plain(context)?;
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let (design, style) = context.first_unrolling(&in_lanes)?;
    let design = if style == Style::Named { context.simplified(&design, &[Stage::Relations])? } else { design };
    let mut bounded = Bounded::new(context, &design, style, earlier);
    bounded.rehearsal = Rehearsal::of(context, style)?;
    let mut plan = Plan::new(&context.simplified(&in_lanes, &[Stage::Shrink])?, context.options());
    loop {
        let task = Task::next(context)?;
        if task.frame >= bounded.paths.frames
            && let Some(change) = plan.review(&bounded.paths, context.options())
        {
            plan.carry_out(change, context, &in_lanes, &bounded.paths.design)?
                .inspect(|design| bounded.start_again(design));
            continue;
        }
        bounded.work_on(&task)?;
    }
}

/// Works on a large design as it is, for a while. Returns the counters of that.
fn try_plain(context: &Context) -> Result<Stats, Halt> {
    let Some(work) = context.plain_trial()? else { return Ok(Stats::default()) };
    let design = context.design(&[Stage::Gates])?;
    let budget = context.budget().limited(work);
    let paths = context.paths_within(&design, Style::Functional, Start::Initial, &budget);
    let mut bounded = Bounded::on(context, paths);
    while !budget.is_used_up() {
        bounded.work_on(&Task::next(context)?)?;
    }
    Ok(bounded.stats())
}

impl<'a> Bounded<'a> {
    fn new(context: &'a Context, design: &Design, style: Style, earlier: Stats) -> Bounded<'a> {
        Bounded { context, paths: context.paths(design, style, Start::Initial), earlier, rehearsal: None }
    }

    pub fn on(context: &'a Context, paths: Paths) -> Bounded<'a> {
        Bounded { context, paths, earlier: Stats::default(), rehearsal: None }
    }

    pub fn work_on(&mut self, task: &Task) -> Result<(), Halt> {
        let outcome = self.answer(task);
        self.context.report(outcome, self.paths.readings(self.earlier))
    }

    fn stats(&self) -> Stats {
        self.paths.readings(self.earlier).stats
    }

    fn start_again(&mut self, design: &Design) {
        self.earlier = self.stats();
        self.rehearsal = None;
        self.paths =
            self.context.paths_within(design, Style::Functional, Start::Initial, &self.paths.solver.interrupt());
    }

    fn answer(&mut self, task: &Task) -> Result<Finding, Halt> {
        let Task { frame, ref goals, .. } = *task;
        let retired = self.catch_up(frame + 1, &task.cleared)?;
        self.paths.assume(&task.lemmas, false)?;
        if let Some(rehearsal) = &mut self.rehearsal {
            rehearsal.ask(self.context, &mut self.paths, &retired)?;
        }
        if !self.can_fail(goals, frame, &retired)? {
            if let Some(rehearsal) = &mut self.rehearsal {
                rehearsal.leave_if_due(self.context, &mut self.paths, goals)?;
            }
            return Ok(Finding::Cleared { properties: goals.clone(), frames: frame + 1 });
        }
        let path = self.paths.found(frame + 1)?;
        self.context.failure(&self.paths.design, path, goals)
    }

    /// Asks about all goals together, and if that takes long about one after another.
    fn can_fail(&mut self, goals: &[usize], frame: usize, retired: &[usize]) -> Result<bool, Halt> {
        let tuning = &self.context.options().tuning;
        let any = self.paths.any_bad(goals, frame)?;
        if !tuning.is_suite(goals.len()) {
            return self.paths.exists(&[any], retired);
        } else if let Some(answer) = self.paths.exists_soon(&[any], retired, tuning)? {
            return Ok(answer);
        }
        for some in goals.chunks(goals_per_query(goals.len())) {
            let any = self.paths.any_bad(some, frame)?;
            if self.paths.exists(&[any], retired)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Unrolls to this many frames, with what is `cleared` of those before the last. Returns the properties that are
    /// not cleared so far.
    fn catch_up(&mut self, frames: usize, cleared: &[usize]) -> Result<Vec<usize>, Halt> {
        // Constraints cannot be taken back, and those of later frames would hide a failure.
        if self.paths.frames > frames {
            self.start_again(&self.paths.design.clone());
        }
        while self.paths.frames < frames {
            let newest = self.paths.frames;
            let has_checked_before = newest > self.context.options().first_frame;
            let holding = (0..cleared.len()).filter(|&at| has_checked_before && cleared[at] >= newest);
            let bads = holding.map(|at| Ok((at, self.paths.bad(at, newest - 1)?))).collect::<Result<Vec<_>, Halt>>()?;
            self.paths.extend()?;
            for (property, bad) in bads {
                let good = self.paths.solver.terms().not(bad);
                self.paths.solver.assert_recurring(good, step_of(newest), Some(property));
            }
        }
        Ok((0..cleared.len()).filter(|&property| cleared[property] < frames - 1).collect())
    }
}
