//! k-liveness: proves with IC3 that a justice property's signals cannot all come more than k times, for k = 0, 1, 2
//! and so on. The lemmas for one k serve the next.

use super::ic3::Prover;
use super::{Context, Pace};
use crate::design::Design;
use crate::knowledge::{Finding, Readings};
use crate::options::{Options, Question};
use crate::passes::Stage;
use crate::passes::liveness::{self, Switches, settling};
use wordbmc_bits::ic3::Advance;
use wordbmc_runtime::Halt;

/// The rounds that are counted at first. Past them it starts again with twice as many.
const FIRST_ROUNDS: usize = 16;

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let is_wanted = is_unbounded && options.question == Question::Liveness && options.allows("k-liveness");
    (is_wanted && options.solver.reuse).then_some(Pace::Steady(options.tuning.leading_share))
}

/// The work on one property.
struct Count<'a> {
    goal: usize,
    k: usize,
    /// With the number of rounds that its design counts.
    prover: Option<(Prover<'a>, usize)>,
    steps: u64,
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let mut counts: Vec<Count> =
        context.open_goals()?.into_iter().map(|goal| Count { goal, k: 0, prover: None, steps: 0 }).collect();
    loop {
        let open = context.open_goals()?;
        counts.retain(|count| open.binary_search(&count.goal).is_ok());
        let Some(count) = counts.iter_mut().min_by_key(|count| count.work()) else { return Ok(()) };
        match count.advance(context)? {
            Some(Advance::Cleared(_)) => {}
            Some(Advance::Failed(_)) => count.k += 1,
            Some(Advance::Proved) => context.report(Ok(Finding::proof_of_liveness(count.goal)), Readings::default())?,
            None => {
                let stuck = count.goal;
                counts.retain(|count| count.goal != stuck);
            }
        }
    }
}

impl<'a> Count<'a> {
    fn work(&self) -> u64 {
        self.steps + self.prover.as_ref().map_or(0, |(prover, _)| prover.work())
    }

    fn advance(&mut self, context: &'a Context<'a>) -> Result<Option<Advance>, Halt> {
        self.steps += 1;
        let (prover, _) = match self.prover.take().filter(|(_, rounds)| self.k < *rounds) {
            Some(kept) => self.prover.insert(kept),
            None => {
                let rounds = FIRST_ROUNDS.max(2 * self.k);
                let design = counting_design(context, self.goal, rounds)?;
                self.prover.insert((Prover::new(context, design, context.budget().clone()), rounds))
            }
        };
        prover.advance_for_proof(self.k)
    }
}

fn counting_design(context: &Context, goal: usize, rounds: usize) -> Result<Design, Halt> {
    let options = context.options();
    let justice = context.scope.roots.properties[goal];
    let switches = if rounds == FIRST_ROUNDS { Switches::TurnedOn } else { Switches::Kept };
    let mut system = liveness::recurring(&context.problem.with_resets, justice, switches, options, context.budget())?;
    let facts = settling::find(&system, options, context.budget())?;
    liveness::count_rounds(&mut system, &facts, rounds);
    let design = Design::of_own(system, context.options(), context.budget())?;
    context.simplified(&design, &[Stage::Shrink, Stage::Gates])
}
