//! Reuse across depths: clauses learnt at one step are added again, renamed, at later steps.
//!
//! Shifting keeps a clause true only if each of its premises, shifted, is also asserted; [`Premises`] tells. Units
//! go first, and the rest only if they do not settle the query, since copies of everything slow propagation down.

use super::audit::Shadow;
use super::encoding::Encoding;
use super::theory::Theory;
use crate::sat::{Core, Premises};
use crate::tuning::Tuning;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::Gate;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Term, Terms};

/// What a literal says.
#[derive(Clone, Copy)]
enum Meaning {
    /// A 1-bit term of the problem.
    Term(Term),
    /// A pure term from a lemma.
    Pure(Term),
}

impl Meaning {
    fn in_problem(self, of: &mut Target) -> Term {
        let words = &of.theory.words;
        match self {
            Meaning::Term(term) => term,
            Meaning::Pure(term) => of.terms.substitute(term, &mut FxHashMap::default(), |_, word| words[word].original),
        }
    }
}

struct Stored {
    lits: Vec<Lit>,
    premises: Premises,
    /// The step at which it was learnt, and the last one to which it was shifted.
    learnt_at: u32,
    shifted_to: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tier {
    Units,
    Longer,
}

pub(super) struct Reuse {
    /// Every recurring fact up to this step is asserted.
    pub step: u32,
    pub retired: Premises,
    pub shadow: Option<Shadow>,
    pub shifted: u64,
    max_length: usize,
    max_clauses: usize,
    stored: [Vec<Stored>; 2],
    /// The clauses that were stored or made by shifting.
    known: FxHashSet<Vec<Lit>>,
    /// The variables that stand for reads.
    reads: FxHashSet<Term>,
    /// By gate: a 1-bit term that it computes, and whether inverted.
    gate_terms: FxHashMap<usize, (Term, bool)>,
}

/// The parts of the engine that shifting reads and extends.
pub(super) struct Target<'a> {
    pub terms: &'a mut Terms,
    pub core: &'a mut Core,
    pub encoding: &'a mut Encoding,
    pub theory: &'a mut Theory,
}

impl Reuse {
    pub fn new(tuning: &Tuning, shadow: Option<Shadow>) -> Reuse {
        Reuse {
            max_length: tuning.reuse_length as usize,
            max_clauses: tuning.reuse_clauses as usize,
            step: 0,
            retired: Premises::NONE,
            shadow,
            shifted: 0,
            stored: Default::default(),
            known: FxHashSet::default(),
            reads: FxHashSet::default(),
            gate_terms: FxHashMap::default(),
        }
    }

    pub fn note_read(&mut self, array: Term, index: Term, result: Term) {
        self.reads.insert(result);
        self.shadow.iter_mut().for_each(|shadow| shadow.new_reads.push([array, index, result]));
    }

    /// Keeps a clause that has just been derived, if it can shift and is short.
    pub fn offer(&mut self, lits: &[Lit], premises: Premises) {
        if lits.len() <= self.max_length {
            self.keep(lits, premises);
        }
    }

    /// The same at any length.
    pub fn keep(&mut self, lits: &[Lit], premises: Premises) {
        if premises.is_pinned() || premises.step() > self.step {
            return;
        }
        let mut lits = lits.to_vec();
        lits.sort_unstable();
        if self.known.insert(lits.clone()) {
            let stored = &mut self.stored[usize::from(lits.len() > 1)];
            stored.push(Stored { lits, premises, learnt_at: self.step, shifted_to: self.step });
            if stored.len() > 2 * self.max_clauses {
                for old in stored.drain(..self.max_clauses) {
                    self.known.remove(&old.lits);
                }
            }
        }
    }

    /// Adds the stored clauses of one tier, shifted to the current step. Runs at level 0.
    pub fn shift(&mut self, tier: Tier, to: &mut Target) -> Result<(), Halt> {
        self.name_gates(to);
        let mut renamings = FxHashMap::default();
        let mut stored = std::mem::take(&mut self.stored[tier as usize]);
        stored.retain(|clause| !clause.premises.shares_family(self.retired));
        for mut clause in stored {
            if clause.shifted_to < self.step {
                let meanings: Option<Vec<_>> = clause.lits.iter().map(|&lit| self.meaning(lit, to)).collect();
                let Some(meanings) = meanings else { continue };
                let by = self.step - clause.learnt_at;
                self.add_shifted(&meanings, clause.premises, by, renamings.entry(by).or_default(), to)?;
                clause.shifted_to = self.step;
            }
            self.stored[tier as usize].push(clause);
        }
        Ok(())
    }

    /// The stored clauses as they were learnt, in terms of the problem. The longer ones come first, as the units tend to
    /// follow from those.
    pub fn lemmas(&mut self, of: &mut Target) -> Vec<Vec<Term>> {
        self.name_gates(of);
        let mut said = |&lit: &Lit| Some(self.meaning(lit, of)?.in_problem(of));
        self.stored.iter().rev().flatten().filter_map(|clause| clause.lits.iter().map(&mut said).collect()).collect()
    }

    fn name_gates(&mut self, of: &mut Target) {
        for (term, edge) in of.encoding.blaster.journal.iter_mut().flat_map(|journal| journal.drain(..)) {
            self.gate_terms.entry(edge.node()).or_insert((term, edge.is_inverted()));
        }
    }

    /// `None` for a gate inside an operator's circuit.
    fn meaning(&self, lit: Lit, to: &mut Target) -> Option<Meaning> {
        if let Some(atom) = to.theory.atoms.invented(lit) {
            return Some(Meaning::Pure(to.terms.signed(atom, !lit.is_negative())));
        }
        if let Some(equal) = to.theory.congruence.as_ref().and_then(|congruence| congruence.meaning(to.terms, lit)) {
            return Some(Meaning::Term(to.terms.signed(equal, !lit.is_negative())));
        }
        if lit.var() == Lit::TRUE.var() {
            return Some(Meaning::Term(to.terms.boolean(lit == Lit::TRUE)));
        }
        let edge = to.encoding.cnf.edge_of(lit)?;
        let (term, inverted) = match to.encoding.blaster.graph.gate(edge.node()) {
            Gate::Input(input) => {
                let leaf = to.encoding.leaf(input);
                (to.terms.slice(leaf.term, leaf.bit, leaf.bit), false)
            }
            _ => *self.gate_terms.get(&edge.node())?,
        };
        Some(Meaning::Term(to.terms.signed(term, inverted == edge.is_inverted())))
    }

    fn add_shifted(
        &mut self,
        meanings: &[Meaning],
        premises: Premises,
        by: u32,
        renamed: &mut FxHashMap<Term, Term>,
        to: &mut Target,
    ) -> Result<(), Halt> {
        let mut rename = |terms: &mut Terms, term| {
            terms.substitute(term, renamed, |terms, variable| match terms.step(variable) {
                0 => variable,
                step => terms.copy_at(variable, step + by),
            })
        };
        let (mut lits, mut said) = (Vec::new(), Vec::new());
        for &meaning in meanings {
            let original = meaning.in_problem(to);
            let words = &mut to.theory.words;
            let (Meaning::Term(term) | Meaning::Pure(term)) = meaning;
            let shifted = rename(to.terms, original);
            // A variable past the current step has no definition yet, and must not get bits before it has one.
            // The same goes for a read that nothing has asked for.
            let count_reads =
                |term| to.terms.variables_of(term).iter().filter(|&word| self.reads.contains(word)).count();
            if to.terms.step(shifted) > self.step
                || (!self.reads.is_empty() && count_reads(shifted) < count_reads(original))
            {
                return Ok(());
            }
            said.push(shifted);
            lits.push(match meaning {
                Meaning::Term(_) => to.encoding.literal(to.terms, to.core, shifted)?.1,
                Meaning::Pure(_) => {
                    let pure = to.terms.substitute(term, &mut FxHashMap::default(), |terms, word| {
                        let shifted = rename(terms, words[word].original);
                        words.pure(terms, shifted)
                    });
                    to.theory.atoms.watch(to.terms, words, to.core, pure, &Default::default()).0
                }
            });
        }
        if lits.iter().any(|&lit| to.core.trail.is_true(lit)) {
            return Ok(());
        }
        if let Some(shadow) = &mut self.shadow {
            shadow.confirm(to.terms, &said)?;
        }
        to.core.add(&lits, premises.shifted(by), true);
        self.shifted += 1;
        lits.sort_unstable();
        self.known.insert(lits);
        Ok(())
    }
}
