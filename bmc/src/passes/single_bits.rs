//! Takes apart the words and the operators that have been added to a model in AIGER, which has only gates.

use rustc_hash::FxHashMap;
use wordbmc_bits::circuit::{Blaster, Leaf, Restater};
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Op, Sort, Term, TermMap, Terms};

#[derive(Default)]
struct Splitter {
    /// The blaster takes only the solvers' operators, so it gets rewritten copies in this store.
    rewritten: Terms,
    copies: TermMap<Term>,
    /// By the copy of a variable: its bits.
    latches: FxHashMap<Term, Vec<Term>>,
    blaster: Blaster,
    restater: Restater,
    /// By term of one bit.
    images: TermMap<Term>,
}

/// Each register becomes its bits, the lowest first, and they all keep their order. The inputs must be single bits, and
/// there must be no memory.
pub(crate) fn split_words(system: &mut System) {
    let System { terms, inputs, states, constraints, properties, .. } = system;
    let first_word = states.iter().position(|state| terms.width(state.term) > 1).unwrap_or(states.len());
    let given = terms.since(0);
    let mut splitter = Splitter::default();
    for variable in inputs.iter().map(|input| input.term).chain(states[..first_word].iter().map(|state| state.term)) {
        splitter.add_variable(terms, variable, vec![variable]);
    }
    for state in &states[first_word..] {
        let latches = (0..terms.width(state.term)).map(|_| terms.fresh(&Sort::Bits(1))).collect();
        splitter.add_variable(terms, state.term, latches);
    }
    for term in given {
        if terms.width(term) == 1 {
            splitter.add_image(terms, term);
        }
    }
    for State { term, name, init, next } in std::mem::take(states) {
        for position in 0..terms.width(term) {
            let [init, next] = [init, next].map(|value| value.map(|value| splitter.bit(terms, value, position)));
            states.push(State { term: splitter.bit(terms, term, position), name: name.clone(), init, next });
        }
    }
    let bads = properties.iter_mut().map(|property| &mut property.bad);
    bads.chain(constraints).for_each(|root| *root = splitter.images[*root]);
}

impl Splitter {
    fn add_variable(&mut self, terms: &Terms, variable: Term, bits: Vec<Term>) {
        let copy = self.rewritten.import(terms, variable, &mut self.copies);
        self.latches.insert(copy, bits);
    }

    /// A gate stays as it is, so that a checker of certificates knows it again.
    fn add_image(&mut self, terms: &mut Terms, term: Term) {
        let image = match terms.op(term) {
            Some(Op::Not | Op::And | Op::Or | Op::Xor | Op::Ite) => terms.rebuild(term, |operand| self.images[operand]),
            _ => self.blasted(terms, term, 0),
        };
        self.images.insert(term, image);
    }

    fn bit(&mut self, terms: &mut Terms, word: Term, position: u32) -> Term {
        self.images.get(word).copied().unwrap_or_else(|| self.blasted(terms, word, position))
    }

    fn blasted(&mut self, terms: &mut Terms, word: Term, position: u32) -> Term {
        let copy = self.rewritten.import(terms, word, &mut self.copies);
        let edge = self.blaster.bit(&self.rewritten, copy, position, &|_, _, _| false).expect("nothing interrupts it");
        let latch = |_: &mut Terms, Leaf { term, bit, .. }| self.latches[&term][bit as usize];
        self.restater.term(&self.blaster, edge, terms, latch)
    }
}
