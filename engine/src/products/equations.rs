//! Solves equations for variables and for their slices, and puts the solutions into other terms.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use wordbmc_terms::{Linear, Op, Sort, Term, Terms};

/// The numbers of the facts that something follows from.
pub(super) type Facts = BTreeSet<usize>;

#[derive(Clone, Default)]
pub(super) struct Equations {
    /// By variable: what it equals, which may read variables that were solved later.
    solutions: FxHashMap<Term, (Term, Facts)>,
    /// The equations that could not be solved.
    pub unsolved: Vec<([Term; 2], Facts)>,
    /// By variable that was made for a part of another: that one, and the part's lowest bit.
    parts: FxHashMap<Term, (Term, u32)>,
    /// The terms that were visited.
    pub steps: u64,
}

impl Equations {
    /// Takes in the equations that a 1-bit term has, as the fact of this number.
    pub fn assume(&mut self, store: &mut Terms, fact: Term, number: usize) {
        let mut todo = vec![(fact, Facts::from([number]))];
        while let Some((fact, mut facts)) = todo.pop() {
            let fact = self.resolved(store, fact, &mut facts);
            let conjuncts = store.conjuncts(fact);
            if conjuncts.len() > 1 {
                todo.extend(conjuncts.into_iter().map(|part| (part, facts.clone())));
                continue;
            }
            let Some([a, b]) = sides(store, fact) else { continue };
            if let Some((slice, value)) = solution(store, a, b) {
                self.solve(store, slice, value, facts);
            } else if let Some([_, low, _]) = [a, b].into_iter().find_map(|side| store.as_op(side, Op::Concat)) {
                let [(a_high, a_low), (b_high, b_low)] = [a, b].map(|side| store.split(side, store.width(low)));
                todo.extend([store.eq(a_high, b_high), store.eq(a_low, b_low)].map(|part| (part, facts.clone())));
            } else if store.width(a) > 1 {
                self.unsolved.push(([a, b], facts));
            }
        }
    }

    /// A term with every solution put in. `facts` gains those that were used.
    pub fn resolved(&mut self, store: &mut Terms, root: Term, facts: &mut Facts) -> Term {
        let mut images = FxHashMap::<Term, Term>::default();
        let mut todo = vec![root];
        while let Some(&term) = todo.last() {
            let solution = self.solutions.get(&term);
            let needs = solution.map_or(store.args(term), |(value, _)| std::slice::from_ref(value));
            let waiting = todo.len();
            todo.extend(needs.iter().filter(|need| !images.contains_key(need)));
            if todo.len() == waiting {
                let image = match solution {
                    Some((value, used)) => {
                        facts.extend(used);
                        images[value]
                    }
                    None => store.rebuild(term, |operand| images[&operand]),
                };
                images.insert(term, image);
                todo.pop();
            }
        }
        self.steps += images.len() as u64;
        images[&root]
    }

    /// A resolved term in which one side of each unsolved equation has given way to the other.
    pub fn merged(&mut self, store: &mut Terms, mut root: Term, facts: &mut Facts) -> Term {
        for (sides, mut used) in self.unsolved.clone() {
            let mut sides = sides.map(|side| self.resolved(store, side, &mut used));
            sides.sort_by_key(|&side| (store.as_const(side).is_none(), side));
            let [older, newer] = sides;
            let merged = store.substitute(root, &mut FxHashMap::from_iter([(newer, older)]), |_, variable| variable);
            if merged != root {
                facts.extend(used);
                root = merged;
            }
        }
        root
    }

    /// A variable as a part of one that was there before any equation: that one, and the part's lowest bit.
    pub fn whole_of(&self, variable: Term) -> (Term, u32) {
        self.parts.get(&variable).copied().unwrap_or((variable, 0))
    }

    /// What lies above and below the slice gets new variables.
    fn solve(&mut self, store: &mut Terms, slice: Term, mut value: Term, facts: Facts) {
        let (variable, high, low) = store.as_slice(slice);
        let (whole, offset) = self.whole_of(variable);
        let above = store.width(variable) - 1 - high;
        if low > 0 {
            let part = store.fresh(&Sort::Bits(low));
            self.parts.insert(part, (whole, offset));
            value = store.concat(value, part);
        }
        if above > 0 {
            let part = store.fresh(&Sort::Bits(above));
            self.parts.insert(part, (whole, offset + high + 1));
            value = store.concat(part, value);
        }
        self.solutions.insert(variable, (value, facts));
    }
}

/// Two words that are equal if a 1-bit term holds.
fn sides(store: &mut Terms, fact: Term) -> Option<[Term; 2]> {
    let (atom, holds) = store.strip_not(fact);
    let [a, b, _] = store.operands(atom);
    match store.op(atom) {
        Some(Op::Eq) if holds => Some([a, b]),
        Some(Op::Xor) => Some([a, store.signed(b, !holds)]),
        Some(Op::Ult) if holds => {
            let zeros_from = store.as_const(b)?.log2()?;
            let top = store.slice(a, store.width(a) - 1, zeros_from);
            Some([top, store.number(store.width(top), 0)])
        }
        _ => store.is_var(store.as_slice(atom).0).then(|| [atom, store.boolean(holds)]),
    }
}

/// A variable or a slice of one, and the term that the equation makes it equal to. The newest goes first.
fn solution(store: &mut Terms, a: Term, b: Term) -> Option<(Term, Term)> {
    let difference = Linear::of(store, a).minus(&Linear::of(store, b));
    // Any other coefficient has a huge inverse.
    let units = difference.monomials().iter().filter(|(_, factor)| factor.is_one() || factor.is_ones());
    let slices: Vec<Term> = units.map(|&(term, _)| term).filter(|&term| store.is_var(store.as_slice(term).0)).collect();
    slices.into_iter().rev().find_map(|slice| {
        let value = match [(a, b), (b, a)].into_iter().find(|&(side, _)| side == slice) {
            Some((_, other)) => other,
            None => difference.solved_for(slice)?.to_term(store),
        };
        (!store.variables_of(value).contains(&store.as_slice(slice).0)).then_some((slice, value))
    })
}
