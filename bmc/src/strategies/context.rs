//! All that a strategy sees of the checker.

use super::Crew;
use crate::design::Design;
use crate::evidence::{Evidence, Lemmas};
use crate::knowledge::{Counters, Finding, Knowledge};
use crate::options::Options;
use crate::passes::memories::{self, Precision};
use crate::passes::{Stage, start};
use crate::problem::Problem;
use crate::strategies::unrolling::{self, Paths, Style};
use crate::trace::Frame;
use crate::trace::{Simulator, states_in};
use crate::unroll::Start;
use std::sync::Arc;
use wordbmc_engine::{Engine, Stats};
use wordbmc_runtime::scheduler::Worker;
use wordbmc_runtime::{Halt, Interrupt};

pub(crate) struct Context<'a> {
    pub problem: &'a Problem,
    pub engine: Engine,
    pub crew: Crew,
    /// A worker serves only runs with a bound, or only those with none.
    pub is_unbounded: bool,
    /// Those of this worker. Designs are shared, and so are made with the user's.
    pub options: Options,
    pub worker: &'a Worker<Knowledge>,
}

impl Context<'_> {
    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn budget(&self) -> &Interrupt {
        self.worker.budget()
    }

    /// The design after a stage that takes words apart, if that pays. Like every design, it may be asked for only
    /// between tasks.
    pub fn design_in_lanes(&self, stage: Stage) -> Result<Design, Halt> {
        Design::in_lanes(stage, self.options(), |stages| self.design(stages))
    }

    /// A design after some more stages. One of a strategy's own system is not shared.
    pub fn simplified(&self, design: &Design, stages: &[Stage]) -> Result<Design, Halt> {
        if !design.is_of(&self.problem.model.system) {
            let after = |design: Design, &stage| design.simplified(stage, self.options(), self.budget());
            return stages.iter().try_fold(design.clone(), after);
        }
        self.design(&[&design.stages, stages].concat())
    }

    /// The design after some stages. Whoever asks first makes it.
    pub fn design(&self, stages: &[Stage]) -> Result<Design, Halt> {
        let made = self.worker.wait_for(|known| match known.designs.get(stages) {
            Some(None) => None,
            Some(made) => Some(made.clone()),
            None => Some(known.designs.insert(stages.to_vec(), None).flatten()),
        })?;
        if let Some(design) = made {
            return Ok(design);
        }
        let Problem { model, options, properties, .. } = self.problem;
        let design = match stages.split_last() {
            Some((&last, earlier)) => self.design(earlier)?.simplified(last, options, self.budget())?,
            None => Design::new(&model.system, properties, options, self.budget())?,
        };
        if options.solver.self_check {
            design.verify(self.budget())?;
        }
        self.worker.publish(|known| known.designs.insert(stages.to_vec(), Some(design.clone())));
        Ok(design)
    }

    /// A design without memories and with a plain start, for the strategies that work on its circuit. Where only some
    /// addresses are followed, it `may_narrow` them, at the cost of the way back for an invariant.
    pub fn flat_design(
        &self,
        base: &Design,
        precision: Precision,
        may_narrow: bool,
        budget: &Interrupt,
    ) -> Result<Design, Halt> {
        let options = self.options();
        let design = if base.has_arrays() {
            let flat = memories::flatten(&base.system, precision, &options.tuning, budget)?;
            let mut design = base.changed_by(memories::NAME, flat, options, budget)?;
            if precision != Precision::EveryCell && may_narrow {
                design = design.simplified(Stage::Shrink, options, budget)?;
            }
            design.simplified(Stage::Relations, options, budget)?
        } else {
            self.simplified(base, &[Stage::Relations])?
        };
        match start::with_constant_inits(&design.system, options.first_frame) {
            Some(plain) => design.changed_by(start::NAME, plain, options, budget),
            None => Ok(design),
        }
    }

    /// Tells the user what the passes did to a design that is put to use.
    pub fn tell_of(&self, design: &Design) {
        self.worker.publish(|known| {
            let news: Vec<String> = design.notes.iter().filter(|note| !known.notes.contains(note)).cloned().collect();
            known.notes.extend(news);
        });
    }

    /// The design to unroll first, and the style for it. Named words are left wide, as congruence closure needs no bits.
    pub fn first_unrolling(&self, in_lanes: &Design) -> Result<(Design, Style), Halt> {
        let options = self.options();
        let style = Style::suiting(in_lanes, self.engine, options);
        let is_word_level = style == Style::Named && in_lanes.widest_data() > options.solver.tuning.narrow_width;
        // Where nothing shrinks, this is the design that IC3's lemmas speak of.
        let shrinks = !Arc::ptr_eq(&self.simplified(in_lanes, &[Stage::Shrink])?.system, &in_lanes.system);
        let stages: &[Stage] = if is_word_level && shrinks { &[Stage::Gates] } else { &[Stage::Shrink, Stage::Gates] };
        Ok((self.simplified(in_lanes, stages)?, style))
    }

    /// The paths of a design, in a new solver of this strategy's engine.
    pub fn paths(&self, design: &Design, style: Style, start: Start) -> Paths {
        self.paths_within(design, style, start, self.budget())
    }

    /// The same on a part of the budget.
    pub fn paths_within(&self, design: &Design, style: Style, start: Start, budget: &Interrupt) -> Paths {
        self.tell_of(design);
        let mut options = self.options().solver.clone();
        options.engine = self.engine;
        // Which accesses of a large memory meet is a matter of equalities, so its addresses are words.
        if let Some(width) = design.address_widths().filter(|&width| width >= self.options().tuning.address_width).min()
        {
            options.tuning.narrow_width = options.tuning.narrow_width.min(width - 1);
        }
        Paths::new(design.clone(), style, start, &options, budget)
    }

    /// Whether a quick search finds a path of this many frames. If not, there may still be one.
    pub fn finds_path(&self, design: &Design, frames: usize, budget: &Interrupt) -> Result<bool, Halt> {
        unrolling::finds_path(design, frames, budget, |start| {
            self.paths_within(design, Style::Functional, start, budget)
        })
    }

    /// The positions of the properties that have neither a failure nor a proof.
    pub fn open_goals(&self) -> Result<Vec<usize>, Halt> {
        self.worker.wait_for(|known| Some(known.undecided()))
    }

    /// Waits until `pick` finds a task. Work on it is interrupted as soon as it `is_outdated`.
    pub fn task<T: Clone + Send + 'static>(
        &self,
        pick: impl Fn(&Knowledge) -> Option<T>,
        is_outdated: fn(&T, &Knowledge) -> bool,
    ) -> Result<T, Halt> {
        self.worker.take_task(|known| pick(known), is_outdated)
    }

    /// Hands in what came of a task, with the strategy's counters and size. An interruption is no error here.
    pub fn report(&self, outcome: Result<Finding, Halt>, stats: Stats, size: usize) -> Result<(), Halt> {
        let finding = match outcome {
            Err(Halt::Interrupted) => None,
            outcome => Some(outcome?),
        };
        let entered = self.worker.publish(|known| {
            let counters = &mut known.counters[self.worker.number()];
            *counters = Counters { stats, size, ..*counters };
            known.take_report(self.worker.number(), finding)
        });
        entered.map_err(Halt::Fault)
    }

    /// The evidence for a proof, which is made only if a certificate is wanted.
    pub fn evidence(&self, make: impl FnOnce() -> Evidence) -> Evidence {
        if self.options.certifies() { make() } else { Evidence::Lacking("none was asked for") }
    }

    /// Says that the work since the last report has given nothing more.
    pub fn report_nothing(&self, size: usize) -> Result<(), Halt> {
        self.report(Err(Halt::Interrupted), Stats::default(), size)
    }

    /// Offers lemmas to the other strategies, in the place of those in a `slot`.
    pub fn share(&self, lemmas: Lemmas, slot: fn(&mut Knowledge) -> &mut Option<Arc<Lemmas>>) -> Result<(), Halt> {
        let lemmas = Arc::new(lemmas);
        if self.options().solver.self_check {
            unrolling::verify_lemmas(&lemmas, self.budget())?;
        }
        self.worker.publish(|known| *slot(known) = Some(lemmas));
        Ok(())
    }

    /// Runs a path of a design on the model as it was read, and sees which of the `goals` fail in its last frame.
    pub fn failure(&self, design: &Design, path: Vec<Frame>, goals: &[usize]) -> Result<Finding, Halt> {
        let system = &*self.problem.model.system;
        let path = design.lift_path(path);
        let bad = |position: usize| system.properties[self.problem.properties[position]].bad;
        let roots = goals.iter().map(|&position| bad(position)).chain(system.constraints.iter().copied());
        let given = path.iter().flat_map(|frame| frame.states.keys()).map(|&position| system.states[position].term);
        let mut simulator = Simulator::new(system, &path, states_in(system, &system.cone(roots.chain(given))));
        let refused = |cause| Halt::Fault(format!("the {} engine's witness is wrong: {cause}", self.engine));
        simulator.follow().map_err(refused)?;
        let properties: Vec<usize> =
            goals.iter().copied().filter(|&goal| simulator.value(bad(goal)).is_true()).collect();
        if properties.is_empty() {
            return Err(refused("no property fails on it".into()));
        }
        Ok(Finding::Failed { properties, path: path.into() })
    }
}
