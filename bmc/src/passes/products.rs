//! Takes each wide product or quotient for an unknown function of its operands: any value, but the same one where the
//! operands are the same in a frame. Control seldom rests on what they are, and their circuits are the hardest.

use super::{Simplified, WayBack};
use crate::invariant::Invariant;
use crate::trace::Frame;
use rustc_hash::FxHashMap;
use wordbmc_frontends::System;
use wordbmc_terms::{Op, Term, Terms};

pub(crate) const NAME: &str = "products";

/// Each is compared with so many earlier ones of its kind.
const MAX_COMPARED: usize = 8;

/// By new input: the operator that it stands for.
struct Unknowns(FxHashMap<Term, Term>);

/// Like an [`Abstraction`](super::Abstraction), this may add paths. `None` if no such operator has so many bits.
pub(crate) fn as_unknowns(given: &System, least_width: u64) -> Option<Simplified> {
    let terms = &given.terms;
    let is_nonlinear = |&term: &Term| {
        let varies = || terms.as_const(terms.args(term)[1]).is_none();
        matches!(terms.op(term), Some(Op::Mul | Op::Udiv | Op::Urem)) && varies()
    };
    let operators = terms.since(0).filter(is_nonlinear).filter(|&term| u64::from(terms.width(term)) >= least_width);
    let operators: Vec<Term> = operators.collect();
    if operators.is_empty() {
        return None;
    }
    let mut system = given.clone();
    let mut images = FxHashMap::default();
    let mut unknowns = FxHashMap::default();
    for (position, &operator) in operators.iter().enumerate() {
        let mut result = system.add_input(&terms.sort(operator), None);
        unknowns.insert(result, operator);
        let is_alike =
            |&&other: &&Term| terms.op(other) == terms.op(operator) && terms.sort(other) == terms.sort(operator);
        for &other in operators[..position].iter().rev().filter(is_alike).take(MAX_COMPARED) {
            let same = same_operands(&mut system.terms, operator, other);
            let same = system.terms.substitute(same, &mut images, |_, variable| variable);
            result = system.terms.ite(same, images[&other], result);
        }
        images.insert(operator, result);
    }
    let (terms, roots) = system.roots_mut();
    roots.into_iter().for_each(|root| *root = terms.substitute(*root, &mut images, |_, variable| variable));
    let found = format!("{} products and quotients are unknown functions", operators.len());
    Some(Simplified { system, way_back: Box::new(Unknowns(unknowns)), found })
}

fn same_operands(terms: &mut Terms, one: Term, other: Term) -> Term {
    let ([a, b, _], [c, d, _]) = (terms.operands(one), terms.operands(other));
    let orders = if terms.op(one) == Some(Op::Mul) { &[[c, d], [d, c]][..] } else { &[[c, d]] };
    let in_order = |&[first, second]: &[Term; 2]| {
        let both = [terms.eq(a, first), terms.eq(b, second)];
        terms.all(both)
    };
    let choices: Vec<Term> = orders.iter().map(in_order).collect();
    terms.any(choices)
}

impl WayBack for Unknowns {
    fn path(&self, _: &Terms, _: usize, mut frame: Frame) -> Frame {
        frame.retain(|variable, _| !self.0.contains_key(variable));
        frame
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        let terms = &edited.terms;
        invariant.rewrite(|invariant, term, _| {
            let operator = *self.0.get(&invariant.name_of(term)?)?;
            Some(invariant.quote(terms, operator))
        });
        Ok(())
    }

    fn may_add_paths(&self) -> bool {
        true
    }
}
