//! Properties in negation normal form. Equal ones are stored once.
//!
//! Only the two constants are settled before any frame. Every other property can still hold, and can still fail.

use super::Store;
use super::sequence::Sequence;
use crate::verilog::formula::{Action, Strength};
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Property(usize);

impl Property {
    pub const FALSE: Property = Property(0);
    pub const TRUE: Property = Property(1);
    /// It holds, and lets the other threads of its sequence go on to their own matches.
    pub const MATCHED: Property = Property(2);

    pub fn is_constant(self) -> bool {
        matches!(self, Property::FALSE | Property::TRUE)
    }
}

/// Whether one of several has to hold, or all of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Any,
    All,
}

impl Quantifier {
    pub fn dual(self) -> Quantifier {
        if self == Quantifier::Any { Quantifier::All } else { Quantifier::Any }
    }

    /// What it gives for none.
    pub fn unit(self) -> Property {
        if self == Quantifier::Any { Property::FALSE } else { Property::TRUE }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    False,
    True,
    Matched,
    /// `or` or `and`.
    Join(Quantifier, Property, Property),
    /// `then` holds at the end of any match of the sequence, as in `#-#`, or of all, as in `|->`.
    After {
        matches: Quantifier,
        sequence: Sequence,
        then: Property,
        strength: Strength,
    },
    /// With `Any` this is `hold until goal`: `goal` holds, or `hold` does and it goes on. `All` gives the dual.
    Until {
        join: Quantifier,
        hold: Property,
        goal: Property,
        strength: Strength,
    },
    /// It is settled in the first frame in which a bit is 1, unless it has been before.
    Abort(Action, Term, Property),
}

pub struct Properties {
    forms: Store<Form>,
    negations: FxHashMap<Property, Property>,
}

impl Properties {
    pub fn new() -> Properties {
        Properties { forms: Store::from_iter([Form::False, Form::True, Form::Matched]), negations: Default::default() }
    }

    pub fn form(&self, property: Property) -> Form {
        self.forms[property.0]
    }

    /// Whether it fails if it is put off for ever.
    pub fn strength(&self, property: Property) -> Strength {
        match self.form(property) {
            Form::After { strength, .. } | Form::Until { strength, .. } => strength,
            Form::Abort(.., body) => self.strength(body),
            Form::False | Form::True | Form::Matched | Form::Join(..) => unreachable!("it is never put off"),
        }
    }

    pub fn join(&mut self, join: Quantifier, left: Property, right: Property) -> Property {
        let deciding = join.dual().unit();
        if left == deciding || right == join.unit() || left == right {
            left
        } else if right == deciding || left == join.unit() {
            right
        } else {
            self.make(Form::Join(join, left, right))
        }
    }

    /// The sequence has to be able to match.
    pub fn after(&mut self, matches: Quantifier, sequence: Sequence, then: Property, strength: Strength) -> Property {
        if then == matches.unit() { then } else { self.make(Form::After { matches, sequence, then, strength }) }
    }

    pub fn until(&mut self, hold: Property, goal: Property, strength: Strength) -> Property {
        match (hold, goal, strength) {
            (Property::FALSE, ..) | (_, Property::TRUE, _) | (_, Property::FALSE, Strength::Strong) => goal,
            (Property::TRUE, _, Strength::Weak) => hold,
            _ => self.make(Form::Until { join: Quantifier::Any, hold, goal, strength }),
        }
    }

    pub fn abort(&mut self, action: Action, condition: Term, body: Property) -> Property {
        if body.is_constant() { body } else { self.make(Form::Abort(action, condition, body)) }
    }

    pub fn not(&mut self, property: Property) -> Property {
        if let Some(&known) = self.negations.get(&property) {
            return known;
        }
        let form = match self.form(property) {
            Form::False => Form::True,
            Form::True => Form::False,
            Form::Matched => unreachable!("it stands only in goals"),
            Form::Join(join, left, right) => Form::Join(join.dual(), self.not(left), self.not(right)),
            Form::After { matches, sequence, then, strength } => {
                Form::After { matches: matches.dual(), sequence, then: self.not(then), strength: strength.dual() }
            }
            Form::Until { join, hold, goal, strength } => {
                Form::Until { join: join.dual(), hold: self.not(hold), goal: self.not(goal), strength: strength.dual() }
            }
            Form::Abort(action, condition, body) => Form::Abort(action.dual(), condition, self.not(body)),
        };
        let negation = self.make(form);
        *self.negations.entry(property).or_insert(negation)
    }

    fn make(&mut self, form: Form) -> Property {
        Property(self.forms.insert_full(form).0)
    }
}

impl Strength {
    fn dual(self) -> Strength {
        if self == Strength::Strong { Strength::Weak } else { Strength::Strong }
    }
}

impl Action {
    fn dual(self) -> Action {
        if self == Action::Accept { Action::Reject } else { Action::Accept }
    }
}
