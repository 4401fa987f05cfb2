//! The step of k-induction.
//!
//! The properties are each other's hypotheses. Those that a path breaks are dropped until the rest hold together,
//! which gives the largest such set whatever the order. A shortest failing path repeats no state, so a path that does
//! is ruled out when one is found.

mod local;
mod solver;

pub(super) use solver::Induction;

use super::{Context, Pace};
use crate::evidence::Lemmas;
use crate::knowledge::{Finding, Known, Property};
use crate::options::Options;
use crate::passes::Stage;
use crate::unroll::Start;
use std::sync::Arc;
use wordbmc_engine::{Engine, Stats};
use wordbmc_runtime::Halt;

/// For each so many depths that have been tried, the next step skips one.
const DEPTHS_PER_SKIP: usize = 3;

/// A bounded check that asks for no proof tries a suite all the same, on one engine, since a proof clears any bound.
pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    match is_unbounded {
        true => options.allows("induction").then_some(Pace::Step),
        false if options.prove => Some(Pace::Racing),
        false => options.solver.reuse.then_some(Pace::Speculative(options.tuning.induction_share)),
    }
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    if context.read(is_speculative)? {
        let is_second = context.engine == Engine::Mcsat && context.options.solver.engine == Engine::Portfolio;
        if is_second || !context.read(|known| known.group.is_suite(&context.options.tuning))? {
            return Ok(());
        }
        context.wait_for_expensive_frames()?;
    }
    let stage = if context.is_unbounded { Stage::Words } else { Stage::WordsInEveryLane };
    let (design, style) = context.first_unrolling(&context.design_in_lanes(stage)?)?;
    let mut design = context.simplified(&design, &[Stage::Relations])?;
    let has_all_constraints = context.scope.roots.constraints.len() == context.problem.model.system.constraints.len();
    if context.is_unbounded && has_all_constraints {
        design = context.simplified(&design, &[Stage::Hypotheses])?;
    }
    let start = || Induction::on(context, context.paths(&design, style, Start::Anywhere));
    let mut induction = start();
    // The counters of the solvers that were given up.
    let mut earlier = Stats::default();
    loop {
        let step = context.task(Step::pick, Step::is_outdated)?;
        // A lower bound makes the steps shallower, and the hypotheses of a deeper one cannot be taken back.
        if induction.paths.frames > step.depth + 1 {
            earlier.absorb(&induction.paths.solver.stats());
            induction = start();
        }
        let finding = |(properties, evidence)| Finding::Inductive { depth: step.depth, properties, evidence };
        let outcome = induction.inductive(&step).map(finding);
        context.report(outcome, induction.paths.readings(earlier))?;
    }
}

/// Which candidates follow from holding, with the proved properties, in `depth` frames before?
#[derive(Clone)]
pub(super) struct Step {
    depth: usize,
    candidates: Vec<usize>,
    proved: Vec<usize>,
    /// Under a bound there are none, as what is proved there must not depend on timing.
    lemmas: Option<Arc<Lemmas>>,
}

impl Step {
    fn pick(known: Known) -> Option<Step> {
        let deepest = match known.all.is_unbounded {
            true => cleared_frames(known),
            false => (known.all.bound - known.all.first_frame).saturating_add(1),
        };
        let depth = Step::depth_after(known.group.depth).min(deepest).max(known.group.depth).max(earlier_depth(known));
        Step::at_depth(known, depth).filter(|_| is_wanted(known))
    }

    /// The depth to try once so many are done with. What follows at one depth follows at all greater ones, and each
    /// failed step costs a search for a long path.
    pub fn depth_after(tried: usize) -> usize {
        tried + tried / DEPTHS_PER_SKIP
    }

    /// A step waits for its base case, so that what it proves does not depend on who was faster.
    pub fn at_depth(known: Known, depth: usize) -> Option<Step> {
        let is_given = |property: &Property| property.is_proved || (property.proof.is_some() && is_speculative(known));
        let proved = known.places(is_given);
        let candidates = known.places(|property| !is_given(property) && property.failure.is_none());
        let lemmas = known.group.products.lemmas.clone().filter(|_| known.all.is_unbounded);
        (cleared_frames(known) >= depth).then_some(Step { depth, candidates, proved, lemmas })
    }

    fn is_outdated(&self, known: Known) -> bool {
        known.group.depth > self.depth || !is_wanted(known) || self.has_lost_blocker(known)
    }

    /// Whether others have proved a property that has broken this step, so that it is worth starting again.
    fn has_lost_blocker(&self, known: Known) -> bool {
        let is_news = |place: &usize| known.property(*place).is_proved && self.proved.binary_search(place).is_err();
        known.group.products.blockers.iter().any(is_news)
    }
}

/// The least depth that has proved an open property in an earlier run, or that such a run had got to.
fn earlier_depth(known: Known) -> usize {
    let hints = known.open().iter().map(|&place| known.property(place).experience.depths.first());
    if known.all.is_unbounded { hints.min().unwrap_or(0) } else { 0 }
}

fn cleared_frames(known: Known) -> usize {
    known.frontier().map_or(usize::MAX, |frame| frame - known.all.first_frame)
}

/// Whether a proof would only clear the bound.
fn is_speculative(known: Known) -> bool {
    !known.all.wants_proofs()
}

fn is_wanted(known: Known) -> bool {
    known.wants_induction() || (is_speculative(known) && known.frontier().is_some())
}
