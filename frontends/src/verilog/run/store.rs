//! What a process has written so far, in a layer for each branch that it is in.

use crate::verilog::change::{Change, Patch, Piece};
use crate::verilog::draft::Draft;
use crate::verilog::tree::VariableId;
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::Term;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// What `=` has written.
    Now(VariableId),
    /// What `<=` has written.
    Pending(VariableId),
    /// Whether a jump to the end of this enclosing statement is under way.
    Jump(usize),
    /// An automatic variable, under the depth of the call that it lives in.
    Automatic(usize, VariableId),
}

pub type Layer = BTreeMap<Slot, Change>;

struct Branch {
    condition: Term,
    /// Its condition and those of all the branches around it.
    is_reached: Option<Term>,
    layer: Layer,
}

pub struct Store {
    branches: Vec<Branch>,
}

impl Store {
    pub fn new(draft: &mut Draft) -> Store {
        let always = draft.bit(true);
        Store { branches: vec![Branch { condition: always, is_reached: Some(always), layer: Layer::new() }] }
    }

    pub fn depth(&self) -> usize {
        self.branches.len()
    }

    pub fn enter(&mut self, condition: Term) {
        self.branches.push(Branch { condition, is_reached: None, layer: Layer::new() });
    }

    /// Takes the innermost branch off, with what it wrote.
    pub fn take(&mut self) -> Layer {
        self.branches.pop().expect("a branch has been entered").layer
    }

    /// Leaves branches down to a depth. What each wrote stays, under its condition.
    pub fn leave_to(&mut self, draft: &mut Draft, depth: usize) {
        while self.depth() > depth {
            let Branch { condition, layer, .. } = self.branches.pop().expect("a branch has been entered");
            for (slot, change) in layer {
                let change = change.only_if(draft, condition);
                self.change(slot).extend(draft, &change);
            }
        }
    }

    pub fn is_reached(&mut self, draft: &mut Draft) -> Term {
        let mut so_far = draft.bit(true);
        for branch in &mut self.branches {
            so_far = *branch.is_reached.get_or_insert_with(|| draft.and(so_far, branch.condition));
        }
        so_far
    }

    fn innermost(&mut self) -> &mut Layer {
        &mut self.branches.last_mut().expect("the outermost branch stays").layer
    }

    pub fn change(&mut self, slot: Slot) -> &mut Change {
        self.innermost().entry(slot).or_default()
    }

    /// Forgets the automatic variables of a call that has ended.
    pub fn end_call(&mut self, depth: usize) {
        self.innermost().split_off(&Slot::Automatic(depth, VariableId(0)));
    }

    /// All that has been written to a range of bits.
    pub fn written(&self, draft: &mut Draft, slot: Slot, low: u32, end: u32) -> Change {
        let mut changes = Vec::new();
        for change in self.branches.iter().rev().filter_map(|branch| branch.layer.get(&slot)) {
            changes.push(change);
            if change.covers(draft, low, end) {
                break;
            }
        }
        let mut written = Change::default();
        for piece in changes.into_iter().rev().flat_map(|change| change.touching(low, end)) {
            let piece = piece.within(draft, low, end);
            written.write(draft, piece);
        }
        written
    }

    /// All that has been written to a word of a memory.
    pub fn written_at(&self, draft: &mut Draft, slot: Slot, address: Term, width: u32) -> Change {
        let changes = self.branches.iter().filter_map(|branch| branch.layer.get(&slot));
        let mut pieces = Vec::new();
        for &Patch { address: other, piece } in changes.flat_map(|change| &change.patches).rev() {
            if other != address && draft.is_constant(other) && draft.is_constant(address) {
                continue;
            }
            let is_hit = draft.equal(other, address);
            let when = draft.and(piece.when, is_hit);
            pieces.push(Piece { when, ..piece });
            if draft.is_ones(when) && piece.width == width {
                break;
            }
        }
        let mut written = Change::default();
        pieces.into_iter().rev().for_each(|piece| written.write(draft, piece));
        written
    }

    /// Takes in the arms of a choice, of which the first whose condition holds is taken. That of the last always does.
    pub fn merge(&mut self, draft: &mut Draft, arms: &[Arm]) {
        let mut writers: BTreeMap<Slot, Vec<(&Arm, &Change)>> = BTreeMap::new();
        for arm in arms {
            arm.layer.iter().for_each(|(&slot, change)| writers.entry(slot).or_default().push((arm, change)));
        }
        for (slot, writers) in writers {
            let merged = self.change(slot);
            for (arm, change) in writers.iter().filter(|(_, change)| !change.patches.is_empty()) {
                merged.patches.extend((*change).clone().only_if(draft, arm.is_taken).patches);
            }
            for candidates in aligned_pieces(draft, &writers).into_values() {
                let piece = choose(draft, &candidates, arms.len());
                merged.write(draft, piece);
            }
        }
    }
}

pub struct Arm {
    pub condition: Term,
    /// Its condition holds, and no earlier one does.
    pub is_taken: Term,
    pub layer: Layer,
}

/// The pieces of all arms, cut wherever one of them starts or ends, and by their lowest bits.
fn aligned_pieces<'a>(draft: &mut Draft, writers: &[(&'a Arm, &Change)]) -> BTreeMap<u32, Vec<(&'a Arm, Piece)>> {
    let pieces = || writers.iter().flat_map(|&(arm, change)| change.pieces().map(move |piece| (arm, piece)));
    let cuts: BTreeSet<u32> = pieces().flat_map(|(_, piece)| [piece.low, piece.end()]).collect();
    let mut aligned: BTreeMap<u32, Vec<(&Arm, Piece)>> = BTreeMap::new();
    for (arm, piece) in pieces() {
        let mut low = piece.low;
        for &end in cuts.range(piece.low + 1..=piece.end()) {
            aligned.entry(low).or_default().push((arm, piece.within(draft, low, end)));
            low = end;
        }
    }
    aligned
}

fn choose(draft: &mut Draft, candidates: &[(&Arm, Piece)], arms: usize) -> Piece {
    let (&(_, mut chosen), earlier) = candidates.split_last().expect("some arm writes these bits");
    let is_in_every_arm = candidates.len() == arms;
    for (arm, piece) in earlier.iter().rev() {
        chosen.value = draft.ite(arm.condition, piece.value, chosen.value);
        if is_in_every_arm {
            chosen.when = draft.ite(arm.condition, piece.when, chosen.when);
        }
    }
    if !is_in_every_arm {
        let each: Vec<Term> = candidates.iter().map(|(arm, piece)| draft.and(arm.is_taken, piece.when)).collect();
        chosen.when = draft.any(each);
    }
    chosen
}
