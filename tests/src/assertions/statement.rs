//! A random statement, and what the standard says of it on a word.

use super::derived::{Derivation, and};
use super::generate::Generator;
use super::machine::Inputs;
use super::semantics::{Claim, Core, Evaluator, Point, each_length};
use super::syntax::{Property, SIGNALS, Strength};
use super::word::{Lasso, Letter, Word};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clocking {
    EveryCycle,
    /// The clock is gated by `iff e`.
    Gated,
    /// With `--multiclock`.
    Edges,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Assert,
    Assume,
    Cover,
    CoverSequence,
}

pub const PORTS: &str = "input clk, a, b, c, e, go, r, input [1:0] d";

pub struct Statement {
    pub kind: Kind,
    pub property: Property,
    pub clocking: Clocking,
}

impl Statement {
    pub fn random(random: &mut Rng, clocking: Clocking) -> Statement {
        use Kind::*;
        let kind = [Assert, Assert, Assert, Assert, Assume, Assume, Cover, CoverSequence][random.usize(..8)];
        let has_locals = random.usize(..if kind == Assume { 12 } else { 4 }) == 0;
        let mut generator = Generator { random, has_locals, is_plain: false };
        let property = if kind == CoverSequence {
            Property::Sequence(None, generator.whole_sequence())
        } else {
            generator.whole_property()
        };
        Statement { kind, property, clocking }
    }

    /// One line of a module.
    pub fn source(&self, label: &str) -> String {
        let gate = if self.clocking == Clocking::Gated { " iff e" } else { "" };
        let (keyword, named) = match self.kind {
            Kind::Assert => ("assert", "property"),
            Kind::Assume => ("assume", "property"),
            Kind::Cover => ("cover", "property"),
            Kind::CoverSequence => ("cover", "sequence"),
        };
        let declaration = format!("{named} of_{label}; logic [1:0] v, w; {}; end{named}", self.property);
        format!(
            "{declaration} always @(posedge clk{gate}) if (go) {label}: {keyword} {named} (disable iff (r) of_{label});"
        )
    }

    pub fn meaning(&self) -> Meaning {
        let strength = if matches!(self.kind, Kind::Assert | Kind::Assume) { Strength::Weak } else { Strength::Strong };
        let derivation = Derivation { is_clocked: self.clocking != Clocking::EveryCycle, strength };
        let claim = derivation.property(&self.property);
        let trigger = derivation.trigger(&self.property).unwrap_or(Claim::Trivial.into());
        let sequence =
            if let Property::Sequence(_, it) = &self.property { Some(derivation.sequence(it)) } else { None };
        Meaning { goal: and(claim.clone(), trigger.clone()), claim, trigger, sequence }
    }
}

impl Clocking {
    /// With `is_single`, one attempt begins.
    pub fn random_lasso(self, random: &mut Rng, is_single: bool) -> Lasso {
        let length = random.usize(5..=11);
        let odds = [0; 3].map(|_| [0.15, 0.5, 0.5, 0.85, 0.85][random.usize(..5)]);
        let disable_odds = if random.usize(..3) == 0 { 0.12 } else { 0.0 };
        let (most_data, loop_start) = (random.u8(1..=3), length - random.usize(1..=3));
        let mut letters: Vec<Letter> = Vec::new();
        for position in 0..length {
            let tick = match self {
                Clocking::EveryCycle => true,
                Clocking::Gated => random.usize(..4) > 0,
                Clocking::Edges => {
                    let follows_tick = letters.last().is_none_or(|last| last.tick);
                    let precedes_tick =
                        position + 1 == length && letters.get(loop_start).is_none_or(|first| first.tick);
                    !follows_tick && !precedes_tick && random.usize(..6) > 0
                }
            };
            let is_first_tick = tick && position < loop_start && !letters.iter().any(|letter| letter.is_reached);
            letters.push(Letter {
                signals: odds.map(|odds| random.f64() < odds),
                data: random.u8(..=most_data),
                tick,
                is_reached: if is_single { is_first_tick } else { random.usize(..4) > 0 },
                is_disabled: random.f64() < disable_odds,
            });
        }
        Lasso { letters, loop_start }
    }

    /// With many clocks an edge sees the values of the frame before it.
    pub fn inputs(self, lasso: &Lasso, frame: usize) -> Inputs {
        let seen = lasso.letter(frame + usize::from(self == Clocking::Edges));
        let tick = lasso.letter(frame).tick;
        let bits = [("clk", tick), ("e", tick), ("go", seen.is_reached), ("r", seen.is_disabled)];
        let bits = SIGNALS.into_iter().zip(seen.signals).chain(bits).map(|(name, bit)| (name, u8::from(bit)));
        bits.chain([("d", seen.data)]).collect()
    }
}

/// A statement in the primitive operators.
pub struct Meaning {
    pub claim: Rc<Claim>,
    pub trigger: Rc<Claim>,
    /// That both hold.
    pub goal: Rc<Claim>,
    sequence: Option<Rc<Core>>,
}

/// The attempts of a statement on one lasso. Frames are those of its letters, before it repeats.
pub struct Attempts<'a> {
    lasso: &'a Lasso,
    evaluator: Evaluator<'a>,
}

/// An attempt that is settled: its first frame, and the one that settles it.
pub type Settled = (usize, usize);

impl<'a> Attempts<'a> {
    pub fn on(lasso: &'a Lasso) -> Attempts<'a> {
        Attempts { lasso, evaluator: Evaluator::new(lasso) }
    }

    fn starts(&self) -> impl Iterator<Item = usize> + use<'a> {
        let letters = &self.lasso.letters;
        (0..letters.len()).filter(|&frame| letters[frame].tick && letters[frame].is_reached)
    }

    /// The frames from a start up to the first in which it is disabled.
    fn undisturbed(&self, start: usize) -> impl Iterator<Item = usize> + use<'a> {
        let letters = &self.lasso.letters;
        (start..letters.len()).take_while(|&frame| !letters[frame].is_disabled)
    }

    fn settled(&mut self, mut is_settled: impl FnMut(&mut Evaluator, usize, usize) -> bool) -> Vec<Settled> {
        let starts = self.starts();
        let first = |start| {
            Some((start, self.undisturbed(start).find(|&frame| is_settled(&mut self.evaluator, start, frame + 1))?))
        };
        starts.filter_map(first).collect()
    }

    /// Those that no future can save.
    pub fn failing(&mut self, claim: &Claim) -> Vec<Settled> {
        self.settled(|evaluator, start, length| !evaluator.holds(claim, Point::new(Word::ThenTop(length), start)))
    }

    /// Those that no future can spoil.
    pub fn succeeding(&mut self, claim: &Claim) -> Vec<Settled> {
        self.settled(|evaluator, start, length| evaluator.holds(claim, Point::new(Word::ThenBottom(length), start)))
    }

    /// The last frames of all matches.
    pub fn match_ends(&mut self, meaning: &Meaning) -> BTreeSet<usize> {
        let sequence = meaning.sequence.as_ref().expect("it is a sequence");
        let mut ends = BTreeSet::new();
        for start in self.starts() {
            let lengths = self.evaluator.lengths(sequence, Point::new(Word::Whole, start));
            let longest = self.undisturbed(start).count();
            ends.extend(each_length(lengths >> 1).filter(|&last| last < longest).map(|last| start + last));
        }
        ends
    }

    /// Whether every attempt holds or is disabled, on the infinite word.
    pub fn all_hold(&mut self, claim: &Claim) -> bool {
        self.starts().all(|start| {
            let disable = (start..start + self.lasso.letters.len()).find(|&frame| self.lasso.letter(frame).is_disabled);
            self.evaluator.holds(claim, Point::new(disable.map_or(Word::Whole, Word::ThenTop), start))
        })
    }
}
