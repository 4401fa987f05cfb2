//! The MCSAT engine's lemmas about named frames, from one run to the next.
//!
//! An old lemma is never asserted. The solver is asked whether it can be broken, once its frames are there. If it
//! cannot, the solver has learnt it again, with its true premises, and so shifts it to later frames like any other.

use crate::cache::{Cube, Lesson, Source};
use crate::strategies::Context;
use crate::strategies::unrolling::{Paths, Style};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use wordbmc_runtime::Halt;
use wordbmc_terms::Term;

pub(super) struct Rehearsal {
    lessons: Vec<Arc<Lesson>>,
    /// The cubes that have been asked about.
    asked: FxHashSet<Vec<Term>>,
    /// The solver's effort when it last left a lesson.
    left_at: u64,
}

impl Rehearsal {
    /// There is none without a cache, and none where lemmas are not shifted.
    pub fn of(context: &Context, style: Style) -> Result<Option<Rehearsal>, Halt> {
        let options = context.options();
        if options.cache.is_none() || style != Style::Named || !options.solver.reuse {
            return Ok(None);
        }
        let lessons = context.lessons(Source::Bounded, &context.open_goals()?)?;
        Ok(Some(Rehearsal { lessons, asked: FxHashSet::default(), left_at: 0 }))
    }

    /// Asks about the lemmas that the newest frame has made possible to state.
    pub fn ask(&mut self, context: &Context, paths: &mut Paths, retired: &[usize]) -> Result<(), Halt> {
        let tuning = &context.options().tuning;
        if paths.frames as u64 > tuning.rehearsed_frames {
            return Ok(());
        }
        let (mut tried, mut kept) = (0, 0);
        for lesson in &self.lessons {
            for Cube { literals, .. } in lesson.cubes_about(paths.anchors(), paths.solver.terms()) {
                let terms = paths.solver.terms();
                let cube: Vec<Term> = literals.into_iter().map(|(term, value)| terms.signed(term, value)).collect();
                if self.asked.insert(cube.clone()) {
                    let budget = paths.solver.interrupt();
                    let can_break = budget.attempt(tuning.rehearsal_work, || paths.exists(&cube, retired))?;
                    tried += 1;
                    kept += usize::from(can_break == Some(false));
                }
            }
        }
        if tried == 0 { Ok(()) } else { context.count_reuse(|reuse| reuse.add_lemmas(tried, kept)) }
    }

    /// Leaves the solver's lemmas in the cache, each time its effort has doubled.
    pub fn leave_if_due(&mut self, context: &Context, paths: &mut Paths, goals: &[usize]) -> Result<(), Halt> {
        let tuning = &context.options().tuning;
        let effort = paths.solver.effort();
        if paths.frames as u64 > tuning.rehearsed_frames || effort < tuning.rehearsed_effort.max(2 * self.left_at) {
            return Ok(());
        }
        self.left_at = effort;
        let breaking = |clause: Vec<Term>| Cube {
            literals: clause.into_iter().map(|term| (term, false)).collect(),
            is_invariant: false,
        };
        let cubes = paths.solver.shiftable_lemmas().into_iter().map(breaking).collect();
        let anchors = paths.anchors();
        context.leave(Source::Bounded, goals, || Lesson::of_cubes(anchors, paths.solver.terms(), cubes))
    }
}
