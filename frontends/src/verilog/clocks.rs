//! When processes run, and the registers that remember what an edge has seen.
//!
//! With one clock, a frame ends with an edge, and a register takes the values of that frame. With many, an edge lies
//! between two frames, so that it is known only in the second, and takes the values of the first.

use super::draft::Draft;
use super::tree::At;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Sort, Term};

/// What the registers are called that hold a value for one frame.
pub const PREVIOUS: &str = "$previous";
/// How the names of those begin that hold a value for `$past`.
pub const PAST: &str = "$past@";

/// The event that `level` rises while `gate` is 1.
#[derive(Clone, Copy)]
pub struct Trigger {
    pub level: Term,
    pub gate: Term,
    pub at: At,
}

/// A register of `$past`.
pub struct Sample {
    /// Its tick, its gate and its value.
    pub key: [Term; 3],
    pub register: Term,
    /// What `$past` gives.
    pub result: Term,
}

pub struct Clocks {
    pub are_many: bool,
    pub is_first_frame: Term,
    /// Each with the placeholder for whether it happens.
    pub triggers: Vec<(Trigger, Term)>,
    /// The first use of the global clock.
    pub global_at: Option<At>,
    pub samples: Vec<Sample>,
    ticks: FxHashMap<[Term; 2], Term>,
    pasts: FxHashMap<[Term; 3], Term>,
    /// By value and initial value.
    previous: FxHashMap<[Term; 2], Term>,
}

impl Clocks {
    pub fn new(draft: &mut Draft, are_many: bool) -> Clocks {
        let (one, zero) = (draft.bit(true), draft.bit(false));
        let is_first_frame = draft.add_register(&Sort::Bits(1), "$initstate".into(), Some(one));
        draft.register_mut(is_first_frame).next = Some(zero);
        Clocks {
            are_many,
            is_first_frame,
            triggers: Vec::new(),
            global_at: None,
            samples: Vec::new(),
            ticks: FxHashMap::default(),
            pasts: FxHashMap::default(),
            previous: FxHashMap::default(),
        }
    }

    pub fn tick(&mut self, draft: &mut Draft, trigger: Trigger) -> Term {
        *self.ticks.entry([trigger.level, trigger.gate]).or_insert_with(|| {
            let tick = draft.placeholder(&Sort::Bits(1));
            self.triggers.push((trigger, tick));
            tick
        })
    }

    pub fn global_tick(&mut self, draft: &mut Draft, at: At) -> Term {
        self.global_at.get_or_insert(at);
        draft.bit(true)
    }

    /// Whether a tick is known only in the frame after the one whose values it takes.
    pub fn is_late(&self, draft: &Draft, tick: Term) -> bool {
        self.are_many && !draft.is_ones(tick)
    }

    pub fn previous(&mut self, draft: &mut Draft, value: Term, init: Term) -> Term {
        *self.previous.entry([value, init]).or_insert_with(|| {
            let register = draft.add_register(&draft.terms.sort(value), PREVIOUS.into(), Some(init));
            draft.register_mut(register).next = Some(value);
            register
        })
    }

    /// The value of the frame before, for use at an edge. The first frame has no edge.
    pub fn delayed(&mut self, draft: &mut Draft, value: Term) -> Term {
        let init = draft.zeros(draft.width(value));
        if draft.is_constant(value) { value } else { self.previous(draft, value, init) }
    }

    /// Whether a level has risen since the frame before. `counts_first` makes a first level of 1 a rise.
    pub fn has_risen(&mut self, draft: &mut Draft, level: Term, counts_first: bool) -> Term {
        let init = draft.bit(!counts_first);
        let was_high = self.previous(draft, level, init);
        draft.unless(level, was_high)
    }

    /// The value that the last tick with an open gate has seen.
    pub fn past(&mut self, draft: &mut Draft, key: [Term; 3], init: Option<Term>, name: &str) -> Term {
        if let Some(&known) = self.pasts.get(&key) {
            return known;
        }
        let [tick, mut gate, mut value] = key;
        let register = draft.add_register(&draft.terms.sort(value), name.into(), init);
        let is_late = self.is_late(draft, tick);
        if is_late {
            (gate, value) = (self.delayed(draft, gate), self.delayed(draft, value));
        }
        let takes = draft.and(tick, gate);
        let next = draft.ite(takes, value, register);
        draft.register_mut(register).next = Some(next);
        let result = if is_late { next } else { register };
        self.samples.push(Sample { key, register, result });
        *self.pasts.entry(key).or_insert(result)
    }
}
