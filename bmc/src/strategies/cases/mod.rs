//! Invariants by cases, and induction with them.
//!
//! It finds one kind of invariant after another, without regard to the properties. Each makes a design of its own, in
//! which equal registers are one and the rest of the invariant is a constraint. Induction on that sees only states that
//! are much like the real ones.

mod case;
mod pool;
mod prover;
mod search;
mod table;
mod wrapping;

use super::guesses::{self, samples};
use super::{Context, Pace};
use crate::design::Design;
use crate::options::Options;
use crate::passes::{SameVariables, Simplified, Stage};
use fastrand::Rng;
use pool::{Kind, Pool};
use prover::Prover;
use rustc_hash::FxHashMap;
use search::Search;
use table::Table;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

const NAME: &str = "cases";
/// Each round has this many times the work of the last.
const GROWTH: u64 = 4;
/// Before the next kind is sought, induction gets only this part of that.
const GLANCE: u64 = 20;

/// It is the part of IC3 on words that guesses, and so runs with that too.
pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let tuning = &options.tuning;
    let pace =
        if is_unbounded { Pace::Steady(tuning.unbounded_cases_share) } else { Pace::Speculative(tuning.cases_share) };
    let is_allowed = !is_unbounded || options.allows(NAME) || options.allows("word-ic3");
    (options.solver.reuse && !options.solver.bits_only && is_allowed).then_some(pace)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    context.wait_for_expensive_frames()?;
    let in_lanes = context.design_in_lanes(Stage::WordsInEveryLane)?;
    let is_asked_for = context.is_unbounded && !context.options().strategies.is_empty();
    if in_lanes.widest_data() <= 1 && !is_asked_for {
        return Ok(());
    }
    let mut design = context.simplified(&in_lanes, &[Stage::Gates, Stage::Relations])?;
    let mut prover = None;
    let mut kinds = vec![Kind::Signals, Kind::Control, Kind::Data];
    let mut work = context.options().tuning.first_cases_work;
    while !kinds.is_empty() {
        for kind in std::mem::take(&mut kinds) {
            let budget = context.budget().limited(work);
            match strengthened(context, &design, kind, &budget) {
                Ok(Some(stronger)) => design = stronger,
                Ok(None) => continue,
                Err(Halt::Interrupted) => {
                    context.budget().spend(0)?;
                    kinds.push(kind);
                    continue;
                }
                Err(fault) => return Err(fault),
            }
            prover.insert(Prover::new(context, &design)).work_for(work / GLANCE)?;
        }
        prover.iter_mut().try_for_each(|prover| prover.work_for(work))?;
        work = work.saturating_mul(GROWTH);
    }
    prover.iter_mut().try_for_each(|prover| prover.work_for(u64::MAX))
}

/// The design with an invariant of one kind, unless that says nothing.
fn strengthened(context: &Context, design: &Design, kind: Kind, budget: &Interrupt) -> Result<Option<Design>, Halt> {
    let options = context.options();
    let mut rng = Rng::with_seed(options.solver.seed);
    let mut store = design.system.terms.clone();
    let samples = samples::simulate(&design.system, &mut rng, budget)?;
    let relations = if kind == Kind::Signals { guesses::relations(&mut store, &samples, budget)? } else { Vec::new() };
    let pool = Pool::new(kind, &design.system, &mut store, &relations);
    let mut search = Search { context, design, table: Table::new(store, pool), rng, budget };
    let invariant = search.run(&samples);
    let invariant = invariant?;
    if search.table.store.is_ones(invariant) {
        return Ok(None);
    }
    let mut stronger =
        design.changed_by(NAME, with_invariant(&design.system, search.table, invariant), options, context.budget())?;
    if options.solver.self_check {
        stronger.verify(context.budget())?;
    }
    // That is no pass of which the user is told.
    stronger.notes = design.notes.clone();
    stronger.is_shared = false;
    Ok(Some(stronger))
}

/// A register that starts free stays, as a path has to say how it starts.
fn with_invariant(given: &System, table: Table, invariant: Term) -> Simplified {
    let has_init = |register| given.state_of(register).is_some_and(|position| given.states[position].init.is_some());
    let images: FxHashMap<Term, Term> = table.common_images().into_iter().filter(|&(word, _)| has_init(word)).collect();
    let mut system = System { terms: table.store, ..given.clone() };
    system.constraints.push(invariant);
    system.replace_variables(&images);
    let found = format!("{} registers are constants or copies of others", images.len());
    Simplified { system, way_back: Box::new(SameVariables(vec![invariant])), found }
}
