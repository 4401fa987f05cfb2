//! Which workers a run gets.

use super::Checker;
use crate::error::Error;
use crate::knowledge::{Counters, Knowledge, Need, Pace};
use crate::options::Options;
use crate::strategies::{Context, Copies, Crew, Role, Strategy};
use wordbmc_engine::Engine;
use wordbmc_runtime::scheduler::{Scheduler, Worker};

/// However many jobs there are, no strategy has more workers on one engine.
const MAX_COPIES: usize = 16;

/// A strategy on an engine.
struct Post {
    strategy: &'static Strategy,
    engine: Engine,
    pace: Pace,
    copies: usize,
}

/// One worker for each strategy and engine that this kind of run wants, and then copies until every job has one.
fn posts(strategies: &'static [Strategy], options: &Options, is_unbounded: bool) -> Vec<Post> {
    let chosen = options.solver.engine;
    let mut posts = Vec::new();
    for strategy in strategies {
        let Some(pace) = (strategy.pace)(options, is_unbounded) else { continue };
        let mut engines = strategy.engines.to_vec();
        engines.retain(|&engine| [Engine::Portfolio, engine].contains(&chosen));
        if strategy.engines.is_empty() {
            engines.push(if chosen == Engine::Mcsat { chosen } else { Engine::Bitblast });
        }
        posts.extend(engines.into_iter().map(|engine| Post { strategy, engine, pace, copies: 1 }));
    }
    // The others often wait or end early, and so count for no job.
    let is_varied = |copies| copies == Copies::Always || (copies == Copies::WithNoBound && is_unbounded);
    let mut varied: Vec<&mut Post> = posts.iter_mut().filter(|post| is_varied(post.strategy.copies)).collect();
    // Where there is no bound, IC3 gains most from other settings.
    varied.sort_by_key(|post| !matches!(post.pace, Pace::Steady(_)));
    let count = varied.len();
    for (place, post) in varied.into_iter().enumerate() {
        post.copies = options.job_count().saturating_sub(place).div_ceil(count).clamp(1, MAX_COPIES);
    }
    posts
}

pub(super) fn scheduler(knowledge: Knowledge, options: &Options) -> Scheduler<Knowledge> {
    Scheduler::new(knowledge, options.job_count(), options.tuning.turn_work)
}

impl Checker {
    /// Starts the workers that this kind of run wants, unless the last run has. Those of the other kind end, since they
    /// have other paces and may have given up. What they have found stays.
    pub(super) fn start_workers(&mut self, is_unbounded: bool) -> Result<(), Error> {
        if self.is_staffed_for_no_bound == Some(is_unbounded) {
            return Ok(());
        }
        let posts = posts(self.strategies, &self.problem.options, is_unbounded);
        if posts.iter().all(|post| post.strategy.role == Role::Serves) {
            let cause = "none of these strategies can run: `jumps` needs CaDiCaL, `simulation` needs the MCSAT engine, \
                and `ic3` and `word-ic3` need that and reuse";
            return Err(Error::Usage(cause.into()));
        }
        if self.is_staffed_for_no_bound.is_some() {
            self.scheduler = scheduler(self.scheduler.read(Knowledge::handed_over), &self.problem.options);
        }
        for post in &posts {
            let fellows = posts.iter().filter(|other| other.strategy.name == post.strategy.name);
            let size = fellows.map(|other| other.copies).sum();
            for copy in 0..post.copies {
                self.start_worker(post, Crew { size, copy, copies: post.copies }, is_unbounded)?;
            }
        }
        self.is_staffed_for_no_bound = Some(is_unbounded);
        Ok(())
    }

    fn start_worker(&self, post: &Post, crew: Crew, is_unbounded: bool) -> Result<(), Error> {
        let Post { strategy, engine, pace, .. } = *post;
        let need = match strategy.role {
            Role::Serves => Need::Always,
            _ if crew.copy > 0 => Need::Helps,
            Role::Proves | Role::Hunts if !is_unbounded => Need::Helps,
            Role::Hunts if self.problem.options.strategies.is_empty() => Need::Helps,
            _ => Need::OneEngine,
        };
        self.scheduler.change(|known| known.counters.push(Counters::new(strategy.name, engine, need, pace)));
        let problem = self.problem.clone();
        let work = move |worker: &Worker<Knowledge>| {
            let options = crew.options(&problem.options);
            (strategy.run)(&Context { problem: &problem, engine, crew, is_unbounded, options, worker })
        };
        self.scheduler.spawn(&format!("{} on {engine}", strategy.name), work).map_err(Error::Internal)
    }
}

pub(super) fn validate(options: &Options) -> Result<(), Error> {
    if options.jobs == Some(0) {
        return Err(Error::Usage("a check needs at least one job".into()));
    }
    all_among(&options.skipped_passes, crate::passes::names().collect())?;
    all_among(&options.strategies, crate::strategies::names().collect())
}

fn all_among(given: &[String], known: Vec<&str>) -> Result<(), Error> {
    let unknown = given.iter().find(|name| !known.contains(&name.as_str()));
    unknown.map_or(Ok(()), |name| Err(Error::Usage(format!("`{name}` is none of {}", known.join(", ")))))
}
