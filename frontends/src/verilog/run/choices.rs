//! `if` and `case`. The first arm that matches runs, whatever a qualifier promises.

use super::store::Arm;
use super::{Layer, Runner, Slot, Timing};
use crate::verilog::change::Piece;
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{Case, Expression, If, Member, Statement};
use crate::verilog::walk::Node;
use rustc_hash::FxHashSet;
use wordbmc_terms::{Op, Term};

/// The arms that have been run so far.
struct Choice {
    arms: Vec<Arm>,
    /// None of them is taken.
    is_open: Term,
    /// Whether parameters alone have decided for one. The others are then not part of the design.
    is_settled: bool,
}

impl<'a> Runner<'_, 'a> {
    pub(super) fn run_if(&mut self, statement: &'a If) -> Outcome<()> {
        let mut choice = self.open_choice();
        for (test, body) in &statement.arms {
            if !choice.is_settled {
                let condition = self.guarded(choice.is_open, |runner| runner.condition(test))?;
                let is_fixed = self.draft.is_constant(condition) && self.circuit.usage.is_fixed(test);
                self.run_arm(&mut choice, condition, is_fixed, body)?;
            }
        }
        self.close_choice(choice, statement.otherwise.as_ref(), statement.promises_match)
    }

    /// Designs for SymbiYosys count on Yosys cutting an index that is too wide. A simulator reads `x` there, and takes
    /// the condition for false. So it can be false as for any value, but is true only if it is with the cut index too.
    fn condition(&mut self, test: &'a Expression) -> Outcome<Term> {
        let first = self.wrapped.len();
        let is_true = self.truth(test)?;
        if self.wrapped.len() == first {
            return Ok(is_true);
        }
        let is_true_if_cut = self.draft.replace(is_true, &mut self.wrapped.drain(first..).collect());
        Ok(self.draft.and(is_true, is_true_if_cut))
    }

    pub(super) fn run_case(&mut self, case: &'a Case) -> Outcome<()> {
        let subject = self.pattern(&case.subject)?;
        let is_signed = self.is_signed(&case.subject);
        let mut unlisted = Unlisted::of(self, subject.value);
        let mut choice = self.open_choice();
        for (members, body) in &case.items {
            if !choice.is_settled {
                let matches = |runner: &mut Self| runner.matches_any_of(&subject, is_signed, members, case.matching);
                let mut condition = self.guarded(choice.is_open, matches)?;
                let is_fixed = self.draft.is_constant(condition) && self.are_fixed(&case.subject, members);
                if unlisted.are_used_up_by(self, condition) {
                    condition = self.draft.bit(true);
                }
                self.run_arm(&mut choice, condition, is_fixed, body)?;
            }
        }
        self.close_choice(choice, case.otherwise.as_ref(), case.promises_match)
    }

    fn are_fixed(&self, subject: &Expression, members: &[Member]) -> bool {
        let is_fixed = |expression| self.circuit.usage.is_fixed(expression);
        is_fixed(subject)
            && members.iter().all(|member| match member {
                Member::Value(value) => is_fixed(value),
                Member::Range(low, high) => low.iter().chain(high).all(is_fixed),
            })
    }

    fn open_choice(&mut self) -> Choice {
        Choice { arms: Vec::new(), is_open: self.draft.bit(true), is_settled: false }
    }

    fn run_arm(&mut self, choice: &mut Choice, condition: Term, is_fixed: bool, body: &'a Statement) -> Outcome<()> {
        let is_taken = self.draft.and(choice.is_open, condition);
        if !self.draft.is_zero(is_taken) {
            self.store.enter(is_taken);
            self.statement(body)?;
            choice.arms.push(Arm { condition, is_taken, layer: self.store.take() });
        } else if !(is_fixed && self.draft.is_zero(condition)) && Node::Statement(body).has_check() {
            // Its statements stay properties of the design, which are never enabled.
            self.store.enter(is_taken);
            self.statement(body)?;
            self.store.take();
        }
        choice.is_open = self.draft.unless(choice.is_open, condition);
        choice.is_settled = is_fixed && self.draft.is_ones(condition);
        Ok(())
    }

    fn close_choice(&mut self, mut choice: Choice, otherwise: Option<&'a Statement>, promises: bool) -> Outcome<()> {
        let always = self.draft.bit(true);
        if let Some(body) = otherwise.filter(|_| !choice.is_settled) {
            self.run_arm(&mut choice, always, false, body)?;
        }
        if !self.draft.is_zero(choice.is_open) {
            let is_no_latch = promises && self.timing == Timing::Combinational;
            let layer = if is_no_latch { self.unknown_where_unwritten(&choice.arms) } else { Layer::new() };
            choice.arms.push(Arm { condition: always, is_taken: choice.is_open, layer });
        }
        self.store.merge(self.draft, &choice.arms);
        Ok(())
    }

    /// Where a promise of a match is broken, a simulator keeps old values, and a circuit has any.
    fn unknown_where_unwritten(&mut self, arms: &[Arm]) -> Layer {
        let always = self.draft.bit(true);
        let mut layer = Layer::new();
        for (&slot, change) in arms.iter().flat_map(|arm| &arm.layer).filter(|(slot, _)| !matches!(slot, Slot::Jump(_)))
        {
            for piece in change.pieces() {
                let unknown = self.draft.unknown(piece.width);
                let written = self.store.written(self.draft, slot, piece.low, piece.end());
                let value = written.apply(self.draft, piece.low, unknown);
                layer.entry(slot).or_default().write(self.draft, Piece { when: always, value, ..piece });
            }
        }
        layer
    }
}

/// Counts the values of a subject that the items of a `case` have not named yet.
struct Unlisted {
    subject: Term,
    /// The bits of the subject that are not plainly 0.
    width: u32,
    listed: FxHashSet<Term>,
}

impl Unlisted {
    fn of(runner: &mut Runner, subject: Term) -> Unlisted {
        let trimmed = runner.draft.trimmed(subject);
        Unlisted { subject, width: runner.draft.width(trimmed), listed: FxHashSet::default() }
    }

    /// Takes in an item's condition, and says whether no value is left after it.
    fn are_used_up_by(&mut self, runner: &Runner, condition: Term) -> bool {
        let terms = &runner.draft.terms;
        let is_used_up = |listed: &FxHashSet<Term>| 1usize.checked_shl(self.width) == Some(listed.len());
        let was_used_up = is_used_up(&self.listed);
        let mut todo = vec![condition];
        while let Some(term) = todo.pop() {
            if let Some([a, b, _]) = terms.as_op(term, Op::Or) {
                todo.extend([a, b]);
            } else if let Some([subject, value, _]) = terms.as_op(term, Op::Eq)
                && subject == self.subject
                && terms.as_const(value).is_some_and(|value| value.significant_bits() <= self.width)
            {
                self.listed.insert(value);
            }
        }
        !was_used_up && is_used_up(&self.listed)
    }
}
