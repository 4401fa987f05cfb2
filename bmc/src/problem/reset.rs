//! Holds inputs at given values in the first frames, by a counter of those frames and a constraint for each.

use super::early;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use wordbmc_frontends::{Label, Property, System};
use wordbmc_terms::{Bv, Op, Term};

const MAX_FRAMES: usize = 1_000_000;

struct Reset {
    input: Term,
    value: Bv,
    frames: usize,
    name: String,
}

/// Whether some reset lasts in this frame, and in the next.
#[derive(Clone, Copy)]
struct Lasting {
    now: Term,
    next: Term,
}

pub(super) struct WithResets {
    pub model: Model,
    /// How long the longest lasts.
    pub frames: usize,
    /// The first in which some property is checked.
    pub first_frame: usize,
}

/// Properties are checked, and attempts begin, after the resets. A statement that can be reached only within them
/// counts there.
pub(super) fn apply(model: &Model, options: &Options) -> Result<WithResets, Error> {
    let read = |text: &String| {
        parse(&model.system, text).map_err(|cause| Error::Usage(format!("the reset `{text}` is wrong: {cause}")))
    };
    let resets = options.resets.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let Some(frames) = resets.iter().map(|reset| reset.frames).max() else {
        return Ok(WithResets { model: model.clone(), frames: 0, first_frame: 0 });
    };
    for (at, reset) in resets.iter().enumerate() {
        if let Some(other) = resets[..at].iter().find(|other| other.input == reset.input) {
            return Err(Error::Usage(format!("`{}` and `{}` hold the same input", other.name, reset.name)));
        }
    }
    let properties = if options.question == Question::Liveness { &[] } else { &model.system.properties[..] };
    let enables = properties.iter().filter_map(enable_of).chain(model.gates.iter().map(|gate| gate.is_enabled));
    let early = early::enabled_only_before(&model.system, enables.collect(), frames);
    let is_early = |property: &Property| enable_of(property).is_some_and(|enable| early.contains(&enable));
    let has_early = properties.iter().any(is_early);
    let with_resets = model.edited(|system| {
        let lasting = hold(system, resets, frames);
        for gate in model.gates.iter().filter(|gate| !early.contains(&gate.is_enabled)) {
            close(system, gate.state, lasting);
        }
        for (index, property) in properties.iter().enumerate().filter(|(_, it)| has_early && !is_early(it)) {
            system.properties[index].bad = system.unless(property.bad, lasting.now);
        }
    });
    Ok(WithResets { model: with_resets, frames, first_frame: if has_early { 0 } else { frames } })
}

fn enable_of(property: &Property) -> Option<Term> {
    Some(property.statement.as_ref()?.is_enabled)
}

/// Makes a gate 1 for as long as a reset lasts.
fn close(system: &mut System, gate: Term, lasting: Lasting) {
    let position = system.state_of(gate).expect("a gate is a state");
    system.states[position].init = Some(system.terms.boolean(true));
    system.states[position].next = Some(lasting.next);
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

fn hold(system: &mut System, resets: Vec<Reset>, longest: usize) -> Lasting {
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
    Lasting { now: counts, next: is_before(system, longest - 1) }
}
