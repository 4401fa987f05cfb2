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
mod trap;
mod wrapping;

use super::{Context, Pace};
use crate::cache::{Lesson, Source};
use crate::design::Design;
use crate::options::Options;
use crate::passes::{SameVariables, Simplified, Stage};
use pool::Kind;
use prover::Prover;
use rustc_hash::FxHashMap;
use search::Search;
use std::sync::Arc;
use table::Table;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::Term;

const NAME: &str = "cases";
/// A single design of so few registers is taken for a program, with a counter and some variables.
const PROGRAM_REGISTERS: usize = 64;
/// Each round has this many times the work of the last.
const GROWTH: u64 = 2;
/// Before the next kind is sought, induction gets only this part of that.
const GLANCE: u64 = 8;

/// It is the part of IC3 on words that guesses, and so runs with that too.
pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let tuning = &options.tuning;
    let pace = if is_unbounded {
        Pace::Fading { share: tuning.unbounded_cases_share, patience: tuning.cases_patience }
    } else {
        Pace::Speculative(tuning.cases_share)
    };
    let is_allowed = !is_unbounded || options.allows(NAME) || options.allows("word-ic3");
    (options.solver.reuse && !options.solver.bits_only && is_allowed).then_some(pace)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    context.wait_for_work(context.options().tuning.cases_after)?;
    let in_lanes = context.design_in_lanes(Stage::WordsInEveryLane)?;
    let is_asked_for = context.is_unbounded && !context.options().strategies.is_empty();
    if in_lanes.widest_data() <= 1 && !is_asked_for {
        return Ok(());
    }
    let mut design = context.simplified(&in_lanes, &[Stage::Gates, Stage::Relations])?;
    if context.read(|known| known.is_favourite())? {
        try_old_tables(context, design.clone())?;
    }
    let mut invariants = 0;
    let mut prover = is_asked_for.then(|| Prover::new(context, &design));
    let mut searches = Vec::from(Kind::ALL.map(|kind| (kind, None)));
    let mut work = context.options().tuning.first_cases_work;
    let is_program = design.system.states.len() <= PROGRAM_REGISTERS && context.problem.model.layout.pairs.is_empty();
    while !searches.is_empty() {
        for (kind, search) in std::mem::take(&mut searches) {
            // One that began before the last invariant was found would have to do without that.
            let search = search.filter(|search: &Search| Arc::ptr_eq(&search.design.system, &design.system));
            let mut search = search.map_or_else(|| Search::new(context, &design, kind), Ok)?;
            let found = search.work_for(work * kind.weight(is_program))?;
            match found {
                None => searches.push((kind, Some(search))),
                Some(invariant) if search.table.store.is_ones(invariant) => {}
                Some(invariant) => {
                    leave_table(context, &search, kind, invariants)?;
                    invariants += 1;
                    design = strengthened(context, search, invariant)?;
                    prover.insert(Prover::new(context, &design)).work_for(work / GLANCE)?;
                }
            }
        }
        prover.iter_mut().try_for_each(|prover| prover.work_for(work))?;
        work *= GROWTH;
    }
    prover.iter_mut().try_for_each(|prover| prover.work_for(u64::MAX))
}

/// Leaves the states of a table in the cache, with how many invariants were found before it.
fn leave_table(context: &Context, search: &Search, kind: Kind, invariants: usize) -> Result<(), Halt> {
    context.leave(Source::Cases(kind as u8), &context.open_goals()?, || {
        let mut lesson = Lesson::of_states(&search.design, search.table.states());
        lesson.stage = invariants;
        lesson
    })
}

/// Builds the tables of an earlier run again, in their order, and tries induction with them. If that proves nothing
/// they are dropped, since states that are no longer reached may have spoilt them.
fn try_old_tables(context: &Context, mut design: Design) -> Result<(), Halt> {
    let goals = context.open_goals()?;
    let mut tables = Vec::new();
    for kind in Kind::ALL {
        tables.extend(context.lessons(Source::Cases(kind as u8), &goals)?.pop().map(|lesson| (kind, lesson)));
    }
    tables.sort_by_key(|(_, lesson)| lesson.stage);
    let work = context.head_start()?;
    for (invariants, (kind, lesson)) in tables.iter().enumerate() {
        let mut search = Search::new(context, &design, *kind)?;
        search.start_from(lesson.states_of(&design));
        let found = search.work_for(work)?.filter(|&invariant| !search.table.store.is_ones(invariant));
        context.count_reuse(|reuse| reuse.add_lemmas(1, found.is_some().into()))?;
        let Some(invariant) = found else { return Ok(()) };
        leave_table(context, &search, *kind, invariants)?;
        design = strengthened(context, search, invariant)?;
    }
    Prover::new(context, &design).work_for(if tables.is_empty() { 0 } else { work })
}

fn strengthened(context: &Context, search: Search, invariant: Term) -> Result<Design, Halt> {
    let Search { design, table, .. } = search;
    let simplified = with_invariant(&design.system, table, invariant);
    let mut stronger = design.changed_by(NAME, simplified, context.options(), context.budget())?;
    if context.options().solver.self_check {
        stronger.verify(context.budget())?;
    }
    // That is no pass of which the user is told.
    stronger.notes = design.notes;
    stronger.is_shared = false;
    Ok(stronger)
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
