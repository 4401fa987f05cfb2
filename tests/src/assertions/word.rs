//! The words of Annex F: a lasso of letters, which may be cut off and go on with ⊤ or ⊥ for ever.

use super::syntax::Boolean;

/// The values of the local variables.
pub type Locals = [u8; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Letter {
    pub signals: [bool; 3],
    pub data: u8,
    pub tick: bool,
    /// Whether the statement is reached.
    pub is_reached: bool,
    pub is_disabled: bool,
}

impl Letter {
    pub fn satisfies(self, boolean: &Boolean, locals: Locals) -> bool {
        match boolean {
            Boolean::Constant(value) => *value,
            Boolean::Signal(signal) => self.signals[*signal],
            Boolean::IsData(local) => locals[*local] == self.data,
            Boolean::Not(inner) => !self.satisfies(inner, locals),
            Boolean::And(left, right) => self.satisfies(left, locals) && self.satisfies(right, locals),
            Boolean::Or(left, right) => self.satisfies(left, locals) || self.satisfies(right, locals),
            Boolean::Tick => self.tick,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Lasso {
    pub letters: Vec<Letter>,
    pub loop_start: usize,
}

impl Lasso {
    /// The earliest position from which it goes on as from this one.
    pub fn wrapped(&self, position: usize) -> usize {
        let into_loop = position.checked_sub(self.loop_start);
        into_loop.map_or(position, |offset| self.loop_start + offset % (self.letters.len() - self.loop_start))
    }

    pub fn letter(&self, position: usize) -> Letter {
        self.letters[self.wrapped(position)]
    }
}

/// How much of a lasso a word has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Whole,
    /// So many letters, and then the one that satisfies every condition,
    ThenTop(usize),
    /// or the one that satisfies none.
    ThenBottom(usize),
}

impl Word {
    pub fn dual(self) -> Word {
        match self {
            Word::Whole => Word::Whole,
            Word::ThenTop(length) => Word::ThenBottom(length),
            Word::ThenBottom(length) => Word::ThenTop(length),
        }
    }
}
