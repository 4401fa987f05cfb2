//! Linear equations between registers that hold in every frame, after Karr, modulo 2^width.
//!
//! It starts from all equations that the initial values satisfy, and keeps those combinations that the next values
//! satisfy given all of them, until none is lost. Constant and equal registers are the simplest cases. Only odd
//! coefficients are divided by, so some equations are missed, but none is invented.

mod forms;

use super::{SameVariables, Setting, Simplified};
use forms::{Form, Key};
use rustc_hash::FxHashMap;
use wordbmc_frontends::{State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Linear, Term, Terms};

struct Search<'a> {
    /// By register that has a next value.
    states: FxHashMap<Term, State>,
    steps_left: u64,
    budget: &'a Interrupt,
}

/// Replaces every register that an equation determines.
pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let mut system = given.clone();
    inline_inits(&mut system);
    let words = system.states.iter().filter(|state| state.next.is_some() && !system.terms.is_array(state.term));
    let states = words.map(|state| (state.term, state.clone())).collect();
    let mut search = Search { states, steps_left: setting.options.tuning.relation_steps, budget: setting.budget };
    let images = search.run(&mut system.terms).unwrap_or_default();
    setting.budget.spend(0)?;
    if images.is_empty() {
        return Ok(None);
    }
    system.replace_variables(&images);
    let facts = images.iter().map(|(&register, &image)| system.terms.eq(register, image)).collect();
    let found = format!("{} registers are constants, copies or sums of others", images.len());
    Ok(Some(Simplified { system, way_back: Box::new(SameVariables(facts)), found }))
}

/// Writes each initial value over free variables alone, none of which can be eliminated.
fn inline_inits(system: &mut System) {
    let inits: FxHashMap<Term, Term> =
        system.states.iter().filter_map(|state| Some((state.term, state.init?))).collect();
    let terms = &mut system.terms;
    let mut done = FxHashMap::default();
    let mut todo: Vec<Term> = system.states.iter().filter_map(|state| state.init).collect();
    while let Some(term) = todo.pop() {
        let init = inits.get(&term).copied();
        let needs = if init.is_some() { init.as_slice() } else { terms.args(term) };
        let missing: Vec<Term> = needs.iter().copied().filter(|need| !done.contains_key(need)).collect();
        if !missing.is_empty() {
            todo.push(term);
            todo.extend(missing);
        } else if let Some(init) = init {
            done.insert(term, done[&init]);
        } else {
            terms.substitute(term, &mut done, |_, variable| variable);
        }
    }
    system.states.iter_mut().for_each(|state| state.init = state.init.map(|init| done[&init]));
}

impl Search<'_> {
    /// What each eliminated register equals.
    fn run(&mut self, terms: &mut Terms) -> Option<FxHashMap<Term, Term>> {
        let mut registers: Vec<Term> = self.states.keys().copied().collect();
        registers.sort_unstable();
        let candidates = registers.iter().map(|&register| Linear::of(terms, register));
        let mut relations = self.initially_true(terms, candidates.collect())?;
        loop {
            let solved = self.solve(relations)?;
            let images: FxHashMap<_, _> =
                solved.iter().map(|(register, sum)| (*register, sum.to_term(terms))).collect();
            let mut done = FxHashMap::default();
            let mut rows = Vec::new();
            for (register, sum) in &solved {
                let relation = Linear::of(terms, *register).minus(sum);
                let mut residue = Form::constant(relation.offset().clone());
                for (register, factor) in relation.monomials() {
                    let image = |_: &mut Terms, variable| images.get(&variable).copied().unwrap_or(variable);
                    let next = terms.substitute(self.states[register].next?, &mut done, image);
                    residue.add_scaled(&Form::of(terms, next), factor);
                }
                rows.push((relation, residue));
            }
            self.spend(4 * done.len())?;
            relations = self.null_space(rows)?;
            if relations.len() == solved.len() {
                return Some(images);
            }
        }
    }

    fn initially_true(&mut self, terms: &Terms, registers: Vec<Linear>) -> Option<Vec<Linear>> {
        let row = |sum: Linear| {
            let register = sum.monomials()[0].0;
            let init = self.states[&register].init.unwrap_or(register);
            let offset = Linear::of(terms, init).offset().clone();
            let mut residue = Form::of(terms, init);
            residue.add_scaled(&Form::constant(offset.clone()), &Bv::ones(offset.width()));
            (sum.minus(&Linear::constant(offset)), residue)
        };
        let rows = registers.into_iter().map(row).collect();
        self.null_space(rows)
    }

    /// Combinations of the relations whose residues cancel, by Gaussian elimination.
    fn null_space(&mut self, rows: Vec<(Linear, Form)>) -> Option<Vec<Linear>> {
        // Each pivot row has the coefficient -1 in its place, and 0 in those of the rows before it.
        let mut pivots = Vec::<(Linear, Form)>::new();
        let mut found = Vec::new();
        let mut places = FxHashMap::<(u32, Key), usize>::default();
        for (mut relation, mut residue) in rows {
            let width = relation.offset().width();
            loop {
                self.spend(residue.size() + relation.len())?;
                let known =
                    residue.coefficients().filter_map(|(key, factor)| Some((*places.get(&(width, key))?, factor)));
                let Some((pivot, factor)) = known.min_by_key(|&(pivot, _)| pivot).map(|(p, f)| (p, f.clone())) else {
                    break;
                };
                relation = relation.plus(&pivots[pivot].0.scaled(&factor));
                residue.add_scaled(&pivots[pivot].1, &factor);
            }
            if residue.is_zero() {
                found.push(relation);
            } else if let Some((key, factor)) = residue.coefficients().find(|(_, factor)| factor.bit(0)) {
                let scale = factor.inverse().negated();
                let mut scaled = Form::default();
                scaled.add_scaled(&residue, &scale);
                places.insert((width, key), pivots.len());
                pivots.push((relation.scaled(&scale), scaled));
            }
        }
        Some(found)
    }

    /// Solves each relation for its newest register that can go, in terms of registers that stay.
    fn solve(&mut self, relations: Vec<Linear>) -> Option<Vec<(Term, Linear)>> {
        let mut solved = Vec::<(Term, Linear)>::new();
        let mut places = FxHashMap::default();
        for mut relation in relations {
            relation = self.substituted(relation, &solved, &places)?;
            let mut removable = relation.monomials().iter().rev().filter(|(term, _)| self.states[term].init.is_some());
            if let Some(found) = removable.find_map(|(term, _)| Some((*term, relation.solved_for(*term)?))) {
                places.insert(found.0, solved.len());
                solved.push(found);
            }
        }
        for at in (0..solved.len()).rev() {
            solved[at].1 = self.substituted(solved[at].1.clone(), &solved, &places)?;
        }
        Some(solved)
    }

    /// A solution reads only registers that were solved for after it, so this ends.
    fn substituted(
        &mut self,
        mut sum: Linear,
        solved: &[(Term, Linear)],
        places: &FxHashMap<Term, usize>,
    ) -> Option<Linear> {
        while let Some((term, factor)) = sum.monomials().iter().find(|(term, _)| places.contains_key(term)) {
            self.spend(sum.len())?;
            sum = sum.without(*term).plus(&solved[places[term]].1.scaled(factor));
        }
        Some(sum)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps as u64 + 1)?;
        self.budget.spend(5 * steps as u64).ok()
    }
}
