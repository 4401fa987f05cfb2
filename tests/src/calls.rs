//! Drives one checker at random: it is deepened, asked for proofs, and interrupted at any moment.

use crate::case::{Case, Question};
use crate::generate::Shape;
use crate::settings;
use crate::tally::Tally;
use crate::verdicts::{self, as_safety};
use fastrand::Rng;
use std::sync::mpsc;
use std::time::Duration;
use wordbmc::{Checker, Engine, Error, Model, Options, PropertyReport, Report, Shard, Status, Stop};

pub const ENDLESS: &str = "the check does not end";

/// A call that has to end counts as endless after this long.
const ETERNITY: Duration = Duration::from_secs(30);

struct Driver<'a> {
    case: &'a Case<'a>,
    model: Model,
    checker: Checker,
    /// What the reports are held to.
    options: Options,
    last_report: Option<Report>,
}

pub fn examine(case: &Case, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    examine_with(case, |_| {}, rng, tally)
}

/// The same with a change to the random settings.
pub fn examine_with(
    case: &Case,
    change: impl FnOnce(&mut Options),
    rng: &mut Rng,
    tally: &mut Tally,
) -> Result<(), String> {
    let mut options = settings::options(case.question == Question::Liveness, rng);
    change(&mut options);
    options.first_frame = case.first_frame;
    options.resets.extend(case.reset());
    if rng.u8(..10) == 0 {
        options.properties = (0..2).map(|_| rng.usize(..case.truth.failures.len()).to_string()).collect();
    }
    if rng.u8(..10) == 0 {
        options.shard = Some(Shard::new(rng.usize(1..=2), 2).unwrap());
    }
    let is_restless = rng.u8(..3) == 0;
    options.tuning.poll_microseconds = if is_restless { rng.u64(20..200) } else { 1000 };
    tally.count(format!("checkers with {} jobs", options.jobs.unwrap()));
    let mut calls = Vec::new();
    let outcome = Driver::new(case, options.clone()).and_then(|mut driver| {
        for bound in plan(case, rng) {
            while is_restless && rng.u8(..3) > 0 {
                let delay = Duration::from_micros(rng.u64(..1 << 12) >> rng.u32(..5));
                calls.push((bound, delay));
                driver.call(bound, delay, tally)?;
            }
            let patience = patience(case, &options, bound);
            calls.push((bound, patience));
            if driver.call(bound, patience, tally)? {
                continue;
            } else if patience == ETERNITY {
                return Err(ENDLESS.into());
            }
            tally.count("calls that may be slow and were cut short");
        }
        Ok(())
    });
    outcome.map_err(|cause| format!("{cause}; {:?}, calls {calls:?}, {}", case.question, settings::describe(&options)))
}

/// The bound of each call. They mostly rise.
fn plan(case: &Case, rng: &mut Rng) -> Vec<Option<usize>> {
    let lower = Some(rng.usize(case.first_frame..=case.bound));
    let full = Some(case.bound);
    match rng.u8(..12) {
        0..=2 => vec![full],
        3 | 4 => vec![lower, full],
        5 => vec![full, lower],
        6 => vec![lower, None],
        7 => vec![None, full],
        _ => vec![None],
    }
}

/// How long a call may take. Only some settings are sure to reach a verdict soon.
fn patience(case: &Case, options: &Options, bound: Option<usize>) -> Duration {
    let solver = &options.solver;
    let runs = |name: &str| options.strategies.is_empty() || options.strategies.iter().any(|own| own == name);
    let has_ic3 = runs("ic3") && solver.engine != Engine::Bitblast && solver.reuse;
    let can_prove = ["induction", "ic3", "word-ic3", "cases", "k-liveness", "cycles"].into_iter().any(runs);
    if bound.is_none() && !can_prove {
        Duration::from_millis(3)
    } else if case.shape == Shape::Wide {
        Duration::from_millis(300)
    } else if !solver.escalate || (bound.is_none() && !has_ic3) {
        // Without escalation a chain of sums can be exponential. Induction may need as many frames as there are states.
        Duration::from_millis(50)
    } else {
        ETERNITY
    }
}

impl<'a> Driver<'a> {
    fn new(case: &'a Case, mut options: Options) -> Result<Driver<'a>, String> {
        let model =
            Model::from_bytes("case", case.shape.text(case.net).as_bytes()).map_err(|error| error.to_string())?;
        let checker = case.checker(&model, options.clone());
        options.all |= case.question == Question::Cover;
        options.shortest |= case.question != Question::Safety;
        Ok(Driver { case, model, checker: checker.map_err(|error| error.to_string())?, options, last_report: None })
    }

    /// Says whether the call ended before it was interrupted.
    fn call(&mut self, bound: Option<usize>, limit: Duration, tally: &mut Tally) -> Result<bool, String> {
        let mut report = self.run(bound, limit).map_err(|error| error.to_string())?;
        // What has been proved stays so under a later bound.
        self.options.prove |= bound.is_none();
        // Some strategies alone can run out of things to try.
        let is_open = |property: &PropertyReport| property.status == Status::Unknown;
        let lacks_verdicts =
            report.result == Status::Unknown || (self.options.all && report.properties.iter().any(is_open));
        if lacks_verdicts && bound.is_none() && !self.options.strategies.is_empty() {
            report.stopped.get_or_insert(Stop::Interrupt);
        }
        verdicts::compare(&report, &self.options, &self.case.truth)?;
        verdicts::compare_dead_end(&report, &self.options, self.case.net, &self.case.truth)?;
        if self.case.question == Question::Liveness {
            verdicts::compare_fair_loop(&report, &self.options, self.case.net)?;
        }
        verdicts::verify_evidence(&self.model, &self.options, &report)?;
        if self.options.all && self.last_report.as_ref().is_some_and(|earlier| has_lost_a_finding(earlier, &report)) {
            return Err("a finding of the call before is lost".into());
        }
        count(&report, self.case.question, tally);
        Ok(self.last_report.insert(report).stopped.is_none())
    }

    fn run(&mut self, bound: Option<usize>, limit: Duration) -> Result<Report, Error> {
        let flag = self.checker.interrupt();
        flag.clear();
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let _ = ended.recv_timeout(limit);
                flag.raise();
            });
            let _running = running;
            match bound {
                Some(bound) => self.checker.check(bound),
                None => self.checker.prove(),
            }
        })
    }
}

fn has_lost_a_finding(earlier: &Report, later: &Report) -> bool {
    let mut pairs = earlier.properties.iter().zip(&later.properties);
    earlier.bound <= later.bound
        && pairs.any(|(before, now)| match (as_safety(before.status), as_safety(now.status)) {
            (Status::Fail, Status::Fail) => now.frame > before.frame,
            // A proof that is checked before it is reported waits for that, and a later proof starts the check again.
            (_, Status::Proved) | (Status::Proved, Status::Unknown | Status::Pass | Status::Overconstrained) => false,
            (Status::Fail | Status::Proved, _) => true,
            _ => now.checked.is_some() && now.checked < before.checked,
        })
}

pub fn count(report: &Report, question: Question, tally: &mut Tally) {
    tally.count(if report.stopped.is_some() { "calls that were stopped" } else { "calls that ended" });
    for property in report.properties.iter().filter(|property| property.status != Status::Unknown) {
        tally.count(format!("{question:?}: {}", property.status));
        tally.count(format!("{} by {}", as_safety(property.status), property.strategy.as_deref().unwrap_or("none")));
        tally.add("failures in frame 3 or later", property.frame >= Some(3));
    }
    let has_failure = report.properties.iter().any(|property| property.frame.is_some());
    for pass in
        settings::PASSES.iter().filter(|pass| report.notes.iter().any(|note| note.split(':').next() == Some(pass)))
    {
        tally.count(format!("calls with {pass}"));
        tally.add(format!("calls with {pass} and a failure"), has_failure);
    }
    tally.add("cached verdicts", report.properties.iter().filter(|property| property.cached).count() as u64);
    if let Some(reuse) = &report.reuse {
        tally.add("old lemmas kept", reuse.lemmas_kept as u64);
        tally.add("old lemmas dropped", (reuse.lemmas_tried - reuse.lemmas_kept) as u64);
        tally.add("entries passed over", reuse.notes.len() as u64);
    }
    tally.add("certificates", report.certificate.is_some());
    tally.add("clashes of constraints", !report.conflicting_constraints.is_empty());
    tally.add("reused lemmas", report.stats.reused_lemmas);
    tally.add("explanations by arithmetic", report.stats.arithmetic_explanations);
    tally.add("escalations", report.stats.escalated_operators);
}
