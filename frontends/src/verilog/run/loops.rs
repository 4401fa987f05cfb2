//! Unrolls loops.

use super::Runner;
use super::statements::Exit;
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{At, Bounds, Expression, ExpressionKind, Loop, Statement, VariableId};
use wordbmc_terms::{Bv, Op, Term};

/// The most rounds of a loop whose end depends on signals.
const MAX_UNSURE_ROUNDS: u64 = 1024;
/// After so many steps, the pace of a loop's counter tells whether it will end within the limits.
const FORECAST_STEPS: u64 = 1 << 14;
/// Later rounds may be cheaper than the first, by up to this factor.
const FORECAST_MARGIN: u64 = 4;

impl<'a> Runner<'_, 'a> {
    pub(super) fn run_loop(&mut self, repeated: &'a Loop, at: At) -> Outcome<()> {
        repeated.start.iter().try_for_each(|start| self.evaluate(start))?;
        let count = repeated.count.as_ref().map(|count| self.index(count)).transpose()?;
        if let Some(rounds) = count.and_then(|count| count.constant(self.draft)) {
            self.circuit.foresee(rounds.max(0) as u64, at)?;
        }
        let first_distance = self.distance_to_end(repeated)?;
        let first_step = self.circuit.steps();
        self.unroll(|runner, round| {
            runner.circuit.foresee(round, at)?;
            let condition = match (&repeated.condition, count) {
                (Some(condition), _) if round > 0 || !repeated.runs_once => runner.truth(condition)?,
                (_, Some(count)) => count.is_between(runner.draft, round as i64 + 1, i64::MAX),
                _ => runner.draft.bit(true),
            };
            let steps = runner.circuit.steps() - first_step;
            if round.is_power_of_two() && steps >= FORECAST_STEPS && !runner.draft.is_zero(condition) {
                let stretches = runner.stretches_left(repeated, first_distance)?;
                runner.circuit.foresee(stretches.saturating_mul(round), at)?;
                runner.circuit.foresee_steps(stretches.saturating_mul(steps) / FORECAST_MARGIN, at)?;
            }
            let has_bound = count.is_some() || first_distance.is_some();
            let goes_round =
                runner.enter_round(condition, has_bound, round, at)? && runner.run_round(&repeated.body)?;
            if goes_round {
                repeated.steps.iter().try_for_each(|step| runner.evaluate(step))?;
            }
            Ok(goes_round)
        })
    }

    pub(super) fn run_for_each(
        &mut self,
        counters: &[(VariableId, Bounds)],
        body: &'a Statement,
        at: At,
    ) -> Outcome<()> {
        let rounds = counters.iter().fold(1, |rounds: u64, (_, bounds)| rounds.saturating_mul(bounds.count() as u64));
        self.circuit.foresee(rounds, at)?;
        self.unroll(|runner, round| {
            runner.circuit.step(runner.draft, at)?;
            let mut rest = round as i64;
            for &(counter, bounds) in counters.iter().rev() {
                let index = bounds.left + rest % bounds.count() * (bounds.right - bounds.left).signum();
                let index = runner.draft.integer(runner.tree[runner.tree[counter].data_type].width as u32, index);
                runner.set(runner.slot(counter), index);
                rest /= bounds.count();
            }
            Ok(runner.run_round(body)? && round + 1 < rounds)
        })
    }

    /// Runs rounds for as long as they say that another may follow.
    fn unroll(&mut self, mut run: impl FnMut(&mut Self, u64) -> Outcome<bool>) -> Outcome<()> {
        self.within(Exit::Break, |runner| {
            let depth = runner.store.depth();
            let mut round = 0;
            while run(runner, round)? {
                round += 1;
            }
            runner.store.leave_to(runner.draft, depth);
            Ok(())
        })
    }

    /// Enters the branch in which the loop goes on, and is false if there is none.
    fn enter_round(&mut self, condition: Term, has_bound: bool, round: u64, at: At) -> Outcome<bool> {
        self.circuit.step(self.draft, at)?;
        if self.draft.is_zero(condition) {
            return Ok(false);
        } else if self.draft.is_ones(condition) && has_bound {
            return Ok(true);
        }
        let so_far = self.store.is_reached(self.draft);
        let is_reached = self.draft.and(so_far, condition);
        let is_asked = round > 0 && (round.is_power_of_two() || !self.draft.is_ones(condition));
        if is_asked && !self.circuit.can_be_true(self.draft, is_reached)? {
            return Ok(false);
        }
        let is_unsure = !self.draft.is_ones(condition) || self.store.depth() as u64 > MAX_UNSURE_ROUNDS;
        if is_unsure && round >= MAX_UNSURE_ROUNDS {
            let cause = format!(
                "the end of this loop depends on signals, and may lie past the limit of {MAX_UNSURE_ROUNDS} rounds"
            );
            return self.refuse(at, cause);
        }
        if !self.draft.is_ones(condition) {
            self.store.enter(condition);
        }
        Ok(true)
    }

    /// False if it surely leaves the loop.
    fn run_round(&mut self, body: &'a Statement) -> Outcome<bool> {
        self.within(Exit::Continue, |runner| runner.statement(body))?;
        Ok(self.goes_on())
    }

    /// How far a counter is from the constant that the loop's condition compares it with.
    fn distance_to_end(&mut self, repeated: &'a Loop) -> Outcome<Option<u64>> {
        let Some(condition @ Expression { kind: ExpressionKind::Binary(_, left, right), .. }) = &repeated.condition
        else {
            return Ok(None);
        };
        if !self.circuit.usage.is_fixed(condition)
            || self.tree[left.data_type].width != self.tree[right.data_type].width
        {
            return Ok(None);
        }
        let sides = [self.value(left)?, self.value(right)?];
        let difference = self.draft.op(Op::Sub, &sides);
        let size = |value: &Bv| value.to_u64().into_iter().chain(value.negated().to_u64()).min();
        Ok(self.draft.terms.as_const(difference).and_then(size))
    }

    /// How often a loop has yet to go as far as it has gone. It is 0 if that cannot be told.
    fn stretches_left(&mut self, repeated: &'a Loop, first_distance: Option<u64>) -> Outcome<u64> {
        let distances = first_distance.zip(self.distance_to_end(repeated)?);
        Ok(distances.and_then(|(first, now)| now.checked_div(first.abs_diff(now))).unwrap_or(0))
    }
}
