//! Interned terms. A term's operands are older than it, so rising handles are a topological order.

mod eval;
mod paged;
mod walk;

pub use eval::Evaluator;
pub use walk::TermMap;

use crate::interner::Interner;
use crate::op::{Op, Sort, SortError};
use crate::value::{Bv, Value};
use rustc_hash::FxHashMap;

/// A handle to a term. It means something only in the [`Terms`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    /// The term's position among all terms, oldest first.
    #[doc(hidden)]
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a term is, apart from its operands.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A constant, by its place in the table of constants.
    Const(u32),
    /// The copy of a variable at a step. Step 0 is for variables that have no copies.
    Var { id: u32, step: u32 },
    /// An operator.
    Op(Op),
}

/// A width, or an array sort's place in the table of sorts with this bit set.
type SortCode = u32;
const ARRAY: SortCode = 1 << 31;

#[derive(Clone)]
struct Node {
    kind: Kind,
    args: [Term; 3],
    sort: SortCode,
    /// The highest step of a variable in the term.
    step: u32,
    /// Shared by the copies of one operator at different steps.
    origin: u32,
    /// The number of nodes when written out as a tree, saturating.
    size: u16,
    arity: u8,
    has_array: bool,
}

/// A store of terms in which equal terms share one handle.
#[derive(Clone, Default)]
pub struct Terms {
    nodes: Vec<Node>,
    interner: Interner,
    constants: Vec<Bv>,
    constant_terms: FxHashMap<Bv, Term>,
    array_sorts: Vec<Sort>,
    array_codes: FxHashMap<Sort, SortCode>,
    variables: u32,
    origin: Option<u32>,
    /// How many rewrite rules are running inside one another.
    pub(crate) rewrite_depth: u32,
}

impl Terms {
    /// An empty store.
    pub fn new() -> Terms {
        Terms::default()
    }

    /// A new variable.
    pub fn variable(&mut self, sort: &Sort) -> Result<Term, SortError> {
        sort.validate()?;
        Ok(self.fresh(sort))
    }

    /// A constant.
    pub fn constant(&mut self, value: Bv) -> Result<Term, SortError> {
        Sort::Bits(value.width()).validate()?;
        Ok(self.word(value))
    }

    /// An operator applied to operands, simplified.
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, SortError> {
        self.check(op, args)?;
        Ok(self.make(op, args))
    }

    /// The sort of a term.
    pub fn sort(&self, term: Term) -> Sort {
        match self.node(term).sort {
            code if code & ARRAY == 0 => Sort::Bits(code),
            code => self.array_sorts[(code ^ ARRAY) as usize].clone(),
        }
    }
}

/// What the model checker needs beyond the public interface. Operands are trusted to be well sorted.
#[doc(hidden)]
impl Terms {
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The terms from position `first` on, oldest first.
    pub fn since(&self, first: usize) -> impl DoubleEndedIterator<Item = Term> + use<> {
        (first as u32..self.nodes.len() as u32).map(Term)
    }

    #[inline]
    pub fn kind(&self, term: Term) -> Kind {
        self.node(term).kind
    }

    #[inline]
    pub fn op(&self, term: Term) -> Option<Op> {
        match self.kind(term) {
            Kind::Op(op) => Some(op),
            _ => None,
        }
    }

    #[inline]
    pub fn is_var(&self, term: Term) -> bool {
        matches!(self.kind(term), Kind::Var { .. })
    }

    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let node = self.node(term);
        &node.args[..node.arity as usize]
    }

    /// The operands, padded to three.
    #[inline]
    pub fn operands(&self, term: Term) -> [Term; 3] {
        self.node(term).args
    }

    /// The operands, if the term is this operator.
    #[inline]
    pub fn as_op(&self, term: Term, op: Op) -> Option<[Term; 3]> {
        let node = self.node(term);
        (node.kind == Kind::Op(op)).then_some(node.args)
    }

    #[inline]
    pub fn as_const(&self, term: Term) -> Option<&Bv> {
        match self.kind(term) {
            Kind::Const(place) => Some(&self.constants[place as usize]),
            _ => None,
        }
    }

    #[inline]
    pub fn is_array(&self, term: Term) -> bool {
        self.node(term).sort & ARRAY != 0
    }

    /// Whether the term is an array or reads one.
    #[inline]
    pub fn has_array(&self, term: Term) -> bool {
        self.node(term).has_array
    }

    /// The width of a word; 0 for an array.
    #[inline]
    pub fn width(&self, term: Term) -> u32 {
        if self.is_array(term) { 0 } else { self.node(term).sort }
    }

    pub fn word(&mut self, value: Bv) -> Term {
        if let Some(&term) = self.constant_terms.get(&value) {
            return term;
        }
        let term = self.push(Kind::Const(self.constants.len() as u32), &[], value.width());
        self.constants.push(value.clone());
        self.constant_terms.insert(value, term);
        term
    }

    /// The term, free of variables, that has this value.
    pub fn literal(&mut self, value: &Value) -> Term {
        let Some(array) = value.as_array() else { return self.word(value.bits().clone()) };
        let fill = self.literal(array.fill());
        let mut written = self.make(Op::Fill(array.index_width()), &[fill]);
        for (index, cell) in array.cells() {
            let operands = [written, self.word(index.clone()), self.literal(cell)];
            written = self.make(Op::Write, &operands);
        }
        written
    }

    pub fn boolean(&mut self, value: bool) -> Term {
        self.word(value.into())
    }

    pub fn fresh(&mut self, sort: &Sort) -> Term {
        self.variables += 1;
        let code = self.sort_code(sort);
        self.intern(Kind::Var { id: self.variables, step: 0 }, &[], |_| code)
    }

    /// The copy of a variable at a step.
    pub fn copy_at(&mut self, variable: Term, step: u32) -> Term {
        let Kind::Var { id, .. } = self.kind(variable) else { unreachable!("only variables have copies") };
        let code = self.node(variable).sort;
        self.intern(Kind::Var { id, step }, &[], |_| code)
    }

    /// Marks the terms made from now on as copies of the operator `origin` of another store.
    #[inline]
    pub fn set_origin(&mut self, origin: Option<Term>) {
        self.origin = origin.map(|term| term.0 | 1 << 31);
    }

    /// Gives the terms made from now on the origin that a term of another store has.
    pub fn share_origin(&mut self, source: &Terms, term: Term) {
        self.origin = Some(source.origin(term));
    }

    /// An operator exactly as given, for stores that record a model and are never solved.
    pub fn verbatim(&mut self, op: Op, args: &[Term]) -> Result<Term, SortError> {
        self.check(op, args)?;
        Ok(self.raw(op, args))
    }
}

impl Terms {
    #[inline]
    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    #[doc(hidden)]
    #[inline]
    pub fn step(&self, term: Term) -> u32 {
        self.node(term).step
    }

    #[doc(hidden)]
    #[inline]
    pub fn origin(&self, term: Term) -> u32 {
        self.node(term).origin
    }

    #[doc(hidden)]
    pub fn size(&self, term: Term) -> u32 {
        self.node(term).size.into()
    }

    #[doc(hidden)]
    pub fn number(&mut self, width: u32, number: u64) -> Term {
        self.word(Bv::new(width, number))
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_zero(&self, term: Term) -> bool {
        self.as_const(term).is_some_and(Bv::is_zero)
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_ones(&self, term: Term) -> bool {
        self.as_const(term).is_some_and(Bv::is_ones)
    }

    #[doc(hidden)]
    pub fn check_handle(&self, term: Term) -> Result<(), SortError> {
        if term.index() < self.len() { Ok(()) } else { Err(SortError("a term of another store was used".into())) }
    }

    fn check(&self, op: Op, args: &[Term]) -> Result<(), SortError> {
        args.iter().try_for_each(|&arg| self.check_handle(arg))?;
        op.check(&args.iter().map(|&arg| self.sort(arg)).collect::<smallvec::SmallVec<[Sort; 3]>>())
    }

    /// Interns an operator without rewriting it.
    pub(crate) fn raw(&mut self, op: Op, args: &[Term]) -> Term {
        self.intern(Kind::Op(op), args, |terms| terms.result_sort(op, args))
    }

    fn result_sort(&mut self, op: Op, args: &[Term]) -> SortCode {
        let first = self.node(args[0]).sort;
        match op {
            _ if op.is_predicate() => 1,
            Op::Uext(by) | Op::Sext(by) => first + by,
            Op::Slice(high, low) => high - low + 1,
            Op::Concat => first + self.width(args[1]),
            Op::Ite => self.node(args[1]).sort,
            Op::Fill(index) => self.sort_code(&Sort::array(index, self.sort(args[0]))),
            Op::Read => {
                let Sort::Array(_, element) = self.sort(args[0]) else { unreachable!("terms are well sorted") };
                self.sort_code(&element)
            }
            _ => first,
        }
    }

    fn sort_code(&mut self, sort: &Sort) -> SortCode {
        sort.width().unwrap_or_else(|| {
            *self.array_codes.entry(sort.clone()).or_insert_with(|| {
                self.array_sorts.push(sort.clone());
                (self.array_sorts.len() as u32 - 1) | ARRAY
            })
        })
    }

    fn intern(&mut self, kind: Kind, args: &[Term], sort: impl FnOnce(&mut Terms) -> SortCode) -> Term {
        let new = self.nodes.len() as u32;
        let youngest = args.iter().max().map(|arg| arg.0);
        let key_of = |node: u32| (self.nodes[node as usize].kind, self.nodes[node as usize].args);
        let found = self.interner.find_or_enter((kind, padded(args)), youngest, new, key_of);
        if found != new {
            return Term(found);
        }
        let sort = sort(self);
        self.push(kind, args, sort)
    }

    fn push(&mut self, kind: Kind, args: &[Term], sort: SortCode) -> Term {
        let term = Term(self.nodes.len() as u32);
        let mut node = Node {
            kind,
            args: padded(args),
            sort,
            step: if let Kind::Var { step, .. } = kind { step } else { 0 },
            origin: self.origin.unwrap_or(term.0),
            size: 1,
            arity: args.len() as u8,
            has_array: sort & ARRAY != 0,
        };
        for arg in args.iter().map(|&arg| self.node(arg)) {
            node.step = node.step.max(arg.step);
            node.size = node.size.saturating_add(arg.size);
            node.has_array |= arg.has_array;
        }
        self.nodes.push(node);
        term
    }
}

fn padded(args: &[Term]) -> [Term; 3] {
    std::array::from_fn(|i| args.get(i).copied().unwrap_or(Term(0)))
}
