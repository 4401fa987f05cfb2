//! `--self-check`: proves explanations and shifted clauses afresh, on a CaDiCaL of their own.

use crate::explain::Unit;
use wordbmc_bits::cadical::BitSolver;
use wordbmc_bits::circuit::ClauseSink;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, Terms};

fn fault(what: &str) -> Halt {
    Halt::Fault(format!("self-check: {what}"))
}

/// Whether the solver's clauses and the `premises` imply one of the `conclusions`.
fn implies(solver: &mut BitSolver, terms: &Terms, premises: &[Term], conclusions: &[Term]) -> Result<bool, Halt> {
    let signed = premises.iter().map(|&term| (term, false)).chain(conclusions.iter().map(|&term| (term, true)));
    let lits = signed.map(|(term, negate)| Ok(solver.lit(terms, term)?.negate_if(negate)));
    let lits = lits.collect::<Result<Vec<_>, Halt>>()?;
    Ok(!solver.sat.solve(&lits)?)
}

/// Checks that the constraints imply the interpolant.
pub(super) fn valid(terms: &Terms, constraints: &[Term], interpolant: &[Term], stop: &Interrupt) -> Result<(), Halt> {
    let valid = implies(&mut BitSolver::new(stop), terms, constraints, interpolant)?;
    if valid { Ok(()) } else { Err(fault("an explanation is not valid")) }
}

/// Checks the three conditions of the paper's Definition 1.
pub(crate) fn explanation(terms: &Terms, core: Unit, interpolant: &[Term], stop: &Interrupt) -> Result<(), Halt> {
    if interpolant.iter().any(|&term| terms.mentions(term, core.variable)) {
        return Err(fault("an explanation mentions the conflict variable"));
    }
    if interpolant.iter().any(|&term| core.assignment.holds(terms, term)) {
        return Err(fault("an explanation is true on the trail"));
    }
    valid(terms, &core.constraints.iter().map(|constraint| constraint.term).collect::<Vec<_>>(), interpolant, stop)
}

/// A second copy of the facts, against which shifted clauses are proved.
pub(super) struct Shadow {
    solver: BitSolver,
    /// Facts that have not been encoded yet.
    pub pending: Vec<Term>,
    /// Each one's array, index and result: those that are not yet tied to the others, and those that are.
    pub new_reads: Vec<[Term; 3]>,
    reads: Vec<[Term; 3]>,
}

impl Shadow {
    pub fn new(interrupt: &Interrupt) -> Shadow {
        Shadow { solver: BitSolver::new(interrupt), pending: Vec::new(), new_reads: Vec::new(), reads: Vec::new() }
    }

    pub fn confirm(&mut self, terms: &mut Terms, clause: &[Term]) -> Result<(), Halt> {
        for [array, index, result] in self.new_reads.drain(..) {
            for &[_, other_index, other_result] in self.reads.iter().filter(|read| read[0] == array) {
                let [same_place, same_value] = [terms.eq(index, other_index), terms.eq(result, other_result)];
                self.pending.push(terms.implies(same_place, same_value));
            }
            self.reads.push([array, index, result]);
        }
        while let Some(&fact) = self.pending.last() {
            let lit = self.solver.lit(terms, fact)?;
            self.solver.sat.add_clause(&[lit]);
            self.pending.pop();
        }
        let follows = implies(&mut self.solver, terms, &[], clause)?;
        if follows { Ok(()) } else { Err(fault("a shifted clause does not follow from the facts")) }
    }
}
