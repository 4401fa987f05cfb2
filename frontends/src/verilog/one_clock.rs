//! A frame as a cycle: finds the design's one clock, and turns its clock gates into enables.

use super::clocks::Trigger;
use super::draft::Leaf;
use super::fault::Outcome;
use super::lowering::Lowering;
use super::tree::At;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RootClock {
    /// An input, or one bit of it.
    pub bit: Term,
    pub rises: bool,
}

impl Lowering<'_> {
    pub fn find_clock(&mut self) -> Outcome<Option<RootClock>> {
        let mut found: Option<(RootClock, At)> = None;
        let mut enables: FxHashMap<Term, Term> = FxHashMap::default();
        for (Trigger { level, gate, at }, tick) in std::mem::take(&mut self.circuit.clocks.triggers) {
            let level = self.link(level)?;
            let enable = match enables.get(&level) {
                Some(&enable) => enable,
                None if self.draft.is_constant(level) => self.draft.bit(false),
                None => {
                    let (clock, enable) = self.as_gated_clock(level, at)?;
                    let (first, first_at) = *found.get_or_insert((clock, at));
                    if clock != first {
                        let other =
                            if clock.bit == first.bit { "the other edge of the clock" } else { "another clock" };
                        self.note_second_clock(at, &format!("{other} than {}", self.tree.line(first_at)))?;
                    }
                    *enables.entry(level).or_insert(enable)
                }
            };
            let happens = self.draft.and(enable, gate);
            self.draft.define(tick, happens);
        }
        if let Some(((_, clock_at), at)) = found.zip(self.circuit.clocks.global_at) {
            let other = self.tree.line(clock_at);
            self.note_second_clock(at, &format!("the global clock, and {other} another"))?;
        }
        Ok(found.map(|(clock, _)| clock))
    }

    /// A task that has `multiclock` off asks for all clocks to tick together.
    fn note_second_clock(&mut self, at: At, clock: &str) -> Outcome<()> {
        if self.sources.task.is_none() {
            return self.refuse(at, format!("this uses {clock}; {}", self.sources.advice_on_clocks()));
        }
        let place = self.tree.line(at);
        self.warnings.push(format!("{place} uses {clock}; with `multiclock off` both tick in every step"));
        Ok(())
    }

    /// The clock with whose edges a level rises, and the cycles in which it does.
    fn as_gated_clock(&mut self, level: Term, at: At) -> Outcome<(RootClock, Term)> {
        let cone = self.draft.cone([level]);
        let bits: Vec<Term> = cone.into_iter().filter(|&term| self.input_bit(term).is_some()).collect();
        for clock in bits.into_iter().flat_map(|bit| [true, false].map(|rises| RootClock { bit, rises })) {
            if let Some(enable) = self.enable(level, clock)? {
                return Ok((clock, enable));
            }
        }
        let advice = self.sources.advice_on_clocks();
        self.refuse(at, format!("this clock is neither an input nor gated from one by a latch and an AND; {advice}"))
    }

    /// As a sensitivity list would say it. A bit of a word is given by its position from the lowest.
    pub fn describe_clock(&self, clock: RootClock) -> String {
        let (input, position) = self.input_bit(clock.bit).expect("the clock is a bit of an input");
        let Some(Leaf::Input(name)) = self.draft.leaf(input) else { unreachable!("it is an input") };
        let edge = if clock.rises { "posedge" } else { "negedge" };
        if input == clock.bit { format!("{edge} {name}") } else { format!("{edge} {name}[{position}]") }
    }

    /// The input and the position in it, for a term that is one bit of an input.
    fn input_bit(&self, term: Term) -> Option<(Term, u32)> {
        let (word, low) = match self.draft.terms.op(term) {
            Some(Op::Slice(_, low)) => (self.draft.terms.args(term)[0], low),
            _ => (term, 0),
        };
        (self.draft.width(term) == 1 && matches!(self.draft.leaf(word), Some(Leaf::Input(_)))).then_some((word, low))
    }

    /// The level has to be 0 before the edge. After it, only what latches hold may decide, or it could glitch.
    fn enable(&mut self, level: Term, clock: RootClock) -> Outcome<Option<Term>> {
        let (before, after) = (self.in_phase(level, clock, false), self.in_phase(level, clock, true));
        if self.circuit.can_be_true(&self.draft, before)? {
            return Ok(None);
        }
        let leaves = self.draft.cone([after]).into_iter().filter(|&term| self.draft.terms.is_var(term));
        let (held, others): (Vec<Term>, Vec<Term>) = leaves.partition(|leaf| self.latches.contains_key(leaf));
        if self.can_matter(&others, &[after])? {
            return Ok(None);
        }
        let mut images = FxHashMap::default();
        for held in held {
            let latch = self.link(self.latches[&held])?;
            images.insert(held, self.in_phase(latch, clock, false));
        }
        Ok(Some(self.draft.replace(after, &mut images)))
    }

    fn in_phase(&mut self, term: Term, clock: RootClock, is_after_edge: bool) -> Term {
        let level = self.draft.bit(is_after_edge == clock.rises);
        self.draft.replace(term, &mut FxHashMap::from_iter([(clock.bit, level)]))
    }

    /// A frame has both levels of the clock, so nothing that a statement sees may depend on which it is.
    pub fn refuse_clock_as_data(&mut self, clock: RootClock, roots: &[Term]) -> Outcome<()> {
        let (input, position) = self.input_bit(clock.bit).expect("the clock is a bit of an input");
        let flipped = self.draft.not(clock.bit);
        let image = self.draft.splice(input, position, flipped);
        if !self.can_differ(roots, FxHashMap::from_iter([(input, image)]))? {
            return Ok(());
        }
        let reads_it =
            |term: &Term| self.draft.terms.args(*term).iter().any(|&read| read == clock.bit || read == input);
        let reader = self.draft.cone(roots.iter().copied()).into_iter().find(reads_it).unwrap_or(input);
        let advice = self.sources.advice_on_clocks();
        self.refuse(self.draft.origin(reader).at, format!("the clock is used as data; {advice}"))
    }
}
