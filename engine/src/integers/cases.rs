//! Branch and bound: splits cases until the simplex's solution is in whole numbers and satisfies every clause.

use super::simplex::{Bound, Reasons, Side, Simplex};
use super::sums::Unknown;
use super::translate::Clause;
use dashu_int::IBig;
use dashu_ratio::RBig;

pub(super) enum Failure {
    Refuted(Reasons),
    OutOfSteps,
}

pub(super) struct Cases<'a> {
    pub simplex: &'a mut Simplex,
    pub unknowns: &'a [Unknown],
    pub clauses: &'a [(Clause, Reasons)],
    pub most_steps: u64,
}

impl Cases<'_> {
    /// Leaves a solution in the simplex.
    pub fn solve(&mut self) -> Result<(), Failure> {
        for (clause, reasons) in self.clauses {
            if let [bound] = &clause[..] {
                self.simplex.assert(bound, *reasons).map_err(Failure::Refuted)?;
            }
        }
        self.search(0)
    }

    fn search(&mut self, depth: u32) -> Result<(), Failure> {
        loop {
            if self.simplex.steps > self.most_steps || depth == u128::BITS {
                return Err(Failure::OutOfSteps);
            } else if !self.simplex.improve().map_err(Failure::Refuted)? {
                break;
            }
        }
        let Some((cases, mut reasons)) = self.fraction().or_else(|| self.broken_clause()) else { return Ok(()) };
        let this_split = Reasons { splits: 1 << depth, ..Reasons::default() };
        for case in cases {
            let mark = self.simplex.mark();
            let assumed = self.simplex.assert(&case, this_split).map_err(Failure::Refuted);
            match assumed.and_then(|()| self.search(depth + 1)) {
                Err(Failure::Refuted(why)) if why.splits & this_split.splits != 0 => reasons = reasons.join(why),
                // A refutation that does not need this case holds for the others too.
                outcome => return outcome,
            }
            self.simplex.undo(mark);
        }
        reasons.splits &= !this_split.splits;
        Err(Failure::Refuted(reasons))
    }

    /// The two cases, the nearer first, for the unknown with the fewest values that is not a whole number.
    fn fraction(&mut self) -> Option<(Clause, Reasons)> {
        self.simplex.steps += self.unknowns.len() as u64;
        let is_fraction = |&(var, unknown): &(usize, &Unknown)| {
            let value = self.simplex.value(var);
            unknown.is_free && !(value.is_int() && (value.numerator() % &unknown.scale).is_zero())
        };
        let (var, unknown) = self.unknowns.iter().enumerate().filter(is_fraction).min_by_key(|(_, u)| u.span())?;
        let value = self.simplex.value(var);
        let scale = RBig::from(unknown.scale.clone());
        let floor = (value / &scale).floor();
        let below = Bound { var, side: Side::Upper, limit: &scale * &floor };
        let above = Bound { var, side: Side::Lower, limit: scale * (floor + IBig::ONE) };
        let is_nearer_below = value - &below.limit <= &above.limit - value;
        Some((if is_nearer_below { vec![below, above] } else { vec![above, below] }, Reasons::default()))
    }

    fn broken_clause(&self) -> Option<(Clause, Reasons)> {
        self.clauses.iter().find(|(clause, _)| !clause.iter().any(|bound| self.simplex.satisfies(bound))).cloned()
    }
}
