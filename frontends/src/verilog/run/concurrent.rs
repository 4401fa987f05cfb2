//! The conditions, clocks and local variables of a concurrent statement, as terms for its monitor.

use super::{Runner, Timing};
use crate::verilog::fault::Outcome;
use crate::verilog::formula::{Concurrent, FormulaKind};
use crate::verilog::monitors::{self, Assignment, Condition, Local, Sampled, Ticks};
use crate::verilog::tree::{At, Expression, VariableId};
use crate::verilog::walk::Node;
use std::collections::BTreeSet;
use wordbmc_terms::{Sort, Term};

#[derive(Default)]
pub(super) struct Locals {
    all: Vec<Local>,
    /// Those that stand for values of the procedure, each with that value.
    captured: Vec<(Term, Term)>,
}

impl<'a> Runner<'_, 'a> {
    pub(super) fn sample(&mut self, concurrent: &'a Concurrent, at: At) -> Outcome<Sampled> {
        let is_one_condition = matches!(self.tree[concurrent.formula].kind, FormulaKind::Boolean(_));
        let ticks = self.ticks(concurrent, is_one_condition, at)?;
        let leading = ticks.of(self.tree[concurrent.formula].clock);
        let queueing = match self.timing {
            Timing::Clocked(tick) => tick,
            Timing::Combinational => leading,
            Timing::Initial => self.draft.bit(true),
        };
        let never = self.draft.bit(false);
        let disable = concurrent.disable.as_ref().map_or(Ok(never), |disable| self.truth_at(leading, disable))?;

        let outer = std::mem::replace(&mut self.locals, (!is_one_condition).then(Locals::default));
        let first_formal = self.record.formals.len();
        self.store.enter(self.draft.bit(true));
        let variables = self.declare_locals(concurrent, at)?;
        let mut conditions = Vec::new();
        for (clock, condition) in &concurrent.conditions {
            let tick = ticks.of(*clock);
            conditions.push(Condition { tick, holds: self.truth_at(tick, condition)? });
        }
        let mut assignments = Vec::new();
        for (clock, assignment) in &concurrent.assignments {
            assignments.push(self.local_assignment(ticks.of(*clock), assignment, &variables)?);
        }
        self.store.take();
        let inner: Vec<Term> = self.record.formals[first_formal..].iter().flat_map(|formal| formal.terms()).collect();
        self.refuse_locals_in(&inner, "a statement in a function", at)?;
        let Locals { all: locals, captured } = std::mem::replace(&mut self.locals, outer).unwrap_or_default();

        let (formula, captured) = (concurrent.formula, Assignment { tick: queueing, values: captured });
        Ok(Sampled {
            formula,
            counts_each_match: false,
            ticks,
            queueing,
            disable,
            conditions,
            assignments,
            captured,
            locals,
        })
    }

    /// The value of `.triggered`.
    pub(super) fn end_point(&mut self, sequence: &'a Concurrent, at: At) -> Outcome<Term> {
        if self.circuit.clocks.are_many {
            return self.refuse(at, "with --multiclock, `.triggered` is not supported");
        }
        let sampled = self.sample(sequence, at)?;
        self.refuse_locals_in(&Vec::from_iter(sampled.terms()), "`.triggered`", at)?;
        let queueing = sampled.ticks.of(self.tree[sequence.formula].clock);
        monitors::end_point(self.tree, self.draft, &Sampled { counts_each_match: true, queueing, ..sampled }, at)
    }

    /// One condition with no clock counts in every frame, as an immediate statement does.
    fn ticks(&mut self, concurrent: &'a Concurrent, is_one_condition: bool, at: At) -> Outcome<Ticks> {
        let named = concurrent.clocks.iter().map(|clock| self.tick(clock)).collect::<Outcome<Vec<Term>>>()?;
        let leading = self.tree[concurrent.formula].clock;
        let is_needed = leading.is_none() || concurrent.conditions.iter().any(|(clock, _)| clock.is_none());
        let inferred = if is_needed { self.inferred_tick(concurrent.default_clock.as_ref())? } else { None };
        let inferred = inferred.or(leading.map(|position| named[position]));
        let inferred = inferred.or(is_one_condition.then(|| self.draft.bit(true)));
        Ok(Ticks { inferred: self.tick_or_cycle(inferred, "a sequence or a property", at)?, named })
    }

    /// Does something on the values that a tick sees.
    fn at_tick<T>(&mut self, tick: Term, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer = (self.timing, self.is_sampling);
        (self.timing, self.is_sampling) = (Timing::Clocked(tick), true);
        let result = work(self);
        (self.timing, self.is_sampling) = outer;
        result
    }

    fn truth_at(&mut self, tick: Term, condition: &'a Expression) -> Outcome<Term> {
        self.at_tick(tick, |runner| runner.truth(condition))
    }

    /// Gives a placeholder to each local variable, and to each automatic variable of the procedure that is read.
    /// Returns those of the first kind.
    fn declare_locals(&mut self, concurrent: &'a Concurrent, at: At) -> Outcome<Vec<(VariableId, Term)>> {
        let read = concurrent.expressions().flat_map(|expression| Node::Expression(expression).variables());
        let automatic = read.filter(|read| self.tree[*read].is_local() && !self.tree[*read].is_of_formula());
        for variable in BTreeSet::from_iter(automatic) {
            let value = self.read_variable(variable, at)?;
            let kept = self.capture(value, self.tree[variable].own_name());
            self.set(self.slot(variable), kept);
        }
        let mut declared = Vec::new();
        for &variable in &concurrent.locals {
            let sort = Sort::Bits(self.circuit.word_width(variable)?);
            let placeholder = self.add_local(&sort, self.tree[variable].own_name());
            self.set(self.slot(variable), placeholder);
            declared.push((variable, placeholder));
        }
        Ok(declared)
    }

    fn add_local(&mut self, sort: &Sort, name: &str) -> Term {
        let placeholder = self.draft.placeholder(sort);
        self.locals.get_or_insert_default().all.push(Local { placeholder, name: name.into() });
        placeholder
    }

    /// The value of `const'`.
    pub(super) fn captured(&mut self, operand: &'a Expression) -> Outcome<Term> {
        let was_sampling = std::mem::replace(&mut self.is_sampling, false);
        let value = self.value(operand);
        self.is_sampling = was_sampling;
        Ok(self.capture(value?, "const'"))
    }

    /// What stands for a value in all the frames of an attempt that begins now.
    fn capture(&mut self, value: Term, name: &str) -> Term {
        let Some(locals) = self.locals.as_ref().filter(|_| !self.draft.is_constant(value)) else { return value };
        let value = self.draft.replace(value, &mut locals.captured.iter().copied().collect());
        let placeholder = self.add_local(&self.draft.terms.sort(value), name);
        self.locals.get_or_insert_default().captured.push((placeholder, value));
        placeholder
    }

    fn local_assignment(
        &mut self,
        tick: Term,
        assignment: &'a Expression,
        variables: &[(VariableId, Term)],
    ) -> Outcome<Assignment> {
        self.store.enter(self.draft.bit(true));
        self.at_tick(tick, |runner| runner.evaluate(assignment))?;
        let mut values = Vec::new();
        for &(variable, placeholder) in variables {
            let value = self.read_variable(variable, assignment.at)?;
            values.extend((value != placeholder).then_some((placeholder, value)));
        }
        self.store.take();
        Ok(Assignment { tick, values })
    }

    /// Nothing outside a monitor can read the variables of its attempts.
    pub(super) fn refuse_locals_in(&self, terms: &[Term], reader: &str, at: At) -> Outcome<()> {
        let Some(locals) = self.locals.as_ref().filter(|locals| !locals.all.is_empty()) else { return Ok(()) };
        let read = self.draft.cone(terms.iter().copied());
        match locals.all.iter().find(|local| read.contains(&local.placeholder)) {
            Some(Local { name, .. }) => {
                self.refuse(at, format!("{reader} cannot read `{name}`, which each attempt has anew"))
            }
            None => Ok(()),
        }
    }
}
