//! The registers of local variables.
//!
//! A variable is one word if all the threads of a run agree on its value. Otherwise each obligation that needs it has a
//! copy, and no two threads may then bring different values to one obligation.

use super::automaton::{Automaton, Source};
use super::guard::Guard;
use super::property::Property;
use super::run::Edge;
use super::sampled::Local;
use super::sequence::{Sequence, Shape};
use super::step::Step;
use super::{Compiled, Compiler, Obstacle};
use crate::verilog::draft::Draft;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::Term;

/// Local variables, by their placeholders.
pub type Variables = BTreeSet<Term>;

/// For each obligation, the variables whose values it may still read.
pub type Needs = BTreeMap<Source, Variables>;

impl Compiler<'_> {
    /// The local variables that a term reads.
    pub fn locals_in(&mut self, term: Term) -> Variables {
        let (draft, locals) = (&*self.draft, &self.sampled.locals);
        if locals.is_empty() {
            return Variables::new();
        }
        let is_local = |variable: &Term| locals.iter().any(|local| local.placeholder == *variable);
        let search = || draft.terms.variables_of(term).into_iter().filter(is_local).collect();
        self.local_reads.entry(term).or_insert_with(search).clone()
    }

    /// The variables that a sequence reads, and those that it assigns.
    fn accesses(&mut self, sequence: Sequence) -> [Variables; 2] {
        let [mut read, mut assigned] = [Variables::new(), Variables::new()];
        let (mut todo, mut seen) = (vec![sequence], BTreeSet::new());
        while let Some(part) = todo.pop() {
            match self.sequences.shape(part).clone() {
                Shape::Test(bit) => read.extend(self.locals_in(bit)),
                Shape::Assign(values) => {
                    read.extend(values.iter().flat_map(|&(_, value)| self.locals_in(value)));
                    assigned.extend(values.iter().map(|&(local, _)| local));
                }
                _ => todo.extend(self.sequences.operands(part).into_iter().filter(|&operand| seen.insert(operand))),
            }
        }
        [read, assigned]
    }

    /// The two sides of `and`, `intersect` or `within` have one set of values between them.
    pub fn check_sides(&mut self, sides: [Sequence; 2]) -> Compiled<()> {
        if !sides.iter().any(|&side| self.sequences.assigns(side)) {
            return Ok(());
        }
        let [[left_reads, left_assigns], [right_reads, right_assigns]] = sides.map(|side| self.accesses(side));
        let of_left = left_assigns.iter().filter(|it| right_reads.contains(it) || right_assigns.contains(it));
        let shared = of_left.chain(right_assigns.intersection(&left_reads)).next();
        shared.map_or(Ok(()), |&local| Err(Obstacle::UsedOnBothSides(local)))
    }

    /// The rivals within `first_match` have no values of their own.
    pub fn check_first_match(&mut self, body: Sequence) -> Compiled<()> {
        let [read, assigned] = self.accesses(body);
        read.intersection(&assigned).next().map_or(Ok(()), |&local| Err(Obstacle::UsedInFirstMatch(local)))
    }

    pub fn needs(&mut self, automaton: &Automaton) -> Compiled<Needs> {
        let mut needs: Needs = automaton.steps.keys().map(|&source| (source, Variables::new())).collect();
        let mut has_grown = !self.sampled.locals.is_empty();
        while std::mem::take(&mut has_grown) {
            for (source, step) in automaton.steps.iter().rev() {
                let needed = self.needed_by(step, &needs);
                has_grown |= needs.insert(*source, needed.clone()) != Some(needed);
            }
            self.spend(automaton.steps.len())?;
        }
        match needs[&None].first() {
            Some(&unassigned) => Err(Obstacle::Unassigned(unassigned)),
            None => Ok(needs),
        }
    }

    fn needed_by(&mut self, step: &Step, needs: &Needs) -> Variables {
        let mut terms: Vec<Term> = Vec::new();
        for part in step.parts() {
            match part {
                Step::Guarded(_, guard, _) => terms.extend(guard.bits()),
                Step::Leave(target, values) => {
                    terms.extend(needs[&Some(*target)].iter().map(|local| values.get(local).unwrap_or(local)));
                }
                _ => {}
            }
        }
        terms.into_iter().flat_map(|term| self.locals_in(term)).collect()
    }

    /// Only what does not depend on the values of a thread.
    pub fn without_locals(&mut self, guard: &Guard) -> Guard {
        guard.only(|bit| self.locals_in(bit).is_empty())
    }
}

pub struct LocalRegisters {
    /// For each obligation: the register of each variable that it needs.
    registers: BTreeMap<Source, BTreeMap<Term, Term>>,
    /// The same, and all the terms that have been read with them.
    images: BTreeMap<Source, FxHashMap<Term, Term>>,
}

impl LocalRegisters {
    /// The variables that are `copied` have a register in each obligation.
    pub fn new(draft: &mut Draft, locals: &[Local], needs: &Needs, copied: &Variables) -> LocalRegisters {
        let mut made: BTreeMap<(Term, Option<Property>), Term> = BTreeMap::new();
        let mut registers: BTreeMap<Source, BTreeMap<Term, Term>> = BTreeMap::new();
        for (&source, needed) in needs {
            for local in locals.iter().filter(|local| needed.contains(&local.placeholder)) {
                let owner = source.filter(|_| copied.contains(&local.placeholder));
                let register = *made.entry((local.placeholder, owner)).or_insert_with(|| add_word(draft, local));
                registers.entry(source).or_default().insert(local.placeholder, register);
            }
        }
        let images = registers.iter().map(|(&source, own)| (source, FxHashMap::from_iter(own.clone()))).collect();
        LocalRegisters { registers, images }
    }

    /// A term with the values that the variables have in an obligation.
    pub fn read(&mut self, draft: &mut Draft, source: Source, term: Term) -> Term {
        self.images.get_mut(&source).map_or(term, |images| draft.replace(term, images))
    }

    /// Each register takes the value that comes with the edge that is taken.
    pub fn connect(&mut self, draft: &mut Draft, edges: &[Edge]) {
        for edge in edges {
            for (local, register) in self.registers.get(&Some(edge.target)).cloned().unwrap_or_default() {
                let value = self.read(draft, edge.source, *edge.values.get(&local).unwrap_or(&local));
                if value != register {
                    let otherwise = draft.register_mut(register).next.expect("it starts by keeping its value");
                    draft.register_mut(register).next = Some(draft.ite(edge.is_taken, value, otherwise));
                }
            }
        }
    }
}

fn add_word(draft: &mut Draft, local: &Local) -> Term {
    let zeros = draft.zeros(draft.width(local.placeholder));
    let register = draft.add_register(&draft.terms.sort(zeros), format!("$local@{}", local.name), Some(zeros));
    draft.register_mut(register).next = Some(register);
    draft.aliases.push((local.name.clone(), register));
    register
}
