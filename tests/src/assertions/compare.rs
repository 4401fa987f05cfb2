//! Compares the monitors of one statement with the standard, on random words.

use super::Tally;
use super::machine::{Machine, TooMany};
use super::monitor::{Runs, Stimulus, dead_end, flagged_frames};
use super::statement::{Attempts, Kind, Meaning, Settled, Statement};
use super::word::Lasso;
use fastrand::Rng;
use std::collections::BTreeSet;
use wordbmc_frontends::System;
use wordbmc_terms::Term;

const WORDS: usize = 6;

/// What a statement has become in a model.
#[derive(Default)]
pub struct Outputs {
    /// That it fails or is reached. For an assumption, that it is kept.
    pub event: Option<Term>,
    pub recurring: Vec<Term>,
    pub trigger: Option<Term>,
}

struct Machines<'a> {
    event: Option<Machine<'a>>,
    /// For an assumption it has the event too.
    recurring: Option<Machine<'a>>,
    trigger: Option<Machine<'a>>,
}

enum Trouble {
    TooMany,
    Differs(String),
}

impl From<TooMany> for Trouble {
    fn from(_: TooMany) -> Trouble {
        Trouble::TooMany
    }
}

fn expect<T: PartialEq + std::fmt::Debug>(what: &str, of_monitor: T, of_standard: T) -> Result<(), Trouble> {
    match of_monitor == of_standard {
        true => Ok(()),
        false => {
            Err(Trouble::Differs(format!("{what}: the monitor has {of_monitor:?}, and the standard {of_standard:?}")))
        }
    }
}

pub fn compare(statement: &Statement, system: &System, outputs: &Outputs, random: &mut Rng, tally: &mut Tally) {
    let constraint = outputs.event.filter(|_| statement.kind == Kind::Assume);
    let recurring: Vec<Term> = constraint.into_iter().chain(outputs.recurring.iter().copied()).collect();
    let mut machines = Machines {
        event: outputs.event.map(|event| Machine::new(system, &[event])),
        recurring: (!recurring.is_empty()).then(|| Machine::new(system, &recurring)),
        trigger: outputs.trigger.map(|trigger| Machine::new(system, &[trigger])),
    };
    let meaning = statement.meaning();
    for word in 0..WORDS {
        let lasso = statement.clocking.random_lasso(random, word % 2 == 0);
        let frames = (0..lasso.letters.len()).map(|frame| statement.clocking.inputs(&lasso, frame)).collect();
        let stimulus = Stimulus { lasso: &lasso, frames };
        let mut comparison = Comparison { meaning: &meaning, attempts: Attempts::on(&lasso), stimulus, tally };
        match comparison.run(statement.kind, &mut machines) {
            Ok(()) => {}
            Err(Trouble::TooMany) => return tally.count("left out, with too many runs to try"),
            Err(Trouble::Differs(how)) => {
                return tally.faults.push(format!("{}\n{how}\n{lasso:?}", statement.source("p")));
            }
        }
    }
    tally.compared += 1;
    tally.count(&format!("{:?}", statement.kind));
    tally.count(&format!("{:?}", statement.clocking));
    if !outputs.recurring.is_empty() {
        tally.count("with liveness");
    }
}

struct Comparison<'a> {
    meaning: &'a Meaning,
    attempts: Attempts<'a>,
    stimulus: Stimulus<'a>,
    tally: &'a mut Tally,
}

impl Comparison<'_> {
    fn run(&mut self, kind: Kind, machines: &mut Machines) -> Result<(), Trouble> {
        match kind {
            Kind::Assert => self.assertion(machines),
            Kind::Assume => self.assumption(machines),
            Kind::Cover => {
                let reached = self.attempts.succeeding(&self.meaning.goal);
                self.frames("reached", machines.event.as_mut(), &reached)
            }
            Kind::CoverSequence => {
                let flagged = flagged_frames(machines.event.as_mut().expect("a goal has an event"), &self.stimulus)?;
                expect("ends of matches", flagged, self.attempts.match_ends(self.meaning))
            }
        }
    }

    fn assertion(&mut self, machines: &mut Machines) -> Result<(), Trouble> {
        let failing = self.attempts.failing(&self.meaning.claim);
        self.frames("failures", machines.event.as_mut(), &failing)?;
        let triggered = self.attempts.succeeding(&self.meaning.trigger);
        self.frames("triggers", machines.trigger.as_mut(), &triggered)?;
        let fails = match (&mut machines.recurring, &mut machines.event) {
            (Some(justice), _) => Runs::of(justice, &self.stimulus, |_| true)?.has_fair_loop(),
            (None, event) => {
                Runs::of(event.as_mut().expect("no assertion is lost"), &self.stimulus, |_| true)?.has_output()
            }
        };
        self.tally.count(if fails { "words on which an assertion fails" } else { "words on which it holds" });
        expect("fails on the lasso", fails, !self.attempts.all_hold(&self.meaning.claim))
    }

    fn assumption(&mut self, machines: &mut Machines) -> Result<(), Trouble> {
        let first_failure = self.attempts.failing(&self.meaning.claim).into_iter().map(|(_, frame)| frame).min();
        let end = machines.event.as_mut().map(|constraint| dead_end(constraint, &self.stimulus)).transpose()?;
        expect("the end of all paths", end.flatten(), first_failure)?;
        let all = machines.recurring.as_mut().expect("no assumption is lost");
        let runs = Runs::of(all, &self.stimulus, |outputs| end.is_none() || outputs[0])?;
        expect("allows the lasso", runs.has_fair_loop(), self.attempts.all_hold(&self.meaning.claim))
    }

    /// A monitor flags each frame that settles an attempt. An attempt may have further threads, and until it is disabled
    /// those may flag later frames too. No other frame is flagged.
    fn frames(&mut self, what: &str, machine: Option<&mut Machine>, settled: &[Settled]) -> Result<(), Trouble> {
        let flagged = machine.map(|machine| flagged_frames(machine, &self.stimulus)).transpose()?.unwrap_or_default();
        let expected: BTreeSet<usize> = settled.iter().map(|&(_, frame)| frame).collect();
        let is_repeat = |frame: &usize| !expected.contains(frame) && is_after(self.stimulus.lasso, &expected, *frame);
        let (repeats, firsts): (BTreeSet<usize>, BTreeSet<usize>) = flagged.into_iter().partition(is_repeat);
        if !repeats.is_empty() {
            self.tally.count("words on which a settled attempt is flagged again");
        }
        expect(what, firsts, expected)
    }
}

/// Whether a frame comes after one of some others, with no disabling between them.
fn is_after(lasso: &Lasso, others: &BTreeSet<usize>, frame: usize) -> bool {
    let latest = others.range(..frame).next_back();
    latest.is_some_and(|&latest| !lasso.letters[latest..=frame].iter().any(|letter| letter.is_disabled))
}
