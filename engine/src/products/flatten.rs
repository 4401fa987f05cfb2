//! Restates words as the data path that a sketch's control chooses, in a store of their own.
//!
//! Control is fixed at its values, so a multiplexer is its branch and a register is what was loaded into it. Bits of
//! *data* stay open even where they steer, as a multiplier's bits do when they choose what to add.

use super::sketch::{Age, Sketch};
use super::translate::MAX_DECODED_WIDTH;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use wordbmc_terms::{Bv, Op, Term, Terms};

/// Words of up to this many bits are control, once it is known that they read no data.
const CONTROL_WIDTH: u32 = 8;

/// Some bits of a word of the query, and their value in the sketch.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Given {
    pub word: Term,
    pub low: u32,
    pub value: Bv,
}

/// What a restatement rests on.
#[derive(Default)]
pub(super) struct Grounds {
    pub given: Vec<Given>,
    /// The variables whose definitions were put in.
    pub defined: Vec<Term>,
}

/// How a term enters its reader.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Fixed(Term),
    Open(Term),
}

impl Use {
    fn open(self) -> Option<Term> {
        if let Use::Open(term) = self { Some(term) } else { None }
    }
}

pub(super) struct Flat {
    pub store: Terms,
    /// Each variable here, with the term of the query that it stands for.
    pub leaves: Vec<(Term, Term)>,
    /// Choices that are older than this are not looked into.
    floor: Age,
    /// The query's terms that are leaves and data. While they are not known, only selects and shift distances are fixed.
    data: Option<FxHashSet<Term>>,
    reads_data: FxHashMap<Term, bool>,
    /// By open term: its image, and how that was made.
    images: FxHashMap<Term, (Term, SmallVec<[Use; 3]>)>,
}

impl Flat {
    pub fn new(floor: Age, data: Option<FxHashSet<Term>>) -> Flat {
        let (store, leaves, reads_data, images) = Default::default();
        Flat { store, leaves, floor, data, reads_data, images }
    }

    /// The terms that were visited.
    pub fn steps(&self) -> u64 {
        (self.images.len() + self.reads_data.len()) as u64
    }

    /// The restatement of a term, which is itself never fixed.
    pub fn image(&mut self, sketch: &mut Sketch, root: Term) -> Term {
        let mut todo = vec![root];
        while let Some(&term) = todo.last() {
            if self.images.contains_key(&term) {
                todo.pop();
                continue;
            }
            let uses = self.uses(sketch, term);
            let waiting = todo.len();
            todo.extend(
                uses.iter().filter_map(|operand| operand.open()).filter(|open| !self.images.contains_key(open)),
            );
            if todo.len() == waiting {
                let image = self.make(sketch, term, &uses);
                self.images.insert(term, (image, uses));
            }
        }
        self.images[&root].0
    }

    /// The variables in the images of a term's operands. Its own image may have lost them to rewriting.
    pub fn leaves_under(&self, term: Term) -> Vec<Term> {
        let images = self.images[&term].1.iter().filter_map(|operand| operand.open()).map(|open| self.images[&open].0);
        images.flat_map(|image| self.store.variables_of(image)).collect()
    }

    /// What the images of these terms rest on.
    pub fn grounds(&self, sketch: &mut Sketch, roots: impl IntoIterator<Item = Term>) -> Grounds {
        let mut grounds = Grounds::default();
        let mut seen = FxHashSet::default();
        let mut todo: Vec<Use> = roots.into_iter().map(Use::Open).collect();
        while let Some(next) = todo.pop() {
            match next {
                _ if !seen.insert(next) => {}
                Use::Fixed(word) => grounds.given.push(Given { word, low: 0, value: sketch.value(word) }),
                Use::Open(term) => {
                    let uses = &self.images[&term].1;
                    grounds.defined.extend((sketch.terms.is_var(term) && !uses.is_empty()).then_some(term));
                    todo.extend(uses);
                }
            }
        }
        grounds
    }

    fn is_leaf(&self, sketch: &Sketch, term: Term) -> bool {
        let terms = sketch.terms;
        let is_old = sketch.age(term) < self.floor;
        match terms.op(term) {
            Some(Op::Ite) => is_old,
            Some(Op::And | Op::Or | Op::Xor) => is_old && terms.width(term) == 1,
            _ => terms.is_var(term) && (is_old || sketch.definition(term).is_none()),
        }
    }

    /// A multiplexer whose select is fixed uses only that and one branch.
    fn uses(&mut self, sketch: &mut Sketch, term: Term) -> SmallVec<[Use; 3]> {
        let terms = sketch.terms;
        if self.is_leaf(sketch, term) {
            return SmallVec::new();
        }
        let [a, b, _] = terms.operands(term);
        let operands = match terms.op(term) {
            Some(Op::Ite) if self.reads_data(sketch, a) => SmallVec::from_slice(terms.args(term)),
            Some(Op::Sll | Op::Srl | Op::Sra) if !self.reads_data(sketch, b) => {
                return smallvec![self.use_of(sketch, a), Use::Fixed(b)];
            }
            _ => sketch.sources(term),
        };
        operands.into_iter().map(|operand| self.use_of(sketch, operand)).collect()
    }

    fn use_of(&mut self, sketch: &mut Sketch, term: Term) -> Use {
        let widest = if self.data.is_some() { CONTROL_WIDTH } else { 1 };
        let is_narrow = sketch.terms.width(term) <= widest && sketch.terms.as_const(term).is_none();
        if is_narrow && !self.reads_data(sketch, term) { Use::Fixed(term) } else { Use::Open(term) }
    }

    fn make(&mut self, sketch: &mut Sketch, term: Term, uses: &[Use]) -> Term {
        let terms = sketch.terms;
        let image = |operand: &Use| match *operand {
            Use::Fixed(operand) => self.store.word(sketch.value(operand)),
            Use::Open(operand) => self.images[&operand].0,
        };
        let operands: SmallVec<[Term; 3]> = uses.iter().map(image).collect();
        match (terms.op(term), &operands[..]) {
            _ if let Some(value) = terms.as_const(term) => self.store.word(value.clone()),
            (_, []) => {
                let leaf = self.store.fresh(&terms.sort(term));
                self.leaves.push((leaf, term));
                leaf
            }
            (None, &[.., same]) | (Some(Op::Ite), &[_, same]) => same,
            (Some(op), _) => self.store.make(op, &operands),
        }
    }

    /// Whether data reaches a term under the sketch's control. A wide comparison ends its way, as that is control.
    fn reads_data(&mut self, sketch: &mut Sketch, root: Term) -> bool {
        let Some(data) = &self.data else { return false };
        let terms = sketch.terms;
        let mut todo = vec![root];
        while let Some(&term) = todo.last() {
            let is_decoded = terms.op(term) == Some(Op::Eq) && terms.width(terms.args(term)[0]) <= MAX_DECODED_WIDTH;
            let is_comparison = terms.op(term).is_some_and(Op::is_predicate) && !is_decoded;
            let is_end = is_comparison || self.is_leaf(sketch, term) || self.reads_data.contains_key(&term);
            let sources = if is_end { SmallVec::new() } else { sketch.sources(term) };
            let waiting = todo.len();
            todo.extend(sources.iter().filter(|source| !self.reads_data.contains_key(source)));
            if todo.len() == waiting {
                let reads = |source: &Term| self.reads_data[source];
                let is_masked = !is_end && !sketch.deciding(term).iter().all(reads);
                let found = data.contains(&term) || (sources.iter().any(reads) && !is_masked);
                self.reads_data.entry(term).or_insert(found);
                todo.pop();
            }
        }
        self.reads_data[&root]
    }
}
