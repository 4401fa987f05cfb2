//! Sequences, in the few operators to which Annex F of IEEE 1800 reduces them. Equal ones are stored once.

use super::Store;
use crate::verilog::formula::Span;
use wordbmc_terms::Term;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sequence(usize);

impl Sequence {
    /// It has no match.
    pub const NEVER: Sequence = Sequence(0);
    /// It matches in no time.
    pub const EMPTY: Sequence = Sequence(1);
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Never,
    Empty,
    /// One frame in which a bit is 1.
    Test(Term),
    /// One frame, in which local variables get values.
    Assign(Vec<(Term, Term)>),
    /// `##1`
    Concat(Sequence, Sequence),
    /// `##0`
    Fuse(Sequence, Sequence),
    /// The choices are sorted.
    Or(Vec<Sequence>),
    And(Sequence, Sequence),
    Intersect(Sequence, Sequence),
    Repeat(Sequence, Span),
    /// The matches of `own`, as long as `rivals` has had no earlier one. The rivals include `own`.
    FirstMatch {
        own: Sequence,
        rivals: Sequence,
    },
}

/// What follows from a sequence's shape.
#[derive(Clone, Copy)]
struct Traits {
    matches_empty: bool,
    assigns: bool,
}

pub struct Sequences {
    shapes: Store<Shape>,
    traits: Vec<Traits>,
}

impl Sequences {
    pub fn new() -> Sequences {
        let mut sequences = Sequences { shapes: Store::default(), traits: Vec::new() };
        sequences.make(Shape::Never);
        sequences.make(Shape::Empty);
        sequences
    }

    pub fn shape(&self, sequence: Sequence) -> &Shape {
        &self.shapes[sequence.0]
    }

    pub fn matches_empty(&self, sequence: Sequence) -> bool {
        self.traits[sequence.0].matches_empty
    }

    /// Whether it assigns a local variable.
    pub fn assigns(&self, sequence: Sequence) -> bool {
        self.traits[sequence.0].assigns
    }

    pub fn test(&mut self, bit: Term) -> Sequence {
        self.make(Shape::Test(bit))
    }

    /// The sequence, at whose end the variables get their values.
    pub fn assigning(&mut self, sequence: Sequence, values: &[(Term, Term)]) -> Sequence {
        if values.is_empty() {
            return sequence;
        }
        let assignment = self.make(Shape::Assign(values.to_vec()));
        self.fuse(sequence, assignment)
    }

    pub fn concat(&mut self, first: Sequence, second: Sequence) -> Sequence {
        match (first, second) {
            (Sequence::NEVER, _) | (_, Sequence::NEVER) => Sequence::NEVER,
            (Sequence::EMPTY, only) | (only, Sequence::EMPTY) => only,
            _ => self.make(Shape::Concat(first, second)),
        }
    }

    pub fn fuse(&mut self, first: Sequence, second: Sequence) -> Sequence {
        let has_no_frame = |sequence| matches!(sequence, Sequence::NEVER | Sequence::EMPTY);
        if has_no_frame(first) || has_no_frame(second) {
            Sequence::NEVER
        } else {
            self.make(Shape::Fuse(first, second))
        }
    }

    pub fn or(&mut self, given: impl IntoIterator<Item = Sequence>) -> Sequence {
        let mut choices = Vec::new();
        for sequence in given {
            match self.shape(sequence) {
                Shape::Never => {}
                Shape::Or(inner) => choices.extend(inner),
                _ => choices.push(sequence),
            }
        }
        choices.sort_unstable();
        choices.dedup();
        match choices[..] {
            [] => Sequence::NEVER,
            [only] => only,
            _ => self.make(Shape::Or(choices)),
        }
    }

    pub fn and(&mut self, left: Sequence, right: Sequence) -> Sequence {
        match (left, right) {
            (Sequence::NEVER, _) | (_, Sequence::NEVER) => Sequence::NEVER,
            (Sequence::EMPTY, only) | (only, Sequence::EMPTY) => only,
            _ => self.make(Shape::And(left, right)),
        }
    }

    pub fn intersect(&mut self, left: Sequence, right: Sequence) -> Sequence {
        match (left, right) {
            (Sequence::NEVER, _) | (_, Sequence::NEVER) => Sequence::NEVER,
            (Sequence::EMPTY, other) | (other, Sequence::EMPTY) => self.empty_match_of(other),
            _ => self.make(Shape::Intersect(left, right)),
        }
    }

    pub fn repeat(&mut self, body: Sequence, mut count: Span) -> Sequence {
        if self.matches_empty(body) {
            count.least = 0;
        }
        match body {
            _ if count.most == Some(0) => Sequence::EMPTY,
            _ if count == Span::exactly(1) => body,
            Sequence::NEVER if count.least > 0 => Sequence::NEVER,
            Sequence::NEVER | Sequence::EMPTY => Sequence::EMPTY,
            _ => self.make(Shape::Repeat(body, count)),
        }
    }

    pub fn first_match(&mut self, own: Sequence, rivals: Sequence) -> Sequence {
        if own == Sequence::NEVER || self.matches_empty(rivals) {
            return self.empty_match_of(own);
        }
        self.make(Shape::FirstMatch { own, rivals })
    }

    pub fn empty_match_of(&self, sequence: Sequence) -> Sequence {
        if self.matches_empty(sequence) { Sequence::EMPTY } else { Sequence::NEVER }
    }

    /// The sequences of which it is made.
    pub fn operands(&self, sequence: Sequence) -> Vec<Sequence> {
        match *self.shape(sequence) {
            Shape::Never | Shape::Empty | Shape::Test(_) | Shape::Assign(_) => Vec::new(),
            Shape::Concat(a, b) | Shape::Fuse(a, b) | Shape::And(a, b) | Shape::Intersect(a, b) => vec![a, b],
            Shape::Or(ref choices) => choices.clone(),
            Shape::Repeat(only, _) | Shape::FirstMatch { own: only, .. } => vec![only],
        }
    }

    fn make(&mut self, shape: Shape) -> Sequence {
        let (number, is_new) = self.shapes.insert_full(shape);
        if is_new {
            self.traits.push(self.traits_of(Sequence(number)));
        }
        Sequence(number)
    }

    fn traits_of(&self, sequence: Sequence) -> Traits {
        let (shape, operands) = (self.shape(sequence), self.operands(sequence));
        let mut empty_matches = operands.iter().map(|&operand| self.matches_empty(operand));
        let matches_empty = match shape {
            Shape::Never | Shape::Test(_) | Shape::Assign(_) | Shape::Fuse(..) | Shape::FirstMatch { .. } => false,
            Shape::Empty | Shape::Concat(..) | Shape::And(..) | Shape::Intersect(..) => empty_matches.all(|has| has),
            Shape::Or(_) => empty_matches.any(|has| has),
            Shape::Repeat(_, count) => count.least == 0,
        };
        let assigns = matches!(shape, Shape::Assign(_)) || operands.iter().any(|&operand| self.assigns(operand));
        Traits { matches_empty, assigns }
    }
}
