//! The strategies that a kind of run wants, each on each of its engines.

use crate::error::Error;
use crate::knowledge::{Need, Pace};
use crate::options::Options;
use crate::passes;
use crate::strategies::{self, Replicas, Role, Strategy};
use wordbmc_engine::Engine;

/// However many jobs there are, no strategy has more workers on one engine.
const MAX_REPLICAS: usize = 16;

/// A strategy on an engine.
pub(super) struct Post {
    pub strategy: &'static Strategy,
    pub engine: Engine,
    pub pace: Pace,
    /// Its place among the posts that share the spare jobs, and how many those are.
    sharing: Option<(usize, usize)>,
    need: Need,
}

impl Post {
    /// How many workers it gets in a group that has so many jobs.
    pub fn workers(&self, jobs: usize) -> usize {
        self.sharing.map_or(1, |(place, count)| jobs.saturating_sub(place).div_ceil(count).clamp(1, MAX_REPLICAS))
    }

    pub fn need(&self, replica: usize) -> Need {
        if replica > 0 { Need::Helps } else { self.need }
    }
}

pub(super) fn posts(
    strategies: &'static [Strategy],
    options: &Options,
    is_unbounded: bool,
) -> Result<Vec<Post>, Error> {
    let chosen = options.solver.engine;
    let mut posts = Vec::new();
    for strategy in strategies {
        let Some(pace) = (strategy.pace)(options, is_unbounded) else { continue };
        let mut engines = strategy.engines.to_vec();
        engines.retain(|&engine| [Engine::Portfolio, engine].contains(&chosen));
        if strategy.engines.is_empty() {
            engines.push(if chosen == Engine::Mcsat { chosen } else { Engine::Bitblast });
        }
        let need = |engine| match strategy.role {
            Role::Serves(_) => Need::Always,
            Role::Recalls => Need::Helps,
            _ if matches!(pace, Pace::Speculative(_)) => Need::Helps,
            Role::Hunts if !is_unbounded || options.strategies.is_empty() => Need::Helps,
            _ => Need::OneEngine(engine),
        };
        posts.extend(engines.into_iter().map(|engine| Post {
            strategy,
            engine,
            pace,
            sharing: None,
            need: need(engine),
        }));
    }
    if posts.iter().all(|post| !post.strategy.role.searches()) {
        let cause = "none of these strategies can run: `jumps` needs CaDiCaL, `simulation` needs the MCSAT engine, \
            `ic3` needs that and reuse, and `word-ic3` and `cases` need words too";
        return Err(Error::Usage(cause.into()));
    }
    // The others often wait or end early, and so count for no job.
    let is_varied = |replicas| replicas == Replicas::Always || (replicas == Replicas::WithNoBound && is_unbounded);
    let mut varied: Vec<&mut Post> = posts.iter_mut().filter(|post| is_varied(post.strategy.replicas)).collect();
    // Where there is no bound, IC3 gains most from other settings.
    varied.sort_by_key(|post| !matches!(post.pace, Pace::Steady(_)));
    let count = varied.len();
    varied.into_iter().enumerate().for_each(|(place, post)| post.sharing = Some((place, count)));
    Ok(posts)
}

/// Refuses the options that no plan can follow.
pub(crate) fn validate(options: &Options) -> Result<(), Error> {
    if options.jobs == Some(0) {
        return Err(Error::Usage("a check needs at least one job".into()));
    }
    all_among(&options.skipped_passes, passes::names().collect())?;
    all_among(&options.strategies, strategies::names().collect())
}

fn all_among(given: &[String], known: Vec<&str>) -> Result<(), Error> {
    let unknown = given.iter().find(|name| !known.contains(&name.as_str()));
    unknown.map_or(Ok(()), |name| Err(Error::Usage(format!("`{name}` is none of {}", known.join(", ")))))
}
