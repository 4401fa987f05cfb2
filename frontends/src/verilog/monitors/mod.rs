//! Concurrent statements as monitors: registers and logic that watch the design.
//!
//! A formula is reduced to a few operators (`translate`). Its derivatives (`moves`, `step`) give the obligations that an
//! attempt can be left with (`automaton`). Those become registers, for all attempts at once (`all_attempts`) or for a
//! run that free inputs choose (`run`). `statement` says which of the two each kind of statement needs.

mod all_attempts;
mod automaton;
mod cases;
mod counters;
mod guard;
mod locals;
mod moves;
mod obstacle;
mod property;
mod run;
mod sampled;
mod sequence;
mod statement;
mod step;
mod threads;
mod translate;
mod trigger;

pub use sampled::{Assignment, Condition, Local, Sampled, Ticks};

use super::draft::{Draft, Leaf};
use super::fault::{Fault, Outcome};
use super::formula::Action;
use super::lowering::Lowering;
use super::tree::{At, CheckKind, Tree};
use indexmap::IndexSet;
use locals::Variables;
use obstacle::{Compiled, Obstacle};
use property::Properties;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sequence::{Sequence, Sequences};
use wordbmc_terms::{Sort, Term};

/// What the registers and inputs of monitors are called.
pub const NAME: &str = "$monitor";
/// The most obligations that one statement can leave. `##[1:n]` leaves n.
const MAX_OBLIGATIONS: usize = 1 << 16;
/// The most moves and steps that are worked out for one automaton.
const MAX_WORK: usize = 32 * MAX_OBLIGATIONS;

/// Values with no two alike, each known by its position.
type Store<T> = IndexSet<T, FxBuildHasher>;

/// What a statement adds to the model.
#[derive(Default)]
pub struct Monitor {
    /// Whether it fails in this frame, or for `cover` is reached. It has none if only infinite paths can break it.
    pub event: Option<Term>,
    /// On an infinite path, all of these are 1 again and again if an assertion fails, or if an assumption holds.
    pub recurring: Vec<Term>,
    /// For an assertion: whether it has something to check.
    pub trigger: Option<Term>,
    /// The state that keeps its attempts from beginning within a reset, if they outlast their first frame.
    pub gate: Option<Term>,
}

impl Monitor {
    /// Those that bear on a verdict.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.event.into_iter().chain(self.recurring.iter().copied())
    }
}

/// Works on one statement.
struct Compiler<'c> {
    tree: &'c Tree,
    draft: &'c mut Draft,
    kind: CheckKind,
    sampled: &'c Sampled,
    /// The fewest sets that become a counter.
    shortest_chain: usize,
    sequences: Sequences,
    properties: Properties,
    /// By sequence, as far as it is known: whether it can still match.
    goes_on: FxHashMap<Sequence, bool>,
    /// By term, as far as it is known: the local variables that it reads.
    local_reads: FxHashMap<Term, Variables>,
    /// Those around the property whose step is being worked out, with the outermost first.
    aborts: Vec<(Action, Term)>,
    work_left: usize,
}

impl<'c> Compiler<'c> {
    fn new(tree: &'c Tree, draft: &'c mut Draft, kind: CheckKind, sampled: &'c Sampled) -> Compiler<'c> {
        Compiler {
            tree,
            draft,
            kind,
            sampled,
            shortest_chain: counters::SHORTEST_CHAIN,
            sequences: Sequences::new(),
            properties: Properties::new(),
            goes_on: FxHashMap::default(),
            local_reads: FxHashMap::default(),
            aborts: Vec::new(),
            work_left: MAX_WORK,
        }
    }

    fn spend(&mut self, work: usize) -> Compiled<()> {
        self.work_left = self.work_left.checked_sub(work).ok_or(Obstacle::TooMuchWork)?;
        Ok(())
    }

    fn renew_work(&mut self) {
        self.work_left = MAX_WORK;
    }
}

impl Lowering<'_> {
    /// An attempt is queued wherever the statement `is_reached`. It `is_enabled` there unless `disable iff` holds.
    pub fn concurrent_monitor(
        &mut self,
        kind: CheckKind,
        sampled: &Sampled,
        [is_reached, is_enabled]: [Term; 2],
        at: At,
    ) -> Outcome<Monitor> {
        let refusal = |obstacle: Obstacle| Fault::at(self.tree, at, obstacle.cause(&sampled.locals));
        let is_late = self.circuit.clocks.is_late(&self.draft, sampled.queueing);
        let mut compiler = Compiler::new(self.tree, &mut self.draft, kind, sampled);
        compiler.shortest_chain = self.sources.shortest_chain.unwrap_or(compiler.shortest_chain);
        let goals = compiler.goals().map_err(refusal)?;
        let lasts = goals.main.lasts() || goals.trigger.as_ref().is_some_and(|trigger| trigger.lasts());
        let needs_gate = lasts || (is_late && kind != CheckKind::Assume);
        let gate = needs_gate.then(|| self.gates.of(compiler.draft, is_enabled));
        let mut begins = gate.map_or(is_reached, |gate| compiler.draft.unless(is_reached, gate));
        if is_late {
            begins = self.circuit.clocks.delayed(compiler.draft, begins);
        }
        let monitor = compiler.monitor(&goals, begins).map_err(refusal)?;
        Ok(Monitor { gate: gate.filter(|_| lasts), ..monitor })
    }
}

/// The value of `.triggered`.
pub fn end_point(tree: &Tree, draft: &mut Draft, sampled: &Sampled, at: At) -> Outcome<Term> {
    let end_point = Compiler::new(tree, draft, CheckKind::Cover, sampled).end_point();
    end_point.map_err(|obstacle| Fault::at(tree, at, obstacle.cause(&sampled.locals)))
}

/// A bit that starts from 0, and has no next value yet.
fn add_register(draft: &mut Draft) -> Term {
    let zero = draft.bit(false);
    draft.add_register(&Sort::Bits(1), NAME.into(), Some(zero))
}

fn add_chooser(draft: &mut Draft) -> Term {
    draft.add_leaf(&Sort::Bits(1), Leaf::Input(NAME.into()))
}
