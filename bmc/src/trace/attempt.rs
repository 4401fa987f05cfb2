//! The statement that a trace breaks or reaches, and the frame in which its attempt began.

use super::Trace;
use wordbmc_frontends::{Listing, Statement};
use wordbmc_terms::{Bv, Term, Value};

impl Trace {
    pub(crate) fn statement(&self) -> Option<&Statement> {
        let (system, index) = (&self.model.system, self.properties[0]);
        match self.loop_start {
            Some(_) => system.justice[index].statement.as_deref(),
            None => system.properties[index].statement.as_deref(),
        }
    }

    /// For a statement of a design: the frame in which the attempt began that fails, or that reaches the goal. Of
    /// several, it is the latest.
    pub fn attempt_start(&self) -> Option<usize> {
        let (system, last) = (&self.model.system, self.frames() - 1);
        let Some(gate) = self.statement()?.gate else { return Some(last) };
        if self.loop_start.is_some() {
            let is_under_way = system.justice[self.properties[0]].signals[0];
            return self.rows(&[is_under_way])[0].iter().position(Value::is_true);
        }
        let later_frames = Vec::from_iter(1..=last);
        Some(later_frames.partition_point(|&frame| self.fails_with_attempts_from(frame, gate)))
    }

    /// Whether it still fails if no attempt begins before a frame.
    fn fails_with_attempts_from(&self, first: usize, gate: Term) -> bool {
        let system = &self.model.system;
        let position = system.state_of(gate).expect("a gate is a state");
        let mut frames = self.path.to_vec();
        for frame in &mut frames[..first] {
            frame.states.insert(position, Listing::whole(&Bv::from(true).into()));
        }
        let fewer = Trace { path: frames.into(), ..self.clone() };
        fewer.rows(&[system.properties[self.properties[0]].bad])[0].last().is_some_and(Value::is_true)
    }
}
