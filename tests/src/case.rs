//! A design, a question about it, and the true answer.

use crate::exhaustive::{self, Truth};
use crate::generate::{self, Shape};
use crate::netlist::{Netlist, Node, Reset};
use crate::{lassos, outside, temporal};
use fastrand::Rng;
use wordbmc::{Checker, Error, Model, Options, Report};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Safety,
    Cover,
    Liveness,
}

pub struct Case<'a> {
    pub net: &'a Netlist,
    pub shape: Shape,
    pub question: Question,
    pub first_frame: usize,
    /// The highest bound that may be asked for.
    pub bound: usize,
    pub truth: Truth,
}

impl Shape {
    pub fn has_state(self) -> bool {
        !matches!(self, Shape::Formula | Shape::ArrayFormula)
    }

    /// The design in the format that suits it.
    pub fn text(self, net: &Netlist) -> String {
        if self == Shape::Gates { net.to_aiger() } else { net.to_btor2() }
    }
}

/// A random design, which may have justice properties and a reset.
pub fn design(shape: Shape, seed: u64) -> Netlist {
    let mut net = generate::netlist(shape, seed);
    let mut rng = Rng::with_seed(seed.rotate_left(32));
    if !shape.has_state() || shape == Shape::Wide {
        return net;
    }
    if rng.u8(..if shape == Shape::Gates { 2 } else { 8 }) == 0 {
        temporal::add_justice(&mut net, &mut rng);
    }
    let is_input = |&id: &usize| matches!(net.nodes[id], (sort, Node::Input) if sort.index == 0);
    let input = rng.choice(Vec::from_iter(net.cone().into_iter().filter(is_input))).filter(|_| rng.u8(..8) == 0);
    net.reset =
        input.map(|input| Reset { input, value: rng.u64(..1 << net.sort(input).width), frames: rng.usize(1..4) });
    net
}

impl Case<'_> {
    /// `None` if the judge gives no verdict.
    pub fn new<'a>(net: &'a Netlist, shape: Shape, rng: &mut Rng) -> Option<Case<'a>> {
        let question = if rng.u8(..10) == 0 { Question::Cover } else { Question::Safety };
        if shape == Shape::Wide {
            let bound = rng.usize(1..6);
            return Some(Case { net, shape, question, first_frame: 0, bound, truth: outside::judge(net, bound)? });
        }
        let lassos = if net.justice.is_empty() { None } else { lassos::judge(net) };
        let skips_frames = shape.has_state() && lassos.is_none() && rng.u8(..8) == 0;
        let first_frame = if skips_frames { rng.usize(1..5) } else { 0 }.max(net.reset_frames());
        let bound = if shape.has_state() { rng.usize(first_frame.max(1)..13) } else { 0 };
        let truth = exhaustive::judge_from(net, first_frame, bound);
        let case = Case { net, shape, question, first_frame, bound, truth };
        Some(match lassos {
            Some(failures) => Case { question: Question::Liveness, truth: Truth { failures, ..case.truth }, ..case },
            None => case,
        })
    }

    /// The same for a given question, of a design that is small. The first frame and the bound rise where they must.
    pub fn asking<'a>(
        net: &'a Netlist,
        shape: Shape,
        question: Question,
        from: usize,
        bound: usize,
    ) -> Option<Case<'a>> {
        let is_liveness = question == Question::Liveness;
        let first_frame = if is_liveness { 0 } else { from }.max(net.reset_frames());
        let bound = bound.max(first_frame);
        let mut truth = exhaustive::judge_from(net, first_frame, bound);
        if is_liveness {
            truth.failures = lassos::judge(net)?;
        }
        Some(Case { net, shape, question, first_frame, bound, truth })
    }

    pub fn checker(&self, model: &Model, options: Options) -> Result<Checker, Error> {
        match self.question {
            Question::Safety => Checker::new(model, options),
            Question::Cover => Checker::cover(model, options),
            Question::Liveness => Checker::live(model, options),
        }
    }

    /// One check, with a bound or with none.
    pub fn run(&self, model: &Model, options: Options, bound: Option<usize>) -> Result<Report, Error> {
        let mut checker = self.checker(model, options)?;
        match bound {
            Some(bound) => checker.check(bound),
            None => checker.prove(),
        }
    }

    /// As `--reset` takes it.
    pub fn reset(&self) -> Option<String> {
        self.net.reset.map(|Reset { input, value, frames }| format!("i{input}={value}:{frames}"))
    }
}
