//! The primitive operators of Annex F of IEEE 1800, each evaluated by its definition on a word.
//!
//! It looks for matches of fewer than 128 letters. That is enough for small formulas on short lassos.

use super::syntax::{Boolean, Value};
use super::word::{Lasso, Locals, Word};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Bit n stands for a match of n letters.
pub type Lengths = u128;
/// By the values of the local variables at their end.
type Matches = BTreeMap<Locals, Lengths>;

/// A weak sequence that is alive after so many letters of a lasso is taken to stay so.
const LONG_PREFIX: usize = 72;

pub enum Core {
    Boolean(Boolean),
    Assign(usize, Value),
    Empty,
    Concat(Rc<Core>, Rc<Core>),
    Fuse(Rc<Core>, Rc<Core>),
    Or(Rc<Core>, Rc<Core>),
    Intersect(Rc<Core>, Rc<Core>),
    FirstMatch(Rc<Core>),
    Plus(Rc<Core>),
}

pub enum Claim {
    Strong(Rc<Core>),
    Weak(Rc<Core>),
    Not(Rc<Claim>),
    Implication(Rc<Core>, Rc<Claim>),
    Or(Rc<Claim>, Rc<Claim>),
    And(Rc<Claim>, Rc<Claim>),
    NextTime(Rc<Claim>),
    Until(Rc<Claim>, Rc<Claim>),
    AcceptOn(Boolean, Rc<Claim>),
    /// It holds on every word. Only triggers have it.
    Trivial,
}

impl Core {
    fn assigns(&self, local: usize) -> bool {
        match self {
            Core::Assign(assigned, _) => *assigned == local,
            Core::Boolean(_) | Core::Empty => false,
            Core::Concat(a, b) | Core::Fuse(a, b) | Core::Or(a, b) | Core::Intersect(a, b) => {
                a.assigns(local) || b.assigns(local)
            }
            Core::FirstMatch(only) | Core::Plus(only) => only.assigns(local),
        }
    }
}

/// The suffix of a word, with the values that the local variables have at its start.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Point {
    pub word: Word,
    pub position: usize,
    pub locals: Locals,
}

impl Point {
    pub fn new(word: Word, position: usize) -> Point {
        Point { word, position, locals: Locals::default() }
    }

    fn later(self, letters: usize) -> Point {
        Point { position: self.position + letters, ..self }
    }

    fn dual(self) -> Point {
        Point { word: self.word.dual(), ..self }
    }
}

pub fn each_length(mut lengths: Lengths) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (lengths != 0).then(|| lengths.trailing_zeros() as usize);
        lengths &= lengths.wrapping_sub(1);
        lowest
    })
}

fn add(sum: &mut Matches, locals: Locals, lengths: Lengths) {
    if lengths != 0 {
        *sum.entry(locals).or_default() |= lengths;
    }
}

/// It knows formulas by their addresses, so they have to outlive it.
pub struct Evaluator<'a> {
    lasso: &'a Lasso,
    matches: FxHashMap<(*const Core, Point), Rc<Matches>>,
    truths: FxHashMap<(*const Claim, Point), bool>,
}

impl<'a> Evaluator<'a> {
    pub fn new(lasso: &'a Lasso) -> Evaluator<'a> {
        Evaluator { lasso, matches: FxHashMap::default(), truths: FxHashMap::default() }
    }

    /// The earliest point with the same suffix.
    fn wrapped(&self, point: Point) -> Point {
        let position = match point.word {
            Word::Whole => self.lasso.wrapped(point.position),
            Word::ThenTop(length) | Word::ThenBottom(length) => point.position.min(length),
        };
        Point { position, ..point }
    }

    /// The suffixes from a point on, until they repeat.
    fn suffixes(&self, point: Point) -> impl Iterator<Item = Point> + use<> {
        let count = match point.word {
            Word::Whole => self.lasso.letters.len(),
            Word::ThenTop(length) | Word::ThenBottom(length) => length + 1 - point.position,
        };
        (0..count).map(move |letters| point.later(letters))
    }

    fn satisfies(&self, boolean: &Boolean, point: Point) -> bool {
        match point.word {
            Word::ThenTop(length) if point.position >= length => true,
            Word::ThenBottom(length) if point.position >= length => false,
            _ => self.lasso.letter(point.position).satisfies(boolean, point.locals),
        }
    }

    pub fn lengths(&mut self, sequence: &Core, point: Point) -> Lengths {
        self.matches(sequence, point).values().fold(0, |all, lengths| all | lengths)
    }

    /// Tight satisfaction.
    fn matches(&mut self, sequence: &Core, point: Point) -> Rc<Matches> {
        let point = self.wrapped(point);
        if let Some(known) = self.matches.get(&(sequence, point)) {
            return known.clone();
        }
        let found = Rc::new(self.find_matches(sequence, point));
        self.matches.insert((sequence, point), found.clone());
        found
    }

    fn find_matches(&mut self, sequence: &Core, point: Point) -> Matches {
        const ONE_LETTER: Lengths = 1 << 1;
        let mut found = Matches::new();
        match sequence {
            Core::Empty => add(&mut found, point.locals, 1),
            Core::Boolean(boolean) if self.satisfies(boolean, point) => add(&mut found, point.locals, ONE_LETTER),
            &Core::Assign(local, value) if self.satisfies(&Boolean::Constant(true), point) => {
                let mut locals = point.locals;
                locals[local] = match value {
                    Value::Data => self.lasso.letter(point.position).data,
                    Value::OneMoreThan(other) => (locals[other] + 1) % 4,
                };
                add(&mut found, locals, ONE_LETTER);
            }
            Core::Boolean(_) | Core::Assign(..) => {}
            Core::Or(left, right) => {
                for side in [left, right] {
                    self.matches(side, point).iter().for_each(|(&locals, &lengths)| add(&mut found, locals, lengths));
                }
            }
            Core::Concat(first, second) => {
                for (&locals, &lengths) in self.matches(first, point).iter() {
                    for length in each_length(lengths) {
                        let rest = self.matches(second, Point { locals, ..point.later(length) });
                        rest.iter().for_each(|(&locals, &more)| add(&mut found, locals, more << length));
                    }
                }
            }
            Core::Fuse(first, second) => {
                for (&locals, &lengths) in self.matches(first, point).iter() {
                    for last in each_length(lengths >> 1) {
                        let rest = self.matches(second, Point { locals, ..point.later(last) });
                        rest.iter().for_each(|(&locals, &more)| add(&mut found, locals, (more & !1) << last));
                    }
                }
            }
            Core::Intersect(left, right) => {
                for (of_left, &left_lengths) in self.matches(left, point).iter() {
                    for (of_right, &right_lengths) in self.matches(right, point).iter() {
                        let locals =
                            [0, 1].map(|local| if left.assigns(local) { of_left[local] } else { of_right[local] });
                        add(&mut found, locals, left_lengths & right_lengths);
                    }
                }
            }
            Core::FirstMatch(body) => {
                let shortest = each_length(self.lengths(body, point.dual())).next();
                let allowed =
                    shortest.map_or(Lengths::MAX, |length| Lengths::MAX >> (Lengths::BITS as usize - 1 - length));
                self.matches(body, point)
                    .iter()
                    .for_each(|(&locals, &lengths)| add(&mut found, locals, lengths & allowed));
            }
            Core::Plus(body) => {
                found = Matches::clone(&self.matches(body, point));
                for length in 1..Lengths::BITS as usize {
                    let ends = found.iter().filter(|(_, lengths)| *lengths >> length & 1 == 1);
                    for locals in ends.map(|(&locals, _)| locals).collect::<Vec<_>>() {
                        let rest = self.matches(body, Point { locals, ..point.later(length) });
                        rest.iter().for_each(|(&locals, &more)| add(&mut found, locals, more << length));
                    }
                }
            }
        }
        found
    }

    /// Neutral satisfaction.
    pub fn holds(&mut self, claim: &Claim, point: Point) -> bool {
        let point = self.wrapped(point);
        if let Some(&known) = self.truths.get(&(claim, point)) {
            return known;
        }
        let truth = self.decide(claim, point);
        self.truths.insert((claim, point), truth);
        truth
    }

    fn decide(&mut self, claim: &Claim, point: Point) -> bool {
        match claim {
            Claim::Trivial => true,
            Claim::Strong(sequence) => self.lengths(sequence, point) > 1,
            Claim::Weak(sequence) => {
                let word = if point.word == Word::Whole { Word::ThenTop(LONG_PREFIX) } else { point.word };
                self.lengths(sequence, Point { word, ..point }) > 1
            }
            Claim::Not(body) => !self.holds(body, point.dual()),
            Claim::Or(left, right) => self.holds(left, point) || self.holds(right, point),
            Claim::And(left, right) => self.holds(left, point) && self.holds(right, point),
            Claim::NextTime(body) => self.holds(body, point.later(1)),
            Claim::Implication(antecedent, consequent) => {
                self.matches(antecedent, point.dual()).iter().all(|(&locals, &lengths)| {
                    each_length(lengths >> 1).all(|last| self.holds(consequent, Point { locals, ..point.later(last) }))
                })
            }
            Claim::Until(hold, goal) => {
                let end = self.suffixes(point).find(|&suffix| self.holds(goal, suffix) || !self.holds(hold, suffix));
                end.is_none_or(|suffix| self.holds(goal, suffix))
            }
            Claim::AcceptOn(condition, body) => {
                let abort = self.suffixes(point).find(|&suffix| self.satisfies(condition, suffix));
                let cut_off = abort.map(|abort| Point { word: Word::ThenTop(abort.position), ..point });
                self.holds(body, point) || cut_off.is_some_and(|point| self.holds(body, point))
            }
        }
    }
}
