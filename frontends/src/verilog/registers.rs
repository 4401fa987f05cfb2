//! The signals that keep their values from frame to frame, and what they start with.

use super::change::{Change, Patch, Piece};
use super::draft::{Draft, Leaf};
use super::lowering::Lowering;
use super::memories::Addressing;
use super::signals::Signal;
use super::tree::{At, VariableId};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_terms::{Op, Sort, Term};

/// The changes of all blocks together, in the order in which they take effect.
pub struct History {
    initial: Change,
    at_edge: Change,
    asynchronous: Change,
    next: Change,
    /// One of the blocks that change it after the start.
    pub writer: Option<At>,
}

impl History {
    pub fn changes_in(&self, low: u32, end: u32) -> bool {
        [&self.at_edge, &self.asynchronous, &self.next].iter().any(|change| touches(change, low, end))
    }
}

fn touches(change: &Change, low: u32, end: u32) -> bool {
    !change.patches.is_empty() || change.touching(low, end).next().is_some()
}

impl Lowering<'_> {
    pub fn history(&mut self, variable: VariableId) -> History {
        let writes = &mut self.writes[variable.0];
        let mut initial = std::mem::take(&mut writes.declared);
        let lists =
            [&mut writes.initial, &mut writes.at_edge, &mut writes.asynchronous, &mut writes.next].map(std::mem::take);
        let writer = lists[1..].iter().flatten().next().map(|&(at, _)| at);
        let [blocks, at_edge, asynchronous, next] = lists;
        let blocks = self.together(variable, blocks, false);
        initial.extend(&mut self.draft, &blocks);
        let [at_edge, asynchronous, next] =
            [at_edge, asynchronous, next].map(|list| self.together(variable, list, true));
        History { initial, at_edge, asynchronous, next, writer }
    }

    /// Where two blocks write different values at once, a word is in doubt. Two ports of a memory give any value.
    fn together(&mut self, variable: VariableId, changes: Vec<(At, Change)>, are_ports: bool) -> Change {
        let mut all = Change::default();
        let mut earlier = Patches::default();
        let mut collisions = Vec::new();
        let first_at = changes.first().map(|&(at, _)| at).unwrap_or_default();
        let (name, first) = (&self.tree[variable].name, self.tree.line(first_at));
        let last = changes.len().saturating_sub(1);
        for (position, (at, change)) in changes.into_iter().enumerate() {
            let doubt = |draft: &mut Draft, width| {
                draft.doubt(
                    &Sort::Bits(width),
                    at,
                    format!("this block and that at {first} can write `{name}` at once"),
                )
            };
            for piece in change.pieces() {
                all.write_with(&mut self.draft, piece, |draft, earlier, later| {
                    let (collides, doubt) = (collide(draft, earlier, later), doubt(draft, later.width));
                    let either = draft.ite(later.when, later.value, earlier.value);
                    draft.ite(collides, doubt, either)
                });
            }
            for &patch in &change.patches {
                for Patch { address, piece } in earlier.collisions(&mut self.draft, patch) {
                    let value =
                        if are_ports { self.draft.unknown(piece.width) } else { doubt(&mut self.draft, piece.width) };
                    collisions.push(Patch { address, piece: Piece { value, ..piece } });
                }
            }
            change.patches.iter().filter(|_| position < last).for_each(|&patch| earlier.add(&self.draft, patch));
            all.patches.extend(change.patches);
        }
        all.patches.extend(collisions);
        all
    }

    /// The value that a signal has from its history, if it has one.
    pub fn stored(&mut self, signal: &Signal, history: &History, is_partly_driven: bool) -> Option<Term> {
        let (low, end) = (signal.low, signal.low + self.draft.width(signal.term));
        let has_start = touches(&history.initial, low, end);
        let init = if has_start { self.constant_start(signal, &history.initial) } else { None };
        if !history.changes_in(low, end) && (init.is_some() || !has_start) {
            return init;
        }
        let has_late_start = has_start && init.is_none();
        let is_changed_in_frame = touches(&history.at_edge, low, end) || touches(&history.asynchronous, low, end);
        let is_plain = !(is_partly_driven || has_late_start || is_changed_in_frame);
        let name = if is_plain { signal.name.clone() } else { format!("$stored@{}", signal.name) };
        let register = self.draft.add_register(&self.draft.terms.sort(signal.term), name, init);
        self.owners.insert(register, signal.variable);
        let mut value = register;
        if has_late_start {
            let start = history.initial.apply(&mut self.draft, low, register);
            value = self.draft.ite(self.circuit.clocks.is_first_frame, start, register);
        }
        value = history.at_edge.apply(&mut self.draft, low, value);
        value = history.asynchronous.apply(&mut self.draft, low, value);
        let next = history.next.apply(&mut self.draft, low, value);
        self.draft.register_mut(register).next = Some(next);
        Some(value)
    }

    /// The initial value, unless it depends on signals. What is left open in it becomes a free constant.
    fn constant_start(&mut self, signal: &Signal, initial: &Change) -> Option<Term> {
        let name = format!("$start@{}", signal.name);
        let start = match self.draft.terms.is_array(signal.term) {
            true => self.initial_memory(signal, initial),
            false => {
                let open = self.draft.another(signal.term);
                initial.apply(&mut self.draft, signal.low, open)
            }
        };
        let mut images = FxHashMap::default();
        for term in self.draft.cone([start]) {
            match self.draft.leaf(term) {
                Some(Leaf::Unknown(_)) => {
                    _ = images.insert(term, self.draft.free_constant(&self.draft.terms.sort(term), name.clone()))
                }
                Some(_) => return None,
                None => {}
            }
        }
        Some(if images.is_empty() { start } else { self.draft.replace(start, &mut images) })
    }

    /// If every word is given, the commonest fills the memory, and only the others are written.
    fn initial_memory(&mut self, signal: &Signal, initial: &Change) -> Term {
        let (addressing, draft) = (Addressing::of(self.tree, signal.variable), &mut self.draft);
        let open = draft.another(signal.term);
        let mut words: BTreeMap<Term, Change> = BTreeMap::new();
        initial.patches.iter().for_each(|patch| words.entry(patch.address).or_default().write(draft, patch.piece));
        let width = addressing.word_width;
        if !words.iter().all(|(&address, word)| draft.is_constant(address) && word.covers(draft, 0, width)) {
            return initial.apply(draft, 0, open);
        }
        let mut words: Vec<(Term, Term)> =
            words.iter().map(|(&address, word)| (address, word.value(draft, 0, width))).collect();
        words.retain(|&(_, word)| !matches!(draft.leaf(word), Some(Leaf::Unknown(_))));
        let mut memory = open;
        if words.len() as u64 == addressing.words() {
            let mut uses: BTreeMap<Term, usize> = BTreeMap::new();
            words.iter().for_each(|&(_, word)| *uses.entry(word).or_default() += 1);
            let (&commonest, _) = uses.iter().max_by_key(|(_, uses)| **uses).expect("a memory has a word");
            memory = draft.op(Op::Fill(addressing.address_width()), &[commonest]);
            words.retain(|&(_, word)| word != commonest);
        }
        words.into_iter().fold(memory, |memory, (address, word)| draft.op(Op::Write, &[memory, address, word]))
    }
}

/// Whether both write, and with different values. They have the same bits.
fn collide(draft: &mut Draft, a: Piece, b: Piece) -> Term {
    let differ = draft.op(Op::Neq, &[a.value, b.value]);
    draft.all([a.when, b.when, differ])
}

/// Writes to a memory, with those to constant addresses found at once.
#[derive(Default)]
struct Patches {
    fixed: BTreeMap<Term, Vec<Patch>>,
    varying: Vec<Patch>,
}

impl Patches {
    fn add(&mut self, draft: &Draft, patch: Patch) {
        let list = if draft.is_constant(patch.address) {
            self.fixed.entry(patch.address).or_default()
        } else {
            &mut self.varying
        };
        list.push(patch);
    }

    /// The bits in which another write can meet one of these, and when.
    fn collisions(&self, draft: &mut Draft, later: Patch) -> Vec<Patch> {
        let fixed: Vec<&Patch> = match draft.is_constant(later.address) {
            true => self.fixed.get(&later.address).into_iter().flatten().collect(),
            false => self.fixed.values().flatten().collect(),
        };
        let mut collisions = Vec::new();
        for earlier in fixed.into_iter().chain(&self.varying) {
            let (low, end) = (earlier.piece.low.max(later.piece.low), earlier.piece.end().min(later.piece.end()));
            if low < end {
                let (first, second) = (earlier.piece.within(draft, low, end), later.piece.within(draft, low, end));
                let conditions = [draft.equal(earlier.address, later.address), collide(draft, first, second)];
                let piece = Piece { when: draft.all(conditions), ..second };
                collisions.extend((!draft.is_zero(piece.when)).then_some(Patch { address: later.address, piece }));
            }
        }
        collisions
    }
}
