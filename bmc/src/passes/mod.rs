//! The passes. Each takes a system and gives a simpler one, with the way back for a path and for an invariant.
//!
//! In every frame, a property of the simpler system can fail if and only if it can in the given one, and the same
//! goes for there being a path at all. Properties keep their positions, and no initial value depends on itself.

pub(crate) mod cone;
mod instances;
mod lanes;
pub(crate) mod liveness;
pub(crate) mod memories;
mod parts;
mod pieces;
pub(crate) mod products;
mod relations;
mod readers;
mod reliance;
mod shrink;
pub(crate) mod single_bits;
mod split;
pub(crate) mod start;
mod sweep;
mod tables;
mod views;
mod words;

pub(crate) use cone::Roots;
pub(crate) use parts::data_width;
pub(crate) use readers::Readers;

use crate::invariant::Invariant;
use crate::options::Options;
use crate::trace::Frame;
use std::cell::RefCell;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, Terms};

const WORDS: &[Stage] = &[Stage::Words, Stage::WordsInEveryLane];

/// A stage runs its passes in this order.
pub(crate) const PASSES: &[Pass] = &[
    Pass { name: "words", stages: WORDS, run: words::run },
    Pass { name: "split", stages: WORDS, run: split::run },
    Pass { name: "lanes", stages: &[Stage::Words], run: lanes::run },
    Pass { name: "shrink", stages: &[Stage::Shrink, Stage::ShrinkForCertificate], run: shrink::run },
    Pass { name: "registers", stages: &[Stage::Gates], run: memories::expand_small },
    Pass { name: "tables", stages: &[Stage::Gates], run: tables::run },
    Pass { name: "sweep", stages: &[Stage::Sweep], run: sweep::run },
    Pass { name: "relations", stages: &[Stage::Relations, Stage::Sweep], run: relations::run },
    Pass { name: "instances", stages: &[Stage::Hypotheses], run: instances::run },
];

/// A group of passes that a strategy can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    /// Takes words apart into lanes.
    Words,
    /// The same for induction, which may need all lanes to hold in one frame to show one of them in the next.
    WordsInEveryLane,
    /// Makes data narrow, for the strategies that work on bits.
    Shrink,
    /// The same, only as far as an invariant has a way back.
    ShrinkForCertificate,
    /// What is cheap and serves every strategy.
    Gates,
    /// What unrolling from the initial state finds by itself, but a lemma or an induction step cannot.
    Relations,
    /// What makes the properties stronger hypotheses. It is for induction, in a group that has all constraints.
    Hypotheses,
    /// What costs seconds. Each repetition gets ten times the budget.
    Sweep,
}

impl Stage {
    /// Such a stage has nothing to do in a design of single bits, as AIGER gives them.
    pub fn is_about_words(self) -> bool {
        matches!(self, Stage::Words | Stage::WordsInEveryLane | Stage::Shrink | Stage::ShrinkForCertificate)
    }
}

pub(crate) struct Pass {
    /// What `--no-pass` calls it.
    pub name: &'static str,
    pub stages: &'static [Stage],
    /// Gives `None` where it finds nothing to do.
    pub run: fn(&System, &Setting) -> Result<Option<Simplified>, Halt>,
}

pub(crate) struct Setting<'a> {
    pub options: &'a Options,
    pub budget: &'a Interrupt,
    pub stage: Stage,
    /// How often this stage has run on the design before.
    pub round: u32,
    /// The model as it was read, which every term's origin lies in.
    pub model: &'a System,
    pub remarks: RefCell<Vec<String>>,
}

impl Setting<'_> {
    /// Tells the user of something that a pass could not simplify.
    fn remark(&self, text: String) {
        self.remarks.borrow_mut().push(text);
    }
}

pub(crate) struct Simplified {
    /// An edited clone of the given system, so that one store holds the terms of both. What it no longer reads is
    /// dropped afterwards.
    pub system: System,
    pub way_back: Box<dyn WayBack>,
    /// What the pass found, for `-v` and `info`.
    pub found: String,
}

pub(crate) trait WayBack: Send + Sync {
    /// Restates the free values of one frame in the variables of the given system. One that is left out is 0.
    fn path(&self, terms: &Terms, number: usize, frame: Frame) -> Frame;

    /// Restates an invariant in those variables, with all that the pass relied on, or says why that cannot be done.
    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String>;

    /// For a variable that the pass has made: the one that it is a piece or a narrow copy of.
    fn stem(&self, _variable: Term) -> Option<Term> {
        None
    }

    /// Whether the pass was an [`Abstraction`] that has left something out.
    fn may_add_paths(&self) -> bool {
        false
    }

    /// Whether each variable that is left means what it did, so that lemmas carry over.
    fn keeps_variables(&self) -> bool {
        false
    }
}

/// A pass that keeps every path and may add others. So a proof stands, but a failure may be *spurious*. A strategy asks
/// for one by itself, and refines it after each such failure.
pub(crate) trait Abstraction {
    /// What the user is told that it is.
    fn name(&self) -> &'static str;

    /// The abstract system, as exact as it is now. `None` if it leaves the given one as it is.
    fn apply(&self, given: &System, options: &Options, budget: &Interrupt) -> Result<Option<Simplified>, Halt>;

    /// Makes it more exact, and says whether that was possible.
    fn refine(&mut self) -> bool;
}

/// The way back from a pass that makes no variable and drops no free value. It holds the facts that it relied on,
/// which are inductive together.
pub(crate) struct SameVariables(pub Vec<Term>);

impl WayBack for SameVariables {
    fn path(&self, _: &Terms, _: usize, frame: Frame) -> Frame {
        frame
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        let terms = &edited.terms;
        self.0.iter().for_each(|&fact| invariant.add_fact(terms, fact));
        Ok(())
    }

    fn keeps_variables(&self) -> bool {
        true
    }
}

/// All that `--no-pass` takes.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    [cone::NAME].into_iter().chain(PASSES.iter().map(|pass| pass.name)).chain(["all"])
}
