//! Replays a lasso: a path whose last frame leads back to an earlier one, in every register.

use super::{Simulator, Trace};
use crate::model::Model;
use std::convert::Infallible;
use std::sync::Arc;
use wordbmc_frontends::Assignments;
use wordbmc_terms::{Term, Value};

impl Trace {
    /// The path as a failure of these justice properties, or why it is none. Its loop is the longest that does not
    /// start before the frame `earliest`.
    pub(crate) fn lasso(
        model: &Model,
        justice: Vec<usize>,
        path: Arc<[Assignments]>,
        earliest: usize,
    ) -> Result<Trace, String> {
        let system = &*model.system;
        let states = Vec::from_iter(0..system.states.len());
        let mut simulator = Simulator::new(system, &path, &states);
        simulator.follow()?;
        let registers = system.states.iter().filter_map(|state| Some((state.term, state.next?)));
        let end: Vec<(Term, Value)> = registers.map(|(term, next)| (term, simulator.value(next).clone())).collect();

        let mut loop_start = None;
        let mut missing: Vec<Term> = justice.iter().flat_map(|&index| system.recurring_signals(index)).collect();
        let Ok(()) = Simulator::new(system, &path, &states).run::<Infallible>(|simulator, frame| {
            if loop_start.is_none()
                && frame >= earliest
                && end.iter().all(|(term, value)| simulator.value(*term) == value)
            {
                loop_start = Some(frame);
            }
            missing.retain(|&signal| loop_start.is_none() || !simulator.value(signal).is_true());
            Ok(())
        });
        match loop_start {
            None => Err("the state after its last frame is none of the earlier ones".into()),
            Some(start) if !missing.is_empty() => {
                Err(format!("a justice or fairness signal is never 1 in its loop, which starts in frame {start}"))
            }
            Some(_) => Ok(Trace { model: model.clone(), properties: justice, path, loop_start, longer: None }),
        }
    }
}
