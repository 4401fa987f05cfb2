//! A model after some passes, with the way back to the model as it was read.

mod anchors;
mod bits;

pub(crate) use anchors::{Anchor, Anchors};

use crate::invariant::Invariant;
use crate::options::Options;
use crate::passes::{self, Pass, Roots, SameVariables, Setting, Simplified, Stage, WayBack, cone};
use crate::trace::{self, Frame};
use crate::unroll::is_inductive;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;
use wordbmc_frontends::{Assignments, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Sort, Term};

/// Clones are cheap.
#[derive(Clone)]
pub(crate) struct Design {
    /// Its properties are those of the roots that it was made for, in their order.
    pub system: Arc<System>,
    /// The stages that it has been through.
    pub stages: Vec<Stage>,
    /// What the passes found, and what they could not simplify.
    pub notes: Vec<String>,
    /// Whether it is what any worker of its group gets for those stages.
    pub is_shared: bool,
    steps: Vec<Arc<Step>>,
}

/// One pass, and the copy of the cone that follows it.
struct Step {
    pass: &'static str,
    /// What the pass gave. For the first step it is the model.
    edited: Arc<System>,
    way_back: Box<dyn WayBack>,
    /// By variable of the copy: the one in `edited`.
    originals: FxHashMap<Term, Term>,
}

impl Design {
    /// The part of a model that some properties and constraints need.
    pub fn new(model: &Arc<System>, roots: &Roots, options: &Options, budget: &Interrupt) -> Result<Design, Halt> {
        let cone = cone::copy(model, roots, options.skips(cone::NAME), budget)?;
        let notes =
            vec![format!("{}: {} of {} states matter", cone::NAME, cone.system.states.len(), model.states.len())];
        let step = Step {
            pass: cone::NAME,
            edited: model.clone(),
            way_back: Box::new(SameVariables(Vec::new())),
            originals: cone.variables.into_iter().collect(),
        };
        Ok(Design {
            system: Arc::new(cone.system),
            stages: Vec::new(),
            notes,
            is_shared: true,
            steps: vec![Arc::new(step)],
        })
    }

    /// The same for all properties and constraints of a system that a strategy has made.
    pub fn of_own(system: System, options: &Options, budget: &Interrupt) -> Result<Design, Halt> {
        let roots = Roots::all(&system);
        Ok(Design { is_shared: false, ..Design::new(&Arc::new(system), &roots, options, budget)? })
    }

    /// The design after the passes of a stage.
    pub fn simplified(&self, stage: Stage, options: &Options, budget: &Interrupt) -> Result<Design, Halt> {
        let round = self.stages.iter().filter(|&&earlier| earlier == stage).count() as u32;
        let setting =
            Setting { options, budget, stage, round, model: &self.steps[0].edited, remarks: RefCell::default() };
        let mut design = self.clone();
        let is_idle = stage.is_about_words() && self.widest_data() <= 1;
        let is_due = |pass: &&Pass| pass.stages.contains(&stage) && !options.skips(pass.name) && !is_idle;
        for pass in passes::PASSES.iter().filter(is_due) {
            if let Some(simplified) = (pass.run)(&design.system, &setting)? {
                design = design.changed_by(pass.name, simplified, options, budget)?;
            }
        }
        design.notes.extend(setting.remarks.take().into_iter().map(|remark| format!("wide: {remark}")));
        design.stages.push(stage);
        Ok(design)
    }

    /// The cone of only some properties. The others keep their places, and never fail in it.
    pub fn focused(&self, places: &[usize], options: &Options, budget: &Interrupt) -> Result<Design, Halt> {
        let mut system = System::clone(&self.system);
        let never = system.terms.boolean(false);
        for (_, property) in
            system.properties.iter_mut().enumerate().filter(|(place, _)| places.binary_search(place).is_err())
        {
            property.bad = never;
        }
        let found = format!("{} properties are tried first", places.len());
        let simplified = Simplified { system, way_back: Box::new(SameVariables(Vec::new())), found };
        Ok(Design { is_shared: false, ..self.changed_by("focus", simplified, options, budget)? })
    }

    /// The design after what one pass has made of its system.
    pub fn changed_by(
        &self,
        pass: &'static str,
        simplified: Simplified,
        options: &Options,
        budget: &Interrupt,
    ) -> Result<Design, Halt> {
        let Simplified { system, way_back, found } = simplified;
        let cone = cone::copy(&system, &Roots::all(&system), options.skips(cone::NAME), budget)?;
        if cone.system.cyclic_init().is_some() {
            return Err(Halt::Fault(format!("the pass `{pass}` made an initial value depend on itself")));
        }
        let originals = cone.variables.into_iter().collect();
        let mut design = self.clone();
        design.steps.push(Arc::new(Step { pass, edited: Arc::new(system), way_back, originals }));
        design.system = Arc::new(cone.system);
        design.notes.push(format!("{pass}: {found}"));
        Ok(design)
    }

    /// The design after a stage that takes words apart, or without that stage if it would save too little: words in
    /// pieces cost more than whole ones. `after` gives the design after some stages.
    pub fn in_lanes(
        stage: Stage,
        options: &Options,
        after: impl Fn(&[Stage]) -> Result<Design, Halt>,
    ) -> Result<Design, Halt> {
        let taken_apart = after(&[stage])?;
        let whole = after(&[])?;
        if Arc::ptr_eq(&taken_apart.system, &whole.system) {
            return Ok(whole);
        }
        let most = after(&[Stage::Shrink])?.bits() * options.tuning.words_gain / 100;
        Ok(if after(&[stage, Stage::Shrink])?.bits() <= most { taken_apart } else { whole })
    }

    /// Whether each of its failures is one of the model, under the constraints that it was made for.
    pub fn is_exact(&self) -> bool {
        !self.steps.iter().any(|step| step.way_back.may_add_paths())
    }

    /// A path of this design, as one of the model.
    pub fn lift_path(&self, path: Vec<Frame>) -> Vec<Assignments> {
        let model = &self.steps[0].edited;
        let lift = |(number, mut frame): (usize, Frame)| {
            for step in self.steps.iter().rev() {
                let renamed = frame.into_iter().map(|(variable, value)| (step.originals[&variable], value));
                frame = step.way_back.path(&step.edited.terms, number, renamed.collect());
            }
            trace::assignments(model, &frame)
        };
        path.into_iter().enumerate().map(lift).collect()
    }

    /// An invariant of this design as one of the model, or why there is none.
    pub fn lift_invariant(&self, invariant: Invariant) -> Result<Invariant, String> {
        lift_through(&self.steps, invariant)
    }

    /// The same for single lemmas, and only as far as a design that this one was made from. They keep their places.
    pub fn lift_invariant_to(&self, base: &Design, mut invariant: Invariant) -> Result<Invariant, String> {
        invariant.leans_on_others = true;
        lift_through(&self.steps[base.steps.len()..], invariant)
    }

    /// By variable of a design that this one was made from: the same variable here, if it is still there.
    pub fn variables_from(&self, base: &Design) -> FxHashMap<Term, Term> {
        let shared = self.steps.iter().zip(&base.steps).take_while(|(a, b)| Arc::ptr_eq(a, b)).count();
        let terms = &self.system.terms;
        let own = terms.since(0).filter(|&term| shared == base.steps.len() && terms.is_var(term));
        let original = |variable| {
            let mut steps = self.steps[shared..].iter().rev();
            steps.try_fold(variable, |term, step| {
                step.originals.get(&term).copied().filter(|_| step.way_back.keeps_variables())
            })
        };
        own.filter_map(|variable| Some((original(variable)?, variable))).collect()
    }

    /// For `--self-check`: proves on the model the facts that the passes relied on.
    pub fn verify(&self, budget: &Interrupt) -> Result<(), Halt> {
        let Ok(facts) = self.lift_invariant(Invariant::default()) else { return Ok(()) };
        match facts.parts.is_empty() || is_inductive(&facts, &self.steps[0].edited, budget)? {
            true => Ok(()),
            false => Err(Halt::Fault("self-check: a pass relied on a fact that is not inductive".into())),
        }
    }

    /// Roughly the gates and register bits of one frame.
    pub fn bits(&self) -> u64 {
        let terms = &self.system.terms;
        let is_wiring = |term| {
            terms.as_const(term).is_some()
                || matches!(terms.op(term), Some(Op::Slice(..) | Op::Concat | Op::Sext(_) | Op::Not))
        };
        let width = |term| terms.args(term).iter().chain([&term]).map(|&word| passes::data_width(terms, word)).max();
        terms.since(0).filter(|&term| !is_wiring(term)).filter_map(width).map(u64::from).sum()
    }

    /// The number of terms that a frame reads.
    pub fn size(&self) -> usize {
        let nexts = self.system.states.iter().filter_map(|state| state.next);
        let bads = self.system.properties.iter().map(|property| property.bad);
        let roots: Vec<Term> = nexts.chain(bads).chain(self.system.constraints.iter().copied()).collect();
        self.system.terms.cone(&roots, |_| false).len()
    }

    /// The width of its widest input, register or memory.
    pub fn widest_data(&self) -> u64 {
        let terms = &self.system.terms;
        terms
            .since(0)
            .filter(|&term| terms.is_var(term))
            .map(|term| passes::data_width(terms, term))
            .max()
            .unwrap_or(0)
            .into()
    }

    /// The width of each memory's indices.
    pub fn address_widths(&self) -> impl Iterator<Item = u64> {
        self.system.states.iter().filter_map(|state| match self.system.terms.sort(state.term) {
            Sort::Array(width, _) => Some(width.into()),
            _ => None,
        })
    }

    pub fn has_arrays(&self) -> bool {
        self.system.terms.since(0).any(|term| self.system.terms.is_array(term))
    }
}

fn lift_through(steps: &[Arc<Step>], mut invariant: Invariant) -> Result<Invariant, String> {
    for step in steps.iter().rev() {
        invariant.rename(|variable| step.originals[&variable]);
        step.way_back
            .invariant(&step.edited, &mut invariant)
            .map_err(|cause| format!("the pass `{}` {cause}", step.pass))?;
    }
    Ok(invariant)
}
