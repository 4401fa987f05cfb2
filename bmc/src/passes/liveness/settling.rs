//! Finds what stops changing on every path on which a justice property fails (the stabilising constraints of Claessen
//! and Sörensson 2012).
//!
//! A signal that only rises, or only falls, is steady from some frame on. If one of its values shuts out a recurring
//! signal, it ends up with the other. Each fact that is found may be assumed in the search for more.

use super::window::{Window, even_if_interrupted};
use crate::options::Options;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Term};

/// The work of finding the value of a change on a path.
const EVALUATION_WORK: u64 = 15;

/// It holds in all frames but finitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Settled {
    /// The term has the value that it had a frame ago.
    Steady(Term),
    /// The bit has this value.
    At(Term, bool),
}

/// A signal of the system, in two frames that follow each other.
#[derive(Clone, Copy)]
struct Point {
    term: Term,
    now: Term,
    then: Term,
    is_steady: bool,
}

struct Search<'a> {
    /// Two frames in which the facts hold.
    window: Window,
    facts: &'a mut Vec<Settled>,
}

/// The facts about a system whose properties are the recurring signals. None follows from earlier ones.
pub(crate) fn find(system: &System, options: &Options, budget: &Interrupt) -> Result<Vec<Settled>, Halt> {
    let mut facts = Vec::new();
    let search = |window| Search { window, facts: &mut facts }.run(system);
    even_if_interrupted(Window::new(system, 2, options, budget).and_then(search))?;
    Ok(facts)
}

impl Search<'_> {
    fn run(mut self, system: &System) -> Result<(), Halt> {
        let mut registers = Vec::new();
        let mut gates = Vec::new();
        let signals = system.properties.iter().map(|property| property.bad);
        for term in system.cone(signals.chain(system.constraints.iter().copied())) {
            let points = match system.terms.op(term) {
                _ if system.terms.is_array(term) => continue,
                None if system.state_of(term).is_some() => &mut registers,
                op if op != Some(Op::Not) && system.terms.width(term) == 1 => &mut gates,
                _ => continue,
            };
            points.push(Point {
                term,
                now: self.window.at(term, 0)?,
                then: self.window.at(term, 1)?,
                is_steady: false,
            });
        }
        // A fact about a register is cheaper to use, and settles many gates.
        while self.round(&mut registers)? || self.round(&mut gates)? {}
        Ok(())
    }

    /// Looks at each point once, and drops those about which all is known. Says whether it found a fact.
    fn round(&mut self, points: &mut Vec<Point>) -> Result<bool, Halt> {
        let known = self.facts.len();
        self.find_steady(points)?;
        for point in std::mem::take(points) {
            if !(point.is_steady && self.settles_at_a_value(point)?) {
                points.push(point);
            }
        }
        Ok(self.facts.len() > known)
    }

    fn find_steady(&mut self, points: &mut [Point]) -> Result<(), Halt> {
        let terms = self.window.solver.terms();
        let changes =
            points.iter().flat_map(|point| [terms.ult(point.now, point.then), terms.ult(point.then, point.now)]);
        let changes: Vec<Term> = changes.collect();
        // One path shows many changes, and so saves their queries.
        let mut is_seen = vec![false; changes.len()];
        for (position, point) in points.iter_mut().enumerate().filter(|(_, point)| !point.is_steady) {
            let mut directions = 0;
            for change in [2 * position, 2 * position + 1] {
                if !is_seen[change] && self.window.is_possible(&[changes[change]])? {
                    for later in change..changes.len() {
                        is_seen[later] = is_seen[later] || self.window.solver.value(changes[later])?.is_true();
                    }
                    self.window.solver.interrupt().spend(EVALUATION_WORK * changes.len() as u64)?;
                }
                directions += usize::from(is_seen[change]);
            }
            point.is_steady = directions < 2;
            if directions == 1 {
                let stays = self.window.solver.terms().eq(point.now, point.then);
                self.window.solver.assert(stays)?;
                self.facts.push(Settled::Steady(point.term));
            }
        }
        Ok(())
    }

    fn settles_at_a_value(&mut self, point: Point) -> Result<bool, Halt> {
        if self.window.solver.terms().width(point.now) > 1 {
            return Ok(true);
        }
        for value in [false, true] {
            let has_value = self.window.solver.terms().signed(point.now, value);
            if !self.window.is_possible(&[has_value])? {
                return Ok(true);
            } else if self.window.shuts_out_a_signal(has_value, 0)? {
                let has_other = self.window.solver.terms().not(has_value);
                self.window.solver.assert(has_other)?;
                self.facts.retain(|&fact| fact != Settled::Steady(point.term));
                self.facts.push(Settled::At(point.term, !value));
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A bit that is 1 in each frame in which the facts hold. `has_past` says whether the frame before counts.
pub(super) fn hold(system: &mut System, facts: &[Settled], has_past: Term) -> Term {
    let mut broken = Vec::new();
    for &fact in facts {
        broken.push(match fact {
            Settled::At(bit, true) => system.gate(Op::Not, &[bit]),
            Settled::At(bit, false) => bit,
            Settled::Steady(term) => match system.state_of(term).and_then(|position| system.states[position].next) {
                Some(next) => {
                    let stays = system.gate(Op::Eq, &[term, next]);
                    system.gate(Op::Not, &[stays])
                }
                None => {
                    let before = system.add_register(system.terms.width(term));
                    system.set_next(before, term);
                    let stays = system.gate(Op::Eq, &[term, before]);
                    system.unless(has_past, stays)
                }
            },
        });
    }
    let any_is_broken = system.any(broken);
    system.gate(Op::Not, &[any_is_broken])
}
