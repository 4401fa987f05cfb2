//! Conditions on one frame.

use crate::verilog::draft::Draft;
use wordbmc_terms::Term;

/// A bit, and the value that it has to have.
type Literal = (Term, bool);

/// A conjunction of literals, in the order in which they were added. It never has a bit twice.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Guard(Vec<Literal>);

impl Guard {
    pub fn is_always_true(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bits(&self) -> impl Iterator<Item = Term> {
        self.0.iter().map(|&(bit, _)| bit)
    }

    /// With one more condition, unless the two exclude each other.
    pub fn and_bit(&self, draft: &Draft, bit: Term) -> Option<Guard> {
        if draft.is_constant(bit) {
            return draft.is_ones(bit).then(|| self.clone());
        }
        self.clone().with(draft.terms.strip_not(bit))
    }

    pub fn and(&self, other: &Guard) -> Option<Guard> {
        other.0.iter().try_fold(self.clone(), |guard, &literal| guard.with(literal))
    }

    /// The cases in which it holds and the other does not. They exclude each other.
    pub fn and_not(&self, other: &Guard) -> Vec<Guard> {
        if self.and(other).is_none() {
            return vec![self.clone()];
        }
        let mut cases = Vec::new();
        let mut so_far = self.clone();
        for &(bit, value) in &other.0 {
            cases.extend(so_far.clone().with((bit, !value)));
            so_far = so_far.with((bit, value)).expect("the two can hold together");
        }
        cases
    }

    /// What has been added since it was the `earlier` one.
    pub fn since(&self, earlier: &Guard) -> Guard {
        Guard(self.0[earlier.0.len()..].to_vec())
    }

    /// Only the literals on some bits.
    pub fn only(&self, mut keeps: impl FnMut(Term) -> bool) -> Guard {
        Guard(self.0.iter().copied().filter(|&(bit, _)| keeps(bit)).collect())
    }

    pub fn term(&self, draft: &mut Draft) -> Term {
        let literals: Vec<Term> = self.0.iter().map(|&(bit, value)| if value { bit } else { draft.not(bit) }).collect();
        draft.all(literals)
    }

    fn with(mut self, (bit, value): Literal) -> Option<Guard> {
        match self.0.iter().find(|&&(known, _)| known == bit) {
            Some(&(_, known)) => return (known == value).then_some(self),
            None => self.0.push((bit, value)),
        }
        Some(self)
    }
}

/// A disjunction of guards.
#[derive(Clone, Default)]
pub struct Guards(pub Vec<Guard>);

impl Guards {
    pub fn or(&self, other: &Guards) -> Guards {
        Guards([&self.0[..], &other.0].concat())
    }

    /// False too where that is hard to tell.
    pub fn is_equivalent_to(&self, other: &Guards) -> bool {
        self.0 == other.0 || (self.implies(other) && other.implies(self))
    }

    fn implies(&self, other: &Guards) -> bool {
        const MAX_CASES: usize = 64;
        let mut uncovered = self.0.clone();
        for guard in &other.0 {
            if uncovered.len() > MAX_CASES {
                return false;
            }
            uncovered = uncovered.iter().flat_map(|case| case.and_not(guard)).collect();
        }
        uncovered.is_empty()
    }

    pub fn term(&self, draft: &mut Draft) -> Term {
        let each: Vec<Term> = self.0.iter().map(|guard| guard.term(draft)).collect();
        draft.any(each)
    }
}
