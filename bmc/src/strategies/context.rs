//! All that a strategy sees of the checker.

use super::unrolling::{self, Paths, Style};
use crate::design::Design;
use crate::evidence::{Evidence, Lemmas};
use crate::knowledge::{DesignSlot, Finding, Knowledge, Known, Products, Readings};
use crate::options::Options;
use crate::passes::{Abstraction, Stage, start};
use crate::problem::{Problem, Scope};
use crate::unroll::Start;
use std::sync::Arc;
use wordbmc_engine::{Engine, SolverOptions};
use wordbmc_runtime::scheduler::Worker;
use wordbmc_runtime::{Halt, Interrupt};

pub(crate) struct Context<'a> {
    pub problem: &'a Problem,
    /// That of its group. Every design has the properties of that, in their order.
    pub scope: &'a Scope,
    pub engine: Engine,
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
        if !design.is_shared {
            let after = |design: Design, &stage| design.simplified(stage, self.options(), self.budget());
            return stages.iter().try_fold(design.clone(), after);
        }
        self.design(&[&design.stages, stages].concat())
    }

    /// The design after some stages. Whoever asks first makes it.
    pub fn design(&self, stages: &[Stage]) -> Result<Design, Halt> {
        let number = self.worker.number();
        let slot = self.worker.wait_for(|known| {
            let designs = &mut known.products_of(number)?.designs;
            match designs.entry(stages.to_vec()).or_insert(DesignSlot::Claimed(number)) {
                DesignSlot::Claimed(maker) if *maker != number => None,
                slot => Some(slot.clone()),
            }
        })?;
        if let DesignSlot::Made(design) = slot {
            return Ok(design);
        }
        let Problem { model, options, .. } = self.problem;
        let design = match stages.split_last() {
            Some((&last, earlier)) => self.design(earlier)?.simplified(last, options, self.budget())?,
            None => Design::new(&model.system, &self.scope.roots, options, self.budget())?,
        };
        if options.solver.self_check {
            design.verify(self.budget())?;
        }
        self.offer(|products| _ = products.designs.insert(stages.to_vec(), DesignSlot::Made(design.clone())))?;
        Ok(design)
    }

    /// Changes what its group's workers have made for each other.
    pub fn offer(&self, change: impl FnOnce(&mut Products)) -> Result<(), Halt> {
        self.worker.publish(|known| known.products_of(self.worker.number()).map(change)).map(drop)
    }

    /// A design for the strategies that work on its circuit: without memories, and with a plain start. Where only some
    /// addresses are followed, it `may_narrow` them, at the cost of the way back for an invariant.
    pub fn flat_design(
        &self,
        base: &Design,
        memories: &dyn Abstraction,
        may_narrow: bool,
        budget: &Interrupt,
    ) -> Result<Design, Halt> {
        let options = self.options();
        let design = match memories.apply(&base.system, options, budget)? {
            Some(flat) => {
                let mut design = base.changed_by(memories.name(), flat, options, budget)?;
                if !design.is_exact() && may_narrow {
                    design = design.simplified(Stage::Shrink, options, budget)?;
                }
                design.simplified(Stage::Relations, options, budget)?
            }
            None => self.simplified(base, &[Stage::Relations])?,
        };
        match start::with_constant_inits(&design.system, options.first_frame) {
            Some(plain) => design.changed_by(start::NAME, plain, options, budget),
            None => Ok(design),
        }
    }

    /// Tells the user what the passes did to a design that is put to use.
    pub fn tell_of(&self, design: &Design) {
        if design.system.properties.is_empty() {
            return;
        }
        // A worker that is dismissed learns of it at its next step.
        _ = self.worker.publish(|known| {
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
        Paths::new(design.clone(), style, start, &self.solver_options(design), budget)
    }

    pub fn solver_options(&self, design: &Design) -> SolverOptions {
        let mut options = self.options().solver.clone();
        options.engine = self.engine;
        // Which accesses of a large memory meet is a matter of equalities, so its addresses are words.
        if let Some(width) = design.address_widths().filter(|&width| width >= self.options().tuning.address_width).min()
        {
            options.tuning.narrow_width = options.tuning.narrow_width.min(width - 1);
        }
        options
    }

    /// Waits until `pick` finds something. What the worker does next is never called off.
    pub fn wait_for<T>(&self, mut pick: impl FnMut(Known) -> Option<T>) -> Result<T, Halt> {
        self.worker.wait_for(|known| pick(known.seen_by(self.worker.number())?))
    }

    /// Looks at what is known.
    pub fn read<T>(&self, mut look: impl FnMut(Known) -> T) -> Result<T, Halt> {
        self.wait_for(|known| Some(look(known)))
    }

    /// The places of the wanted properties that have neither a failure nor a proof.
    pub fn open_goals(&self) -> Result<Vec<usize>, Halt> {
        self.read(|known| known.undecided())
    }

    /// Waits until `pick` finds a task. Work on it is interrupted as soon as it `is_outdated`.
    pub fn task<T: Clone + Send + 'static>(
        &self,
        pick: impl Fn(Known) -> Option<T>,
        is_outdated: fn(&T, Known) -> bool,
    ) -> Result<T, Halt> {
        let number = self.worker.number();
        let is_outdated =
            move |task: &T, known: &Knowledge| known.seen_by(number).is_none_or(|it| is_outdated(task, it));
        self.worker.take_task(|known| pick(known.seen_by(number)?), is_outdated)
    }

    /// Hands in what came of a task. An interruption is no error here.
    pub fn report(&self, outcome: Result<Finding, Halt>, readings: Readings) -> Result<(), Halt> {
        let finding = match outcome {
            Err(Halt::Interrupted) => None,
            outcome => Some(outcome?),
        };
        self.worker.publish(|known| known.take_report(self.worker.number(), finding, readings))?.map_err(Halt::Fault)
    }

    /// The evidence for a proof, which is made only if a certificate is wanted.
    pub fn evidence(&self, make: impl FnOnce() -> Evidence) -> Evidence {
        if self.options.certifies() { make() } else { Evidence::Lacking("none was asked for") }
    }

    /// Says that the work since the last report has given nothing more.
    pub fn report_nothing(&self, size: usize) -> Result<(), Halt> {
        self.report(Err(Halt::Interrupted), Readings::on_bits(size))
    }

    /// Offers lemmas to the other strategies, in the place of those in a `slot`.
    pub fn share(&self, lemmas: Lemmas, slot: fn(&mut Products) -> &mut Option<Arc<Lemmas>>) -> Result<(), Halt> {
        let lemmas = Arc::new(lemmas);
        if self.options().solver.self_check {
            unrolling::verify_lemmas(&lemmas, self.budget())?;
        }
        self.offer(|products| *slot(products) = Some(lemmas))
    }
}
