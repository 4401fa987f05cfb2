//! Copies a design's terms into frames, on demand.

mod inductive;

pub(crate) use inductive::is_inductive;

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use wordbmc_frontends::{State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Term, TermMap, Terms};

/// Where paths begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    Initial,
    Anywhere,
}

/// A named register's value. Only one with a step has a like in every later frame.
pub(crate) struct Definition {
    pub variable: Term,
    pub value: Term,
    pub step: Option<u32>,
}

pub(crate) struct Unroller {
    system: Arc<System>,
    budget: Interrupt,
    pub start: Start,
    positions: TermMap<usize>,
    /// By frame: the copies made so far.
    frames: Vec<TermMap<Term>>,
    /// By variable of the design: the one that its named copies are copies of.
    stems: TermMap<Term>,
}

/// The solver's step for a frame. Step 0 is for registers that never change.
pub(crate) fn step_of(frame: usize) -> u32 {
    frame as u32 + 1
}

/// An initial value may read a memory, whose own definition must then have been given. They form no cycle.
fn memories_first(terms: &Terms, definitions: Vec<Definition>) -> Vec<Definition> {
    let (mut waiting, words): (Vec<_>, Vec<_>) = definitions.into_iter().partition(|d| terms.is_array(d.variable));
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let undefined: FxHashSet<Term> = waiting.iter().map(|definition| definition.variable).collect();
        let is_ready = |d: &mut Definition| !terms.variables_of(d.value).iter().any(|read| undefined.contains(read));
        ordered.extend(waiting.extract_if(.., is_ready));
    }
    ordered.extend(words);
    ordered
}

/// A variable, and the constant that a 1-bit term says that it is.
fn fixed_by(terms: &mut Terms, fact: Term) -> Option<(Term, Term)> {
    let (variable, value) = match (terms.as_op(fact, Op::Eq), terms.strip_not(fact)) {
        (Some([variable, value, _]), _) => (variable, value),
        (None, (bit, holds)) => (bit, terms.boolean(holds)),
    };
    (terms.is_var(variable) && terms.as_const(value).is_some()).then_some((variable, value))
}

impl Unroller {
    pub fn new(system: Arc<System>, start: Start, budget: &Interrupt) -> Unroller {
        let positions = system.state_positions();
        Unroller { system, budget: budget.clone(), start, positions, frames: Vec::new(), stems: TermMap::default() }
    }

    /// The copy of a term in a frame, if anything has read it.
    pub fn existing(&self, term: Term, frame: usize) -> Option<Term> {
        self.frames.get(frame)?.get(term).copied()
    }

    /// Makes a term a variable's copy in a frame.
    pub fn fix(&mut self, variable: Term, frame: usize, copy: Term) {
        self.frames.resize_with(self.frames.len().max(frame + 1), TermMap::default);
        self.frames[frame].insert(variable, copy);
    }

    /// Makes constants of the variables of a frame that some facts fix, such as a reset, so that later copies are folded.
    /// The facts must hold from now on.
    pub fn fold_fixed(&mut self, terms: &mut Terms, facts: &[Term], frame: usize) {
        let parts: Vec<Term> = facts.iter().flat_map(|&fact| terms.conjuncts(fact)).collect();
        let constants: FxHashMap<Term, Term> = parts.into_iter().filter_map(|part| fixed_by(terms, part)).collect();
        if constants.is_empty() {
            return;
        }
        let variables = self.system.inputs.iter().map(|input| input.term);
        let mut copies = TermMap::default();
        for variable in variables.chain(self.system.states.iter().map(|state| state.term)) {
            if let Some(copy) = self.existing(variable, frame) {
                copies.insert(variable, *constants.get(&copy).unwrap_or(&copy));
            }
        }
        self.frames[frame] = copies;
    }

    /// Gives the next frame's registers and inputs their names. Without it a frame is functional.
    pub fn name_frame(&mut self, terms: &mut Terms, frame: usize) -> Result<Vec<Definition>, Halt> {
        let system = self.system.clone();
        let is_rigid = |state: &State| state.next == Some(state.term);
        self.frames.resize_with(frame + 1, TermMap::default);
        // Words get their values in this order, so that a register's value is known before an input has to suit it.
        let states = system.states.iter().map(|state| (state.term, is_rigid(state)));
        for (term, rigid) in states.chain(system.inputs.iter().map(|input| (input.term, false))) {
            if !self.stems.contains(term) {
                self.stems.insert(term, terms.fresh(&system.terms.sort(term)));
            }
            self.frames[frame].insert(term, terms.copy_at(self.stems[term], if rigid { 0 } else { step_of(frame) }));
        }
        let mut definitions = Vec::new();
        for state in system.states.iter().filter(|state| frame == 0 || !is_rigid(state)) {
            if let Some((value, from)) = self.source(state, frame) {
                let variable = self.frames[frame][state.term];
                let value = self.at(terms, value, from)?;
                definitions.push(Definition { variable, value, step: (frame > 0).then(|| step_of(frame)) });
            }
        }
        Ok(if frame == 0 { memories_first(terms, definitions) } else { definitions })
    }

    /// The term and the frame that a register's value comes from, unless it is free.
    fn source(&self, state: &State, frame: usize) -> Option<(Term, usize)> {
        match frame {
            0 => state.init.filter(|_| self.start == Start::Initial).map(|init| (init, 0)),
            _ => state.next.map(|next| (next, frame - 1)),
        }
    }

    /// The copy of a term in a frame.
    pub fn at(&mut self, terms: &mut Terms, root: Term, root_frame: usize) -> Result<Term, Halt> {
        if self.frames.len() <= root_frame {
            self.frames.resize_with(root_frame + 1, TermMap::default);
        }
        let mut todo = vec![(root, root_frame)];
        while let Some(&(term, frame)) = todo.last() {
            if !self.frames[frame].contains(term) {
                match self.copy(terms, term, frame) {
                    Ok(copy) => {
                        self.frames[frame].insert(term, copy);
                        self.budget.spend(20).inspect_err(|_| terms.set_origin(None))?;
                    }
                    Err(needed) => {
                        todo.push(needed);
                        continue;
                    }
                }
            }
            todo.pop();
        }
        terms.set_origin(None);
        Ok(self.frames[root_frame][root])
    }

    /// The copy of one node, or another that must be made first. What a constant makes irrelevant is not made.
    fn copy(&self, terms: &mut Terms, term: Term, frame: usize) -> Result<Term, (Term, usize)> {
        let system = &self.system;
        let get = |term, frame: usize| self.frames[frame].get(term).copied().ok_or((term, frame));
        let [first, second, third] = system.terms.operands(term);
        let known = |term| get(term, frame).map(|copy| terms.as_const(copy).map(|value| !value.is_zero()));
        match system.terms.op(term) {
            Some(Op::Ite) if let Some(taken) = known(first)? => return get(if taken { second } else { third }, frame),
            Some(op @ (Op::And | Op::Or)) if system.terms.width(term) == 1 && known(first)? == Some(op == Op::Or) => {
                return get(first, frame);
            }
            Some(_) => system.terms.args(term).iter().try_for_each(|&arg| get(arg, frame).map(drop))?,
            None => {
                if let Some((value, from)) =
                    self.positions.get(term).and_then(|&at| self.source(&system.states[at], frame))
                {
                    return get(value, from);
                }
            }
        }
        terms.set_origin(Some(term));
        Ok(terms.copy_node(&system.terms, term, |arg| self.frames[frame][arg]))
    }
}
