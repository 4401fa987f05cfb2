//! Holds inputs at given values in the first frames, by a counter of those frames and a constraint for each.

use super::early;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use wordbmc_frontends::{Label, System};
use wordbmc_terms::{Bv, Op, Term};

const MAX_FRAMES: usize = 1_000_000;

struct Reset {
    input: Term,
    value: Bv,
    frames: usize,
    name: String,
}

pub(super) struct WithResets {
    pub model: Model,
    /// How long the longest lasts.
    pub frames: usize,
    /// The first in which some property is checked.
    pub first_frame: usize,
}

/// Properties are checked after the resets. One that can be reached only within them is checked there.
pub(super) fn apply(model: &Model, options: &Options) -> Result<WithResets, Error> {
    let read = |text: &String| {
        parse(&model.system, text).map_err(|cause| Error::Usage(format!("the reset `{text}` is wrong: {cause}")))
    };
    let mut resets = options.resets.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let Some(frames) = resets.iter().map(|reset| reset.frames).max() else {
        return Ok(WithResets { model: model.clone(), frames: 0, first_frame: 0 });
    };
    for (at, reset) in resets.iter().enumerate() {
        if let Some(other) = resets[..at].iter().find(|other| other.input == reset.input) {
            return Err(Error::Usage(format!("`{}` and `{}` hold the same input", other.name, reset.name)));
        }
    }
    resets.extend(model.choosers.iter().map(|&input| Reset {
        input,
        value: false.into(),
        frames,
        name: "reset".into(),
    }));
    let early = match options.question {
        Question::Liveness => Vec::new(),
        _ => early::enabled_only_before(&model.system, frames),
    };
    let model = model.edited(|system| {
        let is_in_reset = hold(system, resets, frames);
        if !early.is_empty() {
            pass_over_reset(system, is_in_reset, &early);
        }
    });
    Ok(WithResets { model, frames, first_frame: if early.is_empty() { frames } else { 0 } })
}

/// Makes all properties but some hold within the reset.
fn pass_over_reset(system: &mut System, is_in_reset: Term, excepted: &[usize]) {
    for index in (0..system.properties.len()).filter(|index| excepted.binary_search(index).is_err()) {
        system.properties[index].bad = system.unless(system.properties[index].bad, is_in_reset);
    }
}

fn parse(system: &System, text: &str) -> Result<Reset, String> {
    let (name, setting) = text.rsplit_once('=').ok_or("expected NAME=VALUE or NAME=VALUE:FRAMES")?;
    let (number, frames) = setting.split_once(':').unwrap_or((setting, "1"));
    let frames = frames.parse().ok().filter(|frames| (1..=MAX_FRAMES).contains(frames));
    let frames = frames.ok_or_else(|| format!("it must last from 1 to {MAX_FRAMES} frames"))?;
    let input = system.signals().find(|(known, term)| known == name && system.input_of(*term).is_some());
    let (_, input) = input.ok_or_else(|| format!("the model has no input `{name}`; `wordbmc info` lists them"))?;
    let width = system.terms.sort(input).width().ok_or("the input is an array")?;
    let (digits, radix) = match number.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (number, 10),
    };
    let value = Bv::parse(width, digits, radix);
    let value = value.ok_or_else(|| format!("`{number}` is no number that fits the input, whose width is {width}"))?;
    Ok(Reset { input, value, frames, name: format!("reset {text}") })
}

/// Returns whether one of them still lasts.
fn hold(system: &mut System, resets: Vec<Reset>, longest: usize) -> Term {
    let width = longest.ilog2() + 1;
    let age = system.add_register(width);
    let is_before = |system: &mut System, frames: usize| {
        let frames = system.terms.number(width, frames as u64);
        system.gate(Op::Ult, &[age, frames])
    };
    let counts = is_before(system, longest);
    let older = system.gate(Op::Inc, &[age]);
    let next = system.gate(Op::Ite, &[counts, older, age]);
    system.set_next(age, next);
    for reset in resets {
        let lasts = is_before(system, reset.frames);
        let value = system.terms.word(reset.value);
        let is_held = system.gate(Op::Eq, &[reset.input, value]);
        let constraint = system.gate(Op::Implies, &[lasts, is_held]);
        system.add_constraint(constraint, Label { symbol: Some(reset.name), source: None });
    }
    counts
}
