//! The step of k-induction.
//!
//! The properties are each other's hypotheses. Those that a path breaks are dropped until the rest hold together,
//! which gives the largest such set whatever the order. A shortest failing path repeats no state, so a path that does
//! is ruled out when one is found.

use super::{Context, Pace};
use crate::evidence::{Evidence, Lemmas};
use crate::knowledge::{Finding, Known};
use crate::options::Options;
use crate::passes::{Stage, start};
use crate::strategies::unrolling::Paths;
use crate::unroll::{Start, step_of};
use std::sync::Arc;
use wordbmc_engine::Stats;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Sort, Term, Value};

/// For each so many depths that have been tried, the next step skips one.
const DEPTHS_PER_SKIP: usize = 3;

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let is_wanted = if is_unbounded { options.allows("induction") } else { options.prove };
    is_wanted.then_some(Pace::Racing)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let stage = if context.is_unbounded { Stage::Words } else { Stage::WordsInEveryLane };
    let (design, style) = context.first_unrolling(&context.design_in_lanes(stage)?)?;
    let design = context.simplified(&design, &[Stage::Relations])?;
    let start = || Induction::new(context.paths(&design, style, Start::Anywhere));
    let mut induction = start();
    // The counters of the solvers that were given up.
    let mut earlier = Stats::default();
    loop {
        let step = context.task(Step::pick, Step::is_outdated)?;
        // A lower bound makes the steps shallower, and the hypotheses of a deeper one cannot be taken back.
        if induction.paths.frames > step.depth + 1 {
            earlier.absorb(&induction.paths.solver.stats());
            induction = start();
        }
        let outcome = induction.answer(&step);
        context.report(outcome, induction.paths.readings(earlier))?;
    }
}

/// Which candidates follow from holding, with the proved properties, in `depth` frames before?
#[derive(Clone)]
struct Step {
    depth: usize,
    candidates: Vec<usize>,
    proved: Vec<usize>,
    /// Under a bound there are none, as what is proved there must not depend on timing.
    lemmas: Option<Arc<Lemmas>>,
}

impl Step {
    /// A step waits for its base case, so that what it proves does not depend on who was faster.
    fn pick(known: Known) -> Option<Step> {
        let cleared = known.frontier().map_or(usize::MAX, |frame| frame - known.all.first_frame);
        let deepest =
            if known.all.is_unbounded { cleared } else { (known.all.bound - known.all.first_frame).saturating_add(1) };
        // What follows at one depth follows at all greater ones, and each failed step costs a search for a long path.
        let depth = (known.group.depth + known.group.depth / DEPTHS_PER_SKIP).min(deepest).max(known.group.depth);
        let proved = known.places(|property| property.is_proved);
        let candidates = known.places(|property| !property.is_proved && property.failure.is_none());
        let lemmas = known.group.products.lemmas.clone().filter(|_| known.all.is_unbounded);
        (cleared >= depth && known.wants_induction()).then_some(Step { depth, candidates, proved, lemmas })
    }

    fn is_outdated(&self, known: Known) -> bool {
        known.group.depth > self.depth || !known.wants_induction()
    }
}

struct Induction {
    paths: Paths,
    /// By property: the bit that makes the property a hypothesis in every frame but the last.
    switches: Vec<Term>,
    registers: Vec<Term>,
    /// The first frame that must differ from the later ones.
    first_distinct: usize,
    has_forbidden_repeats: bool,
    assumed: Vec<Arc<Lemmas>>,
}

impl Induction {
    fn new(mut paths: Paths) -> Induction {
        let system = paths.design.system.clone();
        let switches = system.properties.iter().map(|_| paths.solver.terms().fresh(&Sort::Bits(1))).collect();
        let changing = system.states.iter().filter(|state| state.next.is_some_and(|next| next != state.term));
        let registers = changing.map(|state| state.term).collect();
        Induction {
            paths,
            switches,
            registers,
            first_distinct: start::is_special(&system).into(),
            has_forbidden_repeats: false,
            assumed: Vec::new(),
        }
    }

    fn answer(&mut self, step: &Step) -> Result<Finding, Halt> {
        self.catch_up(step.depth)?;
        if let Some(lemmas) = &step.lemmas {
            self.assumed
                .extend(self.assumed.last().is_none_or(|last| !Arc::ptr_eq(last, lemmas)).then(|| lemmas.clone()));
            self.paths.assume(std::slice::from_ref(lemmas), true)?;
        }
        let mut properties = step.candidates.clone();
        while !properties.is_empty() && self.can_break(&properties, step)? {
            if self.forbid_repeats()? {
                continue;
            }
            let mut unbroken = Vec::new();
            for property in properties {
                let bad = self.paths.design.system.properties[property].bad;
                unbroken.extend((!self.paths.value(bad, step.depth)?.is_true()).then_some(property));
            }
            properties = unbroken;
        }
        let evidence = self.evidence([&properties[..], &step.proved].concat(), step.depth);
        Ok(Finding::Inductive { depth: step.depth, properties, evidence: evidence })
    }

    fn evidence(&self, properties: Vec<usize>, depth: usize) -> Evidence {
        if self.has_forbidden_repeats {
            return Evidence::Lacking("the induction needed paths that repeat no state");
        }
        Evidence::Induction { design: self.paths.design.clone(), properties, depth, assumed: self.assumed.clone() }
    }

    /// Whether one of these can fail after all have held.
    fn can_break(&mut self, properties: &[usize], step: &Step) -> Result<bool, Halt> {
        let mut assumptions: Vec<Term> = properties.iter().chain(&step.proved).map(|&at| self.switches[at]).collect();
        let impossible = self.paths.any_bad(&step.proved, step.depth)?;
        assumptions.push(self.paths.solver.terms().not(impossible));
        assumptions.push(self.paths.any_bad(properties, step.depth)?);
        self.paths.exists(&assumptions, &[])
    }

    fn catch_up(&mut self, depth: usize) -> Result<(), Halt> {
        while self.paths.frames <= depth {
            let newest = self.paths.frames;
            let assumed = (0..self.switches.len()).filter(|_| newest > 0);
            let bads = assumed.map(|property| self.paths.bad(property, newest - 1)).collect::<Result<Vec<_>, _>>()?;
            self.paths.extend()?;
            for (&switch, bad) in self.switches.iter().zip(bads) {
                let hypothesis = self.paths.solver.terms().make(Op::Nand, &[switch, bad]);
                self.paths.solver.assert_recurring(hypothesis, step_of(newest), None);
            }
        }
        Ok(())
    }

    /// Makes frames differ that have the same state on the path that was found, and says whether there are any.
    fn forbid_repeats(&mut self) -> Result<bool, Halt> {
        let mut states: Vec<Vec<Value>> = Vec::new();
        let mut repeats = Vec::new();
        for frame in self.first_distinct..self.paths.frames {
            let state = self.registers.iter().map(|&term| self.paths.value(term, frame)).collect::<Result<_, _>>()?;
            repeats.extend(states.iter().rposition(|old| *old == state).map(|at| (self.first_distinct + at, frame)));
            states.push(state);
        }
        self.has_forbidden_repeats |= !repeats.is_empty();
        for &(earlier, later) in &repeats {
            let mut differences = Vec::new();
            for &register in &self.registers {
                let copies = [self.paths.at(register, earlier)?, self.paths.at(register, later)?];
                differences.push(self.paths.solver.terms().make(Op::Neq, &copies));
            }
            let differ = self.paths.solver.terms().any(differences);
            self.paths.solver.assert(differ)?;
        }
        Ok(!repeats.is_empty())
    }
}
