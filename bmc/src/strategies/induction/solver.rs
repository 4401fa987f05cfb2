//! Finds the largest set of candidates that is inductive at one depth.
//!
//! All candidates are asked together for as long as that is quick, and then one by one. One that has passed is asked
//! again only if its refutation used a candidate that has been dropped since.

use super::Step;
use super::local::Neighbourhoods;
use crate::evidence::{self, Evidence, Lemmas};
use crate::passes::start;
use crate::strategies::Context;
use crate::strategies::unrolling::{Paths, goals_per_query};
use crate::unroll::step_of;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Sort, Term, Value};

/// So many neighbours share a small solver.
const LOCAL_GOALS: usize = 64;
/// What a query costs for each variable of the solver, beside its search.
const QUERY_WORK: u64 = 3;

pub(in crate::strategies) struct Induction<'a> {
    pub paths: Paths,
    context: &'a Context<'a>,
    /// By property: the bit that makes the property a hypothesis in every frame but the last.
    switches: Vec<Term>,
    /// By property: in how many frames the solver has it as a fact, since it is proved.
    given: Vec<usize>,
    registers: Vec<Term>,
    /// The first frame that must differ from the later ones.
    first_distinct: usize,
    has_forbidden_repeats: bool,
    assumed: Vec<Arc<Lemmas>>,
    neighbourhoods: Option<Neighbourhoods>,
}

/// The candidates of one step that are left.
struct Candidates {
    /// In rising order.
    left: Vec<usize>,
    /// By candidate that has passed: those that its refutation used.
    passed: FxHashMap<usize, Arc<[usize]>>,
}

impl Candidates {
    fn untried(&self) -> impl Iterator<Item = usize> {
        self.left.iter().copied().filter(|property| !self.passed.contains_key(property))
    }

    fn pass(&mut self, goals: &[usize], used: Arc<[usize]>) {
        self.passed.extend(goals.iter().map(|&goal| (goal, used.clone())));
    }

    /// The broken ones must be in rising order.
    fn drop_all(&mut self, broken: &[usize]) {
        let is_broken = |property: &usize| broken.binary_search(property).is_ok();
        self.left.retain(|property| !is_broken(property));
        self.passed.retain(|_, used| !used.iter().any(is_broken));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Together,
    OneByOne,
}

impl<'a> Induction<'a> {
    /// The paths start anywhere.
    pub fn on(context: &'a Context<'a>, mut paths: Paths) -> Induction<'a> {
        let system = &paths.design.system.clone();
        let switches = system.properties.iter().map(|_| paths.solver.terms().fresh(&Sort::Bits(1))).collect();
        let changing = system.states.iter().filter(|state| state.next.is_some_and(|next| next != state.term));
        Induction {
            paths,
            context,
            switches,
            given: vec![0; system.properties.len()],
            registers: changing.map(|state| state.term).collect(),
            first_distinct: start::is_special(system).into(),
            has_forbidden_repeats: false,
            assumed: Vec::new(),
            neighbourhoods: None,
        }
    }

    /// The candidates that hold together, and why.
    pub fn inductive(&mut self, step: &Step) -> Result<(Vec<usize>, Evidence), Halt> {
        let mut candidates = Candidates { left: step.candidates.clone(), passed: FxHashMap::default() };
        if step.candidates.len() as u64 >= self.context.options().tuning.large_suite {
            self.pass_locally(&mut candidates, step)?;
        }
        if candidates.untried().next().is_some() {
            self.catch_up(step)?;
            self.sift(&mut candidates, step)?;
        }
        let evidence = self.context.evidence(|| self.evidence(&candidates.left, step));
        Ok((candidates.left, evidence))
    }

    fn pass_locally(&mut self, candidates: &mut Candidates, step: &Step) -> Result<(), Halt> {
        let design = &self.paths.design;
        let neighbourhoods = self.neighbourhoods.get_or_insert_with(|| Neighbourhoods::new(&design.system));
        let may_assume = |place| [&step.candidates, &step.proved].iter().any(|list| list.binary_search(&place).is_ok());
        for goals in step.candidates.chunks(LOCAL_GOALS) {
            if let Some(proof) = neighbourhoods.prove(self.context, design, goals, step.depth, may_assume)? {
                candidates.pass(&proof.goals, proof.hypotheses.into());
            }
        }
        Ok(())
    }

    /// Asks until each candidate has passed or is dropped.
    fn sift(&mut self, candidates: &mut Candidates, step: &Step) -> Result<(), Halt> {
        let mut manner = Manner::Together;
        loop {
            let at_once = if manner == Manner::Together { usize::MAX } else { goals_per_query(step.candidates.len()) };
            let goals: Vec<usize> = candidates.untried().take(at_once).collect();
            if goals.is_empty() {
                return Ok(());
            }
            // The solver counts only its search, and most of these queries have little of that.
            self.context.budget().spend(QUERY_WORK * self.paths.solver.size() as u64)?;
            let assumptions = self.assumptions(&goals, candidates, step.depth)?;
            let can_break = match manner {
                Manner::Together if goals.len() > 1 => {
                    self.paths.exists_soon(&assumptions, &[], &self.context.options.tuning)?
                }
                _ => Some(self.paths.exists(&assumptions, &[])?),
            };
            match can_break {
                None => manner = Manner::OneByOne,
                Some(false) => candidates.pass(&goals, self.used(&assumptions, candidates)),
                Some(true) if self.forbid_repeats()? => {}
                Some(true) => self.drop_broken(candidates, step)?,
            }
        }
    }

    fn evidence(&self, proved: &[usize], step: &Step) -> Evidence {
        if self.has_forbidden_repeats {
            return Evidence::Lacking("the induction needed paths that repeat no state");
        }
        let (design, assumed) = (self.paths.design.clone(), self.assumed.clone());
        let first_frame = self.context.options().first_frame;
        let (properties, has_facts) = ([proved, &step.proved].concat(), !step.proved.is_empty());
        Evidence::Induction(evidence::Induction {
            design,
            properties,
            depth: step.depth,
            assumed,
            has_facts,
            first_frame,
        })
    }

    /// That all candidates have held, each in its place, and last that one of the goals fails.
    fn assumptions(&mut self, goals: &[usize], candidates: &Candidates, depth: usize) -> Result<Vec<Term>, Halt> {
        let fails = self.paths.any_bad(goals, depth)?;
        Ok(candidates.left.iter().map(|&property| self.switches[property]).chain([fails]).collect())
    }

    /// After a refutation: the candidates that it needed.
    fn used(&self, assumptions: &[Term], candidates: &Candidates) -> Arc<[usize]> {
        let needed: FxHashSet<Term> = self.paths.solver.needed_assumptions(assumptions).into_iter().collect();
        candidates.left.iter().copied().filter(|&property| needed.contains(&self.switches[property])).collect()
    }

    /// After a path was found.
    fn drop_broken(&mut self, candidates: &mut Candidates, step: &Step) -> Result<(), Halt> {
        let mut broken = Vec::new();
        for property in candidates.untried() {
            let bad = self.paths.design.system.properties[property].bad;
            broken.extend(self.paths.value(bad, step.depth)?.is_true().then_some(property));
        }
        if candidates.left.len() == step.candidates.len() {
            self.context.offer(|products| products.blockers = broken.clone())?;
        }
        candidates.drop_all(&broken);
        Ok(())
    }

    fn catch_up(&mut self, step: &Step) -> Result<(), Halt> {
        while self.paths.frames <= step.depth {
            let newest = self.paths.frames;
            let assumed = (0..self.switches.len()).filter(|_| newest > 0);
            let bads = assumed.map(|property| self.paths.bad(property, newest - 1)).collect::<Result<Vec<_>, _>>()?;
            self.paths.extend()?;
            for (&switch, bad) in self.switches.iter().zip(bads) {
                let hypothesis = self.paths.solver.terms().make(Op::Nand, &[switch, bad]);
                self.paths.solver.assert_recurring(hypothesis, step_of(newest), None);
            }
        }
        for &property in &step.proved {
            for frame in self.given[property]..=step.depth {
                let bad = self.paths.bad(property, frame)?;
                let holds = self.paths.solver.terms().not(bad);
                self.paths.solver.assert_recurring(holds, step_of(frame), None);
                self.given[property] = frame + 1;
            }
        }
        if let Some(lemmas) = &step.lemmas {
            let is_new = self.assumed.last().is_none_or(|last| !Arc::ptr_eq(last, lemmas));
            self.assumed.extend(is_new.then(|| lemmas.clone()));
            self.paths.assume(std::slice::from_ref(lemmas), true)?;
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
