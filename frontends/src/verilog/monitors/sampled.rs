//! The expressions of a concurrent statement as terms, ready for its monitor.

use crate::verilog::fault::Outcome;
use crate::verilog::formula::{ClockId, ConditionId};
use crate::verilog::lowering::Lowering;
use crate::verilog::tree::{At, FormulaId};
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

pub struct Sampled {
    pub formula: FormulaId,
    /// Whether every match of a sequence is wanted, and not only the first.
    pub counts_each_match: bool,
    pub ticks: Ticks,
    /// The tick at which an attempt is queued. It then waits for the clock of its formula.
    pub queueing: Term,
    pub disable: Term,
    pub conditions: Vec<Condition>,
    pub assignments: Vec<Assignment>,
    /// The values that an attempt takes along from its procedure. Each has a local variable.
    pub captured: Assignment,
    pub locals: Vec<Local>,
}

pub struct Ticks {
    pub named: Vec<Term>,
    pub inferred: Term,
}

pub struct Condition {
    pub tick: Term,
    pub holds: Term,
}

pub struct Assignment {
    pub tick: Term,
    /// Each variable's placeholder, with its new value.
    pub values: Vec<(Term, Term)>,
}

pub struct Local {
    /// It is never defined. Each obligation puts a register in its place.
    pub placeholder: Term,
    pub name: String,
}

impl Ticks {
    pub fn of(&self, clock: ClockId) -> Term {
        clock.map_or(self.inferred, |position| self.named[position])
    }
}

impl Sampled {
    pub fn condition(&self, ConditionId(position): ConditionId) -> &Condition {
        &self.conditions[position]
    }

    /// What it reads, apart from its clocks.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let values = self.assignments.iter().chain([&self.captured]).flat_map(|assignment| &assignment.values);
        self.conditions.iter().map(|it| it.holds).chain(values.map(|&(_, value)| value)).chain([self.disable])
    }
}

impl Lowering<'_> {
    /// Links all its terms, as their ticks see them.
    pub fn link_sampled(&mut self, sampled: &mut Sampled, at: At) -> Outcome<()> {
        for tick in sampled.ticks.named.iter_mut().chain([&mut sampled.ticks.inferred, &mut sampled.queueing]) {
            *tick = self.link(*tick)?;
        }
        let leading = sampled.ticks.of(self.tree[sampled.formula].clock);
        let mut terms = vec![(leading, &mut sampled.disable)];
        terms.extend(sampled.conditions.iter_mut().map(|condition| (condition.tick, &mut condition.holds)));
        for assignment in sampled.assignments.iter_mut().chain([&mut sampled.captured]) {
            terms.extend(assignment.values.iter_mut().map(|(_, value)| (assignment.tick, value)));
        }
        for (tick, term) in terms {
            *term = self.link(*term)?;
            let tick = self.link(tick)?;
            if self.circuit.clocks.is_late(&self.draft, tick) {
                *term = self.delayed_around(*term, &sampled.locals, at)?;
            }
        }
        Ok(())
    }

    /// A term over the signals of the frame before, and over the local variables as they are now.
    fn delayed_around(&mut self, term: Term, locals: &[Local], at: At) -> Outcome<Term> {
        let mut images: FxHashMap<Term, Term> = locals.iter().map(|it| (it.placeholder, it.placeholder)).collect();
        let cone = if locals.is_empty() { Vec::new() } else { self.draft.cone([term]) };
        for part in cone {
            let operands = self.draft.terms.args(part).to_vec();
            if !operands.iter().any(|operand| images.contains_key(operand)) {
                continue;
            } else if operands.iter().any(|&operand| self.draft.terms.is_array(operand)) {
                return self.refuse(at, "with --multiclock, a local variable cannot be an index into a memory");
            }
            let operands: Vec<Term> =
                operands.into_iter().map(|operand| self.image_or_delayed(&images, operand)).collect();
            images.insert(part, self.draft.rebuild(part, &operands));
        }
        Ok(self.image_or_delayed(&images, term))
    }

    fn image_or_delayed(&mut self, images: &FxHashMap<Term, Term>, term: Term) -> Term {
        images.get(&term).copied().unwrap_or_else(|| self.circuit.clocks.delayed(&mut self.draft, term))
    }
}
