//! Statements in their order, and the jumps that leave them early.

use super::{Runner, Slot, Timing};
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{At, BlockName, Expression, ExpressionKind, Statement, StatementKind};
use wordbmc_terms::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Break,
    Continue,
    Named(BlockName),
}

/// An enclosing statement, to whose end a jump can go.
pub(super) struct Target {
    exit: Exit,
    is_used: bool,
}

impl<'a> Runner<'_, 'a> {
    pub fn statement(&mut self, statement: &'a Statement) -> Outcome<()> {
        use StatementKind::*;
        let at = statement.at;
        match &statement.kind {
            Block { name: None, body } => self.sequence(body)?,
            &Block { name: Some(name), ref body } => self.within(Exit::Named(name), |runner| runner.sequence(body))?,
            Evaluate(expression) => self.evaluate(expression)?,
            If(choice) => self.run_if(choice)?,
            Case(case) => self.run_case(case)?,
            Loop(repeated) => self.run_loop(repeated, at)?,
            ForEach { counters, body } => self.run_for_each(counters, body, at)?,
            &Declare(variable, ref value) => self.declare(variable, value.as_ref())?,
            Return(value) => self.run_return(value.as_ref(), at)?,
            Break => self.jump(Exit::Break, at)?,
            Continue => self.jump(Exit::Continue, at)?,
            &Disable(name) => self.jump(Exit::Named(name), at)?,
            Fail => self.fail(at),
            Settle => self.settle(at)?,
            Load(load) => self.load(load, at)?,
            Check(check) => self.check(check)?,
            Within(instance, scope, body) => {
                let outer = std::mem::replace(&mut self.paths, (instance, scope));
                self.statement(body)?;
                self.paths = outer;
            }
            Unsupported(construct) => return self.refuse(at, format!("{construct} is not supported")),
        }
        self.draft.claim_at(at);
        Ok(())
    }

    /// An `initial` block may wait once for the nets to settle. It sees the first frame's values anyway.
    fn settle(&mut self, at: At) -> Outcome<()> {
        match self.record.settling.replace(at) {
            None if self.timing == Timing::Initial => Ok(()),
            _ => self.refuse(at, "a delay or a wait between statements is not supported"),
        }
    }

    /// For its effects alone.
    pub(super) fn evaluate(&mut self, expression: &'a Expression) -> Outcome<()> {
        match &expression.kind {
            ExpressionKind::Assign(assignment) => self.assign(assignment).map(drop),
            ExpressionKind::Call(call) => self.call(call, expression.at).map(drop),
            _ => self.value(expression).map(drop),
        }
    }

    fn sequence(&mut self, statements: &'a [Statement]) -> Outcome<()> {
        let depth = self.store.depth();
        for (position, statement) in statements.iter().enumerate() {
            if position > 0 && !self.goes_on() {
                break;
            }
            self.statement(statement)?;
        }
        self.store.leave_to(self.draft, depth);
        Ok(())
    }

    /// Runs something that a jump can leave.
    pub(super) fn within(&mut self, exit: Exit, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        self.targets.push(Target { exit, is_used: false });
        work(self)?;
        if self.targets.pop().is_some_and(|target| target.is_used) {
            self.set_jump(self.targets.len(), false);
        }
        Ok(())
    }

    pub(super) fn jump(&mut self, exit: Exit, at: At) -> Outcome<()> {
        let position = self.targets.iter().rposition(|target| target.exit == exit);
        let Some(position) = position.filter(|&position| position >= self.frame.first_target) else {
            return self.refuse(at, "`disable` of a block that does not enclose it is not supported");
        };
        self.targets[position].is_used = true;
        self.set_jump(position, true);
        Ok(())
    }

    fn set_jump(&mut self, target: usize, is_under_way: bool) {
        let flag = self.draft.bit(is_under_way);
        self.set(Slot::Jump(target), flag);
    }

    /// False after a sure jump. After a possible one it enters the branch in which there was none.
    pub(super) fn goes_on(&mut self) -> bool {
        let used: Vec<usize> =
            (self.frame.first_target..self.targets.len()).filter(|&at| self.targets[at].is_used).collect();
        let never = self.draft.bit(false);
        let flag =
            |&target: &usize| self.store.written(self.draft, Slot::Jump(target), 0, 1).apply(self.draft, 0, never);
        let flags: Vec<Term> = used.iter().map(flag).collect();
        let has_jumped = self.draft.any(flags);
        if !self.draft.is_constant(has_jumped) {
            self.store.enter(self.draft.not(has_jumped));
            used.into_iter().for_each(|target| self.set_jump(target, false));
        }
        !self.draft.is_ones(has_jumped)
    }
}
