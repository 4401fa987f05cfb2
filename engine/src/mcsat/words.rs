//! Where terms are cut into the words of the trail.
//!
//! Sums, slices and concatenations stay inline, where the explainers can see them. Everything else is named by a
//! variable, so a *pure* term is a small tree over words.

use super::escalation::{Origin, is_field};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;
use wordbmc_bits::circuit::Edge;
use wordbmc_terms::{Bv, Op, Term, TermMap, Terms};

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// A variable of the problem.
    Variable,
    /// A narrow term, whose bits the Boolean core assigns.
    Bits,
    /// Equals the branch that its select chooses.
    Mux,
    /// Equals this pure term.
    Named(Term, Origin),
}

pub(super) struct Word {
    pub original: Term,
    pub role: Role,
    /// The bits of a narrow term or the select of a multiplexer, once the word and all that it reads are encoded.
    pub edges: Option<Vec<Edge>>,
    pub saved: Option<Bv>,
}

pub(super) struct Words {
    narrow: u32,
    inline_size: u32,
    pure: TermMap<Term>,
    words: FxHashMap<Term, Word>,
    /// By pure term: its words, in the order of assignment.
    supports: FxHashMap<Term, Rc<[Term]>>,
}

impl std::ops::Index<Term> for Words {
    type Output = Word;

    fn index(&self, word: Term) -> &Word {
        &self.words[&word]
    }
}

impl std::ops::IndexMut<Term> for Words {
    fn index_mut(&mut self, word: Term) -> &mut Word {
        self.words.get_mut(&word).expect("pure terms are made of words")
    }
}

impl Words {
    pub fn new(narrow: u32, inline_size: u32) -> Words {
        Words {
            narrow,
            inline_size,
            pure: TermMap::default(),
            words: FxHashMap::default(),
            supports: FxHashMap::default(),
        }
    }

    pub fn contains(&self, word: Term) -> bool {
        self.words.contains_key(&word)
    }

    /// Words get values in the order of this key: those that bits fix, and then operands before their readers.
    pub fn rank(&self, terms: &Terms, word: Term) -> (bool, u32, Term) {
        let Word { original, role, .. } = self[word];
        (!matches!(role, Role::Bits), terms.step(original), original)
    }

    pub fn support(&mut self, terms: &Terms, pure: Term) -> Rc<[Term]> {
        if let Some(support) = self.supports.get(&pure) {
            return support.clone();
        }
        let mut words = terms.variables_of(pure);
        words.sort_by_key(|&word| self.rank(terms, word));
        self.supports.entry(pure).or_insert(words.into()).clone()
    }

    /// How many steps lie between the earliest and the latest of these pure terms.
    pub fn span(&mut self, terms: &Terms, pure: impl Iterator<Item = Term>) -> u32 {
        let latest = |term| self.support(terms, term).iter().map(|&word| self.rank(terms, word).1).max();
        let steps: Vec<u32> = pure.filter_map(latest).filter(|&step| step > 0).collect();
        steps.iter().max().zip(steps.iter().min()).map_or(0, |(last, first)| last - first)
    }

    /// The pure 1-bit term for a comparison, or for a bit of a word.
    pub fn atom(&mut self, terms: &mut Terms, term: Term, bit: u32) -> Term {
        if terms.op(term).is_some_and(Op::is_predicate) {
            return self.on_pure_operands(terms, term);
        }
        let word = self.pure(terms, term);
        terms.slice(word, bit, bit)
    }

    pub fn pure(&mut self, terms: &mut Terms, root: Term) -> Term {
        let mut todo: SmallVec<[Term; 8]> = SmallVec::from_slice(&[root]);
        while let Some(term) = todo.pop() {
            if self.pure.contains(term) {
                continue;
            }
            let pure = match terms.op(term) {
                _ if terms.as_const(term).is_some() => term,
                _ if terms.width(term) <= self.narrow && !is_field(terms, term, self.narrow) => {
                    self.name(terms, term, Role::Bits)
                }
                None => self.name(terms, term, Role::Variable),
                Some(Op::Ite) => self.name(terms, term, Role::Mux),
                Some(_) if terms.args(term).iter().any(|&arg| !self.pure.contains(arg)) => {
                    todo.push(term);
                    todo.extend_from_slice(terms.args(term));
                    continue;
                }
                Some(op) => {
                    let inline = self.on_pure_operands(terms, term);
                    let is_linear = match op {
                        Op::Add | Op::Sub | Op::Not | Op::Concat | Op::Slice(..) | Op::Sext(_) => true,
                        _ => op == Op::Mul && terms.as_const(terms.args(term)[1]).is_some(),
                    };
                    let stays = is_linear && terms.size(inline) <= self.inline_size;
                    if stays { inline } else { self.name(terms, term, Role::Named(inline, terms.origin(term))) }
                }
            };
            self.pure.insert(term, pure);
        }
        self.pure[root]
    }

    fn on_pure_operands(&mut self, terms: &mut Terms, term: Term) -> Term {
        for arg in SmallVec::<[Term; 3]>::from_slice(terms.args(term)) {
            self.pure(terms, arg);
        }
        terms.rebuild(term, |arg| self.pure[arg])
    }

    fn name(&mut self, terms: &mut Terms, original: Term, role: Role) -> Term {
        let word = if terms.is_var(original) { original } else { terms.fresh(&terms.sort(original)) };
        self.words.insert(word, Word { original, role, edges: None, saved: None });
        word
    }
}
